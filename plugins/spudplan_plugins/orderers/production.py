import math

import numpy as np
import pyarrow as pa

from spudplan_plugins.orderers.queues import Workload
from spudplan_plugins.orderers.ranking import Ranking, best_combinations, best_queues
from spudplan_stages import ORDERS, Options, OrderInput, duration_matrix, index_of, plugin
from spudplan_stages.model.record import Integers

ALWAYS_EXACT = 5000
"""So many wells are ordered in a moment, so they are even when time is up."""


@plugin(contract=1)
def production(inputs: OrderInput, options: Options) -> pa.Table:
    """Order each crew's wells for most production, exactly, and give the true next-best orders."""
    rows = inputs.partitions
    if not rows.num_rows:
        return ORDERS.table({})
    numbers, line = np.unique(rows["partition"].to_numpy(), return_inverse=True)
    partitions = np.zeros((len(numbers), inputs.wells.num_rows), np.int64)
    wells = index_of(rows["well"], inputs.wells["well"])
    partitions[line, wells] = index_of(rows["crew"], inputs.crews["crew"])

    orderer = _Orderer(inputs)
    orders: list[tuple[int, Integers]] = []
    for index, crew_of in enumerate(partitions):
        orders += [(index, order) for order in orderer.best_orders(crew_of)]
        inputs.job.progress((index + 1) / len(partitions))
    if orderer.inexact:
        names = ", ".join(inputs.crews["crew"].take(sorted(orderer.inexact)).to_pylist())
        inputs.job.warn(
            f"The order is the best found, not proved, for crews with too many wells to choose "
            f"from before the horizon: {names}."
        )

    size = inputs.wells.num_rows
    index_by_row = np.repeat([index for index, _ in orders], size)
    well_by_row = np.concatenate([order for _, order in orders])
    return ORDERS.table(
        {
            "order": np.repeat(np.arange(1, len(orders) + 1), size),
            "partition": numbers[index_by_row],
            "well": inputs.wells["well"].take(well_by_row),
            "crew": inputs.crews["crew"].take(partitions[index_by_row, well_by_row]),
            "position": np.tile(np.arange(size), len(orders)),
        }
    )


class _Orderer:
    """Orders partitions, solving each crew's list of wells only once."""

    def __init__(self, inputs: OrderInput) -> None:
        self._inputs = inputs
        self._days = duration_matrix(inputs.wells, inputs.crews, inputs.durations)
        self._rate = np.array(inputs.wells["rate"], np.float64)
        self._testing = np.array(inputs.wells["testing_days"], np.float64)
        self._ready = np.array(inputs.crews["ready"], np.float64)
        self._solved: dict[tuple[int, bytes], Ranking] = {}
        self._wells_solved = 0
        self.inexact: set[int] = set()

        # One quantum for all crews, since their scores are added; a power of ten, so that round
        # numbers fall on whole quanta rather than between two.
        crews = inputs.crews.num_rows
        all_days = self._days.min(axis=1).sum()
        deferral = self._rate.sum() / crews * all_days / crews
        self._quantum = 10.0 ** (math.ceil(math.log10(deferral or 1)) - 10)

    def best_orders(self, crew_of: Integers) -> list[Integers]:
        """Each order is all the wells: crew after crew, each crew's in its queue's order."""
        days = self._days[np.arange(len(crew_of)), crew_of]
        smith = np.lexsort((days, -self._rate / days, crew_of))
        lists = np.split(smith, np.flatnonzero(np.diff(crew_of[smith])) + 1)
        rankings = [self._ranking(int(crew_of[wells[0]]), wells) for wells in lists]
        return [
            np.concatenate(
                [
                    wells[ranking.queues[pick]]
                    for wells, ranking, pick in zip(lists, rankings, picks, strict=True)
                ]
            )
            for picks in best_combinations(rankings, self._inputs.keep)
        ]

    def _ranking(self, crew: int, wells: Integers) -> Ranking:
        key = crew, wells.tobytes()
        if key not in self._solved:
            inputs = self._inputs
            cutoff = np.zeros(len(wells))
            if inputs.horizon is not None:
                cutoff = inputs.horizon - self._ready[crew] - self._testing[wells]
            work = Workload(self._days[wells, crew], self._rate[wells], cutoff, self._quantum)
            self._wells_solved += len(wells)
            hard = self._wells_solved > ALWAYS_EXACT and not work.smith_is_best
            hurry = hard and inputs.job.should_stop()
            self._solved[key] = ranking = best_queues(work, inputs.keep, choose=not hurry)
            if not (ranking.exact or hurry):
                self.inexact.add(crew)
        return self._solved[key]

"""What every partitioner starts from and ends with: prices, bounds, and the answer's table."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from spudplan_plugins.partitioners.pool import Pool
from spudplan_plugins.partitioners.prices import Duals, price
from spudplan_plugins.partitioners.problem import TIE, PartitionProblem
from spudplan_stages import PARTITIONS, PartitionInput
from spudplan_stages.model.record import Integers


class SearchState:
    """The best partitions so far, and the bounds on the least T_Y and on the least peak."""

    def __init__(self, inputs: PartitionInput, precision: float = 1e-7) -> None:
        self.inputs, self.job = inputs, inputs.job
        self.problem = problem = PartitionProblem.of(inputs)
        self.quick = self.best = price(problem.without_labour(), self.job, precision)
        self.peak_bound = problem.round_up(max(self.quick.lp_bound, _counting_bound(problem)))
        """No partition has a lower peak."""
        self._bound = -np.inf
        if problem.labour_varies:
            self.best = price(replace(problem, floor=self.peak_bound), self.job, precision)
            self._bound = self.best.lp_bound
        self.pool = Pool(problem, inputs.keep, inputs.clone_wells)
        self.pool.offer([self.best.rounded, self.quick.rounded])

    @property
    def bound(self) -> float:
        """No partition has a lower T_Y."""
        return max(self._bound, self.peak_bound + self.problem.least_labour)

    def raise_bound(self, bound: float) -> None:
        self._bound = max(self._bound, bound)
        if not self.problem.labour_varies:
            peak = self.problem.round_up(self.bound - self.problem.least_labour)
            self.peak_bound = max(self.peak_bound, peak)

    @property
    def proved(self) -> bool:
        return self.pool.values[0] <= self.bound + self.problem.noise

    @property
    def peak_proved(self) -> bool:
        return self.pool.least_peak <= self.peak_bound + self.problem.noise

    def tie_break(self) -> Duals:
        """The problem of the least labour at the least peak found; a higher peak costs far more."""
        labour = self.problem.labour * 1e-3 / self.problem.labour.sum()
        problem = replace(self.problem, labour=labour, floor=self.pool.least_peak + TIE)
        return price(problem, self.job, precision=1e-8)

    def answer(self) -> pa.Table:
        """Report the bound, and return the pool."""
        self.job.bound(self.pool.values[0] if self.proved else self.bound, self.proved)
        return _table(self.inputs, self.pool.partitions())


def no_wells(inputs: PartitionInput) -> pa.Table:
    """The answer when there is nothing to share."""
    head = PartitionProblem.of(inputs).head
    inputs.job.bound(head.max() if len(head) else 0.0, proved=True)
    return PARTITIONS.table({})


def _counting_bound(problem: PartitionProblem) -> float:
    """Every well needs a crew, and of the k·M + 1 longest wells some crew gets k + 1."""
    one_well = (problem.days + problem.head).min(axis=1).max()
    longest = np.concatenate([[0], np.cumsum(np.sort(problem.days.min(axis=1))[::-1])])
    ends = np.arange(1, problem.wells + 1, problem.crews)
    crowded = (longest[ends] - longest[ends - 1 - np.arange(len(ends))]).max()
    return float(max(one_well, problem.head.min() + crowded, problem.head.max()))


def _table(inputs: PartitionInput, partitions: list[Integers]) -> pa.Table:
    distinct = list({crew_of.tobytes(): crew_of for crew_of in partitions}.values())
    wells = inputs.wells.num_rows
    return PARTITIONS.table(
        {
            "partition": np.repeat(np.arange(1, len(distinct) + 1), wells),
            "well": inputs.wells["well"].take(np.tile(np.arange(wells), len(distinct))),
            "crew": inputs.crews["crew"].take(np.concatenate(distinct)),
        }
    )

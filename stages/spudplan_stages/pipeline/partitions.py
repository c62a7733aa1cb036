"""The partition and clones stages: scoring partitions, and checking those that a plugin returns."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from spudplan_stages.model.matrix import duration_matrix
from spudplan_stages.pipeline.contracts import ClonesInput, PartitionInput
from spudplan_stages.pipeline.table_checks import WrongTableError, by_well, known, renumbered

# Sums of the same days in another order must tie.
_DIGITS = 9


@dataclass(frozen=True)
class Scores:
    """A line for each partition, by ascending number."""

    numbers: NDArray[np.int64]
    rows: NDArray[np.int64]
    crews: NDArray[np.int64]
    loads: NDArray[np.float64]
    longest: NDArray[np.float64]
    t_y: NDArray[np.float64]

    @property
    def quickest(self) -> int:
        return int(np.lexsort((self.t_y.round(_DIGITS), self.longest.round(_DIGITS)))[0])


def score(inputs: PartitionInput, table: pa.Table) -> Scores:
    wells, crews = inputs.wells["well"], inputs.crews["crew"]
    numbers, rows = by_well(table, "partition", wells)
    crew = known(table, "crew", crews, "crew")[rows]
    days = duration_matrix(inputs.wells, inputs.crews, inputs.durations)[range(len(wells)), crew]
    if np.isinf(days).any():
        line, well = np.argwhere(np.isinf(days))[0]
        raise WrongTableError(
            f'partition {numbers[line]} gives well "{wells[int(well)]}" to crew '
            f'"{crews[int(crew[line, well])]}", which may not drill it'
        )
    loads = np.zeros((len(numbers), len(crews)))
    np.add.at(loads, (np.arange(len(numbers))[:, None], crew), days)
    head_start = inputs.crews["ready"].to_numpy() if inputs.balance == "finish" else 0.0
    longest = (loads + head_start).max(axis=1)
    labour = (loads * inputs.crews["wage"].to_numpy()).mean(axis=1)
    return Scores(numbers, rows, crew, loads, longest, longest + inputs.labour_weight * labour)


def settle_partitions(inputs: PartitionInput, table: pa.Table) -> pa.Table:
    if not table.num_rows:
        raise WrongTableError("it holds no partition")
    scores = score(inputs, table)
    distinct: dict[bytes, int] = {}
    for line in np.argsort(scores.t_y.round(_DIGITS), kind="stable").tolist():
        distinct.setdefault(scores.crews[line].tobytes(), line)
    quickest = distinct[scores.crews[scores.quickest].tobytes()]
    kept = list(dict.fromkeys([*list(distinct.values())[: inputs.keep], quickest]))
    return renumbered(table, "partition", scores.rows[kept])


def settle_clones(inputs: ClonesInput, table: pa.Table) -> pa.Table:
    if not table.num_rows:
        raise WrongTableError("it holds no partition")
    kept = only(inputs.partitions, table["partition"].to_numpy())
    order = [("partition", "ascending"), ("well", "ascending")]
    if not kept.sort_by(order).equals(table.sort_by(order)):
        raise WrongTableError("a clone filter must return whole partitions as it was given them")
    return kept


def only(table: pa.Table, partitions: NDArray[np.int64] | list[int]) -> pa.Table:
    return table.filter(np.isin(table["partition"].to_numpy(), partitions))

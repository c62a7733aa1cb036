"""The partition problem as arrays, and the way back to a table."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from spudplan_stages import PARTITIONS, PartitionInput, duration_matrix

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass(frozen=True)
class Problem:
    """Minimise max(head + load) + Σ labour · load. A partition is an array of each well's crew."""

    days: Floats
    """By well and crew; infinite where the crew may not drill the well."""
    head: Floats
    """What a crew's load is counted from: its `ready` when finishes are balanced, else 0."""
    labour: Floats
    """What a day of a crew's load adds to T_Y through labour_days."""

    @classmethod
    def of(cls, inputs: PartitionInput) -> "Problem":
        crews = inputs.crews
        ready = np.array(crews["ready"], np.float64)
        return cls(
            days=duration_matrix(inputs.wells, crews, inputs.durations),
            head=ready if inputs.balance == "finish" else np.zeros_like(ready),
            labour=np.array(crews["wage"], np.float64) * inputs.labour_weight / crews.num_rows,
        )

    @cached_property
    def wells(self) -> int:
        return int(self.days.shape[0])

    @cached_property
    def crews(self) -> int:
        return int(self.days.shape[1])

    def loads(self, crew_of: Ints) -> Floats:
        days = self.days[np.arange(self.wells), crew_of]
        return np.bincount(crew_of, days, self.crews).astype(np.float64)


def as_table(inputs: PartitionInput, partitions: Iterable[Ints]) -> pa.Table:
    distinct = list({crew_of.tobytes(): crew_of for crew_of in partitions}.values())
    wells = inputs.wells.num_rows
    return PARTITIONS.table(
        {
            "partition": np.repeat(np.arange(1, len(distinct) + 1), wells),
            "well": inputs.wells["well"].take(np.tile(np.arange(wells), len(distinct))),
            "crew": inputs.crews["crew"].take(np.concatenate(distinct)),
        }
    )

"""The partition problem as arrays."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spudplan_stages import PartitionInput, duration_matrix
from spudplan_stages.model.record import Floats, Integers

TIE = 1e-9
"""Values closer than this differ only by rounding."""


@dataclass(frozen=True)
class PartitionProblem:
    """Minimise T_Y = max(head + load) + Σ labour · load. That max is called the peak.

    A partition is an array of each well's crew.
    """

    days: Floats
    """By well and crew; infinite where the crew may not drill the well."""
    head: Floats
    """What a crew's load is counted from: its `ready` when finishes are balanced, else 0."""
    labour: Floats
    """What a day of a crew's load adds to T_Y through labour_days."""
    floor: float = -math.inf
    """The max counts as at least this."""

    @classmethod
    def of(cls, inputs: PartitionInput) -> "PartitionProblem":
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

    @cached_property
    def choices(self) -> Integers:
        """How many crews may drill each well."""
        return np.asarray(np.isfinite(self.days).sum(axis=1), np.int64)

    @cached_property
    def log_partitions(self) -> float:
        """The natural logarithm of the number of partitions."""
        return float(np.log(self.choices).sum())

    @cached_property
    def hardest_first(self) -> Integers:
        """The wells that have only one crew, then the rest, longest first."""
        return np.lexsort((-self.days.min(axis=1), self.choices > 1))

    def loads(self, crew_of: Integers) -> Floats:
        days = self.days[np.arange(self.wells), crew_of]
        return np.bincount(crew_of, days, self.crews).astype(np.float64)

    def peak_and_value(self, crew_of: Integers) -> tuple[float, float]:
        """The max in T_Y, and T_Y."""
        loads = self.loads(crew_of)
        peak = float((self.head + loads).max())
        return peak, max(peak, self.floor) + float((self.labour * loads).sum())

    def without_labour(self) -> "PartitionProblem":
        return replace(self, labour=np.zeros(self.crews))

    @cached_property
    def noise(self) -> float:
        """How far rounding can take a bound from a value that it equals."""
        return TIE + 1e-12 * (float(self.days.min(axis=1).sum()) + self.least_labour)

    @cached_property
    def least_labour(self) -> float:
        return float(self.priced(self.labour).min(axis=1).sum())

    @cached_property
    def labour_varies(self) -> bool:
        """If not, T_Y is the peak plus a constant, and the best partition is the quickest too."""
        most = self.priced(self.labour).max(axis=1, where=np.isfinite(self.days), initial=0)
        return bool(most.sum() > self.least_labour + self.noise)

    def priced(self, prices: Floats) -> Floats:
        """What each pair costs when a day of each crew has a price; infinite if not allowed."""
        cost = np.full_like(self.days, np.inf)
        return np.multiply(self.days, prices, out=cost, where=np.isfinite(self.days))

    @cached_property
    def grain(self) -> float:
        """A step, such as a whole day, of which every peak is a multiple; 0 if there is none."""
        steps = np.concatenate([self.days[np.isfinite(self.days)], self.head]) * 1200
        whole = np.rint(steps)
        if not np.allclose(steps, whole, rtol=1e-14, atol=0) or np.abs(whole).max() > 2**50:
            return 0.0
        return float(np.gcd.reduce(whole.astype(np.int64))) / 1200

    def round_up(self, peak: float) -> float:
        """The least peak from this one on that the grain allows."""
        return math.ceil(peak / self.grain - 1e-6) * self.grain if self.grain else peak

"""The best partitions met so far."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

import numpy as np

from spudplan_plugins.partitioners.problem import TIE, PartitionProblem
from spudplan_stages.model.record import Integers


class Pool:
    """The `keep` best by T_Y that differ in more than `clone_wells` wells, and the quickest."""

    def __init__(self, problem: PartitionProblem, keep: int, clone_wells: int) -> None:
        self.problem, self.keep, self.clone_wells = problem, keep, clone_wells
        self.values: list[float] = []
        self.members: list[Integers] = []
        self.quickest = np.zeros(0, np.int64)
        self._quickest_by = (np.inf, np.inf)

    @property
    def least_peak(self) -> float:
        return self._quickest_by[0]

    @property
    def cutoff(self) -> float:
        """The T_Y that a partition must beat to get in."""
        return self.values[-1] if len(self.values) == self.keep else np.inf

    def partitions(self) -> list[Integers]:
        return [*self.members, self.quickest]

    def offer(self, partitions: Iterable[Integers]) -> None:
        for crew_of in partitions:
            peak, value = self.problem.peak_and_value(crew_of)
            least_peak, its_value = self._quickest_by
            if peak < least_peak - TIE or (peak <= least_peak + TIE and value < its_value - TIE):
                self.quickest, self._quickest_by = crew_of, (peak, value)
            if value < self.cutoff - TIE:
                self._admit(crew_of, value)

    def _admit(self, crew_of: Integers, value: float) -> None:
        place = bisect_right(self.values, value + TIE)
        # An exact copy has the same T_Y, which keeps a pool of thousands quick.
        start = 0 if self.clone_wells else bisect_left(self.values, value - TIE)
        rivals = self.members[start : None if self.clone_wells else place]
        moved_wells = (np.reshape(rivals, (-1, len(crew_of))) != crew_of).sum(axis=1)
        clones = start + np.flatnonzero(moved_wells <= self.clone_wells)
        if len(clones) and clones[0] < place:
            return
        for clone in clones[::-1]:
            del self.values[clone], self.members[clone]
        self.values.insert(place, value)
        self.members.insert(place, crew_of)
        del self.values[self.keep :], self.members[self.keep :]

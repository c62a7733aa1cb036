"""Precedence: which activities wait for which."""

import numpy as np

from spudplan_stages.model.matrix import grouped
from spudplan_stages.model.record import Floats, Integers, Record


class Links(Record):
    """`after` starts no sooner than `lag` days from the end of `before`, if `well` is drilled.

    Activity a waits for the links from `first[a]` up to `first[a + 1]`, and holds up the links
    `onward[onward_first[a] : onward_first[a + 1]]`.
    """

    before: Integers
    after: Integers
    lag: Floats
    well: Integers
    first: Integers
    onward_first: Integers
    onward: Integers

    def __init__(
        self, count: int, before: Integers, after: Integers, lag: Floats, well: Integers
    ) -> None:
        self.first, rows = grouped(after, count)
        self.before, self.after = before[rows], after[rows]
        self.lag, self.well = lag[rows], well[rows]
        self.onward_first, self.onward = grouped(self.before, count)
        self.levels = self._levels()
        """The links in groups, each after all that it depends on. Those of a cycle are in none."""
        self.has_cycle = sum(map(len, self.levels)) < len(before)

    def pushed(self, start: Floats, days: Floats) -> Floats:
        """Starts, made as much later as the links ask for activities of these `days`."""
        start = start.copy()
        for level in self.levels:
            before = self.before[level]
            np.fmax.at(start, self.after[level], start[before] + days[before] + self.lag[level])
        return start

    def pulled(self, start: Floats, days: Floats) -> Floats:
        """Starts, made as much earlier as the links ask."""
        start = start.copy()
        for level in self.levels[::-1]:
            before = self.before[level]
            np.fmin.at(start, before, start[self.after[level]] - days[before] - self.lag[level])
        return start

    def _levels(self) -> list[Integers]:
        unmet = np.diff(self.first)
        free, levels = np.flatnonzero((unmet == 0) & (np.diff(self.onward_first) > 0)), []
        while len(free):
            first = self.onward_first
            levels.append(np.concatenate([self.onward[first[a] : first[a + 1]] for a in free]))
            np.subtract.at(unmet, self.after[levels[-1]], 1)
            reached = np.unique(self.after[levels[-1]])
            free = reached[unmet[reached] == 0]
        return levels

"""The problem at one fixed peak: a knapsack for each crew, measured in whole cells of time."""

from dataclasses import dataclass

import numpy as np

from spudplan_plugins.partitioners.prices import Duals
from spudplan_stages.model.record import Floats, Integers, Record


@dataclass
class Knapsacks(Record):
    """The pairs of wells that still have a choice, crew after crew. The other wells are placed."""

    well: Integers
    crew: Integers
    size: Integers
    regret: Floats
    first: Integers
    """Where each crew's pairs begin, and where the last crew's end."""
    room: Integers
    """The cells that each crew has left."""
    cheapest: Integers
    """By well: its cheapest crew."""
    crews: int

    @classmethod
    def of(cls, duals: Duals, peak: float, cell: float, most_regret: float) -> "Knapsacks | None":
        """Of the pairs within `most_regret` of their well's least; None if they can't fit."""
        problem = duals.problem
        fits = problem.head + problem.days <= peak + problem.noise
        if not fits.any(axis=1).all():
            return None
        regret = np.where(fits, duals.regret, np.inf)
        regret -= regret.min(axis=1, keepdims=True)
        usable = regret <= max(most_regret, 0) + problem.noise
        has_choice = usable.sum(axis=1) > 1
        cheapest = regret.argmin(axis=1)
        days = problem.days[np.arange(problem.wells), cheapest]
        placed = np.bincount(cheapest, np.where(has_choice, 0, days), problem.crews)
        room = np.rint((peak - problem.head - placed) / cell).astype(np.int64)
        if room.min() < 0:
            return None
        crew, well = np.nonzero(usable.T & has_choice)
        size = np.rint(problem.days[well, crew] / cell).astype(np.int64)
        first = np.searchsorted(crew, np.arange(problem.crews + 1))
        return cls(well, crew, size, regret[well, crew], first, room, cheapest, len(room))

    @property
    def cells(self) -> float:
        """The work of one pass of dynamic programming over all the crews."""
        return float((self.room[self.crew] + 30.0).sum())

    @property
    def table_size(self) -> int:
        """Enough for a row for each of any one crew's pairs and one more, by its cells."""
        return (int(np.diff(self.first).max()) + 1) * (int(self.room.max()) + 1)

"""One crew's wells, and how good an order of them is."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spudplan_stages.model.record import Floats, Integers

Score = tuple[int, int]
"""Minus the production, then the deferral, in whole quanta so that ties tie. Less is better."""


@dataclass(frozen=True)
class Workload:
    """The wells in Smith's order. A queue is a permutation of their positions in that order."""

    days: Floats
    rate: Floats
    cutoff: Floats
    """A well produces for as many days as it ends before this, counted from the crew's `ready`.
    Without a horizon it is 0: production then decides nothing, and deferral everything."""
    quantum: float
    """Production or deferral that differs by less is equal."""

    @cached_property
    def smith(self) -> Integers:
        return np.arange(len(self.days))

    @cached_property
    def smith_is_best(self) -> bool:
        """Whether the horizon leaves no choice: every well counts in any order, or none can."""
        cutoff, days = self.cutoff[self.rate > 0], self.days[self.rate > 0]
        return bool((cutoff >= self.days.sum()).all() or (cutoff <= days).all())

    def losses(self, queue: Integers) -> tuple[float, float]:
        """Minus the production, and the deferral, both against Smith's order."""
        ends = np.empty(len(queue))
        ends[queue] = self.days[queue].cumsum()
        smith_ends = self.days.cumsum()
        lost = np.minimum(ends, self.cutoff) - np.minimum(smith_ends, self.cutoff)
        return float((self.rate * lost).sum()), float((self.rate * (ends - smith_ends)).sum())

    def swap_losses(self, queue: Integers) -> tuple[Floats, Floats]:
        """What it adds to the `losses` if each well changes places with the next."""
        days, rate, cutoff = self.days[queue], self.rate[queue], self.cutoff[queue]
        ends = days.cumsum()
        lost = np.minimum(ends, cutoff)
        delayed = np.minimum(ends[1:], cutoff[:-1]) - lost[:-1]
        advanced = lost[1:] - np.minimum(ends[1:] - days[:-1], cutoff[1:])
        production = rate[:-1] * delayed - rate[1:] * advanced
        return production, rate[:-1] * days[1:] - rate[1:] * days[:-1]

    def score(self, production: float, deferral: float) -> Score:
        return round(production / self.quantum), round(deferral / self.quantum)

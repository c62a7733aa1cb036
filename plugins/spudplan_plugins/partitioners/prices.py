"""Crew prices: the duals of the LP in which wells may be split among crews.

Give crew j a share u_j ≥ 0 of the max, with Σ u = 1. The max is at least the crews' mean weighted
by u, so T_Y is at least what the wells cost at the prices u + labour, each on its cheapest crew.
That holds for any shares: stopping early weakens the bound, but never breaks it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spudplan_plugins.partitioners.problem import PartitionProblem
from spudplan_plugins.partitioners.relaxation import Relaxation
from spudplan_stages import Job
from spudplan_stages.model.record import Floats, Integers

MOST_STEPS = 80
ALWAYS_AFFORDED = 1e6
"""Steps times pairs that take only a moment, and are worth it even when time is up."""


@dataclass(frozen=True)
class Duals:
    """A problem with its crews' shares. What they lack of 1 is the share of its floor."""

    problem: PartitionProblem
    shares: Floats
    level: float
    """The peak of the LP's solution."""

    @cached_property
    def prices(self) -> Floats:
        return self.shares + self.problem.labour

    @cached_property
    def regret(self) -> Floats:
        """By well and crew: the least that using the pair adds to `lp_bound`."""
        cost = self.problem.priced(self.prices)
        return np.asarray(cost - cost.min(axis=1, keepdims=True))

    @cached_property
    def lp_bound(self) -> float:
        problem = self.problem
        floor = max(problem.floor, problem.head.max())
        wells = problem.priced(self.prices).min(axis=1).sum()
        return float(wells + (self.shares * problem.head).sum() + (1 - self.shares.sum()) * floor)

    @cached_property
    def pressure(self) -> Floats:
        """What a day over the peak should cost each crew: its share, but never next to nothing."""
        return np.maximum(self.shares, 0.5 * min(1 / self.problem.crews, self.prices.mean()))

    @cached_property
    def rounded(self) -> Integers:
        """A greedy partition: longest well first, to the cheapest crew that has room for it."""
        days = self.problem.days
        room = self.level - self.problem.head
        crew_of = np.zeros(len(days), np.int64)
        for well in self.problem.hardest_first:
            over = days[well] - room
            # The small second term sends a well to the emptiest among crews that are alike.
            crowding = np.maximum(over, 0) + 1e-3 * over
            crew = crew_of[well] = (self.regret[well] + 4 * self.pressure * crowding).argmin()
            room[crew] -= days[well, crew]
        return crew_of


def price(problem: PartitionProblem, job: Job, precision: float = 1e-7) -> Duals:
    """Solve the LP to within `precision` of its value, or as far as time allows."""
    relaxation = Relaxation(problem)
    for step in range(1, MOST_STEPS + 1):
        if relaxation.gap() <= precision:
            break
        if (
            step * relaxation.pairs >= ALWAYS_AFFORDED and job.should_stop()
        ) or not relaxation.step():
            break
    return Duals(problem, relaxation.shares(), relaxation.level())

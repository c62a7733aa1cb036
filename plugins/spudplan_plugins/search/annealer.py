"""What both neighbourhoods share: random draws, a count of work, and a heat that sets itself."""

import math

import numpy as np

from spudplan_plugins.search.goal import Goal
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.neighbours import Neighbours
from spudplan_plugins.search.objective import Objective
from spudplan_stages import Schedule
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.record import Floats

_DRAWS = 1024
_EXPONENTIAL = -np.log((np.arange(_DRAWS) + 0.5) / _DRAWS)
"""Quantiles of the exponential distribution."""
_QUENCH, _QUENCHED = 0.12, 0.03
"""The last share of the work, in which the heat falls steadily to that share of itself."""
_PENALTY_GROWTH = 200.0
_GAIN = 40.0
"""The heat can grow by a factor of e that many times in a run."""


class Annealer(Objective):
    """The state of simulated annealing on a timetable. A unit of work is about a nanosecond."""

    neighbours: Neighbours
    free_crews: int
    random: int
    exponentials: Floats
    work: int
    budget: int
    tried: int
    heat: float
    limit: float
    """The most by which the move being tried may raise the cost."""
    level: float
    """The heat before the quench."""
    least_heat: float
    most_heat: float
    """That at which every move should climb."""
    first_climb: float
    last_climb: float
    """These two are the share of moves that should raise the cost, first and last."""
    climbed: float
    climb_tries: int
    climb_since: int
    """These three are the climbs and the tries since that much work was done."""
    strictness: float
    """A factor on all penalties."""

    def __init__(self, instance: Instance, goal: Goal, start: Schedule) -> None:
        super().__init__(instance, goal, start)
        self.neighbours, self.free_crews = instance.neighbours, instance.free_crews
        self.exponentials, self.first_climb, self.last_climb = _EXPONENTIAL, 1.0, 1.0
        self.level, self.strictness = instance.usual_change, 1.0
        self.least_heat = self.level / 1e3
        self.most_heat = 0.5 * self.day_price * (instance.usual_days + instance.usual_move)
        if instance.adopted:
            # A plan that melts would never find its way back to the adopted one.
            self.most_heat = 3 * self.change_price

    @subroutine
    def below(self, count: int) -> int:
        """From 0 to `count` - 1, by a multiply-with-carry generator that can't overflow."""
        self.random = 2147483085 * (self.random & 0xFFFFFFFF) + (self.random >> 32)
        return ((self.random & 0xFFFFFFFF) * count) >> 32

    @subroutine
    def exponential(self) -> float:
        return float(self.exponentials[self.below(_DRAWS)])

    @subroutine
    def any_crew(self, activity: int, quick: bool) -> int:
        """One that may do the activity; with `quick`, the quicker the likelier."""
        place = self.below(self.neighbours.crew_count[activity])
        if quick:
            place = self.below(self.below(place + 1) + 1)
        return int(self.neighbours.quick_crews[activity * self.crews + place])

    @subroutine
    def least_penalty(self) -> float:
        """The price of a day late, which grows as the search cools."""
        return float(0.2 * self.strictness * self.day_price * _PENALTY_GROWTH ** (self.done() ** 2))

    @subroutine
    def done(self) -> float:
        """The share of the budget that is spent."""
        return min(1.0, self.work / max(1, self.budget))

    @subroutine
    def note_climb(self, rise: float) -> None:
        """Call when a move is accepted. A rise that is small beside the heat counts in part."""
        self.climbed += min(max(rise, 0.0) / self.heat, 1.0)

    @subroutine
    def cool(self) -> None:
        """Turn the heat up or down until the share of climbs is the one that is due by now."""
        done = self.done()
        share = self.first_climb * (self.last_climb / self.first_climb) ** done
        if self.climb_tries and done < 1 - _QUENCH:
            due = self.climb_tries * share
            gain = min(0.3, _GAIN * (self.work - self.climb_since) / self.budget)
            self.level *= math.exp(gain * max(-3.0, 1 - self.climbed / due))
        # Under tight rules few moves can climb, and no heat that means anything makes up for it.
        self.level = max(min(self.level, self.most_heat * math.sqrt(share)), self.least_heat)
        self.climbed, self.climb_tries, self.climb_since = 0.0, 0, self.work
        self.heat = self.level * _QUENCHED ** max(0.0, 1 - (1 - done) / _QUENCH)

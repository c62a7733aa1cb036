"""What one run of the search aims at, and how its plans compare."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from spudplan_stages import Schedule
from spudplan_stages.model.record import Floats, Integers


@dataclass(frozen=True, kw_only=True)
class Goal:
    """The limits that a plan must keep, and the surcharges that steer it to an alternative.

    The defaults ask for the cheapest plan on the present fleet.
    """

    hires: int = 0
    """How many hired rigs are free to use. The search tries to do without any others."""
    most_hires: int = 0
    slack: float = 0.0
    """Days to leave free after each move between sites."""
    idle_days: float = math.inf
    finish_day: float = math.inf
    capex: float = math.inf
    crew_finish: Floats | None = None
    """A last day for each crew."""
    must_work: Integers | None = None
    """Crews that may not be left without a well."""
    move_surcharge: float = 0.0
    """Added to the price of a day of moving."""
    hurry_from: float = math.inf
    """Activities that end after this day pay for it, by the square of the days."""

    @property
    def is_plain(self) -> bool:
        """Whether it asks for the best plan, and not for an alternative."""
        return self.must_work is None and not self.move_surcharge and self.hurry_from == math.inf


class Score(NamedTuple):
    """How a plan ranks: less is better, field by field."""

    faults: float
    """How far rules and the goal's limits are overstepped; 0 for a valid plan."""
    late_days: float
    hires: int
    """0 where hires have a price, which is then part of the cost."""
    cost: float


class Solution(NamedTuple):
    """A schedule with its score."""

    score: Score
    schedule: Schedule


def best_of(*solutions: Solution | None) -> Solution:
    """The first of those that rank best."""
    return min((one for one in solutions if one is not None), key=lambda one: one.score)

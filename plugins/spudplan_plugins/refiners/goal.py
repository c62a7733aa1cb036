"""What one run of the search aims at, and how its plans compare."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from spudplan_plugins.field import Days, Indices, Plan


@dataclass(frozen=True, kw_only=True)
class Goal:
    """The least cost, bent or bounded. The defaults are the plain cost on the present fleet."""

    hires: int = 0
    """How many rigs may be hired."""
    slack: float = 0.0
    """Days to leave free after each move between sites."""
    idle_days: float = math.inf
    finish_day: float = math.inf
    crew_finish: Days | None = None
    """A last day for each crew."""
    must_work: Indices | None = None
    """Crews that may not be left without a well."""
    move_surcharge: float = 0.0
    """Added to the price of a day of moving."""
    hurry_from: float = math.inf
    """Wells that end after this day pay for it, by the square of the days."""


class Score(NamedTuple):
    """Less is better, field by field."""

    faults: float
    """How far rules and the goal's bounds are overstepped; 0 for a valid plan."""
    late_days: float
    hires: int
    """0 where hires have a price, which is then part of the cost."""
    cost: float


class Found(NamedTuple):
    score: Score
    plan: Plan


def score_of(found: Found) -> Score:
    return found.score

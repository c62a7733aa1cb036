"""Everything that decides whether a plan is valid and what it costs."""

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from itertools import count, islice
from typing import Any

import pyarrow as pa

from spudplan_stages.model import tables

HIRED_NAME = re.compile(r"hire-[1-9]\d*")

CONTINUOUS_STRETCH = 1.1
"""A plan that isn't the paper's is continuous only within this of the quickest plan_days."""


@dataclass(frozen=True, kw_only=True)
class Prices:
    """The prices in `cost`, defaults filled in."""

    production: float
    move_day: float
    crew_day: float
    hired_rig: float | None
    """None: a hire adds nothing to the cost, but fewer hires rank first."""
    change: float
    finish_day: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Economics:
    """What `npv` is worked out from, besides the hired rig's and the finish day's `Prices`."""

    discount: float
    life_years: float
    move_day: float
    crew_day: float
    """These two are 0 unless they are set."""
    change: float
    values: pa.Table
    """VALUES: each well's worth, from the value stage."""
    price_deck: pa.Table
    curves: pa.Table


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The user's bounds on the indicators; None is no bound."""

    finish_day: float | None = None
    idle_days: float | None = None
    min_slack_days: float | None = None
    hired_rigs: int | None = None
    capex: float | None = None


def missed_limits(limits: Limits, indicators: Mapping[str, Any]) -> dict[str, float]:
    """By how much a plan misses each limit that it doesn't keep."""
    excess = {
        name: (indicators[name] - limit) * (-1 if name == "min_slack_days" else 1)
        for name, limit in asdict(limits).items()
        if limit is not None and indicators.get(name) is not None
    }
    return {name: amount for name, amount in excess.items() if amount > tables.TOLERANCE}


@dataclass(frozen=True, kw_only=True)
class Oilfield:
    """The wells to drill, the crews and rigs to drill them, and the rules.

    With all comparisons to within TOLERANCE:

    - A well holds its crew and its rig from its start to its end. It starts no sooner than its
      crew's `ready`, its `earliest`, the end of each well in `after` and the end of its rig's
      move; exactly at `start` if that is given; and ends by its crew's and its rig's `until`.
    - A tied crew and its rig (`crews.rig`) work only with each other.
    - A well doesn't overlap a work blackout of its crew, its rig, its site or all.
    - A move of more than 0 days, within a site too, takes the earliest unbroken window after the
      rig is free that no moves blackout of the rig, of either site or of all overlaps.
    - A hired rig stands ready on its first well, has the fleet's best class, and is tied to none.
    - No well ends after 9999-12-31, so a blackout until then is never waited out. Where that
      matters, every crew's `until` says so.
    """

    wells: pa.Table
    crews: pa.Table
    rigs: pa.Table
    sites: pa.Table
    blackouts: pa.Table
    durations: pa.Table
    moves: pa.Table
    one_rig_per_site: bool
    prices: Prices
    horizon: float | None
    """The day until which production counts; None is no end."""
    well_ratings: pa.Table = field(default_factory=tables.WELL_RATINGS.empty)
    rig_ratings: pa.Table = field(default_factory=tables.RIG_RATINGS.empty)
    steps: pa.Table = field(default_factory=tables.STEPS.empty)
    well_steps: pa.Table = field(default_factory=tables.WELL_STEPS.empty)
    units: pa.Table = field(default_factory=tables.UNITS.empty)
    drilled: pa.Table = field(default_factory=tables.WELLS.empty)
    """In a replan, the wells that are spudded and so not in `wells`, but have `well_steps` left."""
    economics: Economics | None = None
    """None where money is off."""

    def hire_names(self, hires: int) -> list[str]:
        """Names for that many hired rigs. A `hire-N` in the rigs table is part of the fleet."""
        taken = set(self.rigs["rig"].to_pylist())
        names = (f"hire-{number}" for number in count(1))
        return list(islice((name for name in names if name not in taken), hires))

"""The rows of a campaign as Python objects, and what a well asks of a rig."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker.wording import figure, listed, rated


@dataclass(frozen=True, slots=True)
class Step:
    """A row of the steps table."""

    name: str
    index: int
    """Its place in the order: 0 for drilling, and negative before it."""
    needs: str | None
    per: str
    site_days: float
    lag: float
    clear_km: float | None
    row: int | None


class WellStep(NamedTuple):
    """One well's share of a step."""

    previous: str | None
    """The well's step before this one, which may be drilling."""
    days: float = 0.0
    cost: float = 0.0
    earliest: float | None = None
    start: float | None = None
    unit: str | None = None


@dataclass(frozen=True, slots=True)
class Well:
    """A row of the wells table, with its ratings and its steps."""

    name: str
    index: int
    site: str
    rate: float
    testing_days: float
    crew: str | None
    rig: str | None
    earliest: float | None
    due: float | None
    start: float | None
    after: list[str]
    rig_class: float | None
    uncertainty: float | None
    row: int | None
    listed_crews: list[str] | None
    listed_rigs: list[str] | None
    rig_types: list[str] | None
    needs: list[str] | None
    latest: float | None
    after_days: float | None
    batch: str | None
    capex: float | None
    optional: bool | None
    ratings: dict[str, float] = field(default_factory=dict)
    steps: dict[str, WellStep] = field(default_factory=dict)
    """Those that it doesn't skip, in order, drilling among them. Empty if no well has steps."""

    @property
    def asks(self) -> Hashable:
        """The same for wells that ask the same of a rig."""
        words = (tuple(words or ()) for words in (self.rig_types, self.needs))
        return self.rig_class, *words, *self.ratings.items()

    @property
    def named_crews(self) -> tuple[str, ...]:
        return (self.crew,) if self.crew else tuple(self.listed_crews or ())

    @property
    def named_rigs(self) -> tuple[str, ...]:
        return (self.rig,) if self.rig else tuple(self.listed_rigs or ())

    @property
    def step_costs(self) -> float:
        return math.fsum(step.cost for step in self.steps.values())

    @property
    def outlay(self) -> float:
        """What it adds to the indicator `capex`."""
        return (self.capex or 0.0) + self.step_costs

    def other_crews(self, crew: str) -> list[str]:
        """The crews that the well is kept for, if `crew` is not one of them."""
        return _instead_of(crew, self.crew, self.listed_crews)

    def other_rigs(self, rig: str) -> list[str]:
        return _instead_of(rig, self.rig, self.listed_rigs)


def _instead_of(name: str, only: str | None, several: list[str] | None) -> list[str]:
    if only is not None and only != name:
        return [only]
    return several if several and name not in several else []


@dataclass(frozen=True, slots=True)
class Crew:
    """A row of the crews table."""

    name: str
    index: int
    wage: float
    ready: float
    until: float | None
    rig: str | None
    row: int | None

    @property
    def kind(self) -> str:
        """What the planner calls it: with no crews table, they know only its rig."""
        return "rig" if self.row is None and self.name == self.rig else "crew"


class Shortfall(NamedTuple):
    """Something that a well needs ("class 320"), and how a rig falls short ("is class 250")."""

    need: str
    fact: str


@dataclass(frozen=True, slots=True)
class Rig:
    """A row of the rigs table, or a hired rig."""

    name: str
    index: int
    site: str | None
    """None: a hired rig, which is delivered to its first well."""
    ready: float
    until: float | None
    rig_class: float | None
    row: int | None
    rig_type: str | None = None
    has: list[str] | None = None
    day_rate: float | None = None
    on_hire: bool | None = None
    ratings: dict[str, tuple[float | None, float | None]] = field(default_factory=dict)
    """The least and the most of each."""

    @property
    def hired(self) -> bool:
        return self.site is None

    def suits(self, well: Well) -> bool:
        return not self.shortfalls(well)

    def shortfalls(self, well: Well) -> list[Shortfall]:
        """By class, type, equipment and ratings."""
        found = []
        if well.rig_class and self.rig_class is not None and self.rig_class < well.rig_class:
            needs, has = figure(well.rig_class), figure(self.rig_class)
            found.append(Shortfall(f"class {needs}", f"is class {has}"))
        if well.rig_types and self.rig_type not in well.rig_types:
            fact = f"is of type {self.rig_type}" if self.rig_type else "has no type"
            found.append(Shortfall(f"a rig of type {listed(well.rig_types, word='or')}", fact))
        for need in well.needs or ():
            if need not in (self.has or ()):
                found.append(Shortfall(need, f"has no {need}"))
        for rating, value in well.ratings.items():
            least, most = self.ratings.get(rating, (None, None))
            low, high = -math.inf if least is None else least, math.inf if most is None else most
            if not low - TOLERANCE <= value <= high + TOLERANCE:
                limit = f"at most {figure(high)}" if value > high else f"at least {figure(low)}"
                found.append(Shortfall(rated(rating, value), f"is rated for {limit}"))
        return found


@dataclass(frozen=True, slots=True)
class Unit:
    """A row of the units table."""

    name: str
    index: int
    kind: str
    site: str | None
    """None: it comes from nowhere, in 0 days."""
    ready: float
    until: float | None
    day_rate: float | None
    base_days: float
    km_per_day: float
    on_hire: bool | None
    row: int | None

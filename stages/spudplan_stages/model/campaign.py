"""A campaign as intake leaves it: valid tables, settings, and where each came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model import tables
from spudplan_stages.model.oilfield import Economics, Limits, Prices
from spudplan_stages.model.production import YEAR
from spudplan_stages.model.settings import Settings

SHAPES = {
    "wells": tables.WELLS,
    "crews": tables.CREWS,
    "rigs": tables.RIGS,
    "sites": tables.SITES,
    "tenders": tables.DURATIONS,
    "listed_moves": tables.LISTED_MOVES,
    "blackouts": tables.BLACKOUTS,
    "progress": tables.PROGRESS,
    "well_ratings": tables.WELL_RATINGS,
    "rig_ratings": tables.RIG_RATINGS,
    "steps": tables.STEPS,
    "well_steps": tables.WELL_STEPS,
    "units": tables.UNITS,
    "step_progress": tables.STEP_PROGRESS,
    "price_deck": tables.PRICE_DECK,
    "curves": tables.CURVES,
}
"""A campaign's tables by attribute. One that the user left out is empty, or has its defaults."""


@dataclass(frozen=True, kw_only=True)
class Campaign:
    """The user's wells, fleet, rules and settings."""

    name: str
    settings: Settings
    wells: pa.Table
    crews: pa.Table
    rigs: pa.Table
    sites: pa.Table
    tenders: pa.Table
    listed_moves: pa.Table
    blackouts: pa.Table
    progress: pa.Table
    well_ratings: pa.Table = field(default_factory=tables.WELL_RATINGS.empty)
    rig_ratings: pa.Table = field(default_factory=tables.RIG_RATINGS.empty)
    steps: pa.Table = field(default_factory=tables.STEPS.empty)
    well_steps: pa.Table = field(default_factory=tables.WELL_STEPS.empty)
    units: pa.Table = field(default_factory=tables.UNITS.empty)
    step_progress: pa.Table = field(default_factory=tables.STEP_PROGRESS.empty)
    price_deck: pa.Table = field(default_factory=tables.PRICE_DECK.empty)
    curves: pa.Table = field(default_factory=tables.CURVES.empty)
    extras: pa.Table
    """`well`, then the columns of the wells table that spudplan doesn't know, as text."""
    mean_rate: float
    """Of the campaign as read (1 if it is 0), so that prices hold still when wells are dropped."""
    sources: Mapping[str, str] = field(default_factory=dict)
    """The file or sheet of each table that the user gave, by attribute, for messages."""
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    """The files as they were read, by name, for the run's copy of its inputs."""
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """How each column was understood, and which defaults apply."""
    unused: tuple[str, ...] = ()
    """A line or two that name the columns, files and sheets that were not used."""

    @property
    def lists_crews(self) -> bool:
        """Whether it has a crews table. Otherwise each rig has a crew of its own name, of which
        the planner needn't hear."""
        return "crews" in self.sources

    @property
    def has_progress(self) -> bool:
        """Whether its progress table has a row, be it about drilling or about another step."""
        return bool(self.progress.num_rows or self.step_progress.num_rows)

    @property
    def prices(self) -> Prices:
        costs = self.settings.costs
        two_mean_days = 2 * self.mean_rate * costs.production
        crew_day = two_mean_days if costs.crew_day is None else costs.crew_day
        return Prices(
            production=costs.production,
            move_day=two_mean_days if costs.move_day is None else costs.move_day,
            crew_day=crew_day,
            hired_rig=costs.hired_rig,
            change=crew_day if costs.change is None else costs.change,
            finish_day=costs.finish_day,
        )

    @property
    def prices_in_force(self) -> pa.Table:
        """PRICE_DECK, never empty. `economics.price` goes over the table, as a scenario's must."""
        price = self.settings.economics.price
        if price is None and self.price_deck.num_rows:
            return self.price_deck
        return tables.PRICE_DECK.table({"from": [0.0], "price": [price or 0.0]})

    def economics(self, values: pa.Table) -> Economics | None:
        """With the value stage's table; None where money is off."""
        if not self.settings.money_is_on:
            return None
        given, costs = self.settings.economics, self.settings.costs
        return Economics(
            discount=given.discount,
            life_years=given.life_years,
            move_day=costs.move_day or 0.0,
            crew_day=costs.crew_day or 0.0,
            change=self._usual_change_price(values) if costs.change is None else costs.change,
            values=values,
            price_deck=self.prices_in_force,
            curves=self.curves,
        )

    def _usual_change_price(self, values: pa.Table) -> float:
        """A day of the mean rig or, with no day rates, a day's interest on the mean well."""
        if day_rate := pc.mean(self.rigs["day_rate"]).as_py():
            return float(day_rate)
        firsts = values.group_by("well", use_threads=False).aggregate([("worth", "first")])
        interest = (1 + self.settings.economics.discount) ** (1 / YEAR) - 1
        return float(interest * abs(pc.mean(firsts["worth_first"]).as_py() or 0.0))

    @property
    def limits(self) -> Limits:
        given = self.settings.limits
        finish = given.finish_day
        return Limits(
            finish_day=None if finish is None else self.settings.day(finish, end_of_day=True),
            idle_days=given.idle_days,
            min_slack_days=given.min_slack_days,
            hired_rigs=given.hired_rigs,
            capex=given.capex,
        )


def campaign_name(path: Path) -> str:
    path = path.resolve()
    return path.name if path.is_dir() else path.stem

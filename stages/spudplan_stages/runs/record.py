"""run.json: what a run was given, and how it went."""

from datetime import datetime
from typing import Any

from pydantic import BaseModel

FORMAT_VERSION = 2


class PluginRecord(BaseModel):
    """The plugin that ran a stage, and its options."""

    name: str
    package: str
    version: str
    source: str
    """A hash of the package's source."""
    options: dict[str, Any] = {}


class StageRecord(BaseModel):
    """How long a stage took, and how good its answer is known to be."""

    cached: bool
    seconds: float
    notes: list[str] = []
    value: float | None = None
    """The best found: T_Y for partition, the cost of rank 1 for refine."""
    bound: float | None = None
    gap: float | None = None
    """(value - bound) / bound"""
    proved: bool = False
    cut_short: bool = False


class WellLock(BaseModel, frozen=True):
    """The planner's decision on a well, which replans keep."""

    crew: str
    rig: str
    spud: datetime | None = None
    """In the campaign's time zone; None leaves the date free."""


class EditRecord(BaseModel):
    """The plan that the planner edited to make this run's, and why."""

    run: str
    plan: int
    note: str


class ReplanRecord(BaseModel):
    """The moment that a replan was made for, what it found, and what it passes on."""

    as_of_day: float
    adopted_run: str | None = None
    adopted_plan: int | None = None
    adopted_indicators: dict[str, float | None] = {}
    """The adopted plan's figures, to set against this run's."""
    republished: bool = False
    news: list[str] = []
    """What differs from the adopted plan and its inputs, a sentence for each thing."""
    gain: dict[str, float] = {}
    """Of plan 1 over the adopted plan with its dates shifted, if that is valid: in `value` (cost
    or npv), `late_days` and `hired_rigs`."""
    locks: dict[str, WellLock] = {}
    # These pass from night to night, as the tables don't hold them.
    joined_days: dict[str, float] = {}
    """The day on which each crew that was added later first appeared."""
    cancelled_sites: dict[str, str] = {}
    """The site of each cancelled well that a rig had set off for."""
    departed: dict[str, list[str]] = {}
    """The wells, crews, rigs and sites that have left, which other rows may still name."""
    agreed_hires: list[str] = []
    """The hired rigs of a plan that the planner picked."""


class RunRecord(BaseModel):
    """The content of run.json."""

    format_version: int = FORMAT_VERSION
    spudplan_version: str
    campaign: str
    created: datetime
    settings: dict[str, Any]
    """Every setting in force."""
    given_settings: list[str]
    """The names of those that the user set."""
    prices: dict[str, float | None]
    mean_rate: float
    plugins: dict[str, PluginRecord]
    inputs: dict[str, str]
    """SHA-256 of each input file."""
    sources: dict[str, str]
    stages: dict[str, StageRecord]
    warnings: list[str]
    unused: list[str] = []
    """Names the columns, files and sheets that were not used."""
    replan: ReplanRecord | None = None
    edit: EditRecord | None = None

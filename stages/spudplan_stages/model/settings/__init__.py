"""Every setting of a run, as plan.toml and `--set` give them."""

import os
from datetime import date, datetime, time, timedelta
from typing import Any, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import Field, field_validator

from spudplan_stages.model.settings import stages
from spudplan_stages.model.settings.goals import Costs, EconomicsSettings, LimitSettings
from spudplan_stages.model.settings.reading import Input
from spudplan_stages.model.settings.replan import Replan
from spudplan_stages.model.settings.retention import Prune
from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.model.settings.section import Moment, Section

DAY = timedelta(days=1)


class Report(Section):
    """How results are shown."""

    language: Literal["en", "ru"] = "en"
    """Language of report.html."""


class Settings(Section):
    """All the settings of a run."""

    start: date = Field(default_factory=date.today)
    """The date of day 0. Unset: today, with a warning."""
    timezone: str | None = None
    """The campaign's time zone, such as "Europe/Oslo". Unset: the machine's."""
    horizon: Moment | Literal["first-free"] | None = None
    """Production counts until then: a day, a date (its end) or "first-free". Unset: no end."""
    keep: int = Field(default=8, ge=1)
    """Most plans to offer, besides the paper's baseline and your own schedule."""
    one_rig_per_site: bool = False
    """Never drill two wells of a site at once."""
    seed: int = Field(default=0, ge=0, lt=2**32)
    """Seed of the searches and of the risk draws."""
    effort: float = Field(default=1.0, gt=0)
    """Scales how much work the searches do."""
    time_limit: float | None = Field(default=None, gt=0)
    """Seconds after which the searches return their best so far."""
    threads: int | None = Field(default=None, ge=1)
    """Threads for the searches; plans don't depend on it. Unset: NUMBA_NUM_THREADS or all cores."""

    estimate: stages.Estimate = Field(default_factory=stages.Estimate)
    moves: stages.Moves = Field(default_factory=stages.Moves)
    value: stages.Value = Field(default_factory=stages.Value)
    partition: stages.Partition = Field(default_factory=stages.Partition)
    clones: stages.Clones = Field(default_factory=stages.Clones)
    order: stages.Order = Field(default_factory=stages.Order)
    route: stages.Route = Field(default_factory=stages.Route)
    refine: stages.Refine = Field(default_factory=stages.Refine)

    costs: Costs = Field(default_factory=Costs)
    economics: EconomicsSettings = Field(default_factory=EconomicsSettings)
    limits: LimitSettings = Field(default_factory=LimitSettings)
    risk: Risk = Field(default_factory=Risk)
    replan: Replan = Field(default_factory=Replan)
    report: Report = Field(default_factory=Report)
    prune: Prune = Field(default_factory=Prune)
    input: Input = Field(default_factory=Input)
    columns: dict[str, dict[str, str]] = Field(default_factory=dict)
    """For each table, spudplan's column name = the header in the file."""

    @field_validator("start", mode="before")
    @classmethod
    def _no_timestamp(cls, value: Any) -> Any:
        if isinstance(value, int | float):
            raise ValueError("expected a date such as 2027-01-01")
        return value

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        try:
            return name if name is None else ZoneInfo(name).key
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError('expected a time zone such as "Europe/Oslo"') from None

    @property
    def money_is_on(self) -> bool:
        return bool(self.economics.model_fields_set)

    @property
    def threads_in_force(self) -> int:
        return self.threads or _cores()

    def day(self, moment: float | date | datetime, end_of_day: bool = False) -> float:
        """The day number. A date alone means its start, or with `end_of_day` its end."""
        if isinstance(moment, datetime):
            if moment.tzinfo is not None:
                zone = ZoneInfo(self.timezone) if self.timezone else None
                moment = moment.astimezone(zone).replace(tzinfo=None)
            return (moment - datetime.combine(self.start, time())) / DAY
        if isinstance(moment, date):
            return float((moment - self.start).days + end_of_day)
        return float(moment)

    def moment(self, day: float) -> datetime:
        """The date and time of a day number, held within the calendar's range."""
        try:
            return datetime.combine(self.start, time()) + timedelta(seconds=round(day * 86400))
        except OverflowError:
            return datetime.max.replace(microsecond=0) if day > 0 else datetime.min


def _cores() -> int:
    if os.environ.get("NUMBA_NUM_THREADS", "").isdigit():
        return max(1, int(os.environ["NUMBA_NUM_THREADS"]))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

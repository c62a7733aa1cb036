"""A run as the page and the workbook speak of it: its plans, dates and units."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.report.language import NOTHING, Language
from spudplan_stages.runs.record import RunRecord
from spudplan_stages.runs.run import StoredRun

Plan = dict[str, Any]
"""A row of the plans table."""


@dataclass
class Reading:
    run: StoredRun
    language: Language

    @property
    def campaign(self) -> Campaign:
        return self.run.campaign

    @property
    def record(self) -> RunRecord:
        return self.run.record

    @cached_property
    def plans(self) -> list[Plan]:
        """By rank; the first is recommended."""
        return list(self.run.plans.to_pylist())

    @cached_property
    def baseline(self) -> Plan | None:
        return next((plan for plan in self.plans if plan["baseline"]), None)

    def schedule(self, plan: Plan) -> pa.Table:
        return _of_plan(self.run.schedule, plan).sort_by("start_day")

    def changes(self, plan: Plan) -> pa.Table | None:
        return None if self.run.changes is None else _of_plan(self.run.changes, plan)

    def given(self, setting: str) -> bool:
        return setting in self.record.given_settings

    @cached_property
    def has_rates(self) -> bool:
        return any(rate != 1 for rate in self.campaign.wells["rate"].to_pylist())

    @cached_property
    def has_due_dates(self) -> bool:
        return bool(self.campaign.wells["due"].null_count < len(self.campaign.wells))

    @property
    def has_moves(self) -> bool:
        return any(plan["move_days"] for plan in self.plans)

    def unit(self, kind: str) -> str:
        """Campaigns name neither a unit of production nor a currency."""
        if kind == "cost" and not self.given("costs.production"):
            kind = "production"
        if kind == "production" and not self.has_rates:
            kind = "well_days"
        return self.language.say(f"unit.{kind}")

    def date(self, day: float) -> str:
        return self.language.date(self.campaign.settings.moment(day))

    def end_date(self, day: float | None) -> str:
        """What ends at midnight belongs to the day before, as a due date does."""
        if day is None:
            return NOTHING
        return self.date(day - 10 * TOLERANCE if day else day)

    def days(self, days: float | None) -> str:
        return self.language.say("unit.n_days", days=self.language.number(days, 1))

    def first_wells(self, wells: pa.Table, column: str, text: Callable[[float], str]) -> str:
        """Such as "W1 (5.0 days), W7 (2.5 days), W3 (1.0 days) and 4 more"."""
        named = wells.slice(0, 3).to_pylist()
        names = ", ".join(f"{row['well']}\u00a0({text(row[column])})" for row in named)
        if more := len(wells) - len(named):
            return self.language.say("alert.and_more", names=names, more=self.language.number(more))
        return names

    def labels(self, plan: Plan) -> list[str]:
        """What sets the plan apart from the others."""
        words = [word for word in plan["best_at"].split(", ") if word]
        if not any(other["hired_rigs"] for other in self.plans):
            words = [word for word in words if word != "present_fleet"]
        if plan["baseline"]:
            words.insert("recommended" in words, "baseline")
        return [self.language.say(f"best_at.{word}") for word in words]


def _of_plan(table: pa.Table, plan: Plan) -> pa.Table:
    return table.filter(pc.equal(table["plan"], plan["plan"]))

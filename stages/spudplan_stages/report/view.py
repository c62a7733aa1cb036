"""A campaign and a run as they are shown to people: in their language, dates and units."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.results import YOURS
from spudplan_stages.model.tables import DRILL, TOLERANCE
from spudplan_stages.report.language import NOTHING, Language
from spudplan_stages.runs.run import StoredRun

Plan = dict[str, Any]
"""A row of the plans table."""


def has_crews(campaign: Campaign) -> bool:
    """False where each crew only stands for the rig that it is named after."""
    crews = campaign.crews
    return not crews["crew"].equals(crews["rig"])


def other_steps(campaign: Campaign) -> list[str]:
    return [step for step in campaign.steps["step"].to_pylist() if step != DRILL]


def by_well(table: pa.Table, schedule: pa.Table) -> pa.Table:
    """The row of `table` for each well of the schedule; an empty one where it has none."""
    return table.take(pc.index_in(schedule["well"], table["well"].combine_chunks()))


class CampaignView:
    """Puts a campaign's days and figures into words."""

    def __init__(self, campaign: Campaign, language: Language) -> None:
        self.campaign = campaign
        self.has_crews = has_crews(campaign)
        self.has_steps = bool(other_steps(campaign))
        self.has_money = campaign.settings.money_is_on
        self.language = language.worded_for(
            without_crews=not self.has_crews, with_steps=self.has_steps, with_money=self.has_money
        )

    @cached_property
    def has_rates(self) -> bool:
        wells = self.campaign.wells
        has_curves = self.has_money and wells["curve"].null_count < len(wells)
        return has_curves or any(rate != 1 for rate in wells["rate"].to_pylist())

    @property
    def has_production(self) -> bool:
        """With no rates it is counted in well-days, which mean nothing beside money."""
        return self.has_rates or not self.has_money

    @cached_property
    def has_due_dates(self) -> bool:
        wells = self.campaign.wells
        return any(wells[name].null_count < len(wells) for name in ("due", "latest"))

    def unit(self, kind: str) -> str:
        """Campaigns name no unit of production, and need name no currency."""
        settings = self.campaign.settings
        if kind == "money":
            return settings.economics.currency or self.unit("currency")
        if kind == "cost":
            return self.unit(
                "money" if "production" in settings.costs.model_fields_set else "production"
            )
        if kind == "production" and not self.has_rates:
            kind = "well_days"
        return self.language.say(f"unit.{kind}")

    def money(self, amount: float) -> str:
        """Such as "94.6M USD"."""
        return f"{self.language.short(amount)} {self.campaign.settings.economics.currency}".strip()

    def date(self, day: float) -> str:
        return self.language.date(self.campaign.settings.moment(day))

    def end_date(self, day: float | None) -> str:
        """What ends at midnight belongs to the day before, as a due date does."""
        if day is None:
            return NOTHING
        return self.date(day - 10 * TOLERANCE if day else day)

    def first_wells(self, wells: pa.Table, column: str, text: Callable[[Any], str]) -> str:
        """Such as "W1 (5.0 days), W7 (2.5 days), W3 (1.0 days) and 4 more"."""
        named = wells.slice(0, 3).to_pylist()
        names = ", ".join(f"{row['well']}\u00a0({text(row[column])})" for row in named)
        if more := len(wells) - len(named):
            return self.language.say("alert.and_more", names=names, more=self.language.number(more))
        return names


class RunView(CampaignView):
    """A run's plans and their tables, with the words of its campaign."""

    def __init__(self, run: StoredRun, language: Language) -> None:
        super().__init__(run.campaign, language)
        self.run = run
        self.record = run.record
        self.today = run.record.replan.as_of_day if run.record.replan else None
        self.plans: list[Plan] = run.plans.to_pylist()
        """By rank; the first is recommended."""

    @property
    def baseline(self) -> Plan | None:
        """The paper's own best plan."""
        return next((plan for plan in self.plans if plan["baseline"]), None)

    @property
    def yours(self) -> Plan | None:
        """The planner's own schedule, exactly as given."""
        return next((plan for plan in self.plans if plan["origin"] == YOURS), None)

    @property
    def has_moves(self) -> bool:
        return any(plan["move_days"] for plan in self.plans)

    @property
    def without_search(self) -> str | None:
        """Why a replan had nothing to decide, if so."""
        tables = (self.run.schedule, self.run.activities)
        if not any("planned" in table["status"].unique().to_pylist() for table in tables):
            return "all_spudded"
        return "republished" if self.record.replan and self.record.replan.republished else None

    def schedule(self, plan: Plan) -> pa.Table:
        return _of_plan(self.run.schedule, plan).sort_by("start_day")

    def activities(self, plan: Plan) -> pa.Table:
        return _of_plan(self.run.activities, plan).sort_by("start_day")

    def left_out(self, plan: Plan) -> pa.Table:
        return _of_plan(self.run.left_out, plan)

    def table(self, name: str, plan: Plan) -> pa.Table:
        """The plan's rows of one of MONEY_TABLES."""
        return _of_plan(self.run.table(name), plan)

    def changes(self, plan: Plan) -> pa.Table | None:
        return None if self.run.changes is None else _of_plan(self.run.changes, plan)

    def given(self, setting: str) -> bool:
        return setting in self.record.given_settings

    def labels(self, plan: Plan) -> list[str]:
        """What sets the plan apart from the others."""
        words = [word for word in plan["best_at"].split(", ") if word not in ("", "yours")]
        if not self.has_production:
            words = [word for word in words if word != "production"]
        if not any(other["hired_rigs"] for other in self.plans):
            words = [word for word in words if word != "present_fleet"]
        for word, holds in (("baseline", plan["baseline"]), ("yours", plan is self.yours)):
            if holds:
                words.insert("recommended" in words, word)
        return [self.language.say(f"best_at.{word}") for word in words]


def _of_plan(table: pa.Table, plan: Plan) -> pa.Table:
    return table.filter(pc.equal(table["plan"], plan["plan"]))

"""The checker, and what it says of a schedule."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.results import ACTIVITIES, SCHEDULE
from spudplan_stages.verify.checker.bookings import Bookings, Breach
from spudplan_stages.verify.checker.indicators import indicators, last_onstream_day
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.money import Payment, payments
from spudplan_stages.verify.checker.rules import Rules
from spudplan_stages.verify.checker.timed import Timed, TimedStep, TimedWell
from spudplan_stages.verify.checker.timing import TimedPlan
from spudplan_stages.verify.checker.wording import Wording


@dataclass(frozen=True)
class Judgement:
    """The rules that a schedule breaks, its indicators, and its activities with their dates."""

    violations: list[Problem]
    indicators: dict[str, Any]
    wells: list[TimedWell] = field(repr=False)
    """In order of start. A row with an unknown name or no duration can't be timed: it is absent."""
    steps: list[TimedStep] = field(default_factory=list, repr=False)
    """The activities other than drilling, likewise."""
    left_out: list[str] = field(default_factory=list)
    """The optional wells that it doesn't drill."""

    @cached_property
    def schedule(self) -> pa.Table:
        """The timed wells as SCHEDULE, numbered plan 1, with no dates and no risk."""
        return SCHEDULE.from_rows(map(_schedule_row, self.wells))

    @cached_property
    def activities(self) -> pa.Table:
        """The timed steps as ACTIVITIES, likewise."""
        return ACTIVITIES.from_rows(map(_activity_row, self.steps))


class Checker:
    """Holds schedules to an oilfield's rules.

    `sources` names each table's file for the messages, with "schedule" and "activities" for the
    rows that are judged.
    """

    def __init__(
        self, oilfield: Oilfield, start: date, sources: Mapping[str, str] | None = None
    ) -> None:
        self.lookup = Lookup(oilfield)
        self.wording = Wording(start, sources or {})
        self._rules = Rules(self.lookup, self.wording)

    def judge(self, schedule: pa.Table) -> Judgement:
        """Judge one plan, with the columns of STEP_SCHEDULES or of GIVEN_SCHEDULE.

        For drilling alone, well, crew, rig and start_day are enough.
        """
        bookings = Bookings(schedule, self.lookup)
        plan = TimedPlan(bookings.wells, bookings.steps, self.lookup)
        breaches = [*bookings.breaches, *self._rules.breaches(plan, bookings.left_out)]
        return self._judgement(plan, bookings.left_out, breaches)

    def account(self, history: pa.Table) -> Judgement:
        """As `judge`, but for a schedule that has partly happened, whichever rules it broke.

        Its end_day, move_start_day and move_days are facts wherever they aren't empty. Wells that
        are named in a site's step with the same start and unit had an activity to themselves.
        """
        bookings = Bookings(history, self.lookup, history=True)
        plan = TimedPlan(bookings.wells, bookings.steps, self.lookup)
        return self._judgement(plan, bookings.left_out, [])

    def indicators(self, judgement: Judgement, horizon_day: float) -> dict[str, Any]:
        """With production and reserve at another horizon."""
        return indicators(judgement.wells, self.lookup, horizon_day, judgement.steps)

    def payments(self, judgement: Judgement) -> list[Payment]:
        """All that makes up npv; nothing where money is off."""
        return payments(judgement.wells, judgement.steps, self.lookup)

    def _judgement(self, plan: TimedPlan, left_out: list[str], breaches: list[Breach]) -> Judgement:
        wells, steps = list(plan.wells.values()), plan.steps
        horizon = self.lookup.oilfield.horizon
        if horizon is None:
            horizon = last_onstream_day(wells, steps)
        figures = indicators(wells, self.lookup, horizon, steps)
        problems = [self._problem(breach) for breach in breaches]
        return Judgement(problems, figures, wells, steps, left_out)

    def _problem(self, breach: Breach) -> Problem:
        """Points to the schedule's row if the planner has one to edit, else to the campaign's."""
        if breach.row is None:
            return self.wording.problem(breach.cause, breach.rule)
        # A well's own row is easy to find by its name.
        rules = [breach.rule] if breach.rule and breach.rule[0] != "wells" else []
        cause = breach.cause + self.wording.cite(*rules)
        return self.wording.problem(cause, (breach.table, breach.row))


def _row(this: Timed) -> dict[str, Any]:
    """The columns that SCHEDULE and ACTIVITIES share."""
    return {
        "plan": 1,
        "status": "planned",
        "start_day": this.start,
        "end_day": this.end,
        "move_days": this.move.days if this.move else 0.0,
        "wait_days": this.wait_days,
        "wait_reason": this.wait_reason,
    }


def _schedule_row(this: TimedWell) -> dict[str, Any]:
    return _row(this) | {
        "well": this.well.name,
        "crew": this.crew.name,
        "rig": this.rig.name,
        "site": this.well.site,
        "from_site": this.move.origin if this.move else None,
        "onstream_day": this.onstream,
        "move_start_day": this.move.start if this.move else None,
        "slack_days": this.slack_days,
        "late_days": this.late_days,
    }


def _activity_row(this: TimedStep) -> dict[str, Any]:
    activity, unit = this.activity, this.unit.name if this.unit else None
    place = {"well": activity.well, "site": activity.site, "batch": activity.batch}
    return _row(this) | place | {"step": activity.step.name, "unit": unit}

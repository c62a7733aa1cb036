"""The checker, and what it says of a schedule."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.results import SCHEDULE
from spudplan_stages.verify.checker.bookings import Breach, read_bookings
from spudplan_stages.verify.checker.indicators import indicators, last_onstream_day
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.rules import Rules
from spudplan_stages.verify.checker.timing import TimedWell, time_wells
from spudplan_stages.verify.checker.wording import Wording


@dataclass(frozen=True)
class Judgement:
    violations: list[Problem]
    indicators: dict[str, Any]
    wells: list[TimedWell] = field(repr=False)
    """In order of start. A row with an unknown name or no duration can't be timed: it is absent."""

    @cached_property
    def schedule(self) -> pa.Table:
        """The timed wells as SCHEDULE, numbered plan 1, with no dates and no risk."""
        return SCHEDULE.from_rows(map(_schedule_row, self.wells))


class Checker:
    """`sources` names each table's file for the messages; "schedule" names the schedule's."""

    def __init__(
        self, oilfield: Oilfield, start: date, sources: Mapping[str, str] | None = None
    ) -> None:
        self.lookup = Lookup(oilfield)
        self.wording = Wording(start, sources or {})
        self._rules = Rules(self.lookup, self.wording)

    def judge(self, schedule: pa.Table) -> Judgement:
        """Judge a table of well, crew, rig, start_day, and perhaps any_time and row."""
        bookings, breaches = read_bookings(schedule, self.lookup)
        timed = time_wells(bookings, self.lookup)
        breaches += self._rules.breaches(timed)
        wells = list(timed.values())
        horizon = self.lookup.oilfield.horizon
        figures = indicators(
            wells, self.lookup, last_onstream_day(wells) if horizon is None else horizon
        )
        return Judgement([self._problem(breach) for breach in breaches], figures, wells)

    def _problem(self, breach: Breach) -> Problem:
        """Points to the schedule's row if the planner has one to edit, else to the campaign's."""
        if breach.row is None:
            return self.wording.problem(breach.cause, breach.rule)
        # A well's own row is easy to find by its name.
        rules = [breach.rule] if breach.rule and breach.rule[0] != "wells" else []
        cause = breach.cause + self.wording.cite(*rules)
        return self.wording.problem(cause, ("schedule", breach.row))


def _schedule_row(this: TimedWell) -> dict[str, Any]:
    move = this.move
    return {
        "plan": 1,
        "well": this.well.name,
        "crew": this.crew.name,
        "rig": this.rig.name,
        "site": this.well.site,
        "from_site": move.origin if move else None,
        "status": "planned",
        "start_day": this.start,
        "end_day": this.end,
        "onstream_day": this.onstream,
        "move_start_day": move.start if move else None,
        "move_days": move.days if move else 0.0,
        "slack_days": this.slack_days,
        "wait_days": this.wait_days,
        "wait_reason": this.wait_reason,
        "late_days": this.late_days,
    }

"""The planner's edit of a published plan: judged, dated anew, and published as a run of its own."""

import math
from collections.abc import Mapping
from dataclasses import replace

import pyarrow as pa

from spudplan_stages.errors import InputError
from spudplan_stages.model.activity_keys import key
from spudplan_stages.model.model import Model
from spudplan_stages.model.results import YOURS
from spudplan_stages.model.tables import STEP_SCHEDULES, TOLERANCE, WELLS
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.schedules import plan_of
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.store import Store
from spudplan_stages.publish import outcome_of, publish
from spudplan_stages.replan.adopted_plan import (
    RESOURCES,
    AdoptedPlan,
    Row,
    all_rows,
    as_given,
    by_key,
    rows_of,
)
from spudplan_stages.replan.checking import ScheduleChecker
from spudplan_stages.replan.dating import redated
from spudplan_stages.replan.freeze import Freeze, Hold
from spudplan_stages.replan.history.begun import MINUTE
from spudplan_stages.replan.locks import locks_in_force
from spudplan_stages.replan.replanner import Replanner
from spudplan_stages.runs.record import EditRecord
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker import Judgement


class PlanEditor:
    """One plan of a run, held to that run's own inputs and as-of date.

    An edit is one plan in the columns of STEP_SCHEDULES or GIVEN_SCHEDULE. It may leave out what
    has begun. `file` is what messages call it.
    """

    def __init__(self, run: StoredRun, plan: int, file: str = "your plan") -> None:
        self.published, self._out = AdoptedPlan.of(run, plan), run.path.parent
        inputs = (one for one in (run.path / "inputs").glob("*") if one.name in run.record.inputs)
        self._campaign = replace(run.campaign, files={one.name: one.read_bytes() for one in inputs})
        store, self._replanner, self.actuals = Store.under(self._out), None, None
        if replan := run.record.replan:
            self._replanner = Replanner(self._campaign, replan.as_of_day, self.published, store)
            self._pipeline, self.actuals = self._replanner.pipeline, self._replanner.actuals
        else:
            settings = self._campaign.settings
            if settings.horizon == "first-free":  # With no search, no partition will tell it.
                horizon = self.published.figures["horizon_day"]
                settings = settings.model_copy(update={"horizon": horizon})
            self._pipeline = Pipeline(RunState(replace(self._campaign, settings=settings)), store)
            self._pipeline.estimate_times()
        state = self._pipeline.state
        self.oilfield, self.limits = state.oilfield, state.campaign.limits
        """The work that has yet to begin, and the limits on it."""
        files = dict.fromkeys(("schedule", "activities"), file)
        self.checker = ScheduleChecker(state, self.actuals, files)
        self.plan = as_given(row for row in self.published.rows if row["status"] == "planned")
        """That work as published: where an edit starts from."""

    def judge(self, edit: pa.Table) -> Judgement:
        """With the whole campaign's figures and rows. A limit that it breaks is a violation too."""
        found, beyond = self.checker.whole(edit)
        return replace(found, violations=[*found.violations, *beyond])

    def differs(self, edit: pa.Table) -> bool:
        """Whether it is another plan than the published one, beyond a spreadsheet's rounding."""

        def decisions(rows: list[Row]) -> list[tuple[str, float]]:
            return sorted(
                (str([key(row), *(row[kind] for kind in RESOURCES)]), row["start_day"] or 0.0)
                for row in rows
            )

        old, new = decisions(self.published.rows), decisions(edit.to_pylist())
        return len(old) != len(new) or any(
            was[0] != now[0] or abs(was[1] - now[1]) > MINUTE
            for was, now in zip(old, new, strict=True)
        )

    def redated(self, edit: pa.Table) -> pa.Table:
        """Its queues, with each activity as early as it can be; `judge` tells what still fails.

        The queues are in the order of the starts. A row with no start follows the row above it.
        """
        if past := list(self.checker.rewritten(edit)):
            raise InputError(past)
        rows = _in_turn(self.checker.not_begun(edit).to_pylist(), self.published.rows)
        dated = redated(self._with_locked_dates(), as_given(rows, YOURS), self.limits)
        found = by_key(dated.to_pylist())
        # The dispatcher would mend a wrong crew or a missing well, but these are for the planner.
        kept = [
            row | found.get(key(row), {}) | {kind: row[kind] for kind in RESOURCES if row[kind]}
            for row in rows
            if not row["step"] or key(row) in found or not found
        ]
        given = set(map(key, rows))
        kept += [row for name, row in found.items() if row["step"] and name not in given]
        return pa.Table.from_pylist(kept, STEP_SCHEDULES.schema.append(pa.field("row", pa.int64())))

    def improved(self, edit: pa.Table, locks: Mapping[str, bool]) -> pa.Table:
        """The best plan that a search finds from it. `locks` has the wells that keep their crew
        and rig, each with whether it keeps its date too."""
        start = self.checker.rest(edit)
        holds = [
            Hold.of(row, column, locked=True)
            for row in rows_of(1, start.schedule)
            if row["well"] in locks
            for column in ("crew", "rig", "start_day")[: 2 + locks[row["well"]]]
        ]
        aside = self._pipeline.state.copy()
        aside.given = plan_of(start, YOURS)
        lookup = (self.actuals or self.checker).lookup
        freeze = Freeze(Pipeline(aside, Store.under(self._out)), lookup)
        freeze.add(holds)
        return as_given(all_rows(freeze.solve()), YOURS)

    def publish(self, edit: pa.Table, note: str) -> StoredRun:
        """As a run with that one plan. It raises InputError if that breaks a rule or a limit."""
        if violations := self.judge(edit).violations:
            raise InputError(violations)
        rest = self._pipeline.offer(plan_of(self.checker.rest(edit), YOURS))
        if self._replanner:
            outcome = self._replanner.outcome(rest, [])
        else:
            outcome = outcome_of(self._pipeline, rest, campaign=self._campaign)
        edited = self.published
        outcome.record.edit = EditRecord(run=edited.run, plan=edited.plan, note=note)
        return publish(outcome, self._out)

    def _with_locked_dates(self) -> Model:
        """In which no well starts sooner than the date that it is locked to."""
        day, locks = self._campaign.settings.day, locks_in_force(self._out)
        floors = {well: day(lock.spud) for well, lock in locks.items() if lock.spud}
        wells = (
            row | {"earliest": max(floors[row["well"]], row["earliest"] or -math.inf)}
            if row["well"] in floors
            else row
            for row in self.oilfield.wells.to_pylist()
        )
        return Model(replace(self.oilfield, wells=WELLS.from_rows(wells)))


def _in_turn(rows: list[Row], published: list[Row]) -> list[Row]:
    """Each with a start that puts it in its place, and ties in the order of the rows."""
    days = {key(row): row["end_day"] - row["start_day"] for row in published}
    queues: dict[tuple[str, str], list[Row]] = {}
    for row in rows:
        queues.setdefault((row["crew"], row["unit"]), []).append(row)
    first = min((row["start_day"] for row in published if row["status"] == "planned"), default=0.0)
    for queue in queues.values():
        free = first
        for place, row in enumerate(queue):
            if row["start_day"] is None:
                later = (other["start_day"] for other in queue[place:])
                ahead_of = next((day for day in later if day is not None), math.inf)
                row["start_day"] = min(free, ahead_of - TOLERANCE * (len(queue) - place))
            free = row["start_day"] + days.get(key(row), 1.0)
    return [r | {"start_day": r["start_day"] + 1e-11 * place} for place, r in enumerate(rows)]

"""The planner's edit of a published plan: judged, dated anew, and published as a run of its own."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property

import pyarrow as pa

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.model.model import Model
from spudplan_stages.model.results import YOURS
from spudplan_stages.model.tables import STEP_SCHEDULES, TOLERANCE, WELLS
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.schedules import plan_of
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.store import Store
from spudplan_stages.publish import Outcome, publish, run_record
from spudplan_stages.replan.adopted_plan import RESOURCES, AdoptedPlan, Row, as_given, key, rows_of
from spudplan_stages.replan.checking import judge_rest, judge_whole, not_begun, rewritten
from spudplan_stages.replan.dating import redated
from spudplan_stages.replan.freeze import Freeze, Hold
from spudplan_stages.replan.history.begun import MINUTE
from spudplan_stages.replan.locks import locks_of
from spudplan_stages.replan.repair import overriding
from spudplan_stages.replan.replanner import Replanner
from spudplan_stages.runs.adopted import Adopted, adopt, read_adopted, read_locks
from spudplan_stages.runs.lock import locked
from spudplan_stages.runs.record import EditRecord
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker import Checker, Judgement
from spudplan_stages.verify.checker.lookup import Lookup


class PlanEditor:
    """One plan of a run, held to that run's own inputs and as-of date.

    An edit is one plan in the columns of STEP_SCHEDULES or GIVEN_SCHEDULE. It may leave out what
    has begun. `file` is what messages call it.
    """

    def __init__(self, run: StoredRun, plan: int, file: str = "your plan") -> None:
        self.published, self._file, self._out = AdoptedPlan.of(run, plan), file, run.path.parent
        inputs = (one for one in (run.path / "inputs").glob("*") if one.name in run.record.inputs)
        campaign = replace(run.campaign, files={one.name: one.read_bytes() for one in inputs})
        store, self._replanner = Store.under(self._out), None
        if run.record.replan:
            self._replanner = Replanner(
                campaign, run.record.replan.as_of_day, self.published, store
            )
            self._pipeline = self._replanner.pipeline
        else:
            self._pipeline = Pipeline(RunState(campaign), store)
            self._pipeline.estimate_times()
        with self._looking_ahead() as state:
            self.oilfield, self.limits = state.oilfield, state.campaign.limits
            """The work that has yet to begin, and the limits on it."""
        self.plan = as_given(row for row in self.published.rows if row["status"] == "planned")
        """That work as published: where an edit starts from."""

    @cached_property
    def model(self) -> Model:
        """Of `oilfield`, except that no well starts sooner than the date that it is locked to."""
        day, locks = self.published.campaign.settings.day, read_locks(self._out)
        floors = {well: day(lock.spud) for well, lock in locks.items() if lock.spud}
        wells = (
            row | {"earliest": max(floors[row["well"]], row["earliest"] or -math.inf)}
            if row["well"] in floors
            else row
            for row in self.oilfield.wells.to_pylist()
        )
        return Model(replace(self.oilfield, wells=WELLS.from_rows(wells)))

    def judge(self, edit: pa.Table) -> Judgement:
        """With the figures and the rows of the whole campaign, history included."""
        if self._replanner:
            return judge_whole(edit, self._file, self._replanner.actuals, self.oilfield)
        return self._checker.judge(edit)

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

    def redated(self, edit: pa.Table, never_earlier: bool = False) -> pa.Table:
        """Its queues, with each activity as early as it can be; `judge` tells what still fails.

        The queues are in the order of the starts. A row with no start follows the row above it.
        """
        past: list[Problem] = []
        if self._replanner:
            past += rewritten(edit, self._file, self._replanner.actuals, self.oilfield)
            edit = not_begun(edit, self._replanner.actuals, self.oilfield)
        if past:
            raise InputError(past)
        rows = _in_turn(edit.to_pylist(), self.published.rows)
        dated = redated(self.model, as_given(rows, YOURS), self.limits, never_earlier)
        found = {key(row): row for row in dated.to_pylist()}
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
        start = self._rest(edit)
        holds = [
            Hold.of(row, column, locked=True)
            for row in rows_of(1, start.schedule)
            if row["well"] in locks
            for column in ("crew", "rig", "start_day")[: 2 + locks[row["well"]]]
        ]
        with self._looking_ahead() as state:
            aside = replace(state, outputs=dict(state.outputs), remaining=dict(state.remaining))
            aside.given = plan_of(start, YOURS)
            lookup = self._replanner.actuals.lookup if self._replanner else Lookup(self.oilfield)
            freeze = Freeze(Pipeline(aside, Store.under(self._out)), lookup)
            freeze.add(holds)
            found = freeze.solve()
        return as_given(rows_of(1, found.schedule, found.activities), YOURS)

    def publish(self, edit: pa.Table, note: str) -> StoredRun:
        """As a run with that one plan. It raises InputError if the plan breaks a rule, and
        NoPlanError if it is beyond a limit."""
        if violations := self.judge(edit).violations:
            raise InputError(violations)
        with self._looking_ahead():
            rest = self._pipeline.offer(plan_of(self._rest(edit), YOURS))
        if self._replanner:
            outcome = self._replanner.outcome(rest, [])
        else:
            state, record = self._pipeline.state, run_record(self._pipeline, [])
            outcome = Outcome(state=state, record=record, assessment=rest)
        outcome.record.edit = EditRecord(
            run=self.published.run, plan=self.published.plan, note=note
        )
        return publish(outcome, self._out)

    @cached_property
    def _checker(self) -> Checker:
        campaign = self.published.campaign
        sources = {**campaign.sources, "schedule": self._file, "activities": self._file}
        return Checker(self.oilfield, campaign.settings.start, sources)

    def _rest(self, edit: pa.Table) -> Judgement:
        if self._replanner:
            return judge_rest(edit, self._file, self._replanner.actuals, self.oilfield)
        return self._checker.judge(edit)

    @contextmanager
    def _looking_ahead(self) -> Iterator[RunState]:
        # With no search there is no partition to work "first-free" out from.
        first_free = self.published.campaign.settings.horizon == "first-free"
        horizon = {"horizon": self.published.figures["horizon_day"]} if first_free else {}
        with (
            self._replanner.looking_ahead()
            if self._replanner
            else overriding(self._pipeline, horizon)
        ):
            yield self._pipeline.state


def adopt_edit(
    run: StoredRun, locks: Mapping[str, bool] | None = None, replacing: Adopted | None = None
) -> bool:
    """Put a published edit in force, with these wells locked as it has them; by default those
    that are locked now. It is left unadopted, and the result is False, if `replacing` is given
    and is no longer the plan in force."""
    out, plan = run.path.parent, AdoptedPlan.of(run, 1)
    with locked(out):
        now = read_adopted(out) if replacing else None
        if replacing and (now is None or (now.run, now.plan) != (replacing.run, replacing.plan)):
            return False
        if locks is None:
            locks = {well: lock.spud is not None for well, lock in read_locks(out).items()}
        ahead = {well for well, row in plan.wells.items() if row["status"] == "planned"}
        adopt(run, 1, locks_of(plan, {well: locks[well] for well in locks if well in ahead}))
    return True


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

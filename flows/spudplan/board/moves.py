"""A drag, or a well added or left out, as a change to the queues. The dispatcher dates it."""

import math
from collections.abc import Iterator, Mapping
from copy import copy
from typing import Any

import numpy as np
import pyarrow as pa
from pydantic import BaseModel, Field, FiniteFloat

from spudplan.board.drafts import Edit, Edits
from spudplan.board.lanes import crews_for, lane_refusals, lane_resources, why_not_added
from spudplan_stages.errors import InputError
from spudplan_stages.model.activity_keys import Key, key, well_key
from spudplan_stages.model.dispatch import dispatch
from spudplan_stages.model.model import Model
from spudplan_stages.model.record import Floats, Integers
from spudplan_stages.model.results import YOURS
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.history.begun import MINUTE
from spudplan_stages.report.language import Language

_LAST_DAY = 100_000
_MOMENT = 10 * TOLERANCE


class Move(BaseModel):
    """Activities that go to another place in a queue, one after the other."""

    activities: list[Key] = Field(min_length=1)
    lane: str | None = None
    """Such as "crew:C1". With none they keep their resources."""
    day: FiniteFloat = Field(ge=-_LAST_DAY, le=_LAST_DAY)
    """They go before the lane's first activity that is not half done by then."""
    wait: bool = False
    """Whether they wait for that day, or start as soon as they can."""


class Choice(BaseModel):
    """An optional well that is added to the plan, or left out of it."""

    well: str
    drilled: bool


class Mover:
    """Makes one move in an edit. `locks` has the locked wells, each with whether its date is."""

    def __init__(
        self, edits: Edits, edit: Edit, locks: Mapping[str, bool], language: Language
    ) -> None:
        self._edits, self._edit, self._locks, self._language = edits, edit, locks, language
        self._model = edits.model
        self._numbers = edits.model.activities.keys
        [self._old] = Schedule.read(self._model, edit.table) or [_drilling_nothing(self._model)]
        self._rows = {self._numbers[key(r)]: r for r in edit.rows if key(r) in self._numbers}

    def moved(self, move: Move) -> pa.Table | None:
        """The edit after the move, as STEP_SCHEDULES; None if it comes to the same."""
        self._refuse_impossible(move)
        moved = np.array([self._numbers[one] for one in move.activities])
        resource = lane_resources(self._model, self._old)[move.lane] if move.lane else None
        if self._is_in_place(moved, resource, move):
            return None
        before, after, turn = self._place(moved, resource, move)
        options = [
            self._dated(Schedule(crew, rig, start.copy(), YOURS), floors)
            for start, floors in self._turns(moved, turn, move)
            for crew, rig in self._assignments(moved, resource, before + after)
        ]
        queue = [*before, *moved, *after]
        best = min(options, key=lambda option: self._badness(option, queue, resource))
        was_there = self._is_same(options[0]) and self._is_queue(self._old, queue, resource)
        if was_there or self._is_same(best):
            return None
        self._refuse_pushed_locks(best)
        return Schedule.table(self._model, [best])

    def chosen(self, choice: Choice) -> pa.Table:
        """An added well goes last, where it ends soonest. One left out takes its followers too."""
        say, well = self._language.say, self._numbers.get(well_key(choice.well))
        if well is None or not self._model.activities.optional[well]:
            raise InputError(say("refusal.required", name=choice.well))
        if (well in self._rows) == choice.drilled:
            raise InputError(say("refusal.no_change"))
        start = self._old.start.copy()
        start[well] = start[np.isfinite(start)].max(initial=0.0) + 1 if choice.drilled else np.inf
        new = self._dated(self._old._replace(start=start, origin=YOURS), self._floors())
        if choice.drilled and np.isinf(new.start[well]):
            why = why_not_added(self._edits, self._edit, choice.well, self._language)
            raise InputError(say("refusal.not_addable", name=choice.well, why=why))
        for one, row in self._rows.items():
            if np.isinf(new.start[one]) and not row["step"] and row["well"] in self._locks:
                raise InputError(say("refusal.locked", name=row["well"]))
        self._refuse_pushed_locks(new)
        return Schedule.table(self._model, [new])

    def _is_in_place(self, moved: Integers, resource: int | None, move: Move) -> bool:
        """Dropped on itself. Dropped any sooner, it gives up a wait that the plan chose."""
        old, first = self._old, moved[0]
        on_itself = old.start[first] - MINUTE <= move.day <= self._end(first)
        in_lane = resource in (None, old.crew[first], old.rig[first])
        return bool(on_itself and in_lane and len(moved) == 1 and not move.wait)

    def _is_same(self, new: Schedule) -> bool:
        pairs = zip(new[:3], self._old[:3], strict=True)
        return all(np.allclose(one, other, rtol=0, atol=_MOMENT) for one, other in pairs)

    def _refuse_impossible(self, move: Move) -> None:
        say = self._language.say
        for one in move.activities:
            step, well, site, _ = one
            if self._numbers.get(one) not in self._rows:
                raise InputError(say("refusal.begun", name=well or site))
            if step is None and well in self._locks:
                raise InputError(say("refusal.locked", name=well))
        if move.lane:
            lanes = lane_refusals(self._edits, self._edit, move.activities, self._language)
            if reason := lanes.get(move.lane, say("lane.gone")):
                raise InputError(reason)

    def _place(
        self, moved: Integers, resource: int | None, move: Move
    ) -> tuple[list[int], list[int], float]:
        """What comes just before and just after them, if anything, and a start between."""
        if resource is None:
            return [], [], move.day
        old = self._old
        held = ((old.crew == resource) | (old.rig == resource)) & np.isfinite(old.start)
        held[moved] = False
        queue = sorted(np.flatnonzero(held).tolist(), key=lambda one: old.start[one])
        ahead = [one for one in queue if old.start[one] + self._end(one) < 2 * move.day]
        before, after = ahead[-1:], queue[len(ahead) :][:1]
        free = self._end(before[0]) if before else float(old.start.min())
        turn = max(free, move.day) if move.wait else free
        return before, after, min([turn, *(old.start[one] - _MOMENT for one in after)])

    def _end(self, activity: int) -> float:
        return float(self._rows[activity]["end_day"])

    def _floors(self) -> Floats:
        """Dates that are locked stay, as do waits that the plan chose. All else closes up."""
        start = self._old.start
        done = np.isfinite(start)
        # Each may start a moment sooner, and later ones a longer moment. One that merely follows
        # another gains only the other's moment; one that waits by choice gains all of its own.
        sooner = np.where(done, start - _MOMENT * (1 + start.argsort().argsort()), -np.inf)
        stays = self._dated(self._old, sooner).start < sooner + _MOMENT / 2
        # That misses a wait that was chosen to end with a blackout.
        stays |= self._dated(self._old, np.where(stays, start, -np.inf)).start < start - _MOMENT
        stays[list(filter(self._has_locked_date, self._rows))] = True
        return np.where(stays & done, start, -np.inf)

    def _has_locked_date(self, activity: int) -> bool:
        row = self._rows[activity]
        return not row["step"] and self._locks.get(row["well"], False)

    def _turns(self, moved: Integers, turn: float, move: Move) -> Iterator[tuple[Floats, Floats]]:
        """Starts and floors. A moved well's other steps may keep their turns, or follow it."""
        start, floors = self._old.start.copy(), self._floors()
        start[moved] = turn + 1e-9 * np.arange(len(moved))
        floors[moved] = move.day if move.wait else -np.inf
        yield start.copy(), floors.copy()
        activities = self._model.activities
        owner = np.repeat(np.arange(activities.count), np.diff(activities.task_first))
        steps = owner[np.isin(activities.task_well, moved[moved < activities.drillings])]
        if len(others := np.setdiff1d(steps, moved)):
            start[others], floors[others] = np.nan, -np.inf
            yield start, floors

    def _assignments(
        self, moved: Integers, resource: int | None, neighbours: list[int]
    ) -> Iterator[tuple[Integers, Integers]]:
        """A lane names a crew or a rig. The other may stay, be a neighbour's, or be left open."""
        old, resources = self._old, self._model.resources
        if resource is None:
            yield old.crew, old.rig
            return
        pairs: list[tuple[Any, Any]]
        if resource < resources.first_rig:
            rigs = [old.rig[moved], *old.rig[neighbours], -1]
            pairs = [(resource, rig) for rig in rigs]
        else:
            any_crews = [crews_for(self._model, resource, one)[0] for one in moved]
            crews = [old.crew[moved], *old.crew[neighbours], np.array(any_crews)]
            pairs = [(crew, resource) for crew in crews]
        for pair in pairs:
            crew, rig = old.crew.copy(), old.rig.copy()
            crew[moved], rig[moved] = pair
            yield crew, rig

    def _dated(self, schedule: Schedule, floors: Floats) -> Schedule:
        model = copy(self._model)
        model.activities = activities = copy(model.activities)
        activities.earliest = np.maximum(activities.earliest, floors)
        dated = dispatch(model, schedule, slack=self._edits.editor.limits.min_slack_days or 0.0)
        assert dated, "whatever a published plan holds can be done"
        return dated

    def _badness(
        self, option: Schedule, queue: list[int], resource: int | None
    ) -> tuple[float, ...]:
        """The best is as dropped, misses fewest pins, hires fewest rigs, and delays least."""
        starts = round(float(option.start[np.isfinite(option.start)].sum()), 3)
        pins = int((option.start > self._model.activities.pin + TOLERANCE).sum())
        hires = len(option.hires(self._model))
        return not self._is_queue(option, queue, resource), pins, hires, starts

    def _is_queue(self, option: Schedule, queue: list[int], resource: int | None) -> bool:
        """Whether the resource does these activities, in this order."""
        held = (option.crew[queue] == resource) | (option.rig[queue] == resource)
        return resource is None or bool(held.all() and (np.diff(option.start[queue]) >= 0).all())

    def _refuse_pushed_locks(self, new: Schedule) -> None:
        for one in filter(self._has_locked_date, self._rows):
            if math.floor(new.start[one] + TOLERANCE) > self._old.start[one] + TOLERANCE:
                raise InputError(self._language.say("refusal.pushed", name=self._rows[one]["well"]))


def _drilling_nothing(model: Model) -> Schedule:
    return Schedule.open(model)._replace(start=np.full(model.activities.count, np.inf))

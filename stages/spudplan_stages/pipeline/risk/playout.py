"""A plan played out on the model's timetable, with drawn days for its work and its moves."""

from typing import NamedTuple

import numpy as np

from spudplan_stages.model.activity_keys import key
from spudplan_stages.model.jit import ahead, inlined_subroutine, kernel, subroutine
from spudplan_stages.model.matrix import grouped
from spudplan_stages.model.model import Model
from spudplan_stages.model.record import Floats, Integers, Record
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.model.timing import NEVER, Timetable
from spudplan_stages.pipeline.schedules import plan_of
from spudplan_stages.verify.checker import Judgement, TimedStep, TimedWell
from spudplan_stages.verify.checker.timed import Timed


class Outcomes(NamedTuple):
    """What came of some draws."""

    ends: Floats
    """By draw and activity."""
    idle_days: Floats
    cost: Floats
    """These two by draw, less a constant. The cost is the timetable's: minus npv, with money on."""
    on_time: Integers
    held_up: Integers
    """These two by activity: in how many draws it was on time, and held another one up."""


class Playout(Record):
    """A plan that keeps its queues, while each activity starts as soon as it can.

    A date later than any rule asks for is kept. An activity holds another up when its own overrun
    makes that one start over `margin` days later.
    """

    timetable: Timetable
    now: float
    margin: float
    plain: int
    """Whether there is no blackout, pause or rival, any of which can make more of a delay."""
    turns: int
    order: Integers
    # The plan, by activity:
    crew: Integers
    rig: Integers
    start: Floats
    end: Floats
    work: Floats
    move: Floats
    rounding: Floats
    """The plan's own, kept so that no variation gives the plan."""
    awaited_first: Integers
    awaited: Integers
    """The activities that may hold it up."""
    blameless_end: Floats
    """Its end in this draw, had it and its move alone taken their planned days."""
    blamed_in: Integers
    draws: int
    factors: Floats
    ends: Floats
    idle_days: Floats
    cost: Floats
    on_time: Integers
    held_up: Integers

    def __init__(self, model: Model, plan: Judgement, now: float, margin: float) -> None:
        """Activities that have begun by `now` keep their starts."""
        (schedule,) = Schedule.read(model, plan_of(plan, ""))
        count, resources = model.activities.count, model.resources
        self.now, self.margin = now, margin
        self.plain = not (model.calendar.spans or model.rivals.count)
        self.crew, self.rig = (np.where(one < 0, resources.nobody, one) for one in schedule[:2])
        self.timetable = Timetable(model, max(0, self.rig.max() + 1 - resources.first_hire))
        self.timetable.drilled[: model.activities.drillings] = False
        self.timetable.drilled[[this.well.index for this in plan.wells]] = True
        self.start, self.end, self.work, self.move = np.zeros((4, count))
        self.rounding, self.blameless_end = np.zeros((2, count))
        self._read([*plan.wells, *plan.steps])
        self.play(np.ones((0, 2, count)))

    def play(self, factors: Floats) -> Outcomes:
        """`factors[draw, 0, activity]` stretches its work, and `[draw, 1, activity]` its move."""
        draws, _, count = factors.shape
        self.draws, self.factors, self.ends = draws, factors, np.full((draws, count), -NEVER)
        self.idle_days, self.cost = np.zeros((2, draws))
        self.on_time, self.held_up = np.zeros((2, count), np.int64)
        self.blamed_in = np.full(count, -1)
        _play(self)
        ends = self.ends.reshape(draws, count)
        return Outcomes(ends, self.idle_days, self.cost, self.on_time, self.held_up)

    def _read(self, work: list[Timed]) -> None:
        work.sort(key=lambda this: (this.start, this.days > 0, _place(this)))
        numbers = {this: self._number(this) for this in work}
        # In a campaign under way, a site's step may have been done in parts: the last one counts.
        last = {activity: this for this, activity in numbers.items()}
        self.order = np.array([numbers[this] for this in work if last[numbers[this]] is this])
        self.turns = len(self.order)
        for activity, this in last.items():
            self.start[activity], self.end[activity] = this.start, this.end
            self.work[activity], self.move[activity] = this.days, this.move.days if this.move else 0
        wells = {this.name: this for this in work if isinstance(this, TimedWell)}
        pairs = {(a, numbers[b]) for a, this in last.items() for b in _awaited(this, wells) if b}
        waiting, awaited = np.array(sorted(pairs), np.int64).reshape(-1, 2).T
        self.awaited_first, self.awaited = grouped(waiting, len(self.start))[0], awaited

    def _number(self, this: Timed) -> int:
        if isinstance(this, TimedWell):
            return this.well.index
        one = this.activity
        names = {"step": one.step.name, "well": one.well, "site": one.site, "batch": one.batch}
        return self.timetable.model.activities.keys[key(names)]

    @subroutine
    def run(self, draw: int) -> None:
        """Draw -1 is the plan itself, and notes the dates that are kept."""
        timetable = self.timetable
        for turn in range(self.turns):
            activity = self.order[turn]
            if draw < 0:
                self._note_choice(activity)
            self._book(activity, draw)
            if draw >= 0:
                self._count(activity, draw)
        for turn in range(self.turns - 1, -1, -1):
            timetable.unbook(self.order[turn])

    @subroutine
    def _note_choice(self, activity: int) -> None:
        timetable = self.timetable
        timetable.is_needed(activity)
        timetable.not_before[activity] = max(timetable.not_before[activity], self.now)
        self.rounding[activity] = 0.0
        later_by = self.start[activity] - self._start(activity, 1.0, 1.0)
        if later_by > TOLERANCE:
            timetable.not_before[activity] = self.start[activity]
        else:
            self.rounding[activity] = later_by

    @inlined_subroutine
    def _book(self, activity: int, draw: int) -> None:
        timetable, longer, further = self.timetable, 1.0, 1.0
        if draw >= 0:
            longer = self.factors[2 * draw * timetable.heads + activity]
            further = self.factors[(2 * draw + 1) * timetable.heads + activity]
        start, end = self.start[activity], self.end[activity]
        if start < self.now:
            self.blameless_end[activity], further = end, 1.0
            end += max(0.0, end - self.now) * (longer - 1)
        else:
            start = self._start(activity, longer, further)
            end = self._end(activity, start, longer)
            could_differ = self.move[activity] > 0 or not self.plain
            as_planned = self._start(activity, 1.0, 1.0) if could_differ else start
            self.blameless_end[activity] = self._end(activity, as_planned, 1.0)
            if start > self.start[activity] + self.margin and draw >= 0:
                self._blame(activity, draw, start, longer, further)
        crew, rig = self.crew[activity], self.rig[activity]
        timetable.place(activity, crew, rig, start, end, self.move[activity] * further)

    @inlined_subroutine
    def _start(self, activity: int, longer: float, further: float) -> float:
        work, move = self.work[activity] * longer, self.move[activity] * further
        crew, rig = self.crew[activity], self.rig[activity]
        start = self.timetable.earliest_start(activity, crew, rig, work, move)
        return float(start + self.rounding[activity])

    @inlined_subroutine
    def _end(self, activity: int, start: float, longer: float) -> float:
        calendar, site = self.timetable.model.calendar, self.timetable.site[activity]
        work = self.work[activity] * longer
        return calendar.finish(self.crew[activity], self.rig[activity], site, start, work)

    @inlined_subroutine
    def _blame(self, activity: int, draw: int, start: float, longer: float, further: float) -> None:
        ends = self.timetable.end
        least = self.margin if self.plain else 0.0
        for entry in range(self.awaited_first[activity], self.awaited_first[activity + 1]):
            other = self.awaited[entry]
            overran = ends[other] > self.blameless_end[other] + least
            if overran and self.blamed_in[other] != draw:
                real_end, ends[other] = ends[other], self.blameless_end[other]
                if start > self._start(activity, longer, further) + self.margin:
                    self.blamed_in[other] = draw
                    self.held_up[other] += 1
                ends[other] = real_end

    @inlined_subroutine
    def _count(self, activity: int, draw: int) -> None:
        timetable = self.timetable
        start, end = timetable.start[activity], timetable.end[activity]
        self.ends[draw * timetable.heads + activity] = end
        if timetable.value.money:
            self.cost[draw] += timetable.cost(activity)
        if activity < timetable.model.activities.drillings:
            self.on_time[activity] += timetable.late_days(activity, start, end) <= TOLERANCE
            if self.start[activity] >= self.now:
                work = self.work[activity] * self.factors[2 * draw * timetable.heads + activity]
                self.idle_days[draw] += end - timetable.end[timetable.crew_prev[activity]] - work


@ahead
@kernel
def _play(playout: Playout) -> None:
    for draw in range(0 if playout.draws else -1, playout.draws):
        playout.run(draw)


def _place(this: Timed) -> int:
    """Among its well's steps."""
    return 0 if isinstance(this, TimedWell) else this.activity.step.index


def _awaited(this: Timed, wells: dict[str, TimedWell]) -> list[Timed | None]:
    if isinstance(this, TimedStep):
        return [this.unit_before, *this.previous]
    queued = [this.crew_before, this.rig_before, this.site_before, this.step_before]
    return [*queued, *map(wells.get, this.well.after)]

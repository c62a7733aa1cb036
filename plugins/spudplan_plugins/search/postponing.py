"""Starting later where that pays: the best dates for fixed queues, by a few linear programs.

Each program shifts activities by their costs' slopes. The model then dates and prices the result,
so a slope that misleads costs a try, and never a valid plan.
"""

import highspy
import numpy as np

from spudplan_plugins.search.objective import HAIR, Objective
from spudplan_plugins.threads import Steps
from spudplan_stages import Schedule, kernel
from spudplan_stages.model.dispatch import Dispatcher
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.record import Floats, Integers, Record
from spudplan_stages.model.timing import NEVER

_TRIES = 12
_TIE = 1e-7
"""As a share of a day's price: the reward for putting off what completes no well."""


class Shifts(Record):
    """For each activity, how far it may shift, and what a day of that does to its end and cost."""

    objective: Objective
    crew_next: Integers
    rig_next: Integers
    reach: float
    last_day: float
    room: Floats
    stretch: Floats
    slope: Floats
    arrival: Floats


def postpone(objective: Objective, schedule: Schedule) -> Steps[None]:
    """Offer the objective later dates for this valid schedule."""
    dispatcher, earliest = Dispatcher(objective), objective.model.activities.earliest

    def score(start: Floats) -> None:
        objective.not_before[:] = np.where(np.isfinite(start), start, earliest)
        dispatcher.load(schedule)
        objective.best_score[3] += HAIR * objective.day_price  # A tie goes to the later dates.
        _score(objective)

    score(schedule.start)
    last_day = _last_day(objective)
    reach = last_day - schedule.start.min()
    for _ in range(_TRIES):
        yield
        start, cost = objective.best_start.copy(), objective.best_score[3]
        score(start)
        shift = _best_shifts(objective, reach, last_day)
        if shift.max(initial=0.0) < HAIR:
            return
        score(start + shift)
        if objective.best_score[3] > cost - HAIR * abs(cost):
            reach = min(reach, shift.max()) / 3


@kernel
def _score(objective: Objective) -> None:
    objective.keep_if_best(0.0)


def _last_day(objective: Objective) -> float:
    """The plan ends no later than it does, or than prices make a well best; else a well that
    doesn't pay would be put off for ever."""
    value, finish = objective.value, objective.end[: objective.heads].max()
    present = value.worth * np.exp(-value.interest * value.worth_day)
    wells = zip(value.worth_first[:-1], value.worth_first[1:], strict=True)
    peaks = [
        value.worth_day[a + present[a:b].argmax()]
        for a, b in wells
        if b > a + 1 and present[a:b].max() > 0
    ]
    return float(finish if value.finish_price else max([finish, *peaks]))


def _best_shifts(objective: Objective, reach: float, last_day: float) -> Floats:
    size, activities = objective.heads, objective.model.activities
    booked = np.flatnonzero(objective.end[:size] > -NEVER)
    shifts = Shifts()
    shifts.objective, shifts.reach, shifts.last_day = objective, reach, last_day
    shifts.crew_next, shifts.rig_next = np.full((2, objective.nodes), -1)
    shifts.crew_next[objective.crew_prev[booked]] = booked
    shifts.rig_next[objective.rig_prev[booked]] = booked
    shifts.room, shifts.stretch, shifts.slope, shifts.arrival = np.zeros((4, size))
    _measure(shifts)
    completes = np.logical_or.reduceat(activities.task_is_last, activities.task_first[:-1])
    slope = shifts.slope / objective.day_price + _TIE * np.where(completes, size, -1)
    before, after, spare = _arcs(objective, shifts, booked)
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("dual_feasibility_tolerance", 1e-9)
    solver.addVars(size, np.zeros(size), shifts.room)
    solver.changeColsCost(size, np.arange(size), slope)
    columns = np.column_stack([before, after]).ravel()
    factors = np.column_stack([shifts.stretch[before], -np.ones(len(after))]).ravel()
    free = np.full(len(spare), -np.inf)
    solver.addRows(
        len(spare), free, spare, len(columns), 2 * np.arange(len(spare)), columns, factors
    )
    solver.run()
    return np.asarray(np.clip(solver.getSolution().col_value, 0, shifts.room))


def _arcs(
    objective: Objective, shifts: Shifts, booked: Integers
) -> tuple[Integers, Integers, Floats]:
    """Each activity that waits for another, and how many days that one may end later."""
    model, start, end = objective.model, objective.start, objective.end
    links, rivals = model.activities.links, model.rivals
    held = np.flatnonzero(objective.drilled[links.well])
    counts = (rivals.stop - rivals.first)[booked]
    one = np.repeat(booked, counts)
    other = rivals.activity[
        np.repeat(rivals.stop[booked] - counts.cumsum(), counts) + np.arange(len(one))
    ]
    first = (end[other] > -NEVER) & (start[other] < start[one])
    kinds = [
        (objective.crew_prev[booked], booked, end[objective.crew_prev[booked]]),
        (objective.rig_prev[booked], booked, shifts.arrival[booked]),
        (links.before[held], links.after[held], end[links.before[held]] + links.lag[held]),
        (other[first], one[first], end[other[first]]),
    ]
    before, after, ready = (np.concatenate(parts) for parts in zip(*kinds, strict=True))
    real = before < objective.heads
    return before[real], after[real], np.maximum(0.0, start[after] - ready)[real]


@kernel
def _measure(shifts: Shifts) -> None:
    s = shifts.objective
    for activity in range(s.heads):
        if s.end[activity] == -NEVER:
            continue
        source, rig = s.rig_prev[activity], s.rig[activity]
        shifts.arrival[activity] = s.arrival(rig, source, activity, s.end[source], s.move[activity])
        room = shifts.room[activity] = _room(shifts, activity)
        if room > 0:
            start, end, cost = s.start[activity], s.end[activity], _cost_around(shifts, activity)
            step = min(room, 1.0)
            s.start[activity], s.end[activity] = start + step, _end(s, activity, step)
            shifts.slope[activity] = (_cost_around(shifts, activity) - cost) / step
            shifts.stretch[activity] = (s.end[activity] - end) / step
            s.start[activity], s.end[activity] = start, end


@subroutine
def _room(shifts: Shifts, activity: int) -> float:
    """The most days by which it can shift and be no later, by bisection."""
    s, low, high = shifts.objective, 0.0, shifts.reach
    crew, rig, start = s.crew[activity], s.rig[activity], s.start[activity]
    late, work = s.late_days(activity, start, s.end[activity]), s.days[activity * s.crews + crew]
    while high - low > HAIR:
        days = (low + high) / 2
        end = _end(s, activity, days)
        opens = s.model.calendar.window(crew, rig, s.site[activity], start + days, work)
        timely = end <= shifts.last_day and s.late_days(activity, start + days, end) <= late
        timely &= s.overrun(activity, crew, rig, start + days, end) == 0
        if opens == start + days and timely:
            low = days
        else:
            high = days
    return low if low > 1e-4 else 0.0


@subroutine
def _end(s: Objective, activity: int, days: float) -> float:
    crew, rig, start = s.crew[activity], s.rig[activity], s.start[activity] + days
    return s.model.calendar.finish(
        crew, rig, s.site[activity], start, s.days[activity * s.crews + crew]
    )


@subroutine
def _cost_around(shifts: Shifts, activity: int) -> float:
    """Its cost, and that of the next ones of its crew and rig, which are paid from its end."""
    s, one, other = shifts.objective, shifts.crew_next[activity], shifts.rig_next[activity]
    cost = s.cost(activity) + (s.cost(one) if one >= 0 else 0.0)
    return cost + (s.cost(other) if other >= 0 and other != one else 0.0)

"""The dispatcher: it dates a plan from its queues, and decides whatever the plan leaves open."""

import numpy as np

from spudplan_stages.model.jit import kernel, subroutine
from spudplan_stages.model.model import Model
from spudplan_stages.model.record import Floats, Integers, Record
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.model.timing import Timetable

_OVERRUN = 1e4
"""How many days of delay a day's breach of a pin or a contract is as bad as."""
_HIRE = 1e3
_MOVE = 0.3
"""The same for a new hire, and for a day of a rig's move besides the delay that it causes."""
_STANDING = 1e-6
"""Between equals, the resource that has stood longest is kept back: it can go further."""


def dispatch(
    model: Model, schedule: Schedule, *, slack: float = 0.0, never_earlier: bool = False
) -> Schedule | None:
    """The schedule with each activity as early as it can be, in the order of its starts.

    Where a start or a resource is undecided, or may not be used, it gets the one that ends the
    activity soonest; a rig is hired only if none of the fleet suits. An optional well that nothing
    may do is left out, as are those that follow one left out. The result keeps every rule but
    perhaps pins and contract ends. It is None if nothing may do an activity that is required.
    """
    resources = model.resources
    hires = max(0, int(schedule.rig.max(initial=0)) + 1 - resources.first_hire)
    for offered in (hires, hires + resources.hire_kinds):
        timetable = Timetable(model, offered)
        timetable.slack = slack
        if never_earlier:
            kept = np.isfinite(schedule.start) & np.isinf(model.activities.pin)
            timetable.not_before[kept] = np.maximum(timetable.not_before, schedule.start)[kept]
        if Dispatcher(timetable).load(schedule):
            return timetable.schedule(schedule.origin)
    return None


class Dispatcher(Record):
    """Books activities into a timetable in turn, on the resources wished for or else the best."""

    timetable: Timetable
    order: Integers
    """The activities in their turns, each after those that it follows."""
    crew: Integers
    rig: Integers
    """These two are the wishes; -1 is none."""
    hire_days: float
    """How many days of delay a new hire is as bad as."""

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.hire_days = timetable, _HIRE
        self.least_days = timetable.days.reshape(-1, timetable.crews).min(axis=1)
        """By activity; infinite if nothing may do it."""

    def load(self, schedule: Schedule) -> bool:
        """Book the whole schedule afresh. False if nothing may do a required activity."""
        timetable, activities = self.timetable, self.timetable.model.activities
        timetable.drilled[:] = ~self.undrillable(np.flatnonzero(schedule.start == np.inf))
        if not (timetable.drilled | activities.optional).all():
            return False
        self.crew, self.rig = schedule.crew.copy(), schedule.rig.copy()
        self.order = self._turns(schedule.start)
        timetable.clear()
        _book_all(self)
        return True

    def undrillable(self, left_out: Integers) -> np.ndarray:
        """By well: nothing may do one of its steps, it is left out, or it follows such a well."""
        activities = self.timetable.model.activities
        links, wells = activities.links, np.zeros(activities.wells, bool)
        impossible = np.repeat(np.isinf(self.least_days), np.diff(activities.task_first))
        wells[activities.task_well[impossible]] = True
        left_out = left_out[left_out < activities.drillings]
        wells[left_out] |= activities.optional[left_out]
        for level in links.levels if wells.any() else ():
            level = level[
                np.maximum(links.before[level], links.after[level]) < activities.drillings
            ]
            np.logical_or.at(wells, links.after[level], wells[links.before[level]])
        return wells

    @subroutine
    def book(self, activity: int, crew: int, rig: int) -> None:
        """Book it next, on this crew and this rig as far as they may do it."""
        timetable, partner = self.timetable, self.timetable.model.resources.partner
        row = activity * timetable.crews
        if crew < 0 or timetable.days[row + crew] == np.inf:
            crew = self._best_crew(activity)
        if partner[crew] >= 0:
            rig = partner[crew]
        elif not self._may_use(activity, rig):
            rig = self._best_rig(activity, crew)
        move = timetable.travel(rig, timetable.rig_last[rig], activity)
        timetable.book(activity, crew, rig, timetable.days[row + crew], move)

    @subroutine
    def _may_use(self, activity: int, rig: int) -> bool:
        """Whether a crew that isn't tied may use the rig."""
        timetable, model = self.timetable, self.timetable.model
        offered = timetable.crews <= rig < timetable.rigs_end
        return offered and model.resources.partner[rig] < 0 and model.may_do(rig, activity)

    @subroutine
    def _best_crew(self, activity: int) -> int:
        timetable, best, least = self.timetable, -1, np.inf
        resources = timetable.model.resources
        drilling = activity < timetable.model.activities.drillings
        for crew in range(0 if drilling else resources.crews, timetable.crews):
            work = timetable.days[activity * timetable.crews + crew]
            # The work counts twice, as it also holds up what comes later.
            if work < np.inf and (
                best < 0 or timetable.end[timetable.crew_last[crew]] + 1.9 * work < least
            ):
                price = self._price(activity, crew, resources.partner[crew]) + work
                if price < least or best < 0:
                    best, least = crew, price
        return best

    @subroutine
    def _best_rig(self, activity: int, crew: int) -> int:
        timetable, best, least = self.timetable, -1, np.inf
        for rig in range(timetable.crews, timetable.rigs_end):
            if timetable.end[timetable.rig_last[rig]] < least and self._may_use(activity, rig):
                price = self._price(activity, crew, rig)
                is_new = timetable.rig_last[rig] >= timetable.heads
                price += self.hire_days * (is_new and rig >= timetable.model.resources.first_hire)
                if price < least or best < 0:
                    best, least = rig, price
        return best

    @subroutine
    def _price(self, activity: int, crew: int, rig: int) -> float:
        """The day on which it would end, and more for what else speaks against the choice."""
        timetable = self.timetable
        work, mover = timetable.days[activity * timetable.crews + crew], rig if rig >= 0 else crew
        node = timetable.rig_last[mover]
        move = timetable.travel(mover, node, activity)
        start = timetable.earliest_start(activity, crew, rig, work, move)
        end = timetable.model.calendar.finish(crew, mover, timetable.site[activity], start, work)
        price = end + _MOVE * move + _OVERRUN * timetable.overrun(activity, crew, mover, start, end)
        return float(price + _STANDING * min(start - timetable.end[node], _HIRE))

    def _turns(self, start: Floats) -> Integers:
        """By start. An undecided step goes just before or after its well's drilling."""
        activities = self.timetable.model.activities
        links, days = activities.links, np.nan_to_num(self.least_days, posinf=0.0)
        start = np.where(np.isfinite(start), start, np.nan)
        drillings = start[: activities.drillings]
        drillings[np.isnan(drillings)] = np.nanmax(start, initial=0.0)
        undecided = np.isnan(start)
        if undecided.any():
            start = np.where(undecided, links.pulled(start, days), start)
            floor = np.where(np.isnan(start), activities.earliest, start)
            start = np.where(np.isnan(start), links.pushed(floor, days), start)
        # Just far enough for each to come after those that it follows, whatever their lags.
        for level in links.levels:
            np.maximum.at(
                start, links.after[level], np.nextafter(start[links.before[level]], np.inf)
            )
        # Of two that start together, one that takes no time must not wait for the other.
        return np.lexsort((days > 0, start))


@kernel
def _book_all(dispatcher: Dispatcher) -> None:
    for turn in range(dispatcher.timetable.heads):
        activity = dispatcher.order[turn]
        if dispatcher.timetable.is_needed(activity):
            dispatcher.book(activity, dispatcher.crew[activity], dispatcher.rig[activity])

"""The dispatcher: it dates a plan from its queues, and decides whatever the plan leaves open."""

import numpy as np

from spudplan_stages.model.jit import kernel, subroutine
from spudplan_stages.model.matrix import grouped
from spudplan_stages.model.model import Model
from spudplan_stages.model.record import Flags, Floats, Integers, Record
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.model.timing import NEVER, Timetable

_OVERRUN = 1e4
"""How many days of delay a day's breach of a pin or a contract is as bad as."""
_HIRE = 1e3
_MOVE = 0.3
"""The same for a new hire, and for a day of a rig's move besides the delay that it causes."""
_STANDING = 1e-5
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
    schedule.check_numbers(model)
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
    move_weight: Floats
    """By activity, the same for a day of the move to it."""
    at_hand: Flags
    """By activity: an untied crew waits for no rig, and is itself booked in the rig's place."""
    rigs_end: int
    """It chooses no rig from this number on. Each new hire raises it, so it may start low."""
    # Resource r is reserved for the activities of `reserved[reserved_at[r] : reserved_end[r]]`.
    reserved: Integers
    reserved_at: Integers
    reserved_end: Integers
    can_breach: int
    first_crew: Integers
    crews_end: Integers
    """By activity, the range in which its crews or units are."""

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.hire_days = timetable, _HIRE
        self.move_weight = np.full(timetable.heads, _MOVE)
        self.at_hand = np.zeros(timetable.heads, bool)
        self.rigs_end = timetable.model.resources.count
        self.reserve(np.empty(0, np.int64), np.empty(0, np.int64))
        days = timetable.days.reshape(-1, timetable.crews)
        may_do = np.isfinite(days)
        self.first_crew = may_do.argmax(axis=1)
        self.crews_end = timetable.crews - may_do[:, ::-1].argmax(axis=1)
        self.least_days = days.min(axis=1)
        """By activity; infinite if nothing may do it."""

    def load(self, schedule: Schedule) -> bool:
        """Book the whole schedule afresh. False if nothing may do a required activity."""
        if possible := self.prepare(schedule):
            _book_all(self)
        return possible

    def prepare(self, schedule: Schedule) -> bool:
        """As `load`, but it only takes the schedule's turns and wishes, and books nothing."""
        timetable, activities = self.timetable, self.timetable.model.activities
        timetable.drilled[:] = ~self.undrillable(np.flatnonzero(schedule.start == np.inf))
        if not (timetable.drilled | activities.optional).all():
            return False
        self.crew, self.rig = schedule.crew.copy(), schedule.rig.copy()
        self.order = self._turns(schedule.start)
        timetable.clear()
        return True

    def reserve(self, resources: Integers, activities: Integers) -> None:
        """For one pass, keep each resource free for its activity's `not_before` day."""
        by_day = np.argsort(self.timetable.not_before[activities], kind="stable")
        first, rows = grouped(resources[by_day], self.timetable.model.resources.count)
        self.reserved = activities[by_day][rows]
        self.reserved_at, self.reserved_end = first[:-1].copy(), first[1:]
        limits = np.append(self.timetable.until, self.timetable.model.activities.pin)
        self.can_breach = bool(len(activities) or np.isfinite(limits).any())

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
            rig = crew if self.at_hand[activity] else self._best_rig(activity, crew)
        self.rigs_end = max(self.rigs_end, rig + 1 + timetable.model.resources.hire_kinds)
        move = self._move(rig, activity)
        timetable.book(activity, crew, rig, timetable.days[row + crew], move)

    @subroutine
    def next_reservation(self, resource: int) -> int:
        """The first activity, not yet booked, that it is reserved for; or -1."""
        while self.reserved_at[resource] < self.reserved_end[resource]:
            activity = self.reserved[self.reserved_at[resource]]
            if self.timetable.end[activity] == -NEVER:
                return int(activity)
            self.reserved_at[resource] += 1
        return -1

    @subroutine
    def breach(self, activity: int, crew: int, rig: int, start: float, end: float) -> float:
        """The days by which such a booking would break a pin, a contract or a reservation."""
        timetable = self.timetable
        days = timetable.overrun(activity, crew, rig, start, end)
        for resource in (crew, rig):
            later = self.next_reservation(resource)
            if later >= 0 and later != activity:
                move = (
                    timetable.travel(rig, activity, later) if resource >= timetable.crews else 0.0
                )
                free = timetable.arrival(resource, activity, later, end, move)
                days += max(0.0, free - timetable.not_before[later])
        return days

    @subroutine
    def _move(self, rig: int, activity: int) -> float:
        """The days from where it last was; none for a crew that stands in for a rig at hand."""
        if rig < self.timetable.model.resources.crews:
            return 0.0
        return self.timetable.travel(rig, self.timetable.rig_last[rig], activity)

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
        for crew in range(self.first_crew[activity], self.crews_end[activity]):
            work = timetable.days[activity * timetable.crews + crew]
            # The work counts twice, as it also holds up what comes later.
            if work < np.inf and (
                best < 0 or timetable.end[timetable.crew_last[crew]] + 1.9 * work < least
            ):
                price = self._price(activity, crew, resources.partner[crew], 0.0) + work
                if price < least or best < 0:
                    best, least = crew, price
        return best

    @subroutine
    def _best_rig(self, activity: int, crew: int) -> int:
        timetable, best, least = self.timetable, -1, np.inf
        work, weight = timetable.days[activity * timetable.crews + crew], self.move_weight[activity]
        ready = timetable.earliest_start(activity, crew, -1, work, 0.0)
        for rig in range(timetable.crews, min(timetable.rigs_end, self.rigs_end)):
            node = timetable.rig_last[rig]
            if timetable.end[node] - ready >= least or not self._may_use(activity, rig):
                continue
            is_new = node >= timetable.heads and rig >= timetable.model.resources.first_hire
            move, price = timetable.travel(rig, node, activity), self.hire_days * is_new
            # Most rigs lose on the plain move alone, before any calendar is looked at.
            if price + weight * move + max(0.0, timetable.end[node] + move - ready) <= least:
                price += self._price(activity, crew, rig, ready + work)
                if price < least or best < 0:
                    best, least = rig, price
        return best

    @subroutine
    def _price(self, activity: int, crew: int, rig: int, since: float) -> float:
        """The days from `since` until it would end, and more for what else speaks against it."""
        timetable = self.timetable
        work, mover = timetable.days[activity * timetable.crews + crew], rig if rig >= 0 else crew
        move = self._move(mover, activity)
        start = timetable.earliest_start(activity, crew, rig, work, move)
        end = timetable.model.calendar.finish(crew, mover, timetable.site[activity], start, work)
        breach = self.breach(activity, crew, mover, start, end) if self.can_breach else 0.0
        price = end - since + (_OVERRUN * (1 + breach) if breach > TOLERANCE else 0.0)
        stood = min(start - timetable.end[timetable.rig_last[mover]], _HIRE)
        return float(price + self.move_weight[activity] * (move + _STANDING * stood))

    def _turns(self, start: Floats) -> Integers:
        """By start. An undecided step goes just before or after its well's drilling."""
        activities = self.timetable.model.activities
        links, days = activities.links, np.nan_to_num(self.least_days, posinf=0.0)
        drilled = self.timetable.drilled[activities.task_well]
        needed = np.logical_or.reduceat(drilled, activities.task_first[:-1])
        start = np.where(np.isfinite(start) & needed, start, np.nan)
        drillings = slice(activities.drillings)
        start[drillings][(np.isnan(start) & needed)[drillings]] = np.nanmax(start, initial=0.0)
        undecided = np.isnan(start)
        if undecided.any():
            start = np.where(undecided, links.pulled(start, days), start)
            floor = np.where(np.isnan(start) & needed, activities.earliest, start)
            start = np.where(np.isnan(start), links.pushed(floor, days), start)
        # What is left out must not hold back the steps that it shares with other wells.
        start[~needed] = -NEVER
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

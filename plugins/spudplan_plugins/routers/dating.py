"""The dispatcher's passes over an order: by its queues, by given turns, and on fixed dates."""

import numpy as np

from spudplan_plugins.routers.plans import Plan, Tally
from spudplan_stages import TOLERANCE, Model, Schedule
from spudplan_stages.model.dispatch import Dispatcher
from spudplan_stages.model.jit import ahead, kernel, subroutine
from spudplan_stages.model.record import Floats, Integers, Record
from spudplan_stages.model.timing import NEVER, Timetable


def with_rigs_at_hand(model: Model, order: Schedule) -> Plan | None:
    """Dates at which no crew waits for a rig that could be hired. Such wells get no rig yet."""
    booking, wells = _Booking(model, hires=model.resources.hire_kinds), model.activities.drillings
    hired = model.suits_table[:, -model.resources.hire_kinds :]
    booking.dispatcher.at_hand[:wells] = hired.any(axis=1)
    return booking.without_misfits(order)


def on_the_fleet(model: Model, order: Schedule, move_weight: Floats) -> Plan | None:
    """Each well as early as its rig allows, where a day's move is as bad as that many of delay."""
    booking = _Booking(model, hires=0)
    booking.dispatcher.move_weight[: len(move_weight)] = move_weight
    return booking.without_misfits(order)


def redated(model: Model, schedule: Schedule, hires: int = 0) -> Plan | None:
    """Each activity in its turn and as early as it can be, on its resources where they will do."""
    return _Booking(model, hires).by_turns(schedule)


def on_fixed_dates(model: Model, dated: Schedule, rig: Integers) -> Plan | None:
    """Each well on that rig if it is in time; else on the nearest that is, or on a new hire."""
    resources = model.resources
    booking = _Booking(model, hires=resources.count)
    dispatcher, booked = booking.dispatcher, np.isfinite(dated.start)
    booking.keeps_dates, dispatcher.timetable.not_before[booked] = True, dated.start[booked]
    dispatcher.hire_days, dispatcher.move_weight[:] = TOLERANCE, TOLERANCE / 1e4
    dispatcher.rigs_end = resources.first_hire + resources.hire_kinds
    bound = np.flatnonzero((dated.rig >= resources.first_rig) & (resources.partner[dated.rig] < 0))
    dispatcher.reserve(dated.rig[bound], bound)
    return booking.by_turns(dated._replace(rig=rig))


def in_queues(model: Model, schedule: Schedule) -> Integers:
    """The wells that are drilled: crew by crew, and each crew's in their order."""
    wells = np.flatnonzero(np.isfinite(schedule.start[: model.activities.drillings]))
    return wells[np.lexsort((schedule.start[wells], schedule.crew[wells]))]


class _Booking(Record):
    """One pass. It decides whose turn it is, and when a wish must give way to a rule."""

    dispatcher: Dispatcher
    timetable: Timetable
    tally: Tally
    follows_queues: int
    keeps_dates: int
    queued: Integers
    """Crew c has yet to drill the wells from `queue_at[c]` up to `queue_end[c]`."""
    queue_at: Integers
    queue_end: Integers

    def __init__(self, model: Model, hires: int) -> None:
        self.timetable = Timetable(model, hires)
        self.dispatcher, self.tally = Dispatcher(self.timetable), Tally(self.timetable)

    def by_turns(self, schedule: Schedule) -> Plan | None:
        """None if nothing may do a required activity."""
        if not self.dispatcher.prepare(schedule):
            return None
        _book_all(self)
        return self.tally.plan()

    def without_misfits(self, order: Schedule) -> Plan | None:
        """By its queues, but without the optional wells that would break a rule."""
        activities, order = (
            self.timetable.model.activities,
            order._replace(start=order.start.copy()),
        )
        while (plan := self.by_queues(order)) and not plan.valid:
            wells = activities.task_well[np.repeat(plan.breaks, np.diff(activities.task_first))]
            wells = wells[activities.optional[wells]]
            if np.isinf(order.start[wells]).all():
                break
            order.start[wells] = np.inf
        return plan

    def by_queues(self, order: Schedule) -> Plan | None:
        """The wells in order of time. Any other steps are then fitted around that sequence."""
        timetable, model = self.timetable, self.timetable.model
        if not self.dispatcher.prepare(order):
            return None
        wells = in_queues(model, order)
        self.queued = wells = wells[timetable.drilled[wells]]
        first = np.searchsorted(order.crew[wells], np.arange(model.resources.crews + 1))
        self.queue_at, self.queue_end = first[:-1].copy(), first[1:]
        self._reserve_for_pins(order.crew, wells[np.isfinite(model.activities.pin[wells])])
        self.follows_queues = True
        _book_all(self)
        if model.activities.count == model.activities.drillings:
            return self.tally.plan()
        self.follows_queues, drilling = False, timetable.schedule()
        drilling.start[model.activities.drillings :] = np.nan
        return self.by_turns(drilling)

    def _reserve_for_pins(self, crews: Integers, pinned: Integers) -> None:
        """A pinned well's crew, and its rig if it has no choice of one."""
        resources, suits = self.timetable.model.resources, self.timetable.model.suits_table[pinned]
        only = np.where(suits.sum(axis=1) == 1, resources.first_rig + suits.argmax(axis=1), -1)
        tied = resources.partner[crews[pinned]]
        held = np.append(crews[pinned], np.where(tied < 0, only, tied))
        self.dispatcher.reserve(held[held >= 0], np.tile(pinned, 2)[held >= 0])

    @subroutine
    def next_well(self) -> int:
        """Of the wells at the front of their queues, the first that can start; -1 with none left.

        A pinned well jumps its queue on its day, as does an awaited one if all else is blocked.
        """
        timetable, chosen, soonest = self.timetable, -1, np.inf
        for crew in range(timetable.model.resources.crews):
            at, free = self.queue_at[crew], timetable.end[timetable.crew_last[crew]]
            while at < self.queue_end[crew] and timetable.end[self.queued[at]] > -NEVER:
                at = self.queue_at[crew] = at + 1
            if at < self.queue_end[crew] and free < soonest:
                well = self.queued[at]
                day = NEVER if self._awaited(well) >= 0 else max(free, timetable.release(well))
                pinned = self.dispatcher.next_reservation(crew)
                if pinned >= 0 and timetable.not_before[pinned] < day:
                    well, day = pinned, max(free, timetable.not_before[pinned])
                if day < soonest:
                    chosen, soonest = well, day
        return self._first_awaited(chosen)

    @subroutine
    def book(self, activity: int) -> None:
        """As wished if that keeps the rules. Else on another rig; and then, in the queues, after
        the crew's pinned well or by another crew."""
        dispatcher, attempt, gave_way = self.dispatcher, 0, False
        while True:
            crew = dispatcher.crew[activity] if attempt < 2 else -1
            dispatcher.book(activity, crew, dispatcher.rig[activity] if attempt == 0 else -1)
            if attempt == 1 + self.follows_queues or not self._is_amiss(activity):
                return
            self.timetable.unbook(activity)
            attempt += 1
            if attempt == 2 and not gave_way:
                pinned, pin = dispatcher.next_reservation(crew), self.timetable.model.activities.pin
                if pinned >= 0 and pin[pinned] < pin[activity]:
                    activity, attempt, gave_way = self._first_awaited(pinned), 0, True

    @subroutine
    def _is_amiss(self, activity: int) -> bool:
        timetable = self.timetable
        crew, rig = timetable.crew[activity], timetable.rig[activity]
        start, end = timetable.start[activity], timetable.end[activity]
        delay = start - timetable.not_before[activity] if self.keeps_dates else 0.0
        return bool(max(delay, self.dispatcher.breach(activity, crew, rig, start, end)) > TOLERANCE)

    @subroutine
    def _awaited(self, well: int) -> int:
        """A well that it follows and that isn't booked yet, or -1."""
        activities = self.timetable.model.activities
        for link in range(activities.links.first[well], activities.links.first[well + 1]):
            before = activities.links.before[link]
            if before < activities.drillings and self.timetable.end[before] == -NEVER:
                return int(before)
        return -1

    @subroutine
    def _first_awaited(self, well: int) -> int:
        """The well, or if it must wait, one that it waits for and that needn't."""
        while well >= 0 and self._awaited(well) >= 0:
            well = self._awaited(well)
        return well


@ahead
@kernel
def _book_all(booking: _Booking) -> None:
    for turn in range(booking.timetable.heads):
        activity = booking.next_well() if booking.follows_queues else booking.dispatcher.order[turn]
        if activity >= 0 and booking.timetable.is_needed(activity):
            booking.book(activity)
    booking.tally.add_up()

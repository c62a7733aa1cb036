"""What follows from a schedule's decisions: ends, moves, and what each activity comes after."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from spudplan_stages.model.tables import DRILL, TOLERANCE
from spudplan_stages.verify.checker.blackouts import ALWAYS_OPEN, Blackout, first_window
from spudplan_stages.verify.checker.bookings import Booking, StepBooking
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.records import Rig, Unit, Well
from spudplan_stages.verify.checker.timed import Move, Timed, TimedStep, TimedWell
from spudplan_stages.verify.checker.waits import first_time_that_day, wait

Held = TypeVar("Held", TimedWell, TimedStep)


class Timetable:
    """Bookings with their dates: `wells` by name and `steps`, both in order of start."""

    def __init__(
        self, wells: Sequence[Booking], steps: Sequence[StepBooking], lookup: Lookup
    ) -> None:
        self._lookup = lookup
        self.wells: dict[str, TimedWell] = {}
        self.steps: list[TimedStep] = []
        self._by_crew: dict[str, TimedWell] = {}
        self._by_rig: dict[str, TimedWell] = {}
        self._by_site: dict[str, TimedWell] = {}
        self._by_unit: dict[str, TimedStep] = {}
        self._of_well: dict[str, dict[str, TimedStep]] = defaultdict(dict)
        self._drilling: dict[str, list[Blackout]] = defaultdict(list)
        self._cleared: dict[str, list[Blackout]] = defaultdict(list)
        bookings: list[Booking | StepBooking] = [*wells, *steps]
        for booking in sorted(bookings, key=_turn):
            if isinstance(booking, Booking):
                self._add_well(booking)
            else:
                self._add_step(booking)
        self.wells = dict(sorted(self.wells.items(), key=lambda item: item[1].start))
        self.steps.sort(key=lambda this: this.start)
        everything: list[Timed] = [*self.wells.values(), *self.steps]
        for this in everything:
            if steps:
                self._link(this)
            this.wait_days, this.wait_reason = wait(this, self.wells, lookup)

    def _add_well(self, booking: Booking) -> None:
        well, crew, rig, start, days, _, row, _ = booking
        lookup, before = self._lookup, self._by_rig.get(rig.name)
        move = _rig_move(rig, before, well, lookup)
        calendar = lookup.blackouts.of_drilling(crew.name, rig.name, well.site)
        earlier = self._by_crew.get(crew.name), before, self._by_site.get(well.site)
        this = TimedWell(row, days, start, start, move, calendar, well, crew, rig, *earlier)
        self._date(this, booking)
        self.wells[well.name] = this
        _hold(self._by_crew, crew.name, this)
        _hold(self._by_rig, rig.name, this)
        if lookup.oilfield.one_rig_per_site:
            _hold(self._by_site, well.site, this)
        if lookup.steps:
            self._drilling[well.site].append(Blackout(this.start, this.end, "well", well.name))

    def _add_step(self, booking: StepBooking) -> None:
        activity, unit, start, days, _, row, _ = booking
        lookup, site, step = self._lookup, activity.site, activity.step
        this = TimedStep(row, days, start, start, None, ALWAYS_OPEN, activity, unit)
        if unit:
            this.unit_before = self._by_unit.get(unit.name)
            this.move = _unit_move(unit, this.unit_before, site, lookup)
            this.calendar = lookup.blackouts.of_unit(unit.name, site)
        self._date(this, booking)
        self.steps.append(this)
        if unit:
            _hold(self._by_unit, unit.name, this)
        for well in activity.wells:
            self._of_well[well.name][step.name] = this
        if step.clear_km is not None and days:
            span = Blackout(this.start, this.end, "step", activity.name, step.row)
            for near in lookup.sites_within(site, step.clear_km):
                self._cleared[near].append(span)

    def _date(self, this: Timed, booking: Booking | StepBooking) -> None:
        if booking.any_time:
            self._link(this)
            this.start = first_time_that_day(this, self.wells, self._lookup)
        end, sets_off, move_days = booking.actuals
        this.end = this.calendar.end(this.start, this.days) if end is None else end
        if this.move and sets_off is not None:
            this.move = replace(this.move, start=sets_off)
        if this.move and move_days is not None:
            this.move = replace(this.move, days=move_days)

    def _link(self, this: Timed) -> None:
        """Tie it to the steps of its wells and to the work near it, as far as these are timed."""
        if isinstance(this, TimedWell):
            own = self._of_well.get(this.well.name, {})
            this.steps = [own[name] for name in this.well.steps if name in own]
            this.closed = self._cleared.get(this.well.site, ())
            return
        activity, step = this.activity, this.activity.step
        previous = (self._timed(well, well.steps[step.name].previous) for well in activity.wells)
        this.previous = list(dict.fromkeys(filter(None, previous)))
        if step.clear_km is not None:
            near = sorted(self._lookup.sites_within(activity.site, step.clear_km))
            this.closed = [span for site in near for span in self._drilling.get(site, ())]

    def _timed(self, well: Well, step: str | None) -> Timed | None:
        if step == DRILL:
            return self.wells.get(well.name)
        return self._of_well[well.name].get(step) if step else None


def _turn(booking: Booking | StepBooking) -> tuple[float, bool, int]:
    """What shares a date goes in the order of the steps and then of the rows, but what outlasts
    the date goes last. What takes no time goes before all that starts with it."""
    step = 0 if isinstance(booking, Booking) else booking.activity.step.index
    if booking.any_time:
        return booking.start + (1 - TOLERANCE) * (booking.days >= 1), True, step
    return booking.start - TOLERANCE * (not booking.days), False, step


def _hold(holders: dict[str, Held], name: str, this: Held) -> None:
    if name not in holders or this.end >= holders[name].end:
        holders[name] = this


def _rig_move(rig: Rig, before: TimedWell | None, well: Well, lookup: Lookup) -> Move | None:
    origin, free = (rig.site, rig.ready) if before is None else (before.well.site, before.end)
    if origin is None:
        return None
    days = lookup.move_days(origin, well.site)
    start = first_window(lookup.blackouts.of_move(rig.name, origin, well.site), free, days)
    return Move(origin, free, start, days)


def _unit_move(unit: Unit, before: TimedStep | None, site: str, lookup: Lookup) -> Move | None:
    origin, free = (unit.site, unit.ready) if before is None else (before.activity.site, before.end)
    if origin is None:
        return None
    days = lookup.unit_move_days(unit, origin, site)
    start = first_window(lookup.blackouts.of_move(unit.name, origin, site, "unit"), free, days)
    return Move(origin, free, start, days)

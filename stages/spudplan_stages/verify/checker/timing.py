"""What follows from a schedule's decisions: ends, moves, slack, and waits with their reasons."""

import math
from dataclasses import dataclass

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker.blackouts import first_window
from spudplan_stages.verify.checker.bookings import Booking
from spudplan_stages.verify.checker.lookup import Crew, Lookup, Rig, Well


@dataclass(frozen=True, slots=True)
class Move:
    origin: str
    rig_free: float
    start: float
    days: float

    @property
    def end(self) -> float:
        return self.start + self.days


@dataclass(slots=True, eq=False)
class TimedWell:
    well: Well
    crew: Crew
    rig: Rig
    row: int | None
    days: float
    start: float
    move: Move | None
    """None for a hired rig's first well."""
    crew_before: "TimedWell | None" = None
    rig_before: "TimedWell | None" = None
    site_before: "TimedWell | None" = None
    """Of the wells that started earlier, the last to end; by site only under one_rig_per_site."""
    wait_days: float = 0.0
    wait_reason: str | None = None

    def __repr__(self) -> str:
        # The default would follow the chains of earlier wells.
        return f"TimedWell({self.well.name}, {self.crew.name}, {self.rig.name}, {self.start})"

    @property
    def end(self) -> float:
        return self.start + self.days

    @property
    def onstream(self) -> float:
        return self.start + self.days + self.well.testing_days

    @property
    def crew_free(self) -> float:
        return self.crew.ready if self.crew_before is None else self.crew_before.end

    @property
    def slack_days(self) -> float | None:
        if self.move is None or self.move.origin == self.well.site:
            return None
        return snapped(self.start - self.move.end)

    @property
    def late_days(self) -> float:
        return 0.0 if self.well.due is None else max(0.0, snapped(self.end - self.well.due))


def snapped(days: float) -> float:
    """Rounding noise is no wait, slack or lateness."""
    return 0.0 if abs(days) <= TOLERANCE else days


def time_wells(bookings: list[Booking], lookup: Lookup) -> dict[str, TimedWell]:
    """Every booking by well name, in order of start."""
    timed: dict[str, TimedWell] = {}
    by_crew: dict[str, TimedWell] = {}
    by_rig: dict[str, TimedWell] = {}
    by_site: dict[str, TimedWell] = {}
    for well, crew, rig, start, days, any_time, row in sorted(bookings, key=_turn):
        rig_before = by_rig.get(rig.name)
        move = _move(rig, rig_before, well, lookup)
        this = TimedWell(
            *(well, crew, rig, row, days, start, move),
            *(by_crew.get(crew.name), rig_before, by_site.get(well.site)),
        )
        if any_time:
            this.start = _first_time_that_day(this, timed, lookup)
        if wait := max(0.0, snapped(this.start - this.crew_free)):
            this.wait_days, this.wait_reason = wait, _wait_reason(this, timed, lookup)
        timed[well.name] = this
        _hold(by_crew, crew.name, this)
        _hold(by_rig, rig.name, this)
        if lookup.oilfield.one_rig_per_site:
            _hold(by_site, well.site, this)
    return dict(sorted(timed.items(), key=lambda item: item[1].start))


def _turn(booking: Booking) -> tuple[float, bool]:
    """Wells that share a date go in the order of their rows, but one that outlasts it goes last."""
    if booking.any_time and booking.days >= 1:
        return booking.start + 1 - TOLERANCE, True
    return booking.start, booking.any_time


def _hold(holders: dict[str, TimedWell], name: str, this: TimedWell) -> None:
    if name not in holders or this.end > holders[name].end:
        holders[name] = this


def _move(rig: Rig, before: TimedWell | None, well: Well, lookup: Lookup) -> Move | None:
    origin, free = (rig.site, rig.ready) if before is None else (before.well.site, before.end)
    if origin is None:
        return None
    days = lookup.move_days(origin, well.site)
    start = first_window(lookup.blackouts.of_move(rig.name, origin, well.site), free, days)
    return Move(origin, free, start, days)


def _releases(this: TimedWell, timed: dict[str, TimedWell]) -> list[tuple[float, str]]:
    """Each day before which the well can't start, with the reason to give for waiting until it."""
    releases = [(timed[name].end, "predecessor") for name in this.well.after if name in timed]
    if this.well.earliest is not None:
        releases.append((this.well.earliest, "permit"))
    if move := this.move:
        releases += [(move.rig_free + move.days, "rig"), (move.end, "blackout")]
    if this.site_before:
        releases.append((this.site_before.end, "site"))
    return releases


def _first_time_that_day(this: TimedWell, timed: dict[str, TimedWell], lookup: Lookup) -> float:
    """What can't be met that day is left out, so that only it is reported as broken."""
    day, next_day = this.start, this.start + 1
    pin = -math.inf if this.well.start is None else this.well.start
    days = [this.crew_free, pin, *(release for release, _ in _releases(this, timed))]
    start = max([day, *(release for release in days if release < next_day)])
    blackouts = lookup.blackouts.of_work(this.crew.name, this.rig.name, this.well.site)
    clear = first_window(blackouts, start, this.days)
    return clear if clear < next_day else start


def earliest_start(
    this: TimedWell, timed: dict[str, TimedWell], lookup: Lookup
) -> tuple[float, str]:
    """When the well could start if it had no pin and the others stayed; and why not sooner."""
    possible, reason = this.crew_free, "planned"
    for release, why in _releases(this, timed):
        if release > possible + TOLERANCE:
            reason = why
        possible = max(possible, release)
    blackouts = lookup.blackouts.of_work(this.crew.name, this.rig.name, this.well.site)
    clear = first_window(blackouts, possible, this.days)
    return clear, "blackout" if clear > possible else reason


def _wait_reason(this: TimedWell, timed: dict[str, TimedWell], lookup: Lookup) -> str:
    if this.well.start is not None:
        return "pinned"
    possible, reason = earliest_start(this, timed, lookup)
    mostly_by_choice = this.start - possible > possible - this.crew_free
    return "planned" if mostly_by_choice else reason

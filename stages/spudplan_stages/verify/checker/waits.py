"""When an activity could start if the others stayed where they are, and why not sooner."""

from collections.abc import Mapping

from spudplan_stages.model.tables import DRILL, TOLERANCE
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.timed import Timed, TimedStep, TimedWell, snapped

Wells = Mapping[str, TimedWell]
Release = tuple[float, str]
"""A day before which an activity can't start, and the reason for waiting until then."""


def released(this: Timed, wells: Wells, lookup: Lookup) -> Release:
    """When it could start but for its own calendar, clearance and its pin."""
    possible, reason = _free(this), "planned"
    for release, why in _releases(this, wells, lookup):
        if release > possible + TOLERANCE:
            reason = why
        possible = max(possible, release)
    return possible, reason


def earliest_start(this: Timed, wells: Wells, lookup: Lookup) -> Release:
    """A well's pin is left aside."""
    possible, reason = released(this, wells, lookup)
    clear = this.calendar.first_start(possible, this.days)
    if this.closed and (later := this.calendar.first_start(clear, this.days, this.closed)) > clear:
        return later, "clearance"
    return clear, "blackout" if clear > possible else reason


def first_time_that_day(this: Timed, wells: Wells, lookup: Lookup) -> float:
    """What can't be met that day is left out, so that only it is reported as broken."""
    day, next_day = this.start, this.start + 1
    days = [_free(this), *(release for release, _ in _releases(this, wells, lookup))]
    if isinstance(this, TimedWell) and this.well.start is not None:
        days.append(this.well.start)
    start = max([day, *(release for release in days if release < next_day)])
    clear = this.calendar.first_start(start, this.days, this.closed)
    return clear if clear < next_day else start


def wait(this: Timed, wells: Wells, lookup: Lookup) -> tuple[float, str | None]:
    """The days for which its crew or its unit stands idle before it, and the reason."""
    free = _free(this)
    days = max(0.0, snapped(this.start - free))
    if not days:
        return 0.0, None
    if isinstance(this, TimedWell) and this.well.start is not None:
        return days, "pinned"
    possible, reason = earliest_start(this, wells, lookup)
    mostly_by_choice = this.start - possible > possible - free
    return days, "planned" if mostly_by_choice else reason


def _free(this: Timed) -> float:
    return this.crew_free if isinstance(this, TimedWell) else this.free


def _releases(this: Timed, wells: Wells, lookup: Lookup) -> list[Release]:
    if isinstance(this, TimedStep):
        return _step_releases(this)
    well, gap = this.well, this.well.after_days or 0.0
    releases = [(wells[name].end + gap, "predecessor") for name in well.after if name in wells]
    if well.earliest is not None:
        releases.append((well.earliest, "permit"))
    if this.steps and (before := this.step_before):
        releases.append((before.end + lookup.steps[DRILL].lag, "step"))
    if move := this.move:
        releases += [(move.free + move.days, "rig"), (move.end, "blackout")]
    if this.site_before:
        releases.append((this.site_before.end, "site"))
    return releases


def _step_releases(this: TimedStep) -> list[Release]:
    releases = [(before.end + this.activity.step.lag, "step") for before in this.previous]
    if (earliest := this.activity.earliest) is not None:
        releases.append((earliest, "step"))
    if move := this.move:
        releases += [(move.free + move.days, "move"), (move.end, "blackout")]
    return releases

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
    possible, reason = this.free, "planned"
    for release, why in _releases(this, wells, lookup):
        if release > possible + TOLERANCE:
            reason = why
        possible = max(possible, release)
    return possible, reason


def first_time_that_day(this: Timed, wells: Wells, lookup: Lookup) -> float:
    """What can't be met that day is left out, so that only it is reported as broken."""
    day, next_day = this.start, this.start + 1
    days = [this.free, *(release for release, _ in _releases(this, wells, lookup))]
    if this.pin is not None:
        days.append(this.pin)
    start = max([day, *(release for release in days if release < next_day)])
    clear = this.calendar.first_start(start, this.days, this.closed)
    return clear if clear < next_day else start


def wait(this: Timed, wells: Wells, lookup: Lookup) -> tuple[float, str | None]:
    """The days for which its crew or its unit stands idle before it, and the reason."""
    days = max(0.0, snapped(this.start - this.free))
    if not days:
        return 0.0, None
    if this.pin is not None:
        return days, "pinned"
    possible, reason = released(this, wells, lookup)
    if (clear := this.calendar.first_start(possible, this.days)) > possible:
        possible, reason = clear, "blackout"
    if this.closed and (later := this.calendar.first_start(clear, this.days, this.closed)) > clear:
        possible, reason = later, "clearance"
    mostly_by_choice = this.start - possible > possible - this.free
    return days, "planned" if mostly_by_choice else reason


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

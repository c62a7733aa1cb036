"""In a planner's words: why a plan's wells are late, or wait long."""

from collections.abc import Mapping

from spudplan_stages.model.oilfield import Limits
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker import Checker, Judgement, TimedWell
from spudplan_stages.verify.checker.blackouts import Calendar
from spudplan_stages.verify.checker.timed import Timed
from spudplan_stages.verify.checker.waits import released
from spudplan_stages.verify.checker.wording import Wording, counted
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises, or_never
from spudplan_stages.verify.conflicts.timeline import Timeline, timeline_of
from spudplan_stages.verify.conflicts.too_late import Explanation

# A wait is worth a warning if it is this long, and this many times the blackouts that cause it.
_LONG_WAIT_DAYS = 14
_LONG_WAIT_RATIO = 5


def late_causes(checker: Checker, judgement: Judgement, limits: Limits) -> dict[str, str]:
    """For each late well of a valid plan, the latest first: a clause about the well as "it"."""
    late = sorted((w for w in judgement.wells if w.late_days), key=lambda w: -w.late_days)
    if not late:
        return {}
    given, wells = Premises(checker, limits), {this.name: this for this in judgement.wells}
    timeline = timeline_of(given, {this.name for this in late})
    causes = {}
    for this in late:
        least, proof = _unavoidable(this, given, timeline)
        here = _in_this_plan(this, wells, checker.wording)
        if least <= MARGIN:
            causes[this.name] = here
        else:
            more = f"; in this plan {here}" if this.late_days > least + 1 else ""
            causes[this.name] = f"no plan can meet the date: {proof}{more}"
    return causes


def _unavoidable(this: TimedWell, given: Premises, timeline: Timeline) -> tuple[float, str]:
    """Days by which the well is late in any plan, and why."""
    well, attempt = this.well, timeline.best.get(this.name)
    if attempt is None:
        return 0.0, ""
    explanation = Explanation(given, timeline)
    spud = timeline.start.item(well.index)
    late_spud = max(0.0, spud - or_never(well.latest))
    late_end = max(0.0, timeline.end.item(well.index) - or_never(well.due))
    if late_end:
        return late_spud + late_end, explanation.soonest_end(well, attempt)
    return late_spud, explanation.hold(well, attempt)


def _in_this_plan(this: TimedWell, wells: Mapping[str, TimedWell], wording: Wording) -> str:
    cause = f"{_awaited(this, wells)} until {wording.when(this.start)}"
    if (paused := this.end - this.start - this.days) > TOLERANCE:
        cause += f", and pauses add {counted(paused)}"
    return cause


def _awaited(this: TimedWell, wells: Mapping[str, TimedWell]) -> str:
    def coming_from(before: TimedWell | None) -> str:
        return f", which drills {before.name} first," if before else ""

    match this.wait_reason:
        case None:
            return f"it waits for {this.crew.kind} {this.crew.name}{coming_from(this.crew_before)}"
        case "rig":
            return f"it waits for rig {this.rig.name}{coming_from(this.rig_before)}"
        case "predecessor":
            before = (wells[name] for name in this.well.after if name in wells)
            return f"it waits for its predecessor {max(before, key=lambda w: w.end).name}"
        case "site" if this.site_before:
            return f"it waits for {this.site_before.name} on the same site"
        case "step" if this.step_before:
            return f"it waits for {this.step_before.name}"
    return {
        "permit": "it waits for its permit",
        "blackout": "a blackout holds it",
        "clearance": "work nearby that asks for clearance (clear_km) holds it",
        "pinned": "its pin holds it",
    }.get(this.wait_reason, "the plan puts it off")


def pause_hints(checker: Checker, judgement: Judgement) -> list[str]:
    """A warning, if work waits long only because it doesn't fit between short blackouts."""
    wells, wording = {this.name: this for this in judgement.wells}, checker.wording
    work: list[Timed] = [*judgement.wells, *judgement.steps]
    found = []
    for this in work:
        if this.wait_reason != "blackout" or this.wait_days < _LONG_WAIT_DAYS:
            continue
        calendar, ready = this.calendar, released(this, wells, checker.lookup)[0]
        stops = [b for b in calendar.blackouts if b.overlaps(ready, this.start)]
        closed, wait = sum(b.ends - b.begins for b in stops), this.start - ready
        if stops and wait >= max(_LONG_WAIT_DAYS, _LONG_WAIT_RATIO * closed):
            paused = Calendar((), [*calendar.blackouts, *calendar.pauses])
            end = paused.end(paused.first_start(ready, this.days), this.days)
            rows = wording.cite(*(("blackouts", stop.row) for stop in stops))
            hint = (
                f"{this.name} waits {counted(wait)} for an unbroken {counted(this.days)}, behind "
                f"{counted(len(stops), 'blackout')} of {counted(closed)} in all{rows}. If work "
                f'only halts for these, set their "stops" to pause: it could then end on '
                f"{wording.when(end)}."
            )
            found.append((wait, hint))
    others = f" Likewise for {len(found) - 1} more." if len(found) > 1 else ""
    return [max(found)[1] + others] if found else []

"""Every hard rule, checked on one timed activity at a time."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from spudplan_stages.model.tables import DRILL, TOLERANCE
from spudplan_stages.verify.checker.bookings import Breach
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.records import Crew, Rig, Unit
from spudplan_stages.verify.checker.timed import Timed, TimedStep, TimedWell
from spudplan_stages.verify.checker.timing import TimedPlan
from spudplan_stages.verify.checker.wording import Row, Wording, counted, listed

Found = Iterator[tuple[str, Row]]


class Rules:
    """Finds the rules that a plan breaks, and words them."""

    def __init__(self, lookup: Lookup, wording: Wording) -> None:
        self._lookup = lookup
        self._when, self._never = wording.when, wording.never

    def breaches(self, plan: TimedPlan, left_out: Collection[str]) -> Iterator[Breach]:
        absent = set(left_out)
        for this in plan.wells.values():
            for cause, rule in (
                *self._assignment(this),
                *self._resources(this),
                *self._dates(this),
                *(self._predecessors(this, plan.wells, absent) if this.well.after else ()),
                *self._ground(this),
            ):
                yield Breach(cause, this.row, rule)
        yield from self._hires(plan.wells.values())
        for step in plan.steps:
            for cause, rule in (*self._unit(step), *self._step_dates(step)):
                yield Breach(cause, step.row, rule, "activities")

    def _assignment(self, this: TimedWell) -> Found:
        well, crew, rig = this.well, this.crew, this.rig
        own_row = ("wells", well.row)
        if others := well.other_crews(crew.name):
            cause = f"{well.name} must be drilled by {listed(others, word='or')}"
            yield f"{cause}, not by {crew.name}", own_row
        if others := well.other_rigs(rig.name):
            cause = f"{well.name} must be drilled with {listed(others, word='or')}"
            yield f"{cause}, not with {rig.name}", own_row
        if crew.rig is not None and crew.rig != rig.name:
            cause = f"{crew.name} works only with {crew.rig}"
            yield f"{cause}, but drills {well.name} with {rig.name}", ("crews", crew.row)
        owner = self._lookup.tied_crew.get(rig.name)
        if owner is not None and crew.rig != rig.name:
            cause = f"{rig.name} works only with {owner.name}, but {crew.name} uses it"
            yield f"{cause} for {well.name}", ("crews", owner.row)
        for need, fact in () if rig.hired else rig.shortfalls(well):
            yield f"{well.name} needs {need}, but {rig.name} {fact}", own_row

    def _hires(self, wells: Collection[TimedWell]) -> Iterator[Breach]:
        """The first well of each hired rig for which no one rig of the fleet would do."""
        fleet = list(self._lookup.rigs.values())
        alike: dict[str, list[Rig]] = defaultdict(lambda: fleet)
        for this in wells:
            well, name = this.well, this.rig.name
            if not this.rig.hired or not (rigs := alike[name]):
                continue
            alike[name] = [rig for rig in rigs if rig.suits(well)]
            if not alike[name]:
                like = listed((rig.name for rig in rigs), word="or")
                needs = dict.fromkeys(need for rig in rigs for need, _ in rig.shortfalls(well))
                cause = f"{well.name} needs {listed(needs)}, but {name} is a rig like {like}"
                if len(rigs) < len(fleet):
                    cause += ", as its earlier wells require"
                yield Breach(cause, this.row, ("wells", well.row))

    def _resources(self, this: TimedWell) -> Found:
        crew, own_row = this.crew, ("wells", this.well.row)
        # Of a crew that is named after its rig, it is enough to say what holds for the rig.
        as_one, before = crew.name == this.rig.name, this.crew_before
        told_of_rig = as_one and before is this.rig_before
        if before and this.start < before.end - TOLERANCE and not told_of_rig:
            yield (
                f"{crew.kind} {crew.name} is double-booked: {self._overlap(this, before)}",
                own_row,
            )
        if this.start < crew.ready - TOLERANCE and not (as_one and crew.ready <= this.rig.ready):
            yield self._not_ready(this, crew.kind, crew)
        yield from self._overrun(this, crew.kind, crew)
        if cause := self._unavailable(this, f"rig {this.rig.name}", this.rig_before):
            yield cause, own_row
        yield from self._overrun(this, "rig", this.rig)

    def _dates(self, this: TimedWell) -> Found:
        well = this.well
        own_row = ("wells", well.row)
        yield from self._window(this, own_row)
        if this.end > self._never + TOLERANCE:
            names = listed(dict.fromkeys((this.crew.name, this.rig.name)))
            cause = f"{well.name} is put off for good: with {names}"
            yield f"{cause} it would end after the year 9999", own_row
        if this.steps and (before := this.step_before):
            drill = self._lookup.steps[DRILL]
            if cause := self._too_soon(this, before, drill.lag):
                yield cause, ("steps", drill.row)

    def _predecessors(self, this: TimedWell, wells: dict[str, TimedWell], out: set[str]) -> Found:
        well = this.well
        for name in well.after:
            if name in out:
                yield f"{well.name} comes after {name}, which is left out", ("wells", well.row)
            elif name in wells and (
                cause := self._too_soon(this, wells[name], well.after_days, "its predecessor ")
            ):
                yield cause, ("wells", well.row)

    def _ground(self, this: TimedWell) -> Found:
        well, before = this.well, this.site_before
        if before and this.start < before.end - TOLERANCE:
            cause = f"site {well.site} has room for one rig: {self._overlap(this, before)}"
            yield cause, ("wells", well.row)
        if this.calendar.blackouts or this.calendar.pauses:
            yield from self._calendar(this, "is drilled")
        for span in this.closed:
            if span.overlaps(this.start, this.end):
                cause = f"{well.name} is drilled {self._during(this.start, this.end)}, too near"
                during = self._during(span.begins, span.ends)
                yield f"{cause} {span.target}, which runs {during}", ("steps", span.row)

    def _unit(self, this: TimedStep) -> Found:
        unit, step = this.unit, this.activity.step
        own_row = ("steps", step.row)
        if step.needs != (unit and unit.kind):
            needs = f"a unit of kind {step.needs}" if step.needs else "no unit"
            has = f"is given to {unit.name}, of kind {unit.kind}" if unit else "names none"
            yield f"{this.name} needs {needs}, but {has}", own_row
        if unit is None:
            return
        for name in this.activity.forced_units:
            if name != unit.name:
                yield f"{this.name} must be done by {name}, not by {unit.name}", own_row
        if cause := self._unavailable(this, f"unit {unit.name}", this.unit_before):
            yield cause, ("units", unit.row)
        elif this.start < unit.ready - TOLERANCE:
            yield self._not_ready(this, "unit", unit)
        yield from self._overrun(this, "unit", unit)
        yield from self._calendar(this, "runs")

    def _step_dates(self, this: TimedStep) -> Found:
        step = this.activity.step
        own_row = ("steps", step.row)
        last = max(this.previous, key=lambda before: before.end, default=None)
        if last and (cause := self._too_soon(this, last, step.lag)):
            yield cause, own_row
        yield from self._window(this, own_row)
        if this.start < -TOLERANCE and not (this.unit or last) and this.earliest is None:
            yield f"{self._early(this, 0)} the campaign starts", own_row
        if this.end > self._never + TOLERANCE:
            yield f"{this.name} is put off for good: it would end after the year 9999", own_row

    def _window(self, this: Timed, row: Row) -> Found:
        if (day := this.earliest) is not None and this.start < day - TOLERANCE:
            yield f"{self._early(this, day)} its earliest date, {self._when(day)}", row
        if (day := this.pin) is not None and abs(this.start - day) > TOLERANCE:
            starts = f"starts on {self._when(this.start)}"
            yield f"{this.name} is pinned to {self._when(day)}, but {starts}", row

    def _calendar(self, this: Timed, verb: str) -> Found:
        for blackout in this.calendar.blackouts if this.days else ():
            if blackout.overlaps(this.start, this.end):
                cause = f"{this.name} {verb} {self._during(this.start, this.end)}"
                span = self._during(blackout.begins, blackout.ends, closing=True)
                cause += f", but {blackout.subject} has a blackout {span}"
                yield cause, ("blackouts", blackout.row)
        if pause := this.calendar.standstill(this.start):
            cause = f"{this.name} starts on {self._when(this.start)}, but nothing starts while"
            span = self._during(pause.begins, pause.ends, closing=True)
            yield f"{cause} {pause.subject} is paused, {span}", ("blackouts", pause.row)

    def _unavailable(self, this: Timed, holder: str, before: Timed | None) -> str | None:
        """That its rig or its unit is still at work, or on its way."""
        if before and this.start < before.end - TOLERANCE:
            return f"{holder} is double-booked: {self._overlap(this, before)}"
        move = this.move
        if move is None or this.start >= move.end - TOLERANCE:
            return None
        cause = (
            f"{holder} is {counted(move.end - this.start)} late for {this.name}, "
            f"which starts on {self._when(this.start)}: it is "
            f"{f'free from {before.name}' if before else 'ready'} on {self._when(move.free)}"
        )
        if move.start > move.free:
            cause += f", a blackout holds it until {self._when(move.start, closing=True)}"
        return cause + (f", and the move takes {counted(move.days)}" if move.days else "")

    def _too_soon(self, this: Timed, before: Timed, lag: float | None, role: str = "") -> str:
        """That it doesn't wait for `before` and the lag; empty if it does."""
        allowed = before.end + (lag or 0.0)
        if this.start >= allowed - TOLERANCE:
            return ""
        if not role and isinstance(before, TimedWell):
            role = "the drilling of "
        ends = f"{role}{before.name} ends on {self._when(before.end)}"
        if lag:
            return f"{self._early(this, allowed)} it may: {ends}, and {counted(lag)} must pass"
        return f"{self._early(this, allowed)} {ends}"

    def _early(self, this: Timed, allowed: float) -> str:
        early = counted(allowed - this.start)
        return f"{this.name} starts on {self._when(this.start)}, {early} before"

    def _overlap(self, this: Timed, before: Timed) -> str:
        return f"{self._early(this, before.end)} {before.name} ends on {self._when(before.end)}"

    def _during(self, start: float, end: float, closing: bool = False) -> str:
        return f"from {self._when(start)} to {self._when(end, closing)}"

    def _not_ready(self, this: Timed, kind: str, holder: Crew | Unit) -> tuple[str, Row]:
        cause = f"{self._early(this, holder.ready)} {kind} {holder.name} is ready"
        return f"{cause} on {self._when(holder.ready)}", (f"{kind}s", holder.row)

    def _overrun(self, this: Timed, kind: str, holder: Crew | Rig | Unit) -> Found:
        if (until := holder.until) is not None and this.end > until + TOLERANCE:
            cause = f"{this.name} ends on {self._when(this.end)}, {counted(this.end - until)} after"
            contract = f"{kind} {holder.name}, which runs to {self._when(until, closing=True)}"
            yield f"{cause} the contract of {contract}", (f"{kind}s", holder.row)

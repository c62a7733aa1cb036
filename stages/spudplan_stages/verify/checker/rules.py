"""Every hard rule, checked on one timed well at a time."""

from collections.abc import Iterator

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker.bookings import Breach
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.timing import TimedWell
from spudplan_stages.verify.checker.wording import Row, Wording, counted, figure

Found = Iterator[tuple[str, Row]]


class Rules:
    def __init__(self, lookup: Lookup, wording: Wording) -> None:
        self._lookup = lookup
        self._when, self._never = wording.when, wording.never

    def breaches(self, timed: dict[str, TimedWell]) -> Iterator[Breach]:
        for this in timed.values():
            for found in (
                self._assignment(this),
                self._crew(this),
                self._rig(this),
                self._dates(this, timed),
                self._ground(this),
            ):
                for cause, rule in found:
                    yield Breach(cause, this.row, rule)

    def _assignment(self, this: TimedWell) -> Found:
        well, crew, rig = this.well, this.crew, this.rig
        own_row = ("wells", well.row)
        if well.crew is not None and well.crew != crew.name:
            yield f"{well.name} must be drilled by {well.crew}, not by {crew.name}", own_row
        if well.rig is not None and well.rig != rig.name:
            yield f"{well.name} must be drilled with {well.rig}, not with {rig.name}", own_row
        if crew.rig is not None and crew.rig != rig.name:
            cause = (
                f"{crew.name} works only with {crew.rig}, but drills {well.name} with {rig.name}"
            )
            yield cause, ("crews", crew.row)
        owner = self._lookup.tied_crew.get(rig.name)
        if owner is not None and crew.rig != rig.name:
            cause = f"{rig.name} works only with {owner.name}, but {crew.name} uses it"
            yield f"{cause} for {well.name}", ("crews", owner.row)
        if not rig.can_drill(well):
            needs, has = figure(well.rig_class or 0), figure(rig.rig_class or 0)
            yield f"{well.name} needs class {needs}, but {rig.name} is class {has}", own_row

    def _crew(self, this: TimedWell) -> Found:
        crew, before = this.crew, this.crew_before
        if before and this.start < before.end - TOLERANCE:
            cause = f"crew {crew.name} is double-booked: {self._overlap(this, before)}"
            yield cause, ("wells", this.well.row)
        if this.start < crew.ready - TOLERANCE:
            cause = f"{self._early(this, crew.ready)} crew {crew.name} is ready"
            yield f"{cause} on {self._when(crew.ready)}", ("crews", crew.row)
        if crew.until is not None and this.end > crew.until + TOLERANCE:
            yield self._overrun(this, f"crew {crew.name}", crew.until), ("crews", crew.row)

    def _rig(self, this: TimedWell) -> Found:
        rig, before, move = this.rig, this.rig_before, this.move
        own_row = ("wells", this.well.row)
        if before and this.start < before.end - TOLERANCE:
            yield f"rig {rig.name} is double-booked: {self._overlap(this, before)}", own_row
        elif move and this.start < move.end - TOLERANCE:
            cause = (
                f"rig {rig.name} is {counted(move.end - this.start)} late for {this.well.name}, "
                f"which starts on {self._when(this.start)}: it is "
                f"{f'free from {before.well.name}' if before else 'ready'} "
                f"on {self._when(move.rig_free)}"
            )
            if move.start > move.rig_free:
                cause += f", a blackout holds it until {self._when(move.start, closing=True)}"
            if move.days:
                cause += f", and the move takes {counted(move.days)}"
            yield cause, own_row
        if rig.until is not None and this.end > rig.until + TOLERANCE:
            yield self._overrun(this, f"rig {rig.name}", rig.until), ("rigs", rig.row)

    def _dates(self, this: TimedWell, timed: dict[str, TimedWell]) -> Found:
        well = this.well
        own_row = ("wells", well.row)
        if well.earliest is not None and this.start < well.earliest - TOLERANCE:
            cause = f"{self._early(this, well.earliest)} its earliest date"
            yield f"{cause}, {self._when(well.earliest)}", own_row
        if well.start is not None and abs(this.start - well.start) > TOLERANCE:
            cause = f"{well.name} is pinned to {self._when(well.start)}"
            yield f"{cause}, but starts on {self._when(this.start)}", own_row
        if this.end > self._never + TOLERANCE:
            cause = f"{well.name} is put off for good: with {this.crew.name} and {this.rig.name}"
            yield f"{cause} it would end after the year 9999", own_row
        for name in well.after:
            if name in timed and this.start < timed[name].end - TOLERANCE:
                cause = f"{self._early(this, timed[name].end)} its predecessor {name} ends"
                yield f"{cause} on {self._when(timed[name].end)}", own_row

    def _ground(self, this: TimedWell) -> Found:
        well, before = this.well, this.site_before
        if before and this.start < before.end - TOLERANCE:
            cause = f"site {well.site} has room for one rig: {self._overlap(this, before)}"
            yield cause, ("wells", well.row)
        for blackout in self._lookup.blackouts.of_work(this.crew.name, this.rig.name, well.site):
            if blackout.overlaps(this.start, this.end):
                cause = (
                    f"{well.name} is drilled from {self._when(this.start)} to "
                    f"{self._when(this.end)}, but {blackout.subject} has a blackout from "
                    f"{self._when(blackout.begins)} to {self._when(blackout.ends, closing=True)}"
                )
                yield cause, ("blackouts", blackout.row)

    def _early(self, this: TimedWell, allowed: float) -> str:
        early = counted(allowed - this.start)
        return f"{this.well.name} starts on {self._when(this.start)}, {early} before"

    def _overlap(self, this: TimedWell, before: TimedWell) -> str:
        cause = f"{self._early(this, before.end)} {before.well.name} ends"
        return f"{cause} on {self._when(before.end)}"

    def _overrun(self, this: TimedWell, holder: str, until: float) -> str:
        return (
            f"{this.well.name} ends on {self._when(this.end)}, {counted(this.end - until)} after "
            f"the contract of {holder}, which runs to {self._when(until, closing=True)}"
        )

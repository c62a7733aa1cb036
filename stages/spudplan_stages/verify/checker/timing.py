"""What follows from a schedule's decisions: ends, moves, and what each activity comes after."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeVar

from spudplan_stages.model.tables import DRILL, TOLERANCE
from spudplan_stages.verify.checker.blackouts import Blackout, first_window
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.records import Well
from spudplan_stages.verify.checker.timed import Move, Timed, TimedStep, TimedWell
from spudplan_stages.verify.checker.waits import first_time_that_day, wait

Held = TypeVar("Held", TimedWell, TimedStep)


class TimedPlan:
    """Dates the activities, and holds them in order of start: `wells` by name, and `steps`."""

    def __init__(self, wells: Sequence[Timed], steps: Sequence[Timed], lookup: Lookup) -> None:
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
        everything = sorted([*wells, *steps], key=_turn)
        for this in everything:
            if isinstance(this, TimedWell):
                self._add_well(this)
            else:
                self._add_step(this)
        self.wells = dict(sorted(self.wells.items(), key=lambda item: item[1].start))
        self.steps.sort(key=lambda this: this.start)
        for this in everything:
            if steps:
                self._link(this)
            this.wait_days, this.wait_reason = wait(this, self.wells, lookup)

    def _add_well(self, this: TimedWell) -> None:
        lookup, well, crew, rig = self._lookup, this.well, this.crew, this.rig
        this.crew_before = self._by_crew.get(crew.name)
        this.site_before = self._by_site.get(well.site)
        this.rig_before = before = self._by_rig.get(rig.name)
        origin, free = (before.well.site, before.end) if before else (rig.site, rig.ready)
        if origin is not None:
            stops = lookup.blackouts.of_move(rig.name, origin, well.site)
            this.move = _move(this, origin, free, lookup.move_days(origin, well.site), stops)
        this.calendar = lookup.blackouts.of_drilling(crew.name, rig.name, well.site)
        self._date(this)
        self.wells[well.name] = this
        _hold(self._by_crew, crew.name, this)
        _hold(self._by_rig, rig.name, this)
        if lookup.oilfield.one_rig_per_site:
            _hold(self._by_site, well.site, this)
        if lookup.steps:
            self._drilling[well.site].append(Blackout(this.start, this.end, "well", well.name))

    def _add_step(self, this: TimedStep) -> None:
        lookup, activity, unit = self._lookup, this.activity, this.unit
        site, step = activity.site, activity.step
        if unit:
            this.unit_before = before = self._by_unit.get(unit.name)
            origin, free = (before.activity.site, before.end) if before else (unit.site, unit.ready)
            if origin is not None:
                stops = lookup.blackouts.of_move(unit.name, origin, site, "unit")
                days = lookup.unit_move_days(unit, origin, site)
                this.move = _move(this, origin, free, days, stops)
            this.calendar = lookup.blackouts.of_unit(unit.name, site)
        self._date(this)
        self.steps.append(this)
        if unit:
            _hold(self._by_unit, unit.name, this)
        for well in activity.wells:
            self._of_well[well.name][step.name] = this
        if step.clear_km is not None and this.days:
            span = Blackout(this.start, this.end, "step", activity.name, step.row)
            for near in lookup.sites_within(site, step.clear_km):
                self._cleared[near].append(span)

    def _date(self, this: Timed) -> None:
        if this.any_time:
            self._link(this)
            this.start = first_time_that_day(this, self.wells, self._lookup)
        end = this.actuals.end_day
        this.end = this.calendar.end(this.start, this.days) if end is None else end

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


def _turn(this: Timed) -> tuple[float, bool, int]:
    """What shares a date goes in the order of the steps and then of the rows, but what outlasts
    the date goes last. What takes no time goes before all that starts with it."""
    step = 0 if isinstance(this, TimedWell) else this.activity.step.index
    if this.any_time:
        return this.start + (1 - TOLERANCE) * (this.days >= 1), True, step
    return this.start - TOLERANCE * (not this.days), False, step


def _hold(holders: dict[str, Held], name: str, this: Held) -> None:
    if name not in holders or this.end >= holders[name].end:
        holders[name] = this


def _move(this: Timed, origin: str, free: float, days: float, stops: list[Blackout]) -> Move:
    """As soon as the blackouts allow, unless it is known to have gone otherwise."""
    _, set_off, took = this.actuals
    start = first_window(stops, free, days) if set_off is None else set_off
    return Move(origin, free, start, days if took is None else took)

"""Why a plan leaves an optional well out, and which required wells it would rather leave out."""

import math
from collections.abc import Iterator
from dataclasses import replace

from spudplan_stages.model.oilfield import Economics, Limits
from spudplan_stages.model.results import NOT_YOURS
from spudplan_stages.verify.checker import Checker, Judgement, TimedWell
from spudplan_stages.verify.checker.activities import Activity
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.money import discount_factor, paid_days
from spudplan_stages.verify.checker.records import Well
from spudplan_stages.verify.checker.wording import counted, listed
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises, or_never, soonest
from spudplan_stages.verify.conflicts.steps import attempt_step, lacks_unit, units_for
from spudplan_stages.verify.conflicts.timeline import Attempt, timeline_of


def losing_wells(checker: Checker, judgement: Judgement) -> list[str]:
    """A warning, if required wells cost more than they earn. An injector is not meant to earn."""
    lookup = checker.lookup
    if (economics := lookup.oilfield.economics) is None:
        return []
    gains = {
        this.name: _gain(this.well, this, this.onstream - this.well.testing_days, lookup, economics)
        for this in judgement.wells
        if not this.well.optional and lookup.worth(this.well, this.onstream)
    }
    losing = sorted((name for name, gain in gains.items() if gain < 0), key=gains.__getitem__)
    if not losing:
        return []
    losses = listed(f"{name} by {-gains[name]:,.0f}" for name in losing)
    return [
        f"Costs exceed earnings for {counted(len(losing), 'required well')}: {losses}. "
        "Check the units of rates, prices and costs, or mark such wells optional."
    ]


def _gain(
    well: Well, drilling: Attempt | TimedWell, done: float, lookup: Lookup, economics: Economics
) -> float:
    """A well's worth less what it costs by itself, with no move and no wait."""
    rig, onstream = drilling.rig, done + well.testing_days
    rigs = [rig] if rig and not rig.hired else lookup.rigs_suiting([well])
    rate = min((rig.day_rate or 0.0 for rig in rigs), default=0.0)
    rate += economics.crew_day * drilling.crew.wage
    steps = well.step_costs
    for name, own in well.steps.items():
        units = (unit for unit in lookup.units.values() if unit.kind == lookup.steps[name].needs)
        steps += own.days * min((unit.day_rate or 0.0 for unit in units), default=0.0)
    return (
        lookup.worth(well, onstream) * discount_factor(economics, onstream)
        - (well.capex or 0.0) * discount_factor(economics, drilling.start)
        - rate * paid_days(economics, drilling.start, drilling.end)
        - steps * discount_factor(economics, done)
    )


def left_out_reasons(
    checker: Checker, judgement: Judgement, limits: Limits, yours: bool = False
) -> dict[str, str]:
    """One of LEFT_OUT_REASONS for each well that a valid plan, perhaps `yours`, leaves out."""
    economics = checker.lookup.oilfield.economics
    if economics is None or not judgement.left_out:
        return {}
    reasons = _Reasons(Premises(checker, limits), judgement, economics, yours)
    return {name: reasons.of(checker.lookup.wells[name]) for name in judgement.left_out}


class _Reasons:
    """Tries the reasons in turn: first what holds in any plan, then what holds in this one."""

    def __init__(
        self, given: Premises, judgement: Judgement, economics: Economics, yours: bool
    ) -> None:
        self._if_it_pays = NOT_YOURS if yours else "not chosen"
        self._given, self._economics, self._out = given, economics, set(judgement.left_out)
        self._timeline = timeline_of(given, self._out)
        self._unspent = or_never(given.limits.capex) - judgement.indicators["capex"]
        self._crew_free = {this.crew.name: this.end for this in judgement.wells}
        self._rig_last = {this.rig.name: (this.well.site, this.end) for this in judgement.wells}
        self._unit_last = {s.unit.name: (s.activity.site, s.end) for s in judgement.steps if s.unit}

    def of(self, well: Well) -> str:
        given, timeline = self._given, self._timeline
        if math.isinf(given.shortest[well.index]) or lacks_unit(well, given):
            return "no rig suits it"
        if self._out.intersection(well.after):
            return "follows one left out"
        best, done = timeline.best.get(well.name), timeline.steps.done[well.name]
        if best is None or math.isinf(done) or not self._in_time(well, best, done - best.end):
            return "no time"
        affordable = well.outlay <= self._unspent
        gain_as_last = max(self._gains_as_last(well, best), default=None) if affordable else None
        if gain_as_last is not None:
            return self._if_it_pays if gain_as_last > 0 else "does not pay"
        if _gain(well, best, done, given.lookup, self._economics) <= 0:
            return "does not pay"
        return "no time" if affordable else "no budget"

    def _in_time(self, well: Well, attempt: Attempt, later_steps: float) -> bool:
        """A plan leaves a well out sooner than have it late."""
        deadline = min(or_never(well.due), self._given.finish - later_steps)
        late = max(attempt.start - or_never(well.latest), attempt.end - deadline)
        return max(late, attempt.miss(well)) <= MARGIN

    def _gains_as_last(self, well: Well, best: Attempt) -> Iterator[float]:
        """What it would add, for each crew and rig that could do it after all their other work."""
        lookup, economics = self._given.lookup, self._economics
        hire = lookup.oilfield.prices.hired_rig
        for crew, rig in self._given.pairs(well, hiring=hire is not None):
            crew_free = self._crew_free.get(crew.name, crew.ready)
            site, free, move = well.site, -math.inf, 0.0
            if rig:
                site, free = self._rig_last.get(rig.name, (rig.site or site, rig.ready))
                move = lookup.move_days(site, well.site)
            calendar = lookup.blackouts.of_drilling(crew.name, rig.name if rig else None, well.site)
            earliest = max(best.start, crew_free, free + move)
            start, end = soonest(calendar, earliest, lookup.days(well, crew))
            last = best._replace(crew=crew, rig=rig, start=start, end=end)
            done, waiting = self._steps_as_last(well, end)
            if done == math.inf or not self._in_time(well, last, done - end):
                continue
            waiting += economics.crew_day * crew.wage * paid_days(economics, crew_free, start)
            if rig:
                since = free if rig.name in self._rig_last or rig.on_hire else start - move
                waiting += (rig.day_rate or 0.0) * paid_days(economics, since, start)
            arriving = economics.move_day * move if rig else hire or 0.0
            extra = waiting + arriving * discount_factor(economics, start)
            yield _gain(well, last, done, lookup, economics) - extra

    def _steps_as_last(self, well: Well, day: float) -> tuple[float, float]:
        """When the steps after drilling end, perhaps never, and what their units cost meanwhile."""
        given, waiting = self._given, 0.0
        for step in (given.lookup.steps[name] for name in well.steps):
            if step.index <= 0:
                continue
            activity, release = Activity(step, [well]), day + step.lag
            ways = [(math.inf if step.needs else release + activity.days, 0.0)]
            for unit in units_for(activity, given):
                site, free = self._unit_last.get(unit.name, (unit.site, unit.ready))
                way = attempt_step(activity, replace(unit, site=site, ready=free), release, given)
                rate = (unit.day_rate or 0.0) * (unit.name in self._unit_last)
                if way.miss <= 0:
                    idle = paid_days(self._economics, free, way.end - activity.days)
                    ways.append((way.end, rate * idle))
            day, idle = min(ways)
            waiting += idle
            if day == math.inf:
                break
        return day, waiting

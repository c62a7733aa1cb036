"""Why a plan leaves an optional well out."""

import math
from dataclasses import replace

from spudplan_stages.model.oilfield import Limits
from spudplan_stages.verify.checker import Checker, Judgement
from spudplan_stages.verify.checker.activities import Activity
from spudplan_stages.verify.checker.money import discount_factor
from spudplan_stages.verify.checker.records import Unit, Well
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises, or_never, soonest
from spudplan_stages.verify.conflicts.steps import attempt_step, lacks_unit, units_for
from spudplan_stages.verify.conflicts.timeline import Attempt, timeline_of


def left_out_reasons(checker: Checker, judgement: Judgement, limits: Limits) -> dict[str, str]:
    """One of LEFT_OUT_REASONS for each well that a valid plan leaves out."""
    if not judgement.left_out:
        return {}
    reasons = _Reasons(Premises(checker, limits), judgement)
    return {name: reasons.of(checker.lookup.wells[name]) for name in judgement.left_out}


class _Reasons:
    """Tries the reasons in turn: first what holds in any plan, then what holds in this one."""

    def __init__(self, given: Premises, judgement: Judgement) -> None:
        self._given, self._out = given, set(judgement.left_out)
        self._timeline = timeline_of(given, self._out)
        self._unspent = or_never(given.limits.capex) - judgement.indicators["capex"]
        self._crew_free = {this.crew.name: this.end for this in judgement.wells}
        self._rig_last = {this.rig.name: (this.well.site, this.end) for this in judgement.wells}
        self._unit_last = {s.unit.name: (s.activity.site, s.end) for s in judgement.steps if s.unit}
        self._can_hire = given.lookup.oilfield.prices.hired_rig is not None

    def of(self, well: Well) -> str:
        given, timeline = self._given, self._timeline
        if math.isinf(given.shortest[well.index]) or lacks_unit(well, given):
            return "no rig suits it"
        if self._out.intersection(well.after):
            return "follows one left out"
        best, done = timeline.best.get(well.name), timeline.steps.done[well.name]
        if best is None or math.isinf(done) or not self._in_time(well, best, done - best.end):
            return "no time"
        if self._gain(well, best, done) <= 0:
            return "does not pay"
        if (well.capex or 0.0) + well.step_costs > self._unspent:
            return "no budget"
        # It would pay if it came first. If it could come last, then it doesn't pay there.
        return "does not pay" if self._fits_last(well, best) else "no time"

    def _in_time(self, well: Well, attempt: Attempt, later_steps: float) -> bool:
        """A plan leaves a well out sooner than have it late."""
        deadline = min(or_never(well.due), self._given.finish - later_steps)
        late = max(attempt.start - or_never(well.latest), attempt.end - deadline)
        return max(late, attempt.miss(well)) <= MARGIN

    def _gain(self, well: Well, attempt: Attempt, done: float) -> float:
        """Its worth less what it costs by itself, with no move and no wait."""
        lookup, onstream = self._given.lookup, done + well.testing_days
        economics = lookup.oilfield.economics
        assert economics is not None
        rigs = [attempt.rig] if attempt.rig else lookup.rigs_suiting([well])
        rate = min((rig.day_rate or 0.0 for rig in rigs), default=0.0)
        rate += economics.crew_day * attempt.crew.wage
        cost = (well.capex or 0.0) + well.step_costs + rate * attempt.days
        for name, own in well.steps.items():
            units = (u for u in lookup.units.values() if u.kind == lookup.steps[name].needs)
            cost += own.days * min((unit.day_rate or 0.0 for unit in units), default=0.0)
        worth = lookup.worth(well, onstream) * discount_factor(economics, onstream)
        return worth - cost * discount_factor(economics, attempt.start)

    def _fits_last(self, well: Well, best: Attempt) -> bool:
        """Whether the fleet could do it in time after all its other work."""
        given, lookup = self._given, self._given.lookup
        for crew, rig in given.pairs(well, self._can_hire):
            start = max(best.start, self._crew_free.get(crew.name, crew.ready))
            if rig:
                site, free = self._rig_last.get(rig.name, (rig.site or well.site, rig.ready))
                start = max(start, free + lookup.move_days(site, well.site))
            calendar = lookup.blackouts.of_drilling(crew.name, rig.name if rig else None, well.site)
            start, end = soonest(calendar, start, lookup.days(well, crew))
            last = best._replace(crew=crew, rig=rig, start=start, end=end)
            done = self._steps_done(well, end)
            if done < math.inf and self._in_time(well, last, done - end):
                return True
        return False

    def _steps_done(self, well: Well, day: float) -> float:
        """The end of the steps after drilling, if each comes last for its unit; or infinity."""
        steps = (self._given.lookup.steps[name] for name in well.steps)
        for step in (step for step in steps if step.index > 0):
            activity, release = Activity(step, [well]), day + step.lag
            if step.needs:
                units = units_for(activity, self._given)
                day = min(self._end_as_last(activity, unit, release) for unit in units)
            else:
                day = release + activity.days
            if day == math.inf:
                break
        return day

    def _end_as_last(self, activity: Activity, unit: Unit, release: float) -> float:
        site, free = self._unit_last.get(unit.name, (unit.site, unit.ready))
        attempt = attempt_step(activity, replace(unit, site=site, ready=free), release, self._given)
        return attempt.end if attempt.miss <= 0 else math.inf

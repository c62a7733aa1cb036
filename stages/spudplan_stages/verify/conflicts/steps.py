"""How early the steps other than drilling can be done, and what rules them out."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from spudplan_stages.errors import Problem
from spudplan_stages.model.tables import DRILL
from spudplan_stages.verify.checker.activities import Activity, activities_of
from spudplan_stages.verify.checker.blackouts import ALWAYS_OPEN, Blackout
from spudplan_stages.verify.checker.records import Unit, Well
from spudplan_stages.verify.checker.wording import counted, figure, listed
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises, or_never, soonest


class StepAttempt(NamedTuple):
    """An activity done as early as one unit, or none, can."""

    activity: Activity
    unit: Unit | None
    release: float
    """When its wells are ready for it."""
    end: float
    miss: float
    """By how many days it is past the end of the unit's contract, or of the calendar."""
    stop: Blackout | None
    """The blackout or pause that holds it up most."""


class StepTimeline:
    """Lower bounds on the steps' ends, if each activity has the units to itself."""

    def __init__(self, given: Premises) -> None:
        self._given = given
        self._activities = list(activities_of(given.wells, given.lookup).values())
        self.done: dict[str, float] = {}
        """By well, the end of its last step so far; infinite if it can't be done."""
        self.attempts: list[StepAttempt] = []
        """The best for each activity that every plan has."""

    def date_steps(self, after_drilling: bool) -> None:
        chosen = (a for a in self._activities if (a.step.index > 0) == after_drilling)
        for step, wells in sorted(chosen, key=lambda activity: activity.step.index):
            required = list(filter(self._given.is_required, wells))
            ends = {
                well.name: self._end(Activity(step, [*required, well]))
                for well in wells
                if not self._given.is_required(well)
            }
            if required:
                end = self._end(Activity(step, required), self.attempts)
                ends |= {well.name: end for well in required}
            self.done |= ends

    def _end(self, activity: Activity, log: list[StepAttempt] | None = None) -> float:
        step = activity.step
        days = [self.done[w.name] + step.lag for w in activity.wells if w.name in self.done]
        if (earliest := activity.earliest) is not None:
            days.append(earliest)
        release = max(days, default=-math.inf if step.needs else 0.0)
        units: list[Unit | None] = [*units_for(activity, self._given)] if step.needs else [None]
        if release == math.inf or not units:
            return math.inf
        best, work = None, activity.days
        for unit in units:
            attempt = attempt_step(activity, unit, release, self._given)
            if best is None or (max(0, attempt.miss), attempt.end) < (max(0, best.miss), best.end):
                best = attempt
            if best.miss <= 0 and best.end <= release + work + MARGIN:
                break
        assert best is not None
        if log is not None:
            log.append(best)
        return best.end if best.miss <= 0 else math.inf


def attempt_step(
    activity: Activity, unit: Unit | None, release: float, given: Premises
) -> StepAttempt:
    earliest, calendar, until = release, ALWAYS_OPEN, given.wording.never
    if unit:
        # By whichever way it comes, it makes one move at least.
        move = unit.base_days * (unit.site not in (None, activity.site))
        earliest, until = max(release, unit.ready + move), min(until, or_never(unit.until))
        calendar = given.lookup.blackouts.of_unit(unit.name, activity.site)
    _, end = soonest(calendar, earliest, activity.days)
    stop = calendar.longest_stop(earliest, end)
    return StepAttempt(activity, unit, release, end, end - until - MARGIN, stop)


def units_for(activity: Activity, given: Premises) -> list[Unit]:
    forced = activity.forced_units
    units = (unit for unit in given.lookup.units.values() if unit.kind == activity.step.needs)
    return [unit for unit in units if forced in ([], [unit.name])]


def lacks_unit(well: Well, given: Premises) -> bool:
    steps = (given.lookup.steps[name] for name in well.steps if name != DRILL)
    return any(step.needs and not units_for(Activity(step, [well]), given) for step in steps)


def missing_units(given: Premises) -> Iterator[Problem]:
    """Once for each step."""
    kinds, told = {unit.kind for unit in given.lookup.units.values()}, set()
    for activity in activities_of(filter(given.is_required, given.wells), given.lookup).values():
        step, forced = activity.step, activity.forced_units
        if not step.needs or step.name in told or units_for(activity, given):
            continue
        told.add(step.name)
        cause = f"The step {step.name} needs a unit, and there is no unit of kind {step.needs}"
        if step.needs in kinds:
            cause = f"{activity.name} is held to {listed(forced)}, but needs one unit of kind"
            cause += f" {step.needs}"
        yield given.wording.problem(cause, ("steps", step.row))


def over_budget(given: Premises) -> Iterator[Problem]:
    lookup, limit = given.lookup, given.limits.capex
    if limit is None or lookup.oilfield.economics is None:
        return
    wells = list(filter(given.is_required, given.wells))
    least = math.fsum(well.outlay for well in wells)
    least += math.fsum(well.step_costs for well in lookup.drilled.values())
    if least > limit + max(0.01, 1e-9 * limit):
        yield Problem(
            f"limits.capex is {limit:,.0f}, but the {counted(len(wells), 'required well')} and "
            f"their steps cost {least:,.0f}; raise the limit, or mark some wells optional"
        )


def steps_too_late(given: Premises, timeline: StepTimeline) -> Iterator[Problem]:
    """Those that miss a contract's end; and of those past limits.finish_day, only the last."""
    when = given.wording.when
    for attempt in timeline.attempts:
        if attempt.miss <= 0:
            continue
        unit = attempt.unit
        if unit and unit.until is not None and attempt.end > unit.until:
            deadline = f"the contract of unit {unit.name} runs to {when(unit.until, closing=True)}"
            deadline += given.wording.cite(("units", unit.row))
            if len(units_for(attempt.activity, given)) > 1:
                deadline += "; no other unit comes nearer"
            yield _too_late(given, attempt, deadline)
        else:
            yield _too_late(given, attempt, "the calendar ends with the year 9999")
    last = max(timeline.attempts, key=lambda attempt: attempt.end, default=None)
    if last and last.miss <= 0 and last.end > given.finish + MARGIN:
        yield _too_late(given, last, f"limits.finish_day is {when(given.finish, closing=True)}")


def _too_late(given: Premises, attempt: StepAttempt, deadline: str) -> Problem:
    activity, when = attempt.activity, given.wording.when
    before = list(activity.wells[0].steps)
    before = before[: before.index(activity.step.name)]
    cause = f"{activity.name} can't be finished in time: "
    if before:
        lag = f" and a lag of {counted(activity.step.lag)}" if activity.step.lag else ""
        cause += f"after {' → '.join(before)}{lag} it can't start before {when(attempt.release)}, "
    cause += f"it takes {counted(activity.days)}"
    if stop := attempt.stop:
        cause += f", it meets {stop.told(given.wording)}"
        cause += given.wording.cite(("blackouts", stop.row))
    if attempt.end < given.wording.never:
        cause += f", and it can't end before {when(attempt.end)}"
    return given.wording.problem(f"{cause}, but {deadline}", ("steps", activity.step.row))


def overloaded_units(given: Premises, timeline: StepTimeline) -> Iterator[Problem]:
    by_kind = defaultdict(list)
    for attempt in timeline.attempts:
        if attempt.unit:
            by_kind[attempt.unit.kind].append(attempt)
    for kind, attempts in by_kind.items():
        units = [unit for unit in given.lookup.units.values() if unit.kind == kind]
        first = min(attempt.release for attempt in attempts)
        work = math.fsum(attempt.activity.days for attempt in attempts)
        spans = (min(or_never(u.until), given.finish) - max(u.ready, first) for u in units)
        room = math.fsum(max(0.0, days) for days in spans)
        if work > room + MARGIN * (len(attempts) + len(units)):
            ending = [("units", unit.row) for unit in units if or_never(unit.until) < given.finish]
            contracts = "their contracts end" if len(units) > 1 else "its contract ends"
            end = contracts if len(ending) == len(units) else "limits.finish_day"
            yield Problem(
                f"The steps that need a unit of kind {kind} take at least {counted(work)} in all, "
                f"but {listed(unit.name for unit in units)} can give only {figure(room)} before "
                f"{end}{given.wording.cite(*ending[:3])}"
            )

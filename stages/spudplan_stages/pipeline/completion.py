"""Plans made for the drilling alone, completed and repaired to keep all of a campaign's rules."""

import math
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.dispatch import dispatch
from spudplan_stages.model.model import Model
from spudplan_stages.model.oilfield import Limits, Oilfield
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.pipeline.schedules import each_plan, plan_of, stacked
from spudplan_stages.pipeline.views import has_more_than_drilling, has_optional_wells
from spudplan_stages.verify.checker import Checker, Judgement, TimedStep, TimedWell
from spudplan_stages.verify.checker.records import Well


class Completer:
    """Adds steps, waits out pauses, changes rigs that don't suit, and leaves out optional wells.

    A valid plan is never altered. Nor is any where the plugins are shown all the rules.
    """

    def __init__(self, oilfield: Oilfield, limits: Limits, start: date) -> None:
        self._oilfield, self._limits, self._start = oilfield, limits, start
        self.needed = has_more_than_drilling(oilfield)
        self._has_options = has_optional_wells(oilfield)

    @cached_property
    def _model(self) -> Model:
        return Model(self._oilfield)

    @cached_property
    def _checker(self) -> Checker:
        return Checker(self._oilfield, self._start)

    def completed(self, plans: pa.Table, remark: str = "") -> pa.Table:
        """Each plan, repaired; a valid one beyond a limit is followed by one with fewer wells.

        The origin of a plan that is repaired gains the `remark`.
        """
        if not self.needed:
            return stacked(plans)
        return stacked(*(new for plan in each_plan(plans) for new in self._versions(plan, remark)))

    def from_scratch(self) -> pa.Table:
        """What the dispatcher makes of the campaign with no plan to start from."""
        return self.completed(self._dispatched(Schedule.open(self._model, "dispatcher")))

    def with_steps(self, judgement: Judgement, origin: str) -> pa.Table | None:
        """A schedule of drilling alone, with the other steps; None unless they are all it lacks."""
        plan = plan_of(judgement, origin)
        if not self._lacks_steps(plan):
            return None
        if len(self._checker.judge(plan).violations) < len(judgement.violations):
            return None  # Some of its rows made no sense, and are not in `plan`.
        steps = self._repaired(plan, "").filter(pc.field("step").is_valid())
        both = pa.concat_tables([plan, steps])
        return None if self._checker.judge(both).violations else both

    def _lacks_steps(self, plan: pa.Table) -> bool:
        return bool(self._oilfield.well_steps) and not plan["step"].drop_null()

    def _repaired(self, plan: pa.Table, remark: str) -> pa.Table:
        """Its dates stay as far as they can. It may still miss a pin or a contract's end."""
        for schedule in Schedule.read(self._model, plan):
            marked = schedule._replace(origin=schedule.origin + remark)
            return self._dispatched(marked, never_earlier=True)
        return plan

    def _versions(self, plan: pa.Table, remark: str) -> Iterator[pa.Table]:
        judgement = None if self._lacks_steps(plan) else self._checker.judge(plan)
        if judgement is None or judgement.violations:
            plan, judgement = self._repaired(plan, remark), None
        fewer = self._fitted(plan, judgement) if self._has_options else plan
        if judgement and fewer is not plan:
            yield plan
        yield fewer

    def _fitted(self, plan: pa.Table, judgement: Judgement | None) -> pa.Table:
        """Without the optional wells for which there is no budget or no time."""
        judgement = judgement or self._checker.judge(plan)
        origin = ", ".join([*filter(None, plan["origin"][:1].to_pylist()), "fewer wells"])
        while plan.num_rows and (surplus := self._late(judgement) or self._over_budget(judgement)):
            (schedule,) = Schedule.read(self._model, plan)
            schedule.start[[well.index for well in surplus]] = np.inf
            plan = self._dispatched(schedule._replace(origin=origin))
            judgement = self._checker.judge(plan)
        return plan

    def _dispatched(self, schedule: Schedule, never_earlier: bool = False) -> pa.Table:
        dated = dispatch(self._model, schedule, never_earlier=never_earlier)
        return Schedule.table(self._model, [dated] if dated else [])

    def _over_budget(self, judgement: Judgement) -> list[Well]:
        budget = math.inf if self._limits.capex is None else self._limits.capex
        outlays = {this: this.well.outlay for this in judgement.wells}
        return self._least_valuable(outlays, judgement.indicators["capex"] - budget)

    def _late(self, judgement: Judgement) -> list[Well]:
        """Enough wells to leave out for the activity that is furthest past its end to make it."""
        everything: list[TimedWell | TimedStep] = [*judgement.wells, *judgement.steps]
        overruns = {this: this.end - self._last_day(this) for this in everything}
        worst = max(overruns, key=overruns.__getitem__)
        if overruns[worst] <= TOLERANCE:
            return []
        for wells in (_leading_to(worst), judgement.wells):
            # Half at a time, as their moves and waits go with them.
            days = {this: this.days for this in wells}
            if found := self._least_valuable(days, max(overruns[worst] / 2, 2 * TOLERANCE)):
                return found
        return []

    def _last_day(self, this: TimedWell | TimedStep) -> float:
        held = (this.crew, this.rig) if isinstance(this, TimedWell) else (this.unit,)
        ends = (self._limits.finish_day, *(one.until for one in held if one))
        return min((day for day in ends if day is not None), default=math.inf)

    def _least_valuable(self, uses: dict[TimedWell, float], excess: float) -> list[Well]:
        """Optional wells that free `excess`: those first that earn the least for what they use."""

        def return_on_use(this: TimedWell) -> float:
            worth = self._checker.lookup.worth(this.well, this.onstream)
            return (worth - this.well.outlay) / uses[this]

        options: Iterable[TimedWell] = (this for this in uses if this.well.optional and uses[this])
        found = []
        for this in sorted(options, key=return_on_use):
            if excess <= TOLERANCE:
                break
            found.append(this)
            excess -= uses[this]
        # The last may free so much that a smaller one, which pays, can stay after all.
        for this in found[-2::-1]:
            if return_on_use(this) > 0 and excess + uses[this] <= TOLERANCE:
                found.remove(this)
                excess += uses[this]
        return [this.well for this in found]


def _leading_to(last: TimedWell | TimedStep) -> list[TimedWell]:
    """Its crew's wells, back to the last that waited for a date: none before that is to blame."""
    wells, this = [], last if isinstance(last, TimedWell) else None
    while this:
        wells.append(this)
        this = None if this.wait_reason in ("permit", "pinned") else this.crew_before
    return wells

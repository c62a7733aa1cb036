"""The best plan for one goal, with as few hired rigs as the goal needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from spudplan_plugins.field import Plan
from spudplan_plugins.refiners.dispatch import dispatch_plan, timetable_plan
from spudplan_plugins.refiners.goal import Found, Goal, Score, score_of
from spudplan_plugins.refiners.pace import Pace
from spudplan_plugins.refiners.pairing import PAIRED, paired_problem
from spudplan_plugins.refiners.problem import Problem
from spudplan_plugins.refiners.run import Run

HOT, WARM, MILD = 0.9, 0.55, 0.25
"""Heats at which a plan melts, is reshaped, and is only touched up."""
_COLD = 0.16
_MENDING = (0.002, 0.005, 0.01, 0.02, 0.04, 0.08, 0.15)
"""Shares of the work at an effort of 1."""
_MOST_MENDING = 1.5e10
_ROUNDS = ((1.0, 1.0), (0.6, 0.3), (3.0, 10.0), (1.0, 3.0), (30.0, 1.0), (0.5, 10.0))
"""Factors on the heat and on the penalties. Every second round goes back to the best plan."""


@dataclass(frozen=True)
class Searcher:
    problem: Problem
    pace: Pace
    most_hires: int

    def improve(
        self, goal: Goal, plans: Sequence[Plan], work: float, heat: float, name: str
    ) -> Found:
        """Anneal from the best of `plans`. The result is no worse than that one."""
        run = Run(self.problem, goal, self.pace, name)
        best = run.load_best(plans)
        # A small campaign gains little from a longer round, so it gets more of them.
        enough = (3e5 if self.problem.free_crews else 3e4) * self.problem.wells**2
        rounds = int(np.clip(work / (enough * min(1.0, self.problem.wells / 50)), 1, 36))
        for number in range(rounds):
            if number % 2:
                run.load(run.best("").plan)
            warmth, run.state.strictness = _ROUNDS[number % len(_ROUNDS)]
            run.cool(work / rounds, heat * warmth, min(_COLD, heat * warmth / 3))
        found = run.best(best.plan.origin)
        if found.score == best.score and run.is_amiss() and not best.score.faults:
            # The rules are so tight that the search never found its way back to them.
            run.load(found.plan)
            run.state.strictness = 1000.0
            run.cool(work / 3, WARM, _COLD)
            found = run.best(best.plan.origin)
        return found

    def improve_pairs(self, goal: Goal, work: float) -> Found | None:
        """Anneal with every crew tied to a rig, then untied and not so hot that it all melts."""
        pairs = paired_problem(self.problem)
        if pairs is None:
            return None
        start = dispatch_plan(pairs)._replace(origin=PAIRED)
        tied = replace(self, problem=pairs).improve(Goal(), [start], 0.35 * work, 2 * HOT, "tied")
        return self.improve(goal, [tied.plan], 0.65 * work, WARM, "untied")

    def mend(self, goal: Goal, found: Found, name: str) -> Found:
        """Whatever the effort, try ever harder for a valid plan, and briefly for a timely one."""
        full = min(self.pace.full_lane, _MOST_MENDING)
        # Limits may well be out of reach, and the fleet too small: the last resort is with hires.
        last_resort = goal == Goal(hires=self.most_hires)
        for attempt, share in enumerate(_MENDING + (0.3, 0.5, 0.5) * last_resort):
            amiss = found.score.faults or (found.score.late_days and share <= 0.02)
            if not amiss or self.pace.should_stop():
                break
            # The second try is so hot that little but the rules counts; it often starts afresh.
            afresh = found.plan if attempt % 3 == 2 else timetable_plan(self.problem)
            starts = [(found.plan, HOT * (1, 3, 8)[attempt % 3]), (afresh, 25 * HOT)]
            tries = [
                partial(self._reheat, goal, plan, share * full, heat, f"{name} {attempt}")
                for plan, heat in starts
            ]
            found = min(found, *self.pace.side_by_side(tries), key=score_of)
        return found

    def _reheat(self, goal: Goal, plan: Plan, work: float, heat: float, name: str) -> Found:
        run = Run(self.problem, goal, self.pace, name)
        run.load(plan)
        run.cool(work, heat, heat if heat > 3 * HOT else MILD)
        return run.best(plan.origin)

    def with_hires(self, goal: Goal, hires: int, plans: Sequence[Plan], work: float) -> Found:
        plans = [self._busiest_hires(plan, hires) for plan in plans]
        return self.improve(replace(goal, hires=hires), plans, work, WARM, f"{hires} hires")

    def fewest_hires(
        self, goal: Goal, plans: Sequence[Plan], least: int, enough: Score, work: float
    ) -> Found:
        """Hire `least` rigs, then more in growing steps until faults and late days are down to
        those of `enough`, then halve the last step."""
        found: list[Found] = []
        low, high, stride = least - 1, self.most_hires + 1, 1
        while low + 1 < high and len(found) < 7 and not (found and self.pace.should_stop()):
            succeeded = high <= self.most_hires
            hires = (low + high) // 2 if succeeded else min(low + stride, self.most_hires)
            starts = [*plans, *(one.plan for one in found)]
            found.append(self.with_hires(goal, hires, starts, work * 0.75 ** len(found)))
            if found[-1].score[:2] <= enough[:2]:
                high = min(hires, self.hires_of(found[-1].plan))
            else:
                low, stride = hires, stride * 2 if len(found) > 1 else 1
        return min(found, key=score_of)

    def hires_of(self, plan: Plan) -> int:
        return len(np.unique(plan.rig[plan.rig >= self.problem.field.fleet]))

    def _busiest_hires(self, plan: Plan, hires: int) -> Plan:
        """The plan with its hires renumbered so that those beyond `hires` have the fewest wells."""
        fleet = self.problem.field.fleet
        if plan.rig.max() < fleet + hires:
            return plan
        hired = plan.rig >= fleet
        by_wells = np.argsort(-np.bincount(plan.rig[hired] - fleet), kind="stable")
        rig = plan.rig.copy()
        rig[hired] = fleet + np.argsort(by_wells)[rig[hired] - fleet]
        return plan._replace(rig=rig)

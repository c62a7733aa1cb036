"""The best plan for one goal, with as few hired rigs as the goal needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spudplan_plugins.field import Plan
from spudplan_plugins.refiners.goal import Found, Goal, Score, score_of
from spudplan_plugins.refiners.pace import Pace
from spudplan_plugins.refiners.problem import Problem
from spudplan_plugins.refiners.run import Run

HOT, WARM, MILD, COLD = 2.0, 0.7, 0.25, 0.02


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
        # A small campaign is frozen long before the work is used up, so it starts over instead.
        tries = int(np.clip(work / (3e4 * self.problem.wells**2), 1, 40))
        for attempt in range(tries):
            run.state.strictness = (1.0, 0.3, 10.0)[attempt % 3]
            run.cool(work / tries, heat * (1, 2, 4, 1)[attempt % 4], COLD)
        return run.best(best.plan.origin)

    def mend(self, goal: Goal, found: Found, name: str) -> Found:
        """Try harder and harder for a valid plan, however low the effort."""
        full = self.pace.full_lane
        for attempt, share in enumerate((0.002, 0.005, 0.01, 0.02, 0.04, 0.08, 0.15)):
            if not found.score.faults or self.pace.should_stop():
                break
            run = Run(self.problem, goal, self.pace, f"{name} {attempt}")
            run.load(found.plan)
            run.state.strictness = 0.5 if attempt % 2 else 3.0
            run.cool(share * max(full, self.pace.lane), 2 * HOT, MILD)
            found = run.best(found.plan.origin)
        return found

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
        while low + 1 < high and len(found) < 7:
            succeeded = high <= self.most_hires
            hires = (low + high) // 2 if succeeded else min(low + stride, self.most_hires)
            starts = [*plans, *(one.plan for one in found)]
            found.append(self.with_hires(goal, hires, starts, work * 0.8 ** len(found)))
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

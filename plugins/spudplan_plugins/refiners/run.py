"""One run of the search: a goal, a starting plan and a budget."""

import heapq
from collections.abc import Sequence
from hashlib import blake2b

import numpy as np

from spudplan_plugins.field import Days, Indices, Plan
from spudplan_plugins.refiners.annealing import anneal
from spudplan_plugins.refiners.goal import Found, Goal, Score, score_of
from spudplan_plugins.refiners.loading import append_wells
from spudplan_plugins.refiners.pace import Pace
from spudplan_plugins.refiners.problem import Problem
from spudplan_plugins.refiners.state import NEVER

SLICE = 30_000_000
"""Work between looks at the clock."""


class Run:
    def __init__(self, problem: Problem, goal: Goal, pace: Pace, name: str) -> None:
        """Runs of different names draw different random numbers."""
        self.problem, self.pace = problem, pace
        self.state = problem.state(goal)
        self.state.random = (
            int.from_bytes(blake2b(f"{pace.job.seed} {name}".encode()).digest()[:7]) | 1
        )

    def load(self, plan: Plan) -> Found:
        """Take up the plan's queues and routes, completed and as early as the rules allow."""
        s, field = self.state, self.problem.field
        links = s.links.reshape(3, 3, s.nodes)
        links[:, :2], links[:, 2] = s.last, -1
        heads = (s.wells, s.first_rig, s.first_site, s.last)
        for owners, first, stop in zip(links[:, 2], heads, heads[1:], strict=False):
            owners[first:stop] = np.arange(stop - first)
        s.times[:] = s.grudge[:] = s.penalty[:] = 0
        s.release[:] = -NEVER
        s.start[s.wells :] = s.end[s.wells :] = -NEVER
        s.start[s.last] = s.end[s.last] = NEVER
        s.end[s.wells : s.first_rig] = field.crews.ready
        s.end[s.first_rig : s.first_rig + s.fleet] = field.rigs.ready
        s.order[:] = in_order(self.problem, plan.start)
        append_wells(s, plan.crew, plan.rig, np.arange(s.nodes))
        s.idle = s.kept_idle = 0.0
        s.best_score[:] = np.inf
        s.first_heat = s.last_heat = s.strictness = 1.0
        s.work = s.budget = 0
        anneal(s, 0)
        return self.best(plan.origin)

    def load_best(self, plans: Sequence[Plan]) -> Found:
        if len(plans) == 1 or self.pace.should_stop():
            return self.load(plans[0])
        return self.load(min(map(self.load, plans), key=score_of).plan)

    def cool(self, work: float, first_heat: float, last_heat: float) -> None:
        """Heats are in units of the problem's usual step."""
        s, step = self.state, self.problem.usual_step
        s.work, s.budget = 0, int(work)
        s.first_heat, s.last_heat = first_heat * step, last_heat * step
        while s.work < s.budget and not self.pace.should_stop():
            before, s.tried = s.work, 0
            anneal(s, min(s.budget, s.work + SLICE))
            self.pace.count(s.work - before, s.tried)
        anneal(s, 0)

    def is_amiss(self) -> bool:
        """Whether the plan at hand has a fault or a late well."""
        return bool(self.state.troubled)

    def best(self, origin: str) -> Found:
        s = self.state
        faults, late, hires, cost = s.best_score.tolist()
        plan = Plan(s.best_crew.copy(), s.best_rig.copy(), s.best_start[: s.wells].copy(), origin)
        return Found(Score(round(faults, 7), round(late, 6), int(hires), cost), plan)


def in_order(problem: Problem, days: Days) -> Indices:
    """The wells by `days`, but each after those that it waits for. A cycle's wells are absent."""
    wells = problem.field.wells
    if (days[wells.after] < days[problem.waiting]).all():
        return np.argsort(days, kind="stable")
    open_count = np.diff(wells.after_first).tolist()
    followers: list[list[int]] = [[] for _ in days]
    for earlier, later in zip(wells.after.tolist(), problem.waiting.tolist(), strict=True):
        followers[earlier].append(later)
    ready = sorted((days[well], well) for well, count in enumerate(open_count) if not count)
    order = []
    while ready:
        order.append(heapq.heappop(ready)[1])
        for later in followers[order[-1]]:
            open_count[later] -= 1
            if not open_count[later]:
                heapq.heappush(ready, (days[later], later))
    return np.array(order)

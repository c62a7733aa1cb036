"""What the search minimises beyond the model's cost, and the best plan that it has seen."""

from copy import copy

import numpy as np

from spudplan_plugins.search.goal import Goal, Score, Solution
from spudplan_plugins.search.instance import Instance
from spudplan_stages import Schedule
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.record import Flags, Floats, Integers
from spudplan_stages.model.timing import NEVER, Timetable

HAIR = 1e-7
"""Days within which a rule counts as kept: well inside the checker's tolerance."""
FAULT_WEIGHT = 4.0
"""A day of fault weighs as much as this many days late."""
EVENNESS = 0.5
"""The share of the finish day's price that an order puts on the mean last day, to break ties."""


class Objective(Timetable):
    """A timetable with a goal."""

    day_price: float
    idle_limit: float
    capex_limit: float
    hire_limit: int
    unwanted: Flags
    """By resource: whether it is a hired rig that the search tries to do without."""
    hires_rank_first: int
    hurry_from: float
    hurry_price: float
    must_work: Flags
    """By node: whether it is the head of a crew that may not be left without a well."""
    change_price: float
    adopted_crew: Integers
    adopted_rig: Integers
    adopted_prev: Integers
    best_score: Floats
    best_crew: Integers
    best_rig: Integers
    best_start: Floats

    def __init__(self, instance: Instance, goal: Goal, start: Schedule) -> None:
        model, resources = instance.model, instance.model.resources
        uses = np.bincount(start.rig[start.rig >= resources.first_hire] - resources.first_hire)
        offered = max(len(uses), max(1, goal.hires) * resources.hire_kinds)
        super().__init__(model, min(offered, goal.most_hires * resources.hire_kinds))
        uses = np.pad(uses, (0, offered))[: self.rigs_end - resources.first_hire]
        self.unwanted = np.zeros(self.rigs_end, bool)
        self.unwanted[resources.first_hire + np.argsort(-uses, kind="stable")[goal.hires :]] = True
        self.day_price, self.slack = instance.day_price, goal.slack
        self.hire_limit = goal.most_hires
        self.idle_limit, self.capex_limit = min(goal.idle_days, NEVER), goal.capex
        self.hires_rank_first = model.oilfield.prices.hired_rig is None
        self.hurry_from = goal.hurry_from
        self.hurry_price = 20 * self.day_price / instance.usual_days
        self.value = copy(model.value)
        # A price would keep a hire from its first well, before it can show what it is good for.
        self.value.hire_price = np.zeros(resources.count)
        self.value.move_price = model.value.move_price.copy()
        self.value.move_price[resources.first_rig :] += goal.move_surcharge
        self.until[:] = self.until.clip(max=goal.finish_day)
        if goal.crew_finish is not None:
            self.until[: resources.crews] = self.until[: resources.crews].clip(max=goal.crew_finish)
        self.must_work = np.zeros(self.nodes, bool)
        if goal.must_work is not None:
            self.must_work[self.heads + goal.must_work] = True
        self.change_price = model.value.change_price if instance.adopted else 0.0
        self.adopted_crew, self.adopted_rig, self.adopted_prev = instance.adopted_places
        self.best_score, self.best_start = np.full(4, np.inf), np.zeros(self.heads)
        self.best_crew, self.best_rig = np.zeros((2, self.heads), np.int64)

    def best(self, origin: str) -> Solution:
        faults, late, hires, cost = self.best_score.tolist()
        decisions = self.best_crew.copy(), self.best_rig.copy(), self.best_start.copy()
        score = Score(round(faults, 7), round(late, 6), int(hires), cost)
        return Solution(score, Schedule(*decisions, origin))

    @subroutine
    def fault_of(self, activity: int, crew: int, rig: int, start: float, end: float) -> float:
        """The overrun, and a day extra for any at all, or slivers would be too cheap to mend."""
        over = self.overrun(activity, crew, rig, start, end)
        return over + 1.0 if over > HAIR else 0.0

    @subroutine
    def trouble(self, activity: int, crew: int, rig: int, start: float, end: float) -> float:
        """Its fault, and a day more on an unwanted rig."""
        return float(self.fault_of(activity, crew, rig, start, end) + self.unwanted[rig])

    @subroutine
    def change_cost(self, activity: int, crew: int, rig: int, previous: int) -> float:
        """The price of a change, if that place isn't the one that the adopted plan gives it."""
        if self.change_price == 0:
            return 0.0
        if self.adopted_prev[activity] < 0:
            activities = self.model.activities
            added = activity < activities.drillings and activities.optional[activity]
            return self.change_price * added
        same = crew == self.adopted_crew[activity] and rig == self.adopted_rig[activity]
        if same and previous == self.adopted_prev[activity]:
            return 0.0
        tasks = self.model.activities.task_first
        return float(self.change_price * (tasks[activity + 1] - tasks[activity]))

    @subroutine
    def dropping_cost(self, activity: int) -> float:
        """The price of a change, if it is the drilling of a well that the adopted plan has."""
        dropped = activity < self.model.activities.drillings and self.adopted_prev[activity] >= 0
        return self.change_price * dropped

    @subroutine
    def hurry_cost(self, end: float) -> float:
        overrun = max(0.0, end - self.hurry_from)
        return self.hurry_price * overrun * overrun

    @subroutine
    def idle_before(self, activity: int) -> float:
        """The days since its crew's last well that weren't work."""
        if activity >= self.model.activities.drillings:
            return 0.0
        work = self.days[activity * self.crews + self.crew[activity]]
        return float(self.end[activity] - self.end[self.crew_prev[activity]] - work)

    @subroutine
    def keep_if_best(self, faults: float) -> float:
        """Score the plan, with these `faults` that its dates don't show; return its finish."""
        late = hires = cost = idle = capex = finish = 0.0
        for node in range(self.heads, self.heads + self.crews):
            faults += self.must_work[node]
        for activity in range(self.heads):
            start, end = self.start[activity], self.end[activity]
            if end == -NEVER:
                cost += self.dropping_cost(activity)
                continue
            crew, rig, previous = self.crew[activity], self.rig[activity], self.crew_prev[activity]
            faults += self.fault_of(activity, crew, rig, start, end)
            faults -= self.must_work[previous]
            late += self.late_days(activity, start, end)
            if self.rig_prev[activity] >= self.heads + self.model.resources.first_hire:
                hires += 1
                cost += self.model.value.hire_price[rig] * self.value.discount(start)
            cost += self.cost(activity) + (0.0 if self.value.finish_price else self.hurry_cost(end))
            cost += self.change_cost(activity, crew, rig, previous)
            idle, capex = idle + self.idle_before(activity), capex + self.outlay[activity]
            finish = max(finish, end)
        faults += max(0.0, hires - self.hire_limit)
        faults += idle - self.idle_limit if idle > self.idle_limit + HAIR else 0.0
        faults += 2 - self.capex_limit / capex if capex > self.capex_limit + HAIR else 0.0
        cost += self.value.finish_price * finish
        self._keep(faults, late, hires * self.hires_rank_first, cost)
        return finish

    @subroutine
    def _keep(self, faults: float, late: float, hires: float, cost: float) -> None:
        best = self.best_score
        if abs(faults - best[0]) > HAIR:
            better = faults < best[0]
        elif abs(late - best[1]) > HAIR:
            better = late < best[1]
        else:
            better = hires < best[2] or (hires == best[2] and cost < best[3])
        if better:
            best[0], best[1], best[2], best[3] = faults, late, hires, cost
            for activity in range(self.heads):
                done = self.end[activity] > -NEVER
                self.best_crew[activity] = self.crew[activity] if done else -1
                self.best_rig[activity] = self.rig[activity] if done else -1
                self.best_start[activity] = self.start[activity] if done else np.inf

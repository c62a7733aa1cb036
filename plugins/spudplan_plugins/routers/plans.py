"""What routed plans are worth, so that only those that a planner could want are passed on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spudplan_stages import TOLERANCE, Schedule
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.record import Flags, Floats, Record
from spudplan_stages.model.timing import NEVER, Timetable


class Scores(NamedTuple):
    """A plan's indicators, turned so that less is better."""

    hired_rigs: float
    move_days: float
    minus_slack: float
    late_days: float
    cost: float
    deferral: float
    idle_days: float
    finish_day: float
    plan_days: float
    labour_days: float


@dataclass(frozen=True, eq=False)
class Plan:
    """A schedule with its figures. The arrays are as in `Timetable` and `Tally`."""

    schedule: Schedule
    breaks: Flags
    scores: Scores
    rank: tuple[float, float, float]
    end: Floats
    move: Floats
    slack: Floats
    ready: Floats
    delay_cost: Floats

    @property
    def valid(self) -> bool:
        return not self.breaks.any()


class Tally(Record):
    """The figures of a booked timetable."""

    timetable: Timetable
    cost: float
    deferral: float
    late_days: float
    breaks: Flags
    """By activity: whether it misses its pin or outlasts a contract."""
    slack: Floats
    """By well: how long its rig stands before it; infinite unless that came from another site."""
    ready: Floats
    """When it could start but for its rig."""
    delay_cost: Floats
    """The value that it loses by ending a day later."""

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.breaks = timetable, np.zeros(timetable.heads, bool)
        self.slack, self.ready, self.delay_cost = np.zeros((3, timetable.heads))

    @subroutine
    def add_up(self) -> None:
        timetable, value = self.timetable, self.timetable.value
        self.cost = self.deferral = self.late_days = 0.0
        for one in range(timetable.heads):
            crew, rig, node = timetable.crew[one], timetable.rig[one], timetable.rig_prev[one]
            start, end, move = timetable.start[one], timetable.end[one], timetable.move[one]
            self.slack[one] = np.inf
            if end == -NEVER:
                continue
            self.breaks[one] = timetable.overrun(one, crew, rig, start, end) > TOLERANCE
            self.cost += timetable.cost(one)
            self.deferral += timetable.end_cost(one, end)
            self.late_days += timetable.late_days(one, start, end)
            if one >= timetable.model.activities.drillings:
                continue
            self.ready[one] = max(timetable.release(one), timetable.end[timetable.crew_prev[one]])
            self.delay_cost[one] = value.of_well(one, end) - value.of_well(one, end + 1)
            if timetable.site[node] >= 0 and timetable.site[node] != timetable.site[one]:
                arrival = timetable.arrival(rig, node, one, timetable.end[node], move)
                self.slack[one] = start - arrival

    def plan(self) -> Plan:
        timetable, model = self.timetable, self.timetable.model
        schedule, resources, count = timetable.schedule(), model.resources, timetable.heads
        wells = np.flatnonzero(np.isfinite(schedule.start[: model.activities.drillings]))
        crew, end = schedule.crew[wells], timetable.end[:count].copy()
        load = np.bincount(crew, model.days_table[wells, crew], minlength=resources.crews)
        finish = end.max()
        scores = Scores(
            hired_rigs=(timetable.rig_last[resources.first_hire :] < count).sum(),
            move_days=timetable.move[wells].sum(),
            minus_slack=-self.slack.min(),
            late_days=self.late_days,
            cost=self.cost + model.value.finish_price * finish,
            deferral=self.deferral,
            idle_days=(schedule.start[wells] - timetable.end[timetable.crew_prev[wells]]).sum(),
            finish_day=finish,
            plan_days=load.max(),
            labour_days=load @ model.oilfield.crews["wage"].to_numpy() / len(load),
        )
        unpriced = scores.hired_rigs * (model.oilfield.prices.hired_rig is None)
        rank = round(scores.late_days, 6), unpriced, scores.cost
        by_well = end, timetable.move[:count].copy(), self.slack, self.ready, self.delay_cost
        return Plan(schedule, self.breaks, scores, rank, *by_well)


def undominated(plans: Sequence[Plan]) -> list[Plan]:
    """Those that no other matches on every score; of equals, the first."""
    table = np.array([plan.scores for plan in plans])
    alive = np.ones(len(plans), bool)
    for index in reversed(range(len(plans))):
        alive[index] = False
        alive[index] = not (alive & (table <= table[index] + TOLERANCE).all(axis=1)).any()
    return [plan for plan, kept in zip(plans, alive, strict=True) if kept]


def shortlist(plans: Sequence[Plan], most: int) -> list[Plan]:
    """The best at each thing, with and without waits, and then the best by rank up to `most`."""
    ranked = sorted(plans, key=lambda plan: plan.rank)
    continuous = [plan for plan in ranked if plan.scores.idle_days <= TOLERANCE]
    wanted = {*ranked[:1], *continuous[:1]}
    for group in filter(None, (ranked, continuous)):
        wanted |= {group[best] for best in np.array([p.scores for p in group]).argmin(axis=0)}
    wanted.update([plan for plan in ranked if plan not in wanted][: max(0, most - len(wanted))])
    return [plan for plan in plans if plan in wanted]

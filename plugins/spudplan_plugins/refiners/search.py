"""The default refiner: annealing over crews, orders and rigs at once."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from spudplan_plugins.field import Field, Indices, Plan, plans_table, read_field
from spudplan_plugins.refiners.bound import lower_bound
from spudplan_plugins.refiners.cheapest import first_choices
from spudplan_plugins.refiners.goal import Found, Goal, score_of
from spudplan_plugins.refiners.pace import Pace
from spudplan_plugins.refiners.pairing import PAIRED
from spudplan_plugins.refiners.problem import Problem
from spudplan_plugins.refiners.run import in_order
from spudplan_plugins.refiners.searcher import HOT, WARM, Searcher
from spudplan_plugins.refiners.spread import Spread
from spudplan_plugins.refiners.starts import starting_plans
from spudplan_stages import SCHEDULES, Limits, Options, RefineInput, index_of, plugin

_SECOND_RUN_WELLS = 300
"""With more wells, a short run for cost has no chance against the long one."""


@plugin(contract=1)
def search(inputs: RefineInput, options: Options) -> pa.Table:
    """Search crews, order and rigs together, for the cheapest plan and for real alternatives."""
    field = read_field(inputs.oilfield)
    if not field.days.size or not np.isfinite(field.days.min(axis=1)).all():
        return SCHEDULES.table({})
    problem = Problem(field, inputs.adopted)
    if len(in_order(problem, problem.least_days)) < problem.wells:
        return SCHEDULES.table({})
    pace = Pace(inputs.job, _open_wells(field))
    searcher = Searcher(problem, pace, _most_hires(problem, inputs.limits))
    plans = starting_plans(searcher, inputs.plans)

    goal = _within(inputs.limits)
    first = first_choices(searcher, goal, plans)
    if first and first[0].score.faults and goal != Goal():
        # The limits are out of reach. Valid plans outside them show the planner by how much.
        goal = Goal()
        first = first_choices(searcher, goal, [first[0].plan, *plans])
    if not first or (first[0].score.faults and inputs.plans.num_rows and pace.should_stop()):
        return SCHEDULES.table({})
    if first[0].score.faults:
        return plans_table(field, [first[0].plan._replace(origin="the least broken plan found")])
    return plans_table(field, _finish(searcher, goal, first, plans, inputs))


def _finish(
    searcher: Searcher, goal: Goal, first: list[Found], plans: list[Plan], inputs: RefineInput
) -> list[Plan]:
    """The long run for cost, and beside it the alternatives and the bound."""
    aims = _aims(searcher, goal, first, plans, _quickest(searcher.problem.field, inputs.quickest))
    tasks: list[Callable[[], Any]] = [task for _, task in aims]
    tasks.append(partial(lower_bound, searcher.problem, first[0], searcher.pace))
    *results, least = searcher.pace.side_by_side(tasks)

    chosen: dict[str, Found] = {}
    for (aim, _), found in zip(aims, results, strict=True):
        if found and not found.score.faults:
            chosen[aim] = min(chosen.get(aim, found), found, key=score_of)
    cheapest = chosen.setdefault("cost", first[0]).score
    proved = cheapest[:3] == (0, 0, 0) and math.isclose(least, cheapest.cost, rel_tol=1e-9)
    # The sums are rounded, and the bound must not end up a hair above the optimum.
    inputs.job.bound(least - 1e-12 * abs(least), proved)
    inputs.job.note(f"tried {searcher.pace.tried:,} changes")
    return _distinct([_labelled(found.plan, aim) for aim, found in chosen.items()])


def _aims(
    searcher: Searcher, on_fleet: Goal, first: list[Found], plans: list[Plan], quickest: Indices
) -> list[tuple[str, Callable[[], Found | None]]]:
    """The first of these keeps one thread busy, and the rest another."""
    problem, lane, best = searcher.problem, searcher.pace.lane, first[0]
    goal = replace(on_fleet, hires=max(0, int(best.plan.rig.max()) + 1 - problem.field.fleet))

    def cheapen(goal: Goal, found: Found, share: float, heat: float) -> Found:
        heat = heat / 3 if problem.replanning else heat
        paired = found.plan.origin == PAIRED and heat == HOT
        cheaper = searcher.improve_pairs(goal, share * lane) if paired else None
        cheaper = cheaper or searcher.improve(goal, [found.plan], share * lane, heat, f"at {heat}")
        return min(cheaper, found, key=score_of)

    aims: list[tuple[str, Callable[[], Found | None]]] = []
    aims.append(("cost", partial(cheapen, goal, best, 0.9, HOT)))
    spare = 0.3 if problem.free_crews else 0.5
    if len(first) > 1:
        aims.append(("cost on the present fleet", partial(cheapen, on_fleet, first[1], spare, HOT)))
    elif problem.wells <= _SECOND_RUN_WELLS:
        aims.append(("cost", partial(cheapen, goal, best, spare, WARM)))
    share = 0.08 if len(aims) > 1 else 0.12
    spread = Spread(searcher, goal, [best.plan, *plans], quickest, share * lane)
    return [
        *aims,
        ("continuous work", spread.continuous),
        ("an early finish", spread.earliest_finish),
        ("few move days", spread.fewest_moves),
        ("slack", spread.most_slack),
    ]


def _open_wells(field: Field) -> float:
    """How many wells leave something to decide. One with a pinned start counts as a part."""
    wells, allowed = field.wells, np.isfinite(field.days)
    rig_open = (wells.rig < 0) & allowed[:, field.crews.rig < 0].any(axis=1)
    choice = rig_open | (allowed.sum(axis=1) > 1)
    return float(np.where(np.isinf(wells.latest), 1.0, 0.4 * choice).sum())


def _most_hires(problem: Problem, limits: Limits) -> int:
    useful = min(problem.wells, 2 * problem.free_crews + 6) if problem.free_crews else 0
    return useful if limits.hired_rigs is None else min(useful, limits.hired_rigs)


def _within(limits: Limits) -> Goal:
    return Goal(
        slack=limits.min_slack_days or 0.0,
        idle_days=math.inf if limits.idle_days is None else limits.idle_days,
        finish_day=math.inf if limits.finish_day is None else limits.finish_day,
    )


def _quickest(field: Field, quickest: pa.Table) -> Indices:
    crew = np.full(len(field.days), -1)
    well = index_of(quickest["well"], field.oilfield.wells["well"])
    crew[well] = index_of(quickest["crew"], field.oilfield.crews["crew"])
    return crew


def _labelled(plan: Plan, aim: str) -> Plan:
    source = "a staged plan" if plan.origin.startswith("staged") else plan.origin or "a given plan"
    return plan._replace(origin=f"refined for {aim} from {source}")


def _distinct(plans: list[Plan]) -> list[Plan]:
    seen: dict[bytes, Plan] = {}
    for plan in plans:
        seen.setdefault(plan.crew.tobytes() + plan.rig.tobytes() + plan.start.tobytes(), plan)
    return list(seen.values())

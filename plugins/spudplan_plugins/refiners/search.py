"""The default refiner: annealing over crews, order, rigs and all other steps at once."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from spudplan_plugins.bounds import Bounds, lower_bounds
from spudplan_plugins.refiners.alternatives import Alternatives
from spudplan_plugins.search.first_plans import first_plans
from spudplan_plugins.search.goal import Goal, Solution, best_of
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.mending import with_fewer_hires
from spudplan_plugins.search.pairing import PAIRED
from spudplan_plugins.search.run import HOT, WARM
from spudplan_plugins.search.searcher import Searcher
from spudplan_plugins.search.starts import completed, richest_first
from spudplan_plugins.threads import Steps, while_in_time
from spudplan_stages import Job, Limits, Options, RefineInput, Schedule, index_of, plugin
from spudplan_stages.model.record import Integers

Task = tuple[str, Steps[Solution | None]]
"""What a plan is refined for, and the search for it."""

_BEST = "cost"
_ON_FLEET = "cost on the present fleet"
_MOST_RUNS, _UNSHARED_RUNS = 12, 4
_FOR_COST = 0.65
"""The share of the work."""
_WARMTHS = (HOT, WARM, HOT, 4 * HOT, 4 * HOT)
_REHEATS = (0.15 * HOT, 0.4 * HOT, 0.15 * HOT)
_REHEATED = 4
"""How many of the best runs' plans are searched again."""


@plugin(contract=1, plans_steps=True)
def search(inputs: RefineInput, options: Options) -> pa.Table:
    """Search crews, order, rigs and steps together, for the best plan and for real alternatives."""
    model, job = inputs.model, inputs.job
    if not model.activities.count or model.activities.links.has_cycle:
        return Schedule.table(model, [])
    adopted = Schedule.read(model, max(inputs.adopted_steps, inputs.adopted, key=len))
    searcher = Searcher(Instance(model, next(iter(adopted), None)), job)
    given = Schedule.read(model, max(inputs.step_plans, inputs.plans, key=len))
    goal = _within(inputs.limits, searcher.instance)
    starts = _starts(searcher, given)
    first = first_plans(searcher, goal, starts)
    if first and first[0].score.faults and goal != (unlimited := Goal(most_hires=goal.most_hires)):
        # The limits are out of reach. Valid plans outside them show the planner by how much.
        goal = unlimited
        first = first_plans(searcher, goal, [first[0].schedule, *starts])
    if not first or (first[0].score.faults and given and job.should_stop()):
        return Schedule.table(model, [])
    if first[0].score.faults:
        return Schedule.table(
            model, [first[0].schedule._replace(origin="the least broken plan found")]
        )
    return Schedule.table(model, _refined(searcher, goal, first, starts, _quickest(inputs)))


def _refined(
    searcher: Searcher,
    limits: Goal,
    first: list[Solution],
    starts: list[Schedule],
    quickest: Integers,
) -> list[Schedule]:
    """The long runs for cost, and beside them the alternatives and the bounds."""
    model, best, hires = searcher.instance.model, first[0], searcher.hires_of(first[0])
    goal = replace(limits, hires=hires, most_hires=hires)
    # Where the work is enough for many runs, half of it is kept for the best of their plans.
    reheats = len(first) == 1 and _FOR_COST * searcher.work >= _MOST_RUNS * searcher.enough
    work = _FOR_COST * searcher.work / (1 + reheats)
    aims = _for_cost(searcher, goal, first, work)
    others = Alternatives(searcher, goal, [best.schedule, *starts], 0.04 * searcher.work)
    aims += [
        ("continuous work", others.continuous(quickest, limits.most_hires)),
        ("an early finish", others.earliest_finish()),
        ("few move days", others.fewest_moves()),
        ("slack", others.most_slack()),
    ]
    tasks: list[Steps[Any]] = [task for _, task in aims]
    if not model.value.money:
        bounds = lower_bounds(model, best.schedule, best.score.cost, 0.08 * searcher.work)
        tasks.append(while_in_time(bounds, searcher.job))
    searcher.shares = (0.1, 0.7 if reheats else 1.0)
    results, valid = searcher.together(tasks), defaultdict[str, list[Solution]](list)
    for (aim, _), found in zip(aims, results, strict=False):
        if found and not found.score.faults:
            valid[aim].append(found)
    chosen = {aim: best_of(*found) for aim, found in valid.items()}
    if reheats:
        chosen[_BEST] = _reheated(searcher, goal, valid[_BEST], work)
    if not model.value.money and results[-1]:
        _report(results[-1], chosen[_BEST], searcher.job)
    searcher.job.note(f"tried {sum(searcher.tried):,} changes")
    return _distinct(
        [_labelled(one.schedule, aim, model.value.money) for aim, one in chosen.items()]
    )


def _for_cost(searcher: Searcher, goal: Goal, first: list[Solution], work: float) -> list[Task]:
    """One long run, or as many even ones as the campaign is small enough to gain from."""
    if len(first) > 1 and not first[1].score.faults:
        long, short = 0.7 * work, 0.3 * work
        on_fleet = _cheapen(searcher, replace(goal, hires=0, most_hires=0), first[1], short, 0)
        return [(_BEST, _cheapen(searcher, goal, first[0], long, 0)), (_ON_FLEET, on_fleet)]
    runs = int(min(_MOST_RUNS, work / searcher.enough))
    # Threads can share a run only on the queues of a campaign without steps.
    unshared = searcher.instance.has_steps or searcher.methods[0].is_mainly_order
    runs = max(runs, _UNSHARED_RUNS if unshared else 1)
    return [(_BEST, _cheapen(searcher, goal, first[0], work / runs, n)) for n in range(runs)]


def _reheated(searcher: Searcher, goal: Goal, found: list[Solution], work: float) -> Solution:
    """Anneal the best few plans again, too gently to melt them."""

    def reheat(one: Solution, number: int) -> Steps[Solution]:
        warmth, name = _REHEATS[number % len(_REHEATS)], f"again {number}"
        again = yield from searcher.improve(goal, [one.schedule], work / _MOST_RUNS, warmth, name)
        return best_of(one, again and (yield from searcher.postponed(goal, again)))

    best = sorted({one.score: one for one in found}.values(), key=lambda one: one.score)[:_REHEATED]
    searcher.shares = (0.7, 1.0)
    return best_of(*searcher.together([reheat(best[n % len(best)], n) for n in range(_MOST_RUNS)]))


def _cheapen(
    searcher: Searcher, goal: Goal, found: Solution, work: float, number: int
) -> Steps[Solution]:
    """Runs of different numbers differ in warmth, and the later ones in method too."""
    warmth, name, cheaper = _WARMTHS[number % len(_WARMTHS)], str(number), None
    if found.score.hires:
        # Fewer hires outrank any cost, so half of the work is another try to do without them.
        work /= 2
        found = yield from with_fewer_hires(searcher, replace(goal, hires=0), found, work, name)
        goal = replace(goal, hires=found.score.hires, most_hires=found.score.hires)
    if found.schedule.origin == PAIRED and warmth >= HOT:
        cheaper = yield from searcher.improve_in_pairs(goal, work, name)
    if cheaper is None:
        method = number if number >= _MOST_RUNS // 2 else 0
        cheaper = yield from searcher.improve(goal, [found.schedule], work, warmth, name, method)
    return (yield from searcher.postponed(goal, best_of(cheaper, found)))


def _starts(searcher: Searcher, given: list[Schedule]) -> list[Schedule]:
    """The best two of the given plans and the dispatch rule's; then those that end soonest and
    that hire fewest."""
    instance = searcher.instance
    starts = [*(completed(instance, one) for one in given), richest_first(instance)]
    runs = [None if searcher.job.should_stop() else searcher.start(Goal(), [one]) for one in starts]
    scored = [(run.best.score, n) for n, run in enumerate(runs) if run]
    if len(scored) < len(starts):
        return starts
    finishes = [
        (one.start[np.isfinite(one.start)].max(initial=0), n) for n, one in enumerate(starts)
    ]
    hiring = [
        (len(hires), n) for n, one in enumerate(starts) if len(hires := one.hires(instance.model))
    ]
    kept = sorted(scored)[:2], sorted(finishes)[:1], sorted(hiring)[:3]
    return [starts[number] for number in dict.fromkeys(n for some in kept for _, n in some)]


def _within(limits: Limits, instance: Instance) -> Goal:
    def bound(limit: float | None) -> float:
        return math.inf if limit is None else limit

    return Goal(
        most_hires=int(min(instance.useful_hires, bound(limits.hired_rigs))),
        slack=limits.min_slack_days or 0.0,
        idle_days=bound(limits.idle_days),
        finish_day=bound(limits.finish_day),
        capex=bound(limits.capex if instance.model.value.money else None),
    )


def _quickest(inputs: RefineInput) -> Integers:
    oilfield, quickest = inputs.model.oilfield, inputs.quickest
    row = index_of(oilfield.wells["well"], quickest["well"])
    return np.append(index_of(quickest["crew"], oilfield.crews["crew"]), -1)[row]


def _report(bounds: Bounds, best: Solution, job: Job) -> None:
    proved = best.score[:3] == (0, 0, 0) and math.isclose(
        bounds.any_fleet, best.score.cost, rel_tol=1e-9
    )
    # The sums are rounded, and a bound must not end up a hair above the optimum.
    job.bound(bounds.any_fleet - 1e-12 * abs(bounds.any_fleet), proved)
    job.fleet_bound(bounds.present_fleet - 1e-12 * abs(bounds.present_fleet))


def _labelled(schedule: Schedule, aim: str, money: int) -> Schedule:
    origin = schedule.origin
    source = "a staged plan" if origin.startswith("staged") else origin or "a given plan"
    return schedule._replace(
        origin=f"refined for {aim.replace(_BEST, 'npv') if money else aim} from {source}"
    )


def _distinct(schedules: list[Schedule]) -> list[Schedule]:
    seen: dict[bytes, Schedule] = {}
    for one in schedules:
        seen.setdefault(one.crew.tobytes() + one.rig.tobytes() + one.start.tobytes(), one)
    return list(seen.values())

"""The few plans that are worth starting from."""

import numpy as np
import pyarrow as pa

from spudplan_plugins.field import Plan, read_plans
from spudplan_plugins.refiners.dispatch import dispatch_plan
from spudplan_plugins.refiners.goal import Goal
from spudplan_plugins.refiners.run import Run
from spudplan_plugins.refiners.searcher import Searcher


def starting_plans(searcher: Searcher, given: pa.Table) -> list[Plan]:
    """The best of the given plans and the dispatch rule's; then those that end soonest and that
    hire fewest. A well that a plan lacks gets a day, and is left to the dispatch rule."""
    problem = searcher.problem
    dispatched = dispatch_plan(problem)
    plans = [
        plan._replace(start=np.where(np.isfinite(plan.start), plan.start, dispatched.start))
        for plan in read_plans(problem.field, given)
    ]
    plans.append(dispatched)
    if not problem.can_drill(Goal()) or searcher.pace.should_stop():
        return plans
    run = Run(problem, Goal(), searcher.pace, "")
    plans.sort(key=lambda plan: run.load(plan).score)

    def finish(number: int) -> float:
        plan = plans[number]
        return float((plan.start + problem.field.days[np.arange(problem.wells), plan.crew]).max())

    numbers = range(len(plans))
    hiring = sorted((hires, n) for n in numbers if (hires := searcher.hires_of(plans[n])))
    kept = {*numbers[:2], min(numbers, key=finish), *(number for _, number in hiring[:3])}
    return [plans[number] for number in sorted(kept)]

"""What both routers begin and end with: dispatching the orders, and choosing what to pass on."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from spudplan_plugins.routers.plans import Plan, shortlist, undominated
from spudplan_plugins.routers.routing import Routing
from spudplan_plugins.routers.searching import repaired
from spudplan_plugins.threads import Steps, finish, take_turns
from spudplan_stages import TOLERANCE, Model, RouteInput, Schedule, index_of

_ALWAYS_TRIED = 3
_WELLS_FOR_THREADS = 500
_MOST_ROWS = 4_000
"""Every row that is passed on gets checked, which takes longer than finding it."""


def affordable(wells_in_all: float, inputs: RouteInput, least: int = 1) -> int:
    """How often something can be done when, at effort 1, it may cover that many wells in all."""
    wells = max(1, inputs.model.activities.drillings)
    return max(least, int(inputs.job.effort * wells_in_all / wells))


def in_turns(tasks: Sequence[Steps[None]], inputs: RouteInput, shares: tuple[float, float]) -> None:
    """With few wells the kernels are so brief that threads would only wait for each other."""
    few = inputs.model.activities.drillings < _WELLS_FOR_THREADS
    take_turns(tasks, replace(inputs.job, threads=1) if few else inputs.job, shares)


def dispatched(inputs: RouteInput, share: float) -> list[Routing]:
    """A routing for each order. Even with no time at all, the first few are tried.

    If none has a valid plan, or none on the present fleet where crews may wait, the search tries.
    """
    model, links = inputs.model, inputs.model.activities.links
    if sum(map(len, links.levels)) < len(links.before):
        return []  # Some wells wait for each other.
    routings = [Routing(model, order) for order in _read_orders(model, inputs.orders)]
    tasks = [routing.dispatch(inputs.waiting) for routing in routings]
    in_turns(tasks, inputs, (0, share))
    for task, routing in zip(tasks[:_ALWAYS_TRIED], routings, strict=False):
        finish(task)
        if routing.front:
            break
    plans = [plan for routing in routings for plan in routing.valid_plans()]
    if routings and all(inputs.waiting and plan.scores.hired_rigs for plan in plans):
        tried = [one for r in routings[:_ALWAYS_TRIED] for one in (r.waiting, r.dated) if one]
        routings[0].repaired = repaired(model, [one.schedule for one in tried], inputs.job)
    return routings


def passed_on(inputs: RouteInput, routings: list[Routing]) -> pa.Table:
    """The paper's baseline, dominated or not, and then the best of the other plans."""
    source = {plan: routing for routing in routings for plan in routing.front}
    source |= {plan: routing for routing in routings for plan in routing.valid_plans()}
    worthy = undominated(list(source))
    most = affordable(_MOST_ROWS, inputs, _MOST_ROWS // max(1, inputs.model.activities.drillings))
    kept = shortlist(worthy, most)
    if len(kept) < len(worthy):
        inputs.job.note(f"passed on the best {len(kept)} of {len(worthy)} plans")
    plans = dict.fromkeys([*_baseline(routings[0].front if routings else []), *kept])
    schedules = [plan.schedule._replace(origin=_origin(plan, source[plan])) for plan in plans]
    return Schedule.table(inputs.model, schedules)


def _read_orders(model: Model, orders: pa.Table) -> list[Schedule]:
    """By their numbers. A well's place in its queue stands for its start."""
    well = index_of(orders["well"], model.oilfield.wells["well"])
    crew = index_of(orders["crew"], model.oilfield.crews["crew"])
    numbers, order = np.unique(orders["order"].to_numpy(), return_inverse=True)
    crews, rigs = np.full((2, len(numbers), model.activities.count), -1)
    starts = np.full(crews.shape, np.inf)
    crews[order, well], starts[order, well] = crew, orders["position"].to_numpy()
    return list(map(Schedule, crews, rigs, starts))


def _baseline(front: list[Plan]) -> list[Plan]:
    """The fewest hires, then the fewest move days, then the most slack."""
    for score in range(3):
        least = min((plan.scores[score] for plan in front), default=0)
        front = [plan for plan in front if plan.scores[score] <= least + TOLERANCE]
    return front[:1]


def _origin(plan: Plan, routing: Routing) -> str:
    if not routing.keeps_queues(plan):
        return "staged, queues repaired"
    return "staged, crews wait" if plan.scores.idle_days > TOLERANCE else "staged, continuous"

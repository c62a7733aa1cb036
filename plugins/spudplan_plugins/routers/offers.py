"""What both routers begin and end with: dispatching the orders, and choosing what to pass on."""

import math

import pyarrow as pa

from spudplan_plugins.field import Field, plans_table
from spudplan_plugins.routers.queues import read_orders
from spudplan_plugins.routers.routing import Routing
from spudplan_plugins.routers.scores import shortlist, undominated
from spudplan_plugins.routers.timetable import Timetabler
from spudplan_plugins.threads import finish, take_turns
from spudplan_stages import TOLERANCE, Job, RouteInput

_REPAIRED = 8_000
"""Wells, summed over the orders that get more than one try at keeping the rules."""
_REPAIR_TRIES = 24
_RESHUFFLED = 40_000
"""Wells, summed over the tries of the last resort, which is no use with fewer than 20."""
_ALWAYS_TRIED = 3
_MOST_ROWS = 4_000
"""Every row that is passed on gets checked, which takes longer than finding it."""


def affordable(wells_in_all: float, field: Field, job: Job, least: int = 1) -> int:
    """How often something can be done when, at effort 1, it may cover that many wells in all."""
    return max(least, int(job.effort * wells_in_all / max(1, len(field.wells.site))))


def dispatched(field: Field, inputs: RouteInput, share: float) -> list[Routing]:
    """A routing for each order. Even with no time at all, the first few are tried."""
    job, timetabler = inputs.job, Timetabler(field)
    orders = read_orders(field, inputs.orders)
    routings = [Routing(timetabler, order, n, job) for n, order in enumerate(orders, 1)]
    repaired = affordable(_REPAIRED, field, job, least=_ALWAYS_TRIED)
    tasks = [
        routing.dispatch(inputs.waiting, _REPAIR_TRIES if place < repaired else 1)
        for place, routing in enumerate(routings)
    ]
    take_turns(tasks, job, (0, share))
    for task, routing in zip(tasks[:_ALWAYS_TRIED], routings, strict=False):
        finish(task)
        if routing.unhindered:
            break
    if routings and len(field.wells.site) <= _RESHUFFLED // 20:
        _last_resort(field, routings, inputs)
    return routings


def _last_resort(field: Field, routings: list[Routing], inputs: RouteInput) -> None:
    tries = min(affordable(_RESHUFFLED, field, inputs.job), math.ceil(400 * inputs.job.effort))
    if not any(routing.unhindered for routing in routings):
        finish(routings[0].reshuffle(True, tries), inputs.job)
    found = [offer for r in routings for offer in (r.unhindered, r.waiting) if offer]
    if inputs.waiting and found and all(offer.scores.hired_rigs for offer in found):
        finish(routings[0].reshuffle(False, tries), inputs.job)


def offers_table(field: Field, routings: list[Routing], job: Job) -> pa.Table:
    fronts = [routing.with_hires() for routing in routings]
    offers = [offer for front in fronts for offer in front]
    offers += [routing.waiting for routing in routings if routing.waiting]
    if not offers:
        return plans_table(field, [])
    worthy = undominated(offers)
    kept = shortlist(
        worthy, affordable(_MOST_ROWS, field, job, _MOST_ROWS // len(field.wells.site))
    )
    if len(kept) < len(worthy):
        job.note(f"passed on the best {len(kept)} of {len(worthy)} plans")
    # The paper's baseline comes first, dominated or not.
    first = fronts[0]
    for name in ("hired_rigs", "move_days", "tightness"):
        least = min((getattr(offer.scores, name) for offer in first), default=0)
        first = [offer for offer in first if getattr(offer.scores, name) <= least + TOLERANCE]
    plans = {id(offer): offer.plan for offer in (*first[:1], *kept)}
    return plans_table(field, list(plans.values()))

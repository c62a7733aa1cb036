"""The exact router."""

import math

import pyarrow as pa

from spudplan_plugins.field import read_field
from spudplan_plugins.routers.offers import affordable, dispatched, offers_table, repair_tries
from spudplan_plugins.routers.routing import Routing
from spudplan_plugins.routers.turns import take_turns
from spudplan_stages import Options, RouteInput, plugin


@plugin(contract=1)
def matching(inputs: RouteInput, options: Options) -> pa.Table:
    """Finds the fewest hires, and the front of move days against slack, by min-cost matching."""
    field, job = read_field(inputs.oilfield), inputs.job
    routings = dispatched(field, inputs, share=0.2)
    if not routings:
        return offers_table(field, routings, job)
    whole = len(field.wells.site) <= 1000 * job.effort
    matched = _promising(routings)[: affordable(12_000, field, job, least=2)]
    tasks = [routing.match(whole, math.inf) for routing in matched]
    if inputs.waiting:
        waiting = sorted(routings, key=lambda r: r.waiting.rank if r.waiting else (math.inf,))
        tasks += [
            r.shorten_waits(repair_tries(field, job))
            for r in waiting[: affordable(400, field, job)]
        ]
    take_turns(tasks, job, (0.2, 1))
    return offers_table(field, routings, job)


def _promising(routings: list[Routing]) -> list[Routing]:
    return routings[:1] + sorted(
        (r for r in routings[1:] if r.unhindered), key=lambda r: r.unhindered.rank
    )

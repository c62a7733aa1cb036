"""The exact router. Its budgets are in wells, summed over all the times that a thing is done."""

import math

import pyarrow as pa

from spudplan_plugins.field import read_field
from spudplan_plugins.routers.offers import affordable, dispatched, offers_table
from spudplan_plugins.routers.routing import Routing
from spudplan_plugins.threads import take_turns
from spudplan_stages import Job, Options, RouteInput, plugin

_MATCHED = 36_000
_FAVOURED = 600
"""Favoured orders get a search where rigs differ, a fuller front, and shorter waits."""
_MOST_FAVOURED = 8
_STEPS = 3_000
_FAVOURED_STEPS = 60_000


@plugin(contract=1)
def matching(inputs: RouteInput, options: Options) -> pa.Table:
    """Finds the fewest hires, and the front of move days against slack, by min-cost matching."""
    field, job = read_field(inputs.oilfield), inputs.job
    routings = dispatched(field, inputs, share=0.2)
    favoured = min(affordable(_FAVOURED, field, job), math.ceil(_MOST_FAVOURED * job.effort))
    promising = _most_promising_first(routings)
    matched = promising[: affordable(_MATCHED, field, job, least=2)]
    tasks = [
        routing.match(affordable(_FAVOURED_STEPS, field, job), may_search=True)
        if place <= favoured
        else routing.match(affordable(_STEPS, field, job), may_search=False)
        for place, routing in enumerate(matched)
    ]
    if inputs.waiting:
        by_waits = sorted(promising, key=lambda r: r.waiting.rank if r.waiting else (math.inf,))
        tasks[1:1] = [routing.shorten_waits() for routing in by_waits[:favoured]]
    take_turns(tasks, job, (0.2, 1))
    _say_how(promising, job)
    return offers_table(field, routings, job)


def _most_promising_first(routings: list[Routing]) -> list[Routing]:
    """Of those that have dates: the first, the best by rank, the quickest, the rest by rank."""
    dated = {routing: routing.unhindered for routing in routings if routing.unhindered}
    ranked = sorted(dated, key=lambda routing: dated[routing].rank)
    quickest = sorted(ranked, key=lambda routing: round(dated[routing].scores.plan_days, 6))
    return list(dict.fromkeys([*list(dated)[:1], *ranked[:1], *quickest[:1], *ranked]))


def _say_how(routings: list[Routing], job: Job) -> None:
    assigners = [r.assigner for r in routings if r.assigner and r.assigner.solved]
    if any(assigner.inexact for assigner in assigners):
        job.note("best found: some rules are about particular rigs")
    elif any(len(assigner.visits) for assigner in assigners):
        job.note("fewest hires and move days proved")
    if len(assigners) < len(routings):
        job.note(f"matched the {len(assigners)} most promising of {len(routings)} orders")
    if any(assigner.thinned for assigner in assigners):
        job.note("front thinned")

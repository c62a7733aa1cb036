"""The exact router. Its budgets are in wells, summed over all the times that a thing is done."""

import math

import pyarrow as pa

from spudplan_plugins.routers.routing import Routing
from spudplan_plugins.routers.stage import affordable, dispatched, in_turns, passed_on
from spudplan_stages import Job, Options, RouteInput, plugin

_MATCHED = 36_000
_FAVOURED = 600
"""Favoured orders get a fuller front, and shorter waits."""
_MOST_FAVOURED = 8
_SEARCHED = 200
_STEPS = 3_000
_FAVOURED_STEPS = 60_000


@plugin(contract=1)
def matching(inputs: RouteInput, options: Options) -> pa.Table:
    """Finds the fewest hires, and the front of move days against slack, by min-cost matching."""
    routings, job = dispatched(inputs, share=0.2), inputs.job
    favoured = min(affordable(_FAVOURED, inputs), math.ceil(_MOST_FAVOURED * job.effort))
    promising = _most_promising_first([r for r in routings if r.has_a_choice_of_rigs()])
    tasks = [
        routing.match(affordable(_FAVOURED_STEPS if place <= favoured else _STEPS, inputs))
        for place, routing in enumerate(promising[: affordable(_MATCHED, inputs, least=2)])
    ]
    waits = {r: (not r.waiting.valid, r.waiting.rank) for r in promising if r.waiting}
    tasks[1:1] = [r.shorten_waits() for r in sorted(waits, key=waits.__getitem__)[:favoured]]
    in_turns(tasks, inputs, (0.2, 1))
    if promising and promising[0].mended and affordable(_SEARCHED, inputs, least=0):
        promising[0].search_rigs(job)
    _say_how(promising, job)
    return passed_on(inputs, routings)


def _most_promising_first(routings: list[Routing]) -> list[Routing]:
    """Of those that have plans: the first, the best by rank, the quickest, the rest by rank."""
    plans = {routing: routing.front[0] for routing in routings if routing.front}
    ranked = sorted(plans, key=lambda routing: plans[routing].rank)
    quickest = sorted(ranked, key=lambda routing: round(plans[routing].scores.plan_days, 6))
    return list(dict.fromkeys([*list(plans)[:1], *ranked[:1], *quickest[:1], *ranked]))


def _say_how(routings: list[Routing], job: Job) -> None:
    matched = [routing for routing in routings if routing.matched]
    if any(routing.inexact for routing in matched):
        job.note("best found: some rules are about particular rigs")
    elif matched:
        job.note("fewest hires and move days proved")
    if len(matched) < len(routings):
        job.note(f"matched the {len(matched)} most promising of {len(routings)} orders")
    if any(routing.thinned for routing in matched):
        job.note("front thinned")

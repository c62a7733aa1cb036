"""Annealing for fixed dates when rigs differ: two rigs swap their wells of a stretch of time.

Rules may be broken on the way, at a penalty. Only assignments that break none are kept.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spudplan_plugins.field import Blackouts, Days, Indices, Moves
from spudplan_plugins.field.lean import inner_kernel, lean_kernel
from spudplan_plugins.routers.records import Records, layout, records
from spudplan_plugins.routers.travel import trip
from spudplan_plugins.routers.visits import Visits
from spudplan_plugins.threads import Steps
from spudplan_stages import TOLERANCE

_STOP = layout("site rig follows broken best_rig", "start free cost")
"""A visit, or after those a rig's starting place. `follows` is the rig's next visit."""
_TERMS = layout("visits broken", "least_slack penalty per_day_short temperature cost best_cost")
_LEVELS = 16
_TRIES_PER_VISIT = 800
_MOST_TRIES = 1_000_000
_TRIES_PER_CALL = 40_000


class _Routes(NamedTuple):
    """The assignment as it stands, and what its legs are priced by."""

    stops: Records
    terms: Records
    suits: NDArray[np.bool_]
    moves: Moves
    blackouts: Blackouts


def tries_for(visits: Visits, effort: float) -> int:
    return math.ceil(effort * min(_TRIES_PER_VISIT * len(visits), _MOST_TRIES))


def anneal(
    visits: Visits,
    rig: Indices,
    hires: int,
    least_slack: float,
    tries: int,
    random: np.random.Generator,
    any_will_do: bool = False,
) -> Steps[Indices | None]:
    """From `rig`, valid or not, the fewest move days found with up to `hires` hired rigs."""
    field, count = visits.field, len(visits)
    usable = np.concatenate([visits.rigs, field.fleet + np.arange(hires)])
    stops = records(
        _STOP,
        count + field.fleet + hires,
        site=np.concatenate([visits.site, field.rigs.site, np.full(hires, -1)]),
        free=np.concatenate([visits.end, field.rigs.ready, np.zeros(hires)]),
    )
    stops["start"][:count], stops["rig"][:count] = visits.start, rig
    typical_move = visits.typical_move(rig)
    terms = records(
        _TERMS,
        1,
        visits=count,
        least_slack=least_slack,
        penalty=4 * typical_move,
        per_day_short=4 * typical_move / (typical_move + np.median(visits.end - visits.start) / 4),
        best_cost=np.inf,
    )
    routes = _Routes(stops, terms, visits.suits, field.moves, field.blackouts)
    levels = max(_LEVELS, -(-tries // _TRIES_PER_CALL))
    for temperature in typical_move * np.geomspace(0.6, 0.15 if any_will_do else 0.02, levels):
        terms["temperature"] = temperature
        draws = random.random((tries // levels + 1, 4))
        _exchange(routes, usable, draws)
        if any_will_do and terms["best_cost"][0] < np.inf:
            break
        yield
    return stops["best_rig"][:count].copy() if terms["best_cost"][0] < np.inf else None


@lean_kernel
def _exchange(routes: _Routes, usable: Indices, draws: Days) -> None:
    stops, terms = routes.stops, routes.terms
    count = terms[0]["visits"]
    for rig in usable:
        _relink(routes, rig)
    _keep_if_best(stops, terms)
    for draw in range(len(draws)):
        first = int(draws[draw, 0] * count)
        if terms[0]["broken"] and draws[draw, 1] < 0.6:
            # At a broken visit, or a little before it.
            while not stops[first]["broken"]:
                first = first + 1 if first + 1 < count else 0
            first = max(0, first - int(max(0.0, draws[draw, 1] - 0.2) * 5 * len(usable)))
        one, other = stops[first]["rig"], usable[int(draws[draw, 2] * len(usable))]
        if one == other:
            continue
        change, beyond = _best_stretch(routes, first, one, other)
        if change > -terms[0]["temperature"] * np.log(1 - draws[draw, 3]):
            continue
        for visit in range(first, beyond):
            if stops[visit]["rig"] == one or stops[visit]["rig"] == other:
                stops[visit]["rig"] = one + other - stops[visit]["rig"]
        _relink(routes, one)
        _relink(routes, other)
        _keep_if_best(stops, terms)


@inner_kernel
def _best_stretch(routes: _Routes, first: int, one: int, other: int) -> tuple[float, int]:
    """The least change of cost if two rigs swap from visit `first` on, and where they stop."""
    stops, terms = routes.stops, routes.terms
    count = terms[0]["visits"]
    last, other_last = (
        _last_before(stops, count + one, first),
        _last_before(stops, count + other, first),
    )
    ahead, other_ahead = stops[last]["follows"], stops[other_last]["follows"]
    change, best, beyond = 0.0, np.inf, count
    while ahead < count and change < 1.5 * terms[0]["penalty"]:
        change += _leg(routes, other, other_last, ahead)[0]
        change -= stops[ahead]["cost"]
        other_last, ahead = ahead, stops[ahead]["follows"]
        if other_ahead < ahead:  # `one` is always the rig whose visit comes next
            one, last, ahead, other, other_last, other_ahead = (
                other,
                other_last,
                other_ahead,
                one,
                last,
                ahead,
            )
        closed = change
        for rig, before, visit in ((one, last, ahead), (other, other_last, other_ahead)):
            if visit < count:
                closed += _leg(routes, rig, before, visit)[0]
                closed -= stops[visit]["cost"]
        if closed < best:
            best, beyond = closed, ahead
    return best, beyond


@inner_kernel
def _last_before(stops: Records, stop: int, visit: int) -> int:
    while stops[stop]["follows"] < visit:
        stop = stops[stop]["follows"]
    return stop


@inner_kernel
def _leg(routes: _Routes, rig: int, before: int, visit: int) -> tuple[float, int]:
    """Move days plus penalties, and how many rules are broken."""
    stops, terms, suits, moves, blackouts = routes
    origin, target = stops[before]["site"], stops[visit]["site"]
    cost, arrival = trip(moves, blackouts, rig, origin, target, stops[before]["free"])
    short = arrival - stops[visit]["start"] + (terms[0]["least_slack"] if origin != target else 0.0)
    broken = 0 if suits[min(rig, suits.shape[0] - 1), visit] else 1
    if short > TOLERANCE:
        cost += terms[0]["per_day_short"] * short
        broken += 1
    return cost + broken * terms[0]["penalty"], broken


@inner_kernel
def _relink(routes: _Routes, rig: int) -> None:
    stops, terms = routes.stops, routes.terms
    count = terms[0]["visits"]
    last = count + rig
    for visit in range(count):
        if stops[visit]["rig"] == rig:
            cost, broken = _leg(routes, rig, last, visit)
            terms[0]["cost"] += cost - stops[visit]["cost"]
            terms[0]["broken"] += broken - stops[visit]["broken"]
            stops[visit]["cost"], stops[visit]["broken"] = cost, broken
            stops[last]["follows"] = last = visit
    stops[last]["follows"] = count


@inner_kernel
def _keep_if_best(stops: Records, terms: Records) -> None:
    if terms[0]["broken"] == 0 and terms[0]["cost"] < terms[0]["best_cost"] - TOLERANCE:
        terms[0]["best_cost"] = terms[0]["cost"]
        for visit in range(terms[0]["visits"]):
            stops[visit]["best_rig"] = stops[visit]["rig"]

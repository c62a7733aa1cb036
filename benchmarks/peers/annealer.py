"""A plain annealer for tied fleets with no rules: it swaps, reverses and shifts runs of wells.

A plan is one tour of all the wells, in which a mark ends each rig's route.
"""

import math
import time
from typing import NamedTuple

import numba
import numpy as np
import pyarrow as pa

from benchmarks.peers.dating import from_queues
from spudplan_stages import Model, Oilfield
from spudplan_stages.model.record import Floats, Integers

_FIRST_HEAT, _LAST_HEAT = 0.35, 0.004
"""As shares of the mean rise in cost that a move brings, in a plan at a local optimum."""
_COOLINGS = 4
_MOVES = 20_000
"""Between two looks at the clock."""


class Fleet(NamedTuple):
    """Places are the wells, and then where each crew's rig stands at first."""

    days: Floats
    """By crew and well."""
    moves: Floats
    site: Integers
    rate: Floats
    wage: Floats
    crew_ready: Floats
    rig_ready: Floats
    move_price: float

    @classmethod
    def of(cls, model: Model) -> "Fleet":
        resources, value = model.resources, model.value
        crews = np.arange(resources.crews)
        rigs = resources.partner[crews]
        site = np.append(model.activities.site, resources.site[rigs])
        return cls(
            np.ascontiguousarray(model.days_table[:, crews].T),
            model.travel.between(site, site),
            site,
            value.rate,
            value.wage[crews],
            resources.ready[crews],
            resources.ready[rigs],
            float(value.move_price[rigs[0]]),
        )


def anneal(oilfield: Oilfield, seconds: float, seed: int) -> pa.Table:
    """The best plan in that many seconds of one core, compilation aside."""
    model = Model(oilfield)
    fleet = Fleet.of(model)
    crews, wells = fleet.days.shape
    tour = np.append(np.random.default_rng(seed).permutation(wells + crews - 1), wells + crews - 1)
    best = tour.copy()
    _try_moves(fleet, tour, best, 0.0, 0, seed)
    began = time.process_time()
    for _ in range(3):
        rise = _try_moves(fleet, tour, best, 0.0, _MOVES, -1)
    while (done := (time.process_time() - began) / seconds) < 1:
        heat = rise * _FIRST_HEAT * (_LAST_HEAT / _FIRST_HEAT) ** (_COOLINGS * done % 1)
        _try_moves(fleet, tour, best, heat, _MOVES, -1)
    routes = np.split(best, np.flatnonzero(best >= wells) + 1)[:crews]
    return from_queues(model, {crew: route[:-1].tolist() for crew, route in enumerate(routes)})


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def _try_moves(
    fleet: Fleet, tour: Integers, best: Integers, heat: float, moves: int, seed: int
) -> float:
    """At a heat of 0, it returns the geometric mean of the rises in cost that it refused."""
    if seed >= 0:
        np.random.seed(seed)
    states, least = _dated(fleet, tour), _dated(fleet, best)[-1, 2]
    trial, scratch, logs, rises = tour.copy(), states.copy(), 0.0, 0
    for _ in range(moves):
        first, last = _change(fleet, tour, trial)
        scratch[first] = states[first]
        stop = _date(fleet, trial, scratch, first, last)
        rise = scratch[stop, 2] - states[stop, 2]
        if heat == 0 and 1e-9 < rise < np.inf:
            logs, rises = logs + math.log(rise), rises + 1
        if rise > 0 and rise > -heat * math.log(1 - np.random.random()):
            for place in range(first, last + 1):
                trial[place] = tour[place]
            continue
        for place in range(first, last + 1):
            tour[place] = trial[place]
        _date(fleet, tour, states, first, len(tour))
        if states[-1, 2] < least:
            least, best[:] = states[-1, 2], tour
    return math.exp(logs / max(1, rises))


@numba.njit(cache=True, inline="always")  # type: ignore[untyped-decorator]
def _change(fleet: Fleet, tour: Integers, trial: Integers) -> tuple[int, int]:
    """Make a random move in `trial`. Returns the first and the last place that it touches."""
    size, kind = len(tour) - 1, np.random.random()
    first = int(np.random.random() * size)
    # Short reaches are accepted more often, and cost less to try.
    reach = 1 + int(np.random.random() ** 2 * (size - 1))
    other = (first + reach) % size
    first, last = min(first, other), max(first, other)
    if np.random.random() < 0.5:
        while first and fleet.site[tour[first - 1]] == fleet.site[tour[first]]:
            first -= 1
        while last + 1 < size and fleet.site[tour[last + 1]] == fleet.site[tour[last]]:
            last += 1
    count = last + 1 - first
    if kind < 0.3 and count > 1:
        one = 1 + int(np.random.random() ** 3 * (count // 2))
        two = 1 + int(np.random.random() ** 3 * (count // 2))
        for step in range(two):
            trial[first + step] = tour[last + 1 - two + step]
        for step in range(count - one - two):
            trial[first + two + step] = tour[first + one + step]
        for step in range(one):
            trial[last + 1 - one + step] = tour[first + step]
    elif kind < 0.55 or count < 2:
        for step in range(count):
            trial[first + step] = tour[last - step]
    else:
        run = 1 + int(np.random.random() ** 3 * (count - 1))
        forward, turned = np.random.random() < 0.5, np.random.random() < 0.3
        source, target = (first, last + 1 - run) if forward else (last + 1 - run, first)
        for step in range(run):
            trial[target + step] = tour[source + (run - 1 - step if turned else step)]
        for step in range(count - run):
            trial[first + step + run * (not forward)] = tour[first + step + run * forward]
    return first, last


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def _dated(fleet: Fleet, tour: Integers) -> Floats:
    states = np.zeros((len(tour) + 1, 3))
    _date(fleet, tour, states, 0, len(tour))
    return states


@numba.njit(cache=True, inline="always")  # type: ignore[untyped-decorator]
def _date(fleet: Fleet, tour: Integers, states: Floats, first: int, last: int) -> int:
    """A state is the crew, the day and the cost before a place. Fill them in from `first` to the
    end of the route that `last` is on, and return the place after that."""
    wells = len(fleet.rate)
    crew, day, cost = int(states[first, 0]), states[first, 1], states[first, 2]
    before = tour[first - 1] if first else wells
    for place in range(first, len(tour)):
        well = tour[place]
        if well >= wells:
            if before < wells:
                cost += fleet.wage[crew] * (day - fleet.crew_ready[crew])
            crew += 1
        else:
            move = fleet.moves[before if before < wells else wells + crew, well]
            if before >= wells:
                day = max(fleet.crew_ready[crew] - move, fleet.rig_ready[crew])
            day += move + fleet.days[crew, well]
            cost += fleet.rate[well] * day + fleet.move_price * move
        states[place + 1, 0], states[place + 1, 1], states[place + 1, 2] = crew, day, cost
        before = well
        if well >= wells and place > last:
            return place + 1
    return len(tour)

"""Which wells to drill, and when, as a time-indexed MILP for HiGHS.

Each rig is a path through a grid of days until its contract ends. An arc waits, or drills a well
and makes the longest move that could follow. The plan is then dated exactly.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from benchmarks.peers.dating import dated
from spudplan_stages import Model, Oilfield, Schedule

_GRID_DAYS = 5


class _Drilling(NamedTuple):
    """One way to drill a well. It holds the rig from one point of the grid to another."""

    well: int
    crew: int
    first: int
    stop: int
    end: float
    npv: float


def most_npv(
    budget: float | None, oilfield: Oilfield, seconds: float, seed: int
) -> pa.Table | None:
    """For tied rigs that start from nowhere and whose contracts end, with no other steps."""
    import highspy

    model, highs = Model(oilfield), highspy.Highs()
    options = {"output_flag": False, "time_limit": seconds, "random_seed": seed, "mip_rel_gap": 0.0}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    ways = [way for crew in range(model.resources.crews) for way in _drillings(model, crew)]
    chosen = list(highs.addBinaries(len(ways), obj=[-way.npv for way in ways]))
    _add_paths(highs, model, ways, chosen)
    _add_wells(highs, model, ways, chosen, budget)
    highs.run()
    solution, schedule = highs.getSolution(), Schedule.open(model)
    if not solution.value_valid:
        return None
    schedule.start[:] = np.inf
    for way, share in zip(ways, solution.col_value, strict=False):
        if share > 0.5:
            schedule.crew[way.well], schedule.start[way.well] = way.crew, way.first
    return dated(model, schedule)


def _drillings(model: Model, crew: int) -> Iterator[_Drilling]:
    activities, value, rig = model.activities, model.value, model.resources.partner[crew]
    until, ready = model.resources.until[rig], model.resources.ready[rig]
    moves = model.travel.between(activities.site, activities.site).max(axis=1)
    for well in np.flatnonzero(np.isfinite(model.days_table[:, crew])).tolist():
        job = crew, rig, activities.site[well]
        days, soonest = model.days_table[well, crew], max(ready, activities.earliest[well])
        for first in range(math.ceil(soonest / _GRID_DAYS), int(until / _GRID_DAYS)):
            start = first * _GRID_DAYS
            end = model.calendar.finish(*job, start, days)
            if end <= until and model.calendar.window(*job, start, days) == start:
                stop = math.ceil((end + moves[well]) / _GRID_DAYS)
                npv = value.of_well(well, end) - activities.task_cost[well] * value.discount(start)
                npv -= value.day_rate[rig] * value.paid_days(start, stop * _GRID_DAYS)
                yield _Drilling(well, crew, first, stop, end, npv)


def _add_paths(highs: Any, model: Model, ways: list[_Drilling], chosen: list[Any]) -> None:
    """A rig begins once, at any point, and may leave at any."""
    value, arriving, leaving = model.value, defaultdict(list), defaultdict(list)
    for way, arc in zip(ways, chosen, strict=True):
        leaving[way.crew, way.first].append(arc)
        arriving[way.crew, way.stop].append(arc)
    for crew in range(model.resources.crews):
        day_rate, points = value.day_rate[model.resources.partner[crew]], max(w.stop for w in ways)
        begins = highs.addVariables(points)
        highs.addConstr(highs.qsum(begins) <= 1)
        for point in range(points):
            paid = value.paid_days(point * _GRID_DAYS, (point + 1) * _GRID_DAYS)
            arriving[crew, point + 1].append(wait := highs.addVariable(obj=day_rate * paid))
            inward = highs.qsum([begins[point], *arriving[crew, point]])
            highs.addConstr(highs.qsum([wait, *leaving[crew, point]]) <= inward)


def _add_wells(
    highs: Any, model: Model, ways: list[_Drilling], chosen: list[Any], budget: float | None
) -> None:
    activities, links, arcs = model.activities, model.activities.links, defaultdict(list)
    for way, arc in zip(ways, chosen, strict=True):
        arcs[way.well].append((way, arc))
    drilled = [highs.addIntegral(lb=int(not optional), ub=1) for optional in activities.optional]
    for well, is_drilled in enumerate(drilled):
        highs.addConstr(highs.qsum([-is_drilled, *(arc for _, arc in arcs[well])]) == 0)
    if budget is not None:
        shares = (activities.task_cost / budget).tolist()
        highs.addConstr(highs.qsum(a * b for a, b in zip(shares, drilled, strict=True)) <= 1)
    last_day = max(way.end for way in ways)
    for before, after, lag in zip(links.before, links.after, links.lag.tolist(), strict=True):
        start = highs.qsum(way.first * _GRID_DAYS * arc for way, arc in arcs[after])
        end = highs.qsum(float(way.end) * arc for way, arc in arcs[before])
        highs.addConstr(drilled[after] <= drilled[before])
        highs.addConstr(start + float(last_day + lag) * (1 - drilled[after]) >= end + lag)

"""Move days between sites, by index."""

import math
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from spudplan_plugins.field.columns import Days, Indices, group_starts, numbers
from spudplan_plugins.field.lean import inner_kernel, lean_kernel
from spudplan_stages import index_of, inlined

DENSE_SITES = 3000
"""Up to this many sites, every move is worked out once and kept: 72 MB at most."""

_EARTH_RADIUS_KM = 6371.0088
_DAYS, _PER_KM, _ON_GLOBE, _GX, _GY, _GZ, _ON_PLANE, _X, _Y = range(9)


class Moves(NamedTuple):
    matrix: Days
    """Days by origin and target. It is 0 × 0 when there are too many sites: use `move_days`."""
    places: Days
    """A row for each site: the rule for leaving it, and its position."""
    listed_first: Indices
    listed_site: Indices
    listed_days: Days
    """Pairs with a row of their own, by origin and then by target."""


@inlined
def move_days(moves: Moves, origin: int, target: int) -> float:
    if moves.matrix.shape[0]:
        return moves.matrix[origin, target]  # type: ignore[no-any-return]
    return _worked_out(
        moves.places, moves.listed_first, moves.listed_site, moves.listed_days, origin, target
    )


def read_moves(sites: pa.Table, rules: pa.Table, dense_sites: int = DENSE_SITES) -> Moves:
    count = sites.num_rows
    origin, target = (index_of(rules[end], sites["site"]) for end in ("from", "to"))
    from_any, to_any = (np.array(rules[end].is_null(), dtype=bool) for end in ("from", "to"))
    days, per_km = numbers(rules, "days"), numbers(rules, "days_per_km")

    places = _positions(sites)
    for row in np.flatnonzero(from_any & to_any):
        places[:, _DAYS], places[:, _PER_KM] = days[row], per_km[row]
    own = (origin >= 0) & to_any
    places[origin[own], _DAYS], places[origin[own], _PER_KM] = days[own], per_km[own]

    listed = np.flatnonzero((origin >= 0) & (target >= 0))
    listed = listed[np.lexsort((target[listed], origin[listed]))]
    for row in listed[per_km[listed] > 0]:
        days[row] += per_km[row] * _km(places, origin[row], target[row])
    pairs = group_starts(origin[listed], count), target[listed], days[listed]

    matrix = np.empty((count, count) if count <= dense_sites else (0, 0))
    _fill(matrix, places, *pairs)
    return Moves(matrix, places, *pairs)


def shortest_departures(moves: Moves) -> Days:
    """For each site, days that no move from it to another site can beat."""
    shortest = moves.places[:, _DAYS].copy()
    origin = np.repeat(np.arange(len(shortest)), np.diff(moves.listed_first))
    away = origin != moves.listed_site
    np.minimum.at(shortest, origin[away], moves.listed_days[away])
    return shortest


def _positions(sites: pa.Table) -> Days:
    places = np.zeros((sites.num_rows, 9))
    latitude, longitude = (np.radians(numbers(sites, name)) for name in ("latitude", "longitude"))
    places[:, _ON_GLOBE] = np.array(sites["latitude"].is_valid())
    places[:, _GX] = np.cos(latitude) * np.cos(longitude)
    places[:, _GY] = np.cos(latitude) * np.sin(longitude)
    places[:, _GZ] = np.sin(latitude)
    places[:, _ON_PLANE] = np.array(sites["x_km"].is_valid())
    places[:, _X], places[:, _Y] = numbers(sites, "x_km"), numbers(sites, "y_km")
    return places


@lean_kernel
def _fill(matrix: Days, places: Days, first: Indices, site: Indices, days: Days) -> None:
    for origin in range(matrix.shape[0]):
        for target in range(matrix.shape[0]):
            matrix[origin, target] = _worked_out(places, first, site, days, origin, target)


@inner_kernel
def _worked_out(
    places: Days, first: Indices, site: Indices, days: Days, origin: int, target: int
) -> float:
    low, high = first[origin], first[origin + 1]
    while low < high:
        middle = (low + high) // 2
        if site[middle] == target:
            return days[middle]  # type: ignore[no-any-return]
        if site[middle] < target:
            low = middle + 1
        else:
            high = middle
    if origin == target:
        return 0.0
    km = _km(places, origin, target)
    return places[origin, _DAYS] + places[origin, _PER_KM] * km  # type: ignore[no-any-return]


@lean_kernel
def _km(places: Days, a: int, b: int) -> float:
    if places[a, _ON_GLOBE] and places[b, _ON_GLOBE]:
        x = places[a, _GX] - places[b, _GX]
        y = places[a, _GY] - places[b, _GY]
        z = places[a, _GZ] - places[b, _GZ]
        half_chord = math.sqrt(x * x + y * y + z * z) / 2
        return 2 * _EARTH_RADIUS_KM * math.asin(half_chord if half_chord < 1 else 1.0)
    if places[a, _ON_PLANE] and places[b, _ON_PLANE]:
        x, y = places[a, _X] - places[b, _X], places[a, _Y] - places[b, _Y]
        return math.sqrt(x * x + y * y)
    return 0.0

"""How long rigs and units take to move between sites."""

import math

import numpy as np
import pyarrow as pa

from spudplan_stages.model.jit import kernel, subroutine
from spudplan_stages.model.matrix import grouped, index_of, numbers
from spudplan_stages.model.move_times import EARTH_RADIUS_KM
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Flags, Floats, Integers, Record
from spudplan_stages.model.resources import Resources

MOST_TABULATED_SITES = 3000
"""Up to this many sites, every move is worked out once and kept: 72 MB at most."""


class Travel(Record):
    """Rigs move as the MOVES table says, and units at their own speeds."""

    sites: int
    first_rig: int
    tabulated: int
    rig_days: Floats
    km: Floats
    """These two by origin and target, if `tabulated`; `km` only where there are units."""
    leaving_days: Floats
    leaving_days_per_km: Floats
    """A rig's rule for leaving each site, where the pair has no row of its own."""
    listed_first: Integers
    listed_target: Integers
    listed_days: Floats
    base_days: Floats
    days_per_km: Floats
    """These two by unit's resource."""
    on_globe: Flags
    on_plane: Flags
    points: Floats
    """Five for each site: its point on the unit sphere, and on the plane."""

    def __init__(self, oilfield: Oilfield, resources: Resources) -> None:
        self.sites, self.first_rig = oilfield.sites.num_rows, resources.first_rig
        self.base_days = resources.column("base_days", 0.0)
        self.days_per_km = 1 / resources.column("km_per_day", np.inf)
        self._read_positions(oilfield.sites)
        self._read_moves(oilfield.sites["site"], oilfield.moves)
        if self.sites <= MOST_TABULATED_SITES:
            every = np.arange(self.sites)
            self.rig_days = self.between(every, every)
            self.km = self.distances(every, every) if oilfield.units.num_rows else np.empty(0)
            self.km[np.isinf(self.km)] = 0.0
            self.tabulated = True

    @subroutine
    def days(self, rig: int, origin: int, target: int) -> float:
        """The days of a rig's or a unit's move. One from or to site -1 takes none."""
        if origin < 0 or target < 0:
            return 0.0
        if rig >= self.first_rig and self.tabulated:
            return float(self.rig_days[origin * self.sites + target])
        return self._worked_out(rig, origin, target)

    @subroutine
    def distance(self, a: int, b: int) -> float:
        """In km, by great circle or on the plane; infinite with no kind of position in common."""
        on_globe = self.on_globe[a] and self.on_globe[b]
        if not (on_globe or (self.on_plane[a] and self.on_plane[b])):
            return 0.0 if a == b else np.inf
        squares = 0.0
        for axis in range(0 if on_globe else 3, 3 if on_globe else 5):
            apart = self.points[5 * a + axis] - self.points[5 * b + axis]
            squares += apart * apart
        chord = math.sqrt(squares)
        return 2 * EARTH_RADIUS_KM * math.asin(min(chord / 2, 1.0)) if on_globe else chord

    def between(self, origins: Integers, targets: Integers) -> Floats:
        """A rig's days from each of some sites to each of others."""
        return _Table(origins, targets).filled(self, in_km=False)

    def distances(self, origins: Integers, targets: Integers) -> Floats:
        """The `distance` from each of some sites to each of others."""
        return _Table(origins, targets).filled(self, in_km=True)

    def shortest_departures(self) -> Floats:
        """For each site, days that no rig's move from it to another site can beat."""
        shortest = self.leaving_days.copy()
        origin = np.repeat(np.arange(self.sites), np.diff(self.listed_first))
        away = origin != self.listed_target
        np.minimum.at(shortest, origin[away], self.listed_days[away])
        return shortest

    @subroutine
    def _worked_out(self, rig: int, origin: int, target: int) -> float:
        if rig >= self.first_rig:
            low, high = self.listed_first[origin], self.listed_first[origin + 1]
            while low < high:
                middle = (low + high) >> 1
                if self.listed_target[middle] == target:
                    return float(self.listed_days[middle])
                low, high = (
                    (middle + 1, high) if self.listed_target[middle] < target else (low, middle)
                )
        if origin == target:
            return 0.0
        km = self.km[origin * self.sites + target] if self.tabulated else self._km(origin, target)
        if rig >= self.first_rig:
            return float(self.leaving_days[origin] + self.leaving_days_per_km[origin] * km)
        return float(self.base_days[rig] + self.days_per_km[rig] * km)

    @subroutine
    def _km(self, origin: int, target: int) -> float:
        """An unknown distance counts as none."""
        km = self.distance(origin, target)
        return km if km < np.inf else 0.0

    def _read_positions(self, sites: pa.Table) -> None:
        north, east = (np.radians(numbers(sites, name)) for name in ("latitude", "longitude"))
        sphere = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
        self.points = np.column_stack([*sphere, numbers(sites, "x_km"), numbers(sites, "y_km")])
        self.on_globe, self.on_plane = (
            np.array(sites[name].is_valid()) for name in ("latitude", "x_km")
        )

    def _read_moves(self, sites: pa.ChunkedArray, moves: pa.Table) -> None:
        origin, target = (index_of(moves[end], sites) for end in ("from", "to"))
        from_any, to_any = (np.array(moves[end].is_null(), dtype=bool) for end in ("from", "to"))
        days, per_km = numbers(moves, "days"), numbers(moves, "days_per_km")
        rule = np.full(self.sites, next(iter(np.flatnonzero(from_any & to_any)), -1))
        own = np.flatnonzero((origin >= 0) & to_any)
        rule[origin[own]] = own
        self.leaving_days = np.append(days, 0.0)[rule]
        self.leaving_days_per_km = np.append(per_km, 0.0)[rule]
        listed = np.flatnonzero((origin >= 0) & (target >= 0))
        listed = listed[np.lexsort((target[listed], origin[listed]))]
        for row in listed[per_km[listed] > 0]:
            days[row] += per_km[row] * self._km(origin[row], target[row])
        self.listed_first = grouped(origin[listed], self.sites)[0]
        self.listed_target, self.listed_days = target[listed], days[listed]


class _Table(Record):
    """A figure for each pair of an origin and a target."""

    rows: int
    columns: int
    origin: Integers
    target: Integers
    cells: Floats

    def __init__(self, origins: Integers, targets: Integers) -> None:
        self.origin, self.target = origins, targets
        self.rows, self.columns = len(origins), len(targets)
        self.cells = np.empty(self.rows * self.columns)

    def filled(self, travel: Travel, in_km: bool) -> Floats:
        _fill(self, travel, in_km)
        return self.cells.reshape(self.rows, self.columns)


@kernel
def _fill(table: _Table, travel: Travel, in_km: bool) -> None:
    for row in range(table.rows):
        for column in range(table.columns):
            a, b = table.origin[row], table.target[column]
            figure = travel.distance(a, b) if in_km else travel.days(travel.first_rig, a, b)
            table.cells[row * table.columns + column] = figure

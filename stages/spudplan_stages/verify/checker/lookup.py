"""An oilfield's tables as Python objects, looked up by name."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable
from dataclasses import fields, replace
from functools import cache, cached_property, lru_cache
from typing import Any, TypeVar

import pyarrow as pa

from spudplan_stages.model.matrix import duration_matrix
from spudplan_stages.model.move_times import EARTH_RADIUS_KM, MoveTimes
from spudplan_stages.model.oilfield import HIRED_NAME, Oilfield
from spudplan_stages.model.production import Production, producing_wells
from spudplan_stages.model.tables import DRILL, TOLERANCE
from spudplan_stages.verify.checker.blackouts import Blackouts
from spudplan_stages.verify.checker.records import Crew, Rig, Step, Unit, Well, WellStep

Named = TypeVar("Named", Well, Crew, Rig, Unit, Step)


class Lookup:
    """The wells, fleet, steps and calendars of an oilfield, by name."""

    def __init__(self, oilfield: Oilfield) -> None:
        self.oilfield = oilfield
        self.wells = _by_name(Well, oilfield.wells, "well")
        self.drilled = _by_name(Well, oilfield.drilled, "well")
        self.crews = _by_name(Crew, oilfield.crews, "crew")
        self.rigs = _by_name(Rig, oilfield.rigs, "rig")
        self.units = _by_name(Unit, oilfield.units, "unit")
        self.steps = _steps(oilfield.steps)
        self.tied_crew = {crew.rig: crew for crew in self.crews.values() if crew.rig is not None}
        self.blackouts = Blackouts(oilfield.blackouts)
        self.durations = duration_matrix(oilfield.wells, oilfield.crews, oilfield.durations)
        self._times = MoveTimes(oilfield.sites, oilfield.moves)
        self.move_days: Callable[[str, str], float] = lru_cache(maxsize=2**16)(self._times.days)
        self.sites_within: Callable[[str, float], set[str]] = cache(self._sites_within)
        classes = [math.inf if r.rig_class is None else r.rig_class for r in self.rigs.values()]
        best = max(classes, default=math.inf)
        self.best_class = best if math.isfinite(best) else None
        self._add_ratings()
        self._add_steps()

    @cached_property
    def crew_kind(self) -> str:
        """What the planner calls the crews, as `Crew.kind`."""
        return "rig" if all(crew.kind == "rig" for crew in self.crews.values()) else "crew"

    def days(self, well: Well, crew: Crew) -> float:
        """Infinite where the crew has no duration for the well."""
        return self.durations.item(well.index, crew.index)

    def rig(self, name: str) -> Rig | None:
        """The fleet's rig of that name, or else a hired one if the name is a hire's."""
        if name in self.rigs:
            return self.rigs[name]
        if name and HIRED_NAME.fullmatch(name):
            return Rig(name, -1, None, -math.inf, None, self.best_class, None)
        return None

    def rigs_suiting(self, wells: Collection[Well]) -> list[Rig]:
        """The rigs of the fleet that a rig hired for these wells may be like."""
        return [rig for rig in self.rigs.values() if all(map(rig.suits, wells))]

    def is_optional(self, well: Well) -> bool:
        return bool(well.optional) and self.oilfield.economics is not None

    def unit_move_days(self, unit: Unit, origin: str, target: str) -> float:
        if origin == target:
            return 0.0
        return unit.base_days + self._times.km(origin, target) / unit.km_per_day

    def worth(self, well: Well, onstream: float) -> float:
        """In the money of that day."""
        days, worths = self._values[well.name]
        after = bisect_right(days, onstream)
        if after in (0, len(days)):
            return worths[max(0, after - 1)]
        share = (onstream - days[after - 1]) / (days[after] - days[after - 1])
        return worths[after - 1] + share * (worths[after] - worths[after - 1])

    def volume(self, onstream: Iterable[tuple[Well, float]], day: float) -> float:
        """What those wells have produced by `day`."""
        if self.oilfield.economics is None:
            return math.fsum(well.rate * max(0.0, day - since) for well, since in onstream)
        ages = {well.name: day - since for well, since in onstream}
        by_row = [[ages.get(name, 0.0)] for name in (*self.wells, *self.drilled)]
        return float(self._production.cumulative(by_row).sum()) if ages else 0.0

    @cached_property
    def _production(self) -> Production:
        return Production.of(producing_wells(self.oilfield), self.oilfield)

    @cached_property
    def _values(self) -> dict[str, tuple[list[float], list[float]]]:
        assert self.oilfield.economics is not None
        table = self.oilfield.economics.values.sort_by("day")
        values: dict[str, tuple[list[float], list[float]]] = {}
        columns = (table[name].to_pylist() for name in ("well", "day", "worth"))
        for well, day, worth in zip(*columns, strict=True):
            days, worths = values.setdefault(well, ([], []))
            days.append(day)
            worths.append(worth)
        return values

    def _sites_within(self, site: str, km: float) -> set[str]:
        """The site itself, and those that are known to lie no further from it than `km`."""
        found, reach = {site}, km + TOLERANCE
        for north, names in self._south_to_north:
            if site in north:
                first = bisect_left(names, north[site] - reach, key=north.__getitem__)
                last = bisect_right(names, north[site] + reach, key=north.__getitem__)
                found |= {name for name in names[first:last] if self._times.km(site, name) <= reach}
        return found

    @cached_property
    def _south_to_north(self) -> list[tuple[dict[str, float], list[str]]]:
        """For each kind of position: how many km north each site lies, and the sites in order."""
        sites, orders = self.oilfield.sites.to_pylist(), []
        for column, km in (("latitude", math.radians(EARTH_RADIUS_KM)), ("y_km", 1.0)):
            north = {row["site"]: row[column] * km for row in sites if row[column] is not None}
            orders.append((north, sorted(north, key=north.__getitem__)))
        return orders

    def _add_ratings(self) -> None:
        for row in self.oilfield.well_ratings.to_pylist():
            if row["well"] in self.wells:
                self.wells[row["well"]].ratings[row["rating"]] = row["value"]
        for row in self.oilfield.rig_ratings.to_pylist():
            if row["rig"] in self.rigs:
                self.rigs[row["rig"]].ratings[row["rating"]] = row["least"], row["most"]

    def _add_steps(self) -> None:
        rows = {(row["well"], row["step"]): row for row in self.oilfield.well_steps.to_pylist()}
        for name, well in (self.wells | self.drilled).items() if rows else ():
            previous = None
            for step in self.steps:
                if step == DRILL and name in self.wells:
                    well.steps[step], previous = WellStep(previous), step
                elif row := rows.get((name, step)):
                    own = map(row.get, WellStep._fields[1:])
                    well.steps[step], previous = WellStep._make([previous, *own]), step


def _steps(table: pa.Table) -> dict[str, Step]:
    steps = _by_name(Step, table, "step")
    return {name: replace(s, index=s.index - steps[DRILL].index) for name, s in steps.items()}


def _by_name(kind: type[Named], table: pa.Table, key: str) -> dict[str, Named]:
    """`kind` takes the name, the index, and then the columns that its fields are named after."""
    names = table[key].to_pylist()
    wanted = [f.name for f in fields(kind)[2:] if f.name not in ("ratings", "steps")]
    columns = [column_values(table, name) for name in wanted]
    return {
        name: kind(name, index, *values)
        for index, (name, *values) in enumerate(zip(names, *columns, strict=True))
    }


def column_values(table: pa.Table, name: str) -> list[Any]:
    """All None if the table has no such column."""
    index = table.schema.get_field_index(name)
    if index < 0 or (column := table.column(index)).null_count == len(column):
        return [None] * len(table)
    return list(column.to_pylist())

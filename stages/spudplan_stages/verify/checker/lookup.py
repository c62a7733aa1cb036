"""An oilfield's tables as Python objects, looked up by name."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any, TypeVar

import pyarrow as pa

from spudplan_stages.model.matrix import duration_matrix
from spudplan_stages.model.move_times import MoveTimes
from spudplan_stages.model.oilfield import HIRED_NAME, Oilfield
from spudplan_stages.verify.checker.blackouts import Blackouts


@dataclass(frozen=True, slots=True)
class Well:
    name: str
    index: int
    site: str
    rate: float
    testing_days: float
    crew: str | None
    rig: str | None
    earliest: float | None
    due: float | None
    start: float | None
    after: list[str]
    rig_class: float | None
    uncertainty: float | None
    row: int | None


@dataclass(frozen=True, slots=True)
class Crew:
    name: str
    index: int
    wage: float
    ready: float
    until: float | None
    rig: str | None
    row: int | None


@dataclass(frozen=True, slots=True)
class Rig:
    name: str
    index: int
    site: str | None
    """None: a hired rig, which is delivered to its first well."""
    ready: float
    until: float | None
    rig_class: float | None
    row: int | None

    @property
    def hired(self) -> bool:
        return self.site is None

    def can_drill(self, well: Well) -> bool:
        return self.rig_class is None or well.rig_class is None or self.rig_class >= well.rig_class


Named = TypeVar("Named", Well, Crew, Rig)


class Lookup:
    def __init__(self, oilfield: Oilfield) -> None:
        self.oilfield = oilfield
        self.wells = _by_name(Well, oilfield.wells, "well")
        self.crews = _by_name(Crew, oilfield.crews, "crew")
        self.rigs = _by_name(Rig, oilfield.rigs, "rig")
        self.tied_crew = {crew.rig: crew for crew in self.crews.values() if crew.rig is not None}
        self.blackouts = Blackouts(oilfield.blackouts)
        self.durations = duration_matrix(oilfield.wells, oilfield.crews, oilfield.durations)
        self.move_days: Callable[[str, str], float] = lru_cache(maxsize=2**16)(
            MoveTimes(oilfield.sites, oilfield.moves).days
        )
        classes = [math.inf if r.rig_class is None else r.rig_class for r in self.rigs.values()]
        best = max(classes, default=math.inf)
        self.best_class = best if math.isfinite(best) else None

    def days(self, well: Well, crew: Crew) -> float:
        """Infinite where the crew has no duration for the well."""
        return self.durations.item(well.index, crew.index)

    def rig(self, name: str) -> Rig | None:
        """The fleet's rig of that name, or else a hired one if the name is a hire's."""
        if name in self.rigs:
            return self.rigs[name]
        if HIRED_NAME.fullmatch(name):
            return Rig(name, -1, None, -math.inf, None, self.best_class, None)
        return None


def _by_name(kind: type[Named], table: pa.Table, key: str) -> dict[str, Named]:
    names = table[key].to_pylist()
    columns: list[list[Any]] = [
        table[field.name].to_pylist() if field.name in table.column_names else [None] * len(names)
        for field in fields(kind)[2:]
    ]
    return {
        name: kind(name, index, *values)
        for index, (name, *values) in enumerate(zip(names, *columns, strict=True))
    }

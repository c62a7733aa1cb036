"""What wells ask of a rig in figures: wells.X against rigs.max_X and rigs.min_X, and rig_class."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.fields import Field, Kind
from spudplan_stages.intake.findings import Findings
from spudplan_stages.intake.frame import Column, Frame, Numbers
from spudplan_stages.intake.spelling import words
from spudplan_stages.intake.values import read_values
from spudplan_stages.model import tables
from spudplan_stages.model.settings import Settings

_BOUNDS = {"max": "most", "maximum": "most", "rated": "most", "min": "least", "minimum": "least"}
_MEASURES = {
    word: (dimension, size)
    for dimension, size, names in (
        ("length", 1, "m metres meters м"),
        ("length", 1000, "km км"),
        ("length", 0.3048, "ft feet"),
        ("load", 1, "t ton tons tonne tonnes т тн тонн тс"),
        ("load", 0.001, "kg кг"),
        ("load", 1 / 9.80665, "kn кн"),
        ("load", 0.45359237e-3, "lb lbs"),
        ("load", 0.45359237, "klb klbs kips"),
        ("pressure", 1, "bar"),
        ("pressure", 10, "mpa"),
        ("pressure", 0.0689475729, "psi"),
        ("power", 1, "kw"),
        ("power", 0.745699872, "hp"),
    )
    for word in words(names)
}


@dataclass(frozen=True)
class Rating:
    """A header such as "max_water_depth_m", taken apart."""

    subject: str
    bound: str | None
    unit: str | None

    @classmethod
    def of(cls, header: str) -> "Rating":
        parts = words(header)
        unit = parts.pop() if len(parts) > 1 and parts[-1] in _MEASURES else None
        bound = next((_BOUNDS[word] for word in parts if word in _BOUNDS), None)
        return cls("".join(word for word in parts if word not in _BOUNDS), bound, unit)


def read_ratings(
    wells: Frame, rigs: Frame, settings: Settings, strict: bool
) -> tuple[pa.Table, pa.Table]:
    """WELL_RATINGS and RIG_RATINGS. Leaves the rigs' rig_class in the wells' unit."""
    if "rig_class" in wells.columns and "rig_class" in rigs.columns:
        rigs.values["rig_class"] = _in_unit_of(wells.header("rig_class"), wells, rigs, "rig_class")
    asked: dict[str, Numbers] = {}
    offered: dict[tuple[str, str | None], dict[str, Any]] = {}
    subjects = {Rating.of(header).subject: header for header in reversed(_headers(wells))}
    for header in _headers(rigs):
        rating = Rating.of(header)
        mine = subjects.get(rating.subject)
        if not rating.bound or not mine:
            continue
        name, limit = _numeric(wells, mine, settings), _numeric(rigs, header, settings)
        if name == limit == "rig_class":
            continue
        limits = _in_unit_of(mine, wells, rigs, limit)
        wells.settle(strict)
        rigs.settle(strict)
        if name in wells.columns and limit in rigs.columns:
            asked[mine] = wells.given(name)
            for rig, value in _filled(rigs, limits):
                offered.setdefault((mine, rig), {"rig": rig, "rating": mine})[rating.bound] = value
            cause = f'the {rating.bound} that a rig takes of "{mine}" in {wells.source}'
            rigs.findings.note(Problem(cause, rigs.source, column=header))
    rows = [
        {"well": well, "rating": rating, "value": value}
        for rating, values in asked.items()
        for well, value in _filled(wells, values)
    ]
    return tables.WELL_RATINGS.from_rows(rows), tables.RIG_RATINGS.from_rows(offered.values())


def _headers(frame: Frame) -> list[str]:
    return list(
        dict.fromkeys([*frame.extras, *map(frame.header, frame.values.keys() & frame.columns)])
    )


def _filled(frame: Frame, values: Numbers) -> list[tuple[str | None, float]]:
    pairs = zip(frame.name_list(frame.table.fields[0].name), values.tolist(), strict=True)
    return [(name, value) for name, value in pairs if not np.isnan(value)]


def _numeric(frame: Frame, header: str, settings: Settings) -> str:
    """The name under which the frame holds the column's numbers, once they are read."""
    for name in frame.values.keys() & frame.columns:
        if frame.header(name) == header:
            return name
    field = Field(f"the rating {header}", Kind.AMOUNT, "", "no limit", added=True)
    frame.table = replace(frame.table, fields=(*frame.table.fields, field))
    frame.columns[field.name] = Column(frame.extras[header], header)
    frame.held[field.name] = Findings()
    read_values(frame, settings, [field.name])
    return field.name


def _in_unit_of(header: str, wells: Frame, rigs: Frame, name: str) -> Numbers:
    own, wanted = Rating.of(rigs.header(name)).unit, Rating.of(header).unit
    values = rigs.given(name)
    if own is None or wanted is None:
        return values
    (dimension, size), (other, wanted_size) = _MEASURES[own], _MEASURES[wanted]
    if dimension != other:
        cause = f'a {dimension} can\'t be compared with the {other} "{header}" in {wells.source}'
        rigs.refuse(np.flatnonzero(~np.isnan(values))[:1].tolist(), name, cause)
    # Rounded, so that 1,000 ft suits a well of 304.8 m.
    return values if size == wanted_size else np.round(values * size / wanted_size, 9)

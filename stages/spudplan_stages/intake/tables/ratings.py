"""What wells ask of a rig in figures: wells.X against rigs.max_X and rigs.min_X, and rig_class."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.cells.samples import Sample
from spudplan_stages.intake.cells.units import MEASURES, is_unit_word
from spudplan_stages.intake.cells.values import read_values
from spudplan_stages.intake.fields import Field, Kind
from spudplan_stages.intake.frame import Column, Frame, Numbers
from spudplan_stages.intake.reader import Reader
from spudplan_stages.intake.spelling import before_remark, words
from spudplan_stages.intake.vocabulary import phrases, translations, word_set
from spudplan_stages.model import tables

_BOUNDS = translations("bounds")
_DIMENSIONS = {unit: name for name, sizes in reversed(MEASURES.items()) for unit in sizes}
_FREEZING = dict.fromkeys(word_set("units.fahrenheit"), 32.0)


@dataclass(frozen=True)
class Rating:
    """A header such as "max_water_depth_m", taken apart."""

    words: tuple[str, ...]
    bound: str | None
    unit: str
    """Known or not; empty if none is stated."""

    @classmethod
    def of(cls, header: str) -> "Rating":
        parts, own = words(header), len(words(before_remark(header)))
        bound = next((_BOUNDS[word] for word in parts if word in _BOUNDS), None)
        name, remark = (
            [word for word in some if word not in _BOUNDS and not is_unit_word(word, None)]
            for some in (parts[:own], parts[own:])
        )
        if not remark and len(name) > 1 and name[-1] in _DIMENSIONS:
            remark = [name.pop()]
        known = [word for word in remark if word in _DIMENSIONS]
        return cls(tuple(name), bound, " ".join(known or remark))

    @property
    def subject(self) -> str:
        """The same for "TD" and "Profundidad total"."""
        return _subjects().get("".join(self.words), "".join(self.words))

    @property
    def is_of_the_trade(self) -> bool:
        return "".join(self.words) in _subjects()

    def likeness(self, other: "Rating") -> int:
        """3 for the same words, 2 for the same subject, 1 if only an unknown unit differs."""
        for short, long in ((self, other), (other, self)):
            if (
                short.unit in _DIMENSIONS
                and not long.unit
                and short.words == long.words[:-1]
                and short.subject != long.subject
            ):
                return 1
        return (
            (self.subject == other.subject) * (2 + (self.words == other.words)) * bool(self.words)
        )


@cache
def _subjects() -> dict[str, str]:
    names = set(translations("subjects").values())
    return {"".join(Rating.of(text).words): n for n in names for text in phrases(f"subjects.{n}")}


def read_ratings(wells: Frame, rigs: Frame, reader: Reader) -> tuple[pa.Table, pa.Table]:
    """WELL_RATINGS and RIG_RATINGS. Leaves the rigs' rig_class in the wells' unit."""
    classed = [frame for frame in (wells, rigs) if frame.has("rig_class")]
    if len(classed) == 2:
        rigs.values["rig_class"] = _in_unit_of(wells.header("rig_class"), wells, rigs, "rig_class")
    asked: dict[str, Numbers] = {}
    offered: dict[tuple[str, str | None], dict[str, Any]] = {}
    for header, mine, bound in _pairs(wells, rigs, reader):
        name, limit = _numeric(wells, mine, reader), _numeric(rigs, header, reader)
        if name == limit == "rig_class":
            continue
        asked[mine] = wells.given(name)
        for rig, value in _filled(rigs, _in_unit_of(mine, wells, rigs, limit)):
            offered.setdefault((mine, rig), {"rig": rig, "rating": mine})[bound] = value
        cause = f'the {bound} that a rig takes of "{mine}" in {wells.source}'
        rigs.messages.note(Problem(cause, rigs.source, column=header))
        if "rig_class" in (name, limit) and len(classed) == 1:
            classed.pop().values.pop("rig_class", None)
    if classed and classed[0] is rigs and any(Sample(c).is_numbers for c in wells.unread.values()):
        cause = f"not used, since {wells.source} has no rig_class"
        rigs.warn_of_column("rig_class", f"{cause}; name it in columns.wells.rig_class")
    rows = [
        {"well": well, "rating": rating, "value": value}
        for rating, values in asked.items()
        for well, value in _filled(wells, values)
    ]
    return tables.WELL_RATINGS.from_rows(rows), tables.RIG_RATINGS.from_rows(offered.values())


def _pairs(wells: Frame, rigs: Frame, reader: Reader) -> Iterator[tuple[str, str, str]]:
    """A header of the rigs, the header of the wells that it limits, and "most" or "least"."""

    def ratings(frame: Frame) -> dict[str, Rating]:
        headers = (*frame.unread, *(frame.header(n) for n in frame.columns if n in frame.values))
        return {h: Rating.of(h) for h in headers if reader.may_use(frame.table, frame.source, h)}

    asking = ratings(wells)
    for header, rating in ratings(rigs).items():
        likeness = {mine: rating.likeness(other) for mine, other in asking.items()}
        if rating.bound and any(likeness.values()):
            yield header, max(likeness, key=likeness.__getitem__), rating.bound


def _filled(frame: Frame, values: Numbers) -> list[tuple[str | None, float]]:
    pairs = zip(frame.name_list(frame.table.key), values.tolist(), strict=True)
    return [(name, value) for name, value in pairs if not np.isnan(value)]


def _numeric(frame: Frame, header: str, reader: Reader) -> str:
    """The name under which the frame holds the column's numbers, once they are read."""
    for name in frame.columns:
        if frame.header(name) == header:
            return name
    field = Field(f"rating {header}", Kind.AMOUNT, "no limit", added=True)
    frame.table = replace(frame.table, fields=(*frame.table.fields, field))
    frame.columns[field.name] = Column(frame.unread.pop(header), header)
    frame.messages.guessed.add((frame.source, header))
    read_values(frame, reader.settings, [field.name])
    return field.name


def _in_unit_of(header: str, wells: Frame, rigs: Frame, name: str) -> Numbers:
    own, wanted = Rating.of(rigs.header(name)), Rating.of(header)
    values, theirs = rigs.given(name), f'"{header}" in {wells.source}'
    filled, dimension = ~np.isnan(values), _DIMENSIONS.get(own.unit)
    if dimension and dimension == _DIMENSIONS.get(wanted.unit):
        ratio = MEASURES[dimension][own.unit] / MEASURES[dimension][wanted.unit]
        converted = (values - _FREEZING.get(own.unit, 0)) * ratio + _FREEZING.get(wanted.unit, 0)
        # Rounded, so that 1,000 ft suits a well of 304.8 m.
        return values if ratio == 1 else np.round(converted, 9)
    if own.unit != wanted.unit and ((own.unit and wanted.unit) or own.likeness(wanted) == 1):
        cause = f"its unit can't be compared with that of {theirs}; use one unit for both"
        rigs.refuse(np.flatnonzero(filled)[:1].tolist(), name, cause)
    elif own.unit != wanted.unit and name != "rig_class":
        cause = f"only one of this and {theirs} states a unit, so it is taken for both"
        rigs.warn_once(filled, name, cause)
    return values

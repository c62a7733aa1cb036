"""Which column of spudplan's each header in a file means."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from spudplan_stages.intake.fields import Field, Table
from spudplan_stages.intake.spelling import is_misspelling, key, words
from spudplan_stages.intake.units import is_unit_word

_REMARK = re.compile(r"[,(\[]")
_LONGEST_HEADER = 120
_MOST_SCORED = 1_000


class Rank(IntEnum):
    """How surely a header means a column; the least wins."""

    MAPPED = -1
    OWN_NAME = 0
    SYNONYM = 1
    VAGUE = 2
    WITH_REMARK = 3


_POINTS = {Rank.MAPPED: 5, Rank.OWN_NAME: 4, Rank.SYNONYM: 4, Rank.VAGUE: 3, Rank.WITH_REMARK: 1}


@dataclass(frozen=True)
class Heading:
    field: Field
    rank: Rank
    name: tuple[str, ...]
    unit: tuple[str, ...]
    """The words after the name."""


@dataclass(frozen=True)
class Headers:
    table: Table
    mapped: Mapping[str, str]
    """The user's `columns.TABLE`. A column mapped to "" is not read."""

    def meaning(self, text: str) -> Heading | None:
        for name, header in self.mapped.items():
            if key(header) and key(header) in (key(text), key(_before_remark(text))):
                own = len(words(_before_remark(text)))
                parts = words(text)
                return Heading(self.table[name], Rank.MAPPED, (*parts[:own],), (*parts[own:],))
        heading = _by_name(self.table, text)
        return None if heading is None or heading.field.name in self.mapped else heading

    def score(self, row: Sequence[str]) -> int:
        points: dict[str, int] = {}
        for text in row[:_MOST_SCORED]:
            if text and (heading := self.meaning(text)):
                name = heading.field.name
                points[name] = max(points.get(name, 0), _POINTS[heading.rank])
        return sum(points.values())

    def resembles(self, text: str, candidates: Sequence[Field]) -> Field | None:
        """The field, if any, of which an unknown header may be a misspelling or a longer name."""
        parts = words(_before_remark(text))[:8]
        runs = {"".join(parts[a:b]) for b in range(len(parts) + 1) for a in range(b)}
        stems = {"".join(parts), "".join(parts[:-1])}
        known = [
            (name, field)
            for name, (field, rank) in self.table.headers.items()
            if field in candidates and rank < Rank.VAGUE
        ]
        misspelt = (f for name, f in known if any(is_misspelling(stem, name) for stem in stems))
        longer = (field for name, field in known if name in runs and len(name) > 2)
        return next(misspelt, None) or next(longer, None)


def _before_remark(text: str) -> str:
    return _REMARK.split(text, maxsplit=1)[0]


@lru_cache(maxsize=4096)
def _by_name(table: Table, text: str) -> Heading | None:
    """The longest known name that the header starts with, if the rest is a unit or a remark."""
    if len(text) > _LONGEST_HEADER:
        return None
    parts = words(text)
    own = len(words(_before_remark(text)))
    for size in range(len(parts), 0, -1):
        found = table.headers.get("".join(parts[:size]))
        if found is None:
            continue
        field, rank = found
        plain = [is_unit_word(word, field.kind) for word in parts[size:]]
        if all(plain[: max(own - size, 0)]):
            rank = rank if all(plain) else Rank.WITH_REMARK
            return Heading(field, Rank(rank), (*parts[:size],), (*parts[size:],))
    return None

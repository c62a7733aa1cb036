"""Which of spudplan's columns a header may name, and how surely."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import lru_cache
from itertools import combinations

from spudplan_stages.intake.cells.units import is_unit_word
from spudplan_stages.intake.fields import Field, Kind, Table
from spudplan_stages.intake.spelling import before_remark, is_misspelling, key, words
from spudplan_stages.intake.vocabulary import phrases, word_set

_MOST_WORDS = 14
_MOST_SCORED = 1_000
_LED_BY_UNITS = (Kind.NAME, Kind.DAYS, Kind.MOMENT, Kind.ANGLE)
"""As in "Name of well" and "Date of permit"; but "Day rate" is no rate."""


class Rank(IntEnum):
    """How surely a header names a column; the least wins. From TRADE on, the values must suit."""

    MAPPED = 0
    OWN_NAME = 1
    SYNONYM = 2
    TRADE = 3
    VAGUE = 4
    WITH_REMARK = 5
    HINT = 6


_SECTIONS = {"names": Rank.SYNONYM, "trade": Rank.TRADE, "vague": Rank.VAGUE, "hints": Rank.HINT}
_POINTS = {Rank.MAPPED: 5, Rank.VAGUE: 3, Rank.WITH_REMARK: 1}
SURE_POINTS = 4


@dataclass(frozen=True)
class Heading:
    """A header, taken as the name of one field."""

    field: Field
    rank: Rank
    name: Sequence[str]
    unit: Sequence[str]
    """The words around the name."""


@dataclass(frozen=True)
class Headers:
    """Reads the headers of one table."""

    table: Table
    mapped: Mapping[str, str] = field(default_factory=dict)
    """The user's `columns.TABLE`. A column mapped to "" is not read."""

    def options(self, text: str) -> list[Heading]:
        """What the header may name, the likeliest first."""
        named = [h for h in _by_name(self.table, text) if h.field.name not in self.mapped]
        if not self.mapped:
            return named
        parts, own = words(text), len(words(before_remark(text)))
        keys = {key(text), key(before_remark(text))} - {""}
        return [
            Heading(self.table[name], Rank.MAPPED, parts[:own], parts[own:])
            for name, header in self.mapped.items()
            if header and (header == text or key(header) in keys)
        ] or named

    def best(self, text: str) -> Heading | None:
        return next((h for h in self.options(text) if h.rank < Rank.HINT), None)

    def score(self, row: Sequence[str]) -> int:
        """How much the row looks like the table's header."""
        points: dict[str, int] = {}
        for text in row[:_MOST_SCORED]:
            if text and (heading := self.best(text)):
                weak = len(text) == 1 and heading.field.added
                earned = 1 if weak else _POINTS.get(heading.rank, SURE_POINTS)
                points[heading.field.name] = max(points.get(heading.field.name, 0), earned)
        return sum(points.values())

    def misspelt(self, text: str) -> Iterator[Heading]:
        """The fields whose name the header misses by a letter."""
        parts = words(before_remark(text))[:_MOST_WORDS]
        whole, less_a_unit = "".join(parts), "".join(parts[:-1])
        for name, (known, rank) in known_headers(self.table).items():
            if name[:1] != whole[:1] or rank > Rank.TRADE or known.name in self.mapped:
                continue
            if is_misspelling(whole, name) or (
                is_misspelling(less_a_unit, name) and is_unit_word(parts[-1], known.kind)
            ):
                yield Heading(known, Rank.HINT, parts, ())


def field_headers(table: Table, known: Field) -> Iterator[tuple[str, Rank]]:
    entries = [known.name, f"{table.name}.{known.name}", known.entry]
    entries += ["key"] * (known is table.fields[0] and known.kind is Kind.NAME)
    yield known.name, Rank.OWN_NAME
    yield from ((header, Rank.TRADE) for header in known.headers)
    for section, rank in _SECTIONS.items():
        yield from ((text, rank) for entry in entries for text in phrases(f"{section}.{entry}"))


@lru_cache(maxsize=64)
def known_headers(table: Table) -> dict[str, tuple[Field, Rank]]:
    """By `key`, and by their words in any order."""
    listed = [(rank, text, f) for f in table.fields for text, rank in field_headers(table, f)]
    listed.sort(key=lambda entry: entry[0])
    found = {key(text): (known, rank) for rank, text, known in reversed(listed)}
    for rank, text, known in listed:
        found.setdefault(_in_any_order(words(text)), (known, max(rank, Rank.TRADE)))
    return found


def _in_any_order(parts: Sequence[str]) -> str:
    """What "Fecha de inicio del contrato" and "contrato inicio fecha" have in common."""
    return "~" + " ".join(sorted(word for word in parts if word not in word_set("words.joining")))


@lru_cache(maxsize=4096)
def _by_name(table: Table, text: str) -> list[Heading]:
    """A heading for each run of the header's words that is a known name."""
    parts, own = words(text), len(words(before_remark(text)))
    if len(parts) > _MOST_WORDS:
        return []
    known, found = known_headers(table), []
    for first, end in combinations(range(len(parts) + 1), 2):
        name = parts[first:end]
        entry = known.get("".join(name)) or (len(name) > 1 and known.get(_in_any_order(name)))
        if entry and first < max(own, 1):
            before, after, remark = parts[:first], parts[end:own], parts[max(end, own) :]
            heading = Heading(*entry, name, [*before, *after, *remark])
            if ranked := _ranked(table, heading, before, after, remark):
                found.append(ranked)
    return sorted(found, key=lambda h: (max(h.rank, Rank.SYNONYM), -len(h.name), h.rank))


@lru_cache(maxsize=512)
def usual_words(table: Table, known: Field) -> set[str]:
    """Every word that the field's headers are made of."""
    return {
        w for text, rank in field_headers(table, known) if rank < Rank.HINT for w in words(text)
    }


def _ranked(
    table: Table, heading: Heading, before: list[str], after: list[str], remark: list[str]
) -> Heading | None:
    """With the rank that the words around the name leave it. None: they make it something else."""
    kind, rank = heading.field.kind, heading.rank
    strange = [w for w in before if not is_unit_word(w, kind if kind in _LED_BY_UNITS else None)]
    strange += [word for word in after if not is_unit_word(word, kind)]
    if not all(is_unit_word(word, kind) for word in remark):
        rank = max(rank, Rank.WITH_REMARK)
    if not strange:
        if kind is Kind.NAME and word_set("words.name").issuperset(before):
            return replace(heading, rank=max(rank, Rank.SYNONYM) if before or after else rank)
        return replace(heading, rank=max(rank, Rank.TRADE) if before else rank)
    # "Initial oil rate" is a rate and "Client deadline" may be a deadline; "Water rate" is neither.
    timed = len(heading.name) == 1 and any(is_unit_word(word, Kind.DAYS) for word in strange)
    if timed or kind is Kind.NAME or heading.rank is Rank.VAGUE or is_unrelated(strange):
        return None
    if usual_words(table, heading.field).issuperset(strange):
        unit = [word for word in heading.unit if word not in strange]
        return replace(
            heading, rank=max(rank, Rank.VAGUE), name=[*heading.name, *strange], unit=unit
        )
    return None if heading.rank is Rank.OWN_NAME else replace(heading, rank=Rank.HINT)


def is_unrelated(parts: Sequence[str]) -> bool:
    """Whether these words turn a header into one about something else."""
    return not word_set("words.unrelated").isdisjoint(parts)

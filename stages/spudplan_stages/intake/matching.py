"""Matches a table's columns to spudplan's, by their headers and their values together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np

from spudplan_stages.intake.cells.grid import Grid, column_letters
from spudplan_stages.intake.cells.samples import Sample
from spudplan_stages.intake.cells.units import states_time
from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.headers import Headers, Heading, Rank
from spudplan_stages.intake.layout import Layout
from spudplan_stages.intake.spelling import key
from spudplan_stages.intake.vocabulary import translations

_MOST_COLUMNS = 1_000


@dataclass(frozen=True)
class Match:
    """A column of the file, taken for one of spudplan's."""

    index: int
    header: str
    heading: Heading

    @property
    def name(self) -> str:
        return self.heading.field.name

    @property
    def rank(self) -> Rank:
        return self.heading.rank

    @property
    def is_sure(self) -> bool:
        return self.rank <= Rank.TRADE


@dataclass
class Matching:
    """What each column of a table is taken for."""

    chosen: dict[str, Match] = field(default_factory=dict)
    """By field, in the file's order."""
    rivals: list[Match] = field(default_factory=list)
    """Columns that lost their field to a better one, and hold other values."""
    hints: dict[str, str] = field(default_factory=dict)
    """By header, the absent field that a column may be, though that is too unsure to act on."""
    columns: list[tuple[str, Sample]] = field(default_factory=list)
    """Each one's header and values."""
    rows: int = 0

    @property
    def samples(self) -> dict[str, Sample]:
        return dict(self.columns)


def match_columns(
    grid: Grid,
    layout: Layout,
    headers: Headers,
    wanted: Callable[[Match], bool] = lambda match: True,
    leftmost: bool = False,
) -> Matching:
    """Each column takes its likeliest field that its values suit, and each field its surest column.

    With `leftmost`, the first of several sure columns wins.
    """
    body = grid.cells[layout.body :]
    names = [text or unnamed(index) for index, text in enumerate(layout.names[:_MOST_COLUMNS])]
    samples = [Sample(body[:, index]) for index in range(len(names))]
    wells = {
        name
        for text, sample in zip(names, samples, strict=True)
        if headers.table.name == "wells" and (h := headers.best(text)) and h.field.name == "well"
        for name in sample.cells.to_list()
    }

    def suitable(index: int, options: Iterator[Heading]) -> Iterator[Match]:
        sample = samples[index]
        for heading in options:
            if heading.field.name == "rig_class" and sample.is_words:
                heading = replace(heading, field=headers.table["rig_type"])
            match = Match(index, names[index], heading)
            if wanted(match) and _suits(match, sample, wells):
                yield match

    candidates: list[Match] = []
    for index, text in enumerate(names):
        options = list(suitable(index, (h for h in headers.options(text) if h.rank < Rank.HINT)))
        candidates += [match for match in options if match.rank is Rank.MAPPED] or options[:1]
    exact = set(headers.mapped.values())
    candidates.sort(key=lambda m: (max(m.rank, Rank.SYNONYM * leftmost), m.header not in exact))
    found = Matching(columns=list(zip(names, samples, strict=True)), rows=len(body.codes))
    for match in candidates:
        best = found.chosen.setdefault(match.name, match)
        if not np.array_equal(body.codes[:, best.index], body.codes[:, match.index]):
            found.rivals.append(match)
    found.chosen = dict(sorted(found.chosen.items(), key=lambda item: item[1].index))
    taken = {match.index for match in candidates}
    for index, text in enumerate(names):
        if index not in taken and not leftmost and body.codes[:, index].any():
            unsure = (heading for heading in headers.options(text) if heading.rank is Rank.HINT)
            matches = suitable(index, chain(headers.misspelt(text), unsure))
            if hint := next((m.name for m in matches if m.name not in found.chosen), None):
                found.hints[text] = hint
    return found


def unnamed(index: int) -> str:
    """What a column with no header is called."""
    return f"column {column_letters(index)}"


def _suits(match: Match, sample: Sample, wells: set[str]) -> bool:
    """Under a sure header, bad values are for the user to mend."""
    if match.rank < Rank.TRADE:
        return True
    if match.name == "stops" and match.rank > Rank.TRADE:
        # A column "Type" is more often the reason for a blackout.
        meanings = {translations("stops").get(key(text)) for text in sample.texts}
        return "pause" in meanings and None not in meanings
    if match.name == "after" and sample.texts and wells:
        return sample.names_some_of(wells)
    if match.rank is Rank.HINT and match.heading.field.kind is Kind.MOMENT and not sample.is_dates:
        # "Spud to TD (days)" is how long something takes.
        return sample.is_numbers and not states_time(match.header)
    return sample.suits(match.heading.field)

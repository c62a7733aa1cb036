"""Reads `durations` or `moves` laid out as a matrix, into the same frame as their list."""

import re
from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.body import data_rows, matches
from spudplan_stages.intake.cells.grid import Cells, Grid, column_letters
from spudplan_stages.intake.cells.numerals import BLANK
from spudplan_stages.intake.cells.units import UnitError, is_only_units, size_in_title, unit_size
from spudplan_stages.intake.columns import CREWS, WELLS
from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.frame import Column, Frame, Numbers
from spudplan_stages.intake.headers import Headers
from spudplan_stages.intake.layout import Layout
from spudplan_stages.intake.lists import warn_of_unsaved
from spudplan_stages.intake.messages import Messages
from spudplan_stages.intake.spelling import fold, key, suggestion, words
from spudplan_stages.intake.vocabulary import phrases

_WITH_UNIT = re.compile(r"(.+?) ?[,(\[] ?([^,(\[]+?)[)\]]?")
_SUMMARIES = set(map(key, [*phrases("words.summary"), *phrases("words.total")]))


@dataclass(frozen=True)
class Axis:
    """The names that may stand along one side of a matrix."""

    field: str
    what: str
    names: Set[str]
    excused: Set[str] = frozenset()
    """Names that have left the campaign, and are no mistake."""

    def split(self, header: str) -> tuple[str, str]:
        """The name in a header like "C1, hours", and the unit. A header may have any case."""
        if name := self._name(header):
            return name, ""
        match = _WITH_UNIT.fullmatch(header)
        return (name, match[2]) if match and (name := self._name(match[1])) else (header, "")

    def count(self, row: Sequence[str]) -> int:
        return len({self.split(text)[0] for text in row} & self.names)

    def _name(self, text: str) -> str | None:
        return text if text in self.names else self._caseless.get(text.casefold())

    @cached_property
    def _caseless(self) -> dict[str, str]:
        counts = Counter(name.casefold() for name in self.names)
        return {name.casefold(): name for name in self.names if counts[name.casefold()] == 1}


def matrix_score(axes: Sequence[Axis], row: Sequence[str]) -> int:
    """A row's first value is the corner or a row's own name, and says nothing."""
    return 4 * max(axis.count(row[1:]) for axis in axes)


def matrix_layout(grid: Grid, axes: Sequence[Axis]) -> Layout | None:
    """The first row with a name after its first column, unless a title holds that name.

    The best row won't do: where crews are numbered, a row of days looks just as good.
    """
    rows = [grid.row(index) for index in range(min(len(grid.rows), 60))]
    widest = max(sum(map(bool, row)) for row in rows)
    for index, row in enumerate(rows):
        if matrix_score(axes, row) and 2 * (sum(map(bool, row)) + 1) > widest:
            return Layout(index, row, index + 1, rows[:index])
    return None


def read_matrix(
    grid: Grid, layout: Layout, headers: Headers, axes: Sequence[Axis], messages: Messages
) -> Frame:
    label, down, across = _orientation(grid, layout, axes)
    rows = data_rows(grid, layout, label, messages)
    columns = _columns(grid, layout, label, across, messages)
    warn_of_unsaved(grid, layout, rows, columns, messages)
    numbers = np.repeat(grid.rows[rows], len(columns))
    frame = Frame(headers.table, messages, grid.source, numbers, separator=grid.separator)
    names = pa.array([across.split(layout.names[column])[0] for column in columns], pa.string())
    codes = np.tile(np.arange(len(columns), dtype=np.int32), len(rows))
    tops = Cells(codes, names, np.zeros(len(columns), bool))
    sides = grid.cells[np.repeat(rows, len(columns)), label]
    sizes = np.tile(_sizes(grid, layout, label, columns, across, messages), len(rows))
    frame.columns[down.field] = Column(sides, layout.names[label] or column_letters(label))
    frame.columns[across.field] = Column(tops, tops)
    frame.columns["days"] = Column(grid.cells[rows[:, None], columns], tops, sizes)
    cause = f'a matrix, with "{down.field}" down its side and "{across.field}" across its top'
    messages.note(Problem(cause, grid.source))
    return frame


def _orientation(grid: Grid, layout: Layout, axes: Sequence[Axis]) -> tuple[int, Axis, Axis]:
    """The column of the rows' names, and which axis runs which way."""
    options, last = [], len(layout.names) - 1
    for down, across in (axes, axes[::-1]):
        for column in {*range(min(last, 5)), last}:
            below = grid.cells[layout.body :, column].compact().texts.to_pylist()
            named = across.split(layout.names[column])[0] in across.names
            merit = across.count(layout.names[column + 1 :]) + down.count(below)
            options.append(((not named, merit, column), (column, down, across)))
    label, down, across = max(options, key=lambda option: option[0])[1]
    if re.match(r"(to|куда) ?[\\/]", layout.names[label].lower()) and down.field == "from":
        down, across = across, down
    return label, down, across


def _columns(grid: Grid, layout: Layout, label: int, across: Axis, messages: Messages) -> list[int]:
    columns, unknown = [], []
    filled = ~matches(grid.cells[layout.body :], BLANK)
    folded = set(map(fold, across.names))
    numeric = matches(grid.cells[layout.body :], r"^\d[\d .,]*$")
    for column, header in enumerate(layout.names):
        name = across.split(header)[0]
        if column == label or name in across.excused:
            continue
        if name in across.names:
            columns.append(column)
        elif fold(name) in folded or (
            (column > label or label == len(layout.names) - 1)
            and numeric[:, column].any()
            and not _is_aside(name)
        ):
            unknown.append(column)
        elif filled[:, column].any():
            cause = f"not a {across.what}, so it is ignored"
            messages.warn(Problem(cause, grid.source, column=name or column_letters(column)))

    def describe(column: int) -> Problem:
        name = layout.names[column]
        cause = f"no such {across.what}{suggestion(name, across.names)}"
        row = int(grid.rows[layout.header]) or None
        problem = Problem(cause, grid.source, row, column_letters(column), name or None)
        return messages.naming(problem, [name])

    messages.refuse_each(unknown, describe)
    return columns


def _is_aside(header: str) -> bool:
    headings = (Headers(table).best(header) for table in (WELLS, CREWS))
    known = any(heading and len(header) > 1 for heading in headings)
    return known or key(header) in _SUMMARIES


def _sizes(
    grid: Grid, layout: Layout, label: int, columns: list[int], across: Axis, messages: Messages
) -> Numbers:
    """The unit stands in a column's header, in a row under it, in the corner, or in a title."""
    sizes = np.ones(len(columns))
    corner = [word for word in words(layout.names[label]) if len(word) > 1 or word in "hч"]
    for place, column in enumerate(columns):
        try:
            titled = (size_in_title(Kind.DAYS, title) for title in layout.titles_over(column))
            sizes[place] = (
                unit_size(Kind.DAYS, words(across.split(layout.names[column])[1]))
                or unit_size(Kind.DAYS, corner, vouched=True)
                or next(filter(None, titled), 1.0)
            )
        except UnitError as error:
            messages.refuse(Problem(str(error), grid.source, column=layout.names[column]))
            break
    if (sizes != 1).any():
        messages.note(Problem("its times are converted to days", grid.source))
    return sizes


def with_units_row(grid: Grid, layout: Layout, axes: Sequence[Axis]) -> Layout:
    """Move a row of units under the header into it."""
    row = grid.row(layout.body) if layout.body < len(grid.rows) else []
    units = [text for text in row if words(text)]
    if not units or not all(map(is_only_units, units)) or any(a.count(row) for a in axes):
        return layout
    if any(text[0].isdigit() for text in units):
        return layout
    pairs = zip(layout.names, row, strict=True)
    names = [f"{name}, {unit}" if words(unit) else name for name, unit in pairs]
    return Layout(layout.header, names, layout.body + 1, layout.titles)

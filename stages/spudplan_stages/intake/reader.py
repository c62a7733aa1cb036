"""The one path by which every table is read: sheet, grid, header, rows, values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from spudplan_stages.errors import Problem
from spudplan_stages.intake.cells.grid import Grid, tidy
from spudplan_stages.intake.cells.values import read_values
from spudplan_stages.intake.fields import Kind, Table
from spudplan_stages.intake.formats import ReadOptions, Sheet
from spudplan_stages.intake.frame import Column, Frame
from spudplan_stages.intake.headers import Headers, Rank
from spudplan_stages.intake.layout import Layout, find_layout
from spudplan_stages.intake.lists import ListReader
from spudplan_stages.intake.matching import Match, Matching, match_columns
from spudplan_stages.intake.matrix import (
    Axis,
    matrix_layout,
    matrix_score,
    read_matrix,
    with_units_row,
)
from spudplan_stages.intake.messages import Messages, Origin, refusal
from spudplan_stages.intake.spelling import listing
from spudplan_stages.intake.tables.positions import GEOGRAPHIC, PLANE
from spudplan_stages.model.settings import Settings

_AXES = (*GEOGRAPHIC, *PLANE)


@dataclass(frozen=True)
class Reader:
    """Reads any one table under a campaign's settings."""

    settings: Settings
    messages: Messages
    passed_over: frozenset[Origin] = frozenset()
    """What has proved not to be what its name suggests."""

    def headers(self, table: Table) -> Headers:
        mapped = self.settings.columns.get(table.name, {})
        known = {field.name for field in table.fields}
        return Headers(table, {name: tidy(text) for name, text in mapped.items() if name in known})

    def grid(self, table: Table, sheets: Sequence[Sheet], axes: Sequence[Axis] = ()) -> Grid:
        """The only one of the sheets that can hold the table."""
        headers = self.headers(table)

        def score(row: Sequence[str]) -> int:
            return max(headers.score(row), matrix_score(axes, row) if axes else 0)

        options = ReadOptions(table.most_rows, score, self.settings.input.encoding, self.messages)
        grids = [sheet.read(options) for sheet in sheets]
        if len(grids) > 1:
            filled = [grid for grid in grids if len(grid.rows)] or grids[:1]
            likely = [
                grid
                for grid in filled
                if any(score(grid.row(i)) > 3 for i in range(min(len(grid.rows), 60)))
            ]
            grids = likely or filled[:1]
        if len(grids) > 1:
            others = listing(grid.source for grid in grids[1:])
            cause = f"this or {others} may hold the table; name the right sheet {table.name}"
            raise refusal(cause, grids[0].source)
        return grids[0]

    def matching(self, table: Table, grid: Grid, leftmost: bool = False) -> Matching:
        def wanted(match: Match) -> bool:
            if match.rank is Rank.MAPPED:
                return True
            idle = match.heading.field.money and not self.settings.money_is_on
            return not (idle and match.rank > Rank.OWN_NAME) and self.may_use(
                table, grid.source, match.header
            )

        headers = self.headers(table)
        return match_columns(grid, find_layout(grid, headers), headers, wanted, leftmost)

    def may_use(self, table: Table, source: str, header: str) -> bool:
        own = self.settings.input.owns(table.name, header)
        return not own and (source, header) not in self.passed_over

    def frame(
        self, table: Table, grid: Grid, axes: Sequence[Axis] = (), leftmost: bool = False
    ) -> Frame:
        """With `axes`, the table may be a matrix of their names."""
        if not len(grid.rows):
            raise refusal("empty; expected at least a row of column names", grid.source)
        headers = self.headers(table)
        layout = find_layout(grid, headers)
        matrix = None if not axes or _is_list(layout, headers) else matrix_layout(grid, axes)
        if matrix is None:
            matching, given = self.matching(table, grid, leftmost), self.settings.input
            reader = ListReader(grid, layout, headers, matching, given, self.messages)
            frame = reader.frame(quiet=leftmost)
            if "days" in frame.columns and "end" in frame.columns:
                frame.forget("end")
        else:
            matrix = with_units_row(grid, matrix, axes)
            frame = read_matrix(grid, matrix, headers, axes, self.messages)
        notes = self.messages.notes
        first = len(notes)
        read_values(frame, self.settings)
        if matrix is None:
            notes[first:first] = map(str, _notes(frame, grid))
        return frame


def _notes(frame: Frame, grid: Grid) -> Iterator[Problem]:
    """How each column was understood, and which defaults apply."""
    yield Problem(f"{len(frame):,} row{'s' * (len(frame) != 1)}, from {grid.form}", frame.source)
    if not len(frame):
        return
    plain = [
        name
        for name, column in frame.columns.items()
        if str(column.header).casefold() == name and not _conversion(frame.table[name].kind, column)
    ]
    unused = {name for name in plain if frame.is_empty(name).all()}
    if used := [name for name in plain if name not in unused]:
        yield Problem(f"read as named: {', '.join(used)}", frame.source)
    for name, column in frame.columns.items():
        field, empty = frame.table[name], frame.is_empty(name).sum()
        how = _conversion(field.kind, column) or field.kind.value
        parts = [] if name in plain else [f"read as {name} ({how})"]
        if empty and field.absent and name not in unused:
            parts.append(f"{empty:,} empty: {field.absent}")
        if parts:
            yield Problem("; ".join(parts), frame.source, column=str(column.header))
    absent = [f for f in frame.table.fields if f.name not in frame.columns or f.name in unused]
    placed = any(name in _AXES for name in frame.columns.keys() - unused)
    absent = [f for f in absent if not f.added and not (placed and f.name in _AXES)]
    if absent:
        defaults = ", ".join(f"{field.name} ({field.absent})" for field in absent)
        yield Problem(f"not given, so by default: {defaults}", frame.source)


def _conversion(kind: Kind, column: Column) -> str | None:
    size = column.size
    if kind is Kind.SHARE and size:
        return "a percentage"
    if not isinstance(size, float | int) or size == 1:
        return None
    change = f"dividing by {1 / size:g}" if size < 1 else f"multiplying by {size:g}"
    return f"{kind.value}, after {change}"


def _is_list(layout: Layout, headers: Headers) -> bool:
    """Both names have a column. Sites called B and C pass for «в» and «с», so those don't count."""
    found = {h.field.name for text in layout.names if (h := headers.best(text))}
    spelt = {h.field.name for text in layout.names if len(text) > 1 and (h := headers.best(text))}
    names = {field.name for field in headers.table.fields}
    return found == names or spelt >= names - {"days"}

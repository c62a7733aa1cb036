"""The one path by which every table is read: sheet, grid, header, rows, values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from spudplan_stages.errors import Problem
from spudplan_stages.intake.fields import Kind, Table
from spudplan_stages.intake.findings import Findings, refusal
from spudplan_stages.intake.formats import Request, Sheet
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.grid import Grid, tidy
from spudplan_stages.intake.headers import Headers
from spudplan_stages.intake.layout import Layout, find_layout
from spudplan_stages.intake.lists import read_list
from spudplan_stages.intake.matrix import (
    Axis,
    matrix_layout,
    matrix_score,
    read_matrix,
    with_units_row,
)
from spudplan_stages.intake.spelling import listing
from spudplan_stages.intake.values import read_values
from spudplan_stages.settings import Settings


@dataclass(frozen=True)
class Reader:
    settings: Settings
    findings: Findings

    def headers(self, table: Table) -> Headers:
        mapped = self.settings.columns.get(table.name, {})
        known = {field.name for field in table.fields}
        return Headers(table, {name: tidy(text) for name, text in mapped.items() if name in known})

    def grid(self, table: Table, sheets: Sequence[Sheet], axes: Sequence[Axis] = ()) -> Grid:
        """The only one of the sheets that can hold the table."""
        headers = self.headers(table)

        def score(row: Sequence[str]) -> int:
            return max(headers.score(row), matrix_score(axes, row) if axes else 0)

        request = Request(table.most_rows, score, self.settings.input.encoding, self.findings)
        grids = [sheet.read(request) for sheet in sheets]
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
            frame = read_list(grid, layout, headers, self.findings, leftmost)
        else:
            matrix = with_units_row(grid, matrix, axes)
            frame = read_matrix(grid, matrix, headers, axes, self.findings)
        notes = self.findings.notes
        first = len(notes)
        read_values(frame, self.settings)
        if matrix is None:
            notes[first:first] = map(str, _account(frame, grid))
        return frame


def _account(frame: Frame, grid: Grid) -> Iterator[Problem]:
    """How each column was understood, and which defaults apply."""
    yield Problem(f"{len(frame):,} row{'s' * (len(frame) != 1)}, from {grid.form}", frame.source)
    if not len(frame):
        return
    for name, column in frame.columns.items():
        field, size, empty = frame.table[name], column.size, frame.is_empty(name).sum()
        how = field.kind.value
        if field.kind is Kind.SHARE and size:
            how = "a percentage"
        elif isinstance(size, float | int) and size != 1:
            how += (
                f", after dividing by {1 / size:g}"
                if size < 1
                else f", after multiplying by {size:g}"
            )
        gaps = f"; {empty:,} empty: {field.absent}" if empty and field.absent else ""
        yield Problem(f"read as {name} ({how}){gaps}", frame.source, column=str(column.header))
    if frame.extras:
        use = "kept for the schedule" if frame.table.name == "wells" else "ignored"
        yield Problem(f"other columns, {use}: {listing(frame.extras, 20)}", frame.source)
    absent = [field for field in frame.table.fields if field.name not in frame.columns]
    if absent:
        defaults = ", ".join(f"{field.name} ({field.absent})" for field in absent)
        yield Problem(f"left out, so by default: {defaults}", frame.source)


def _is_list(layout: Layout, headers: Headers) -> bool:
    """Both names have a column. Sites called B and C pass for «в» and «с», so those don't count."""
    found = {h.field.name for text in layout.names if (h := headers.meaning(text))}
    spelt = {
        h.field.name for text in layout.names if len(text) > 1 and (h := headers.meaning(text))
    }
    names = {field.name for field in headers.table.fields}
    return found == names or spelt >= names - {"days"}

"""Writing a table on a worksheet: real dates, widths to fit, and text that stays text."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from textwrap import wrap
from typing import Any, Literal

import pyarrow as pa

Kind = Literal["text", "count", "days", "day", "amount", "share", "date", "moment", "month"]

# Each kind's number format, and the characters that it needs at least.
_KINDS: dict[Kind, tuple[str, int]] = {
    "text": ("@", 8),
    "count": ("0", 6),
    "days": ("#,##0.0", 8),
    "day": ("0.00", 8),
    "amount": ("#,##0", 13),
    "share": ("0.0%", 8),
    "date": ("yyyy-mm-dd", 11),
    "moment": ("yyyy-mm-dd hh:mm", 16),
    "month": ("mmm yyyy", 16),
}
_DATES = ("date", "moment", "month")
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_EXCEL_DAYS = (date.max - _EXCEL_DAY_ZERO).days + 1
_HEAD_ROW = 2
MOST_ROWS = 1_048_576 - _HEAD_ROW - 1
"""Of a table on one sheet."""
_WIDEST = 48
_PARAGRAPH_WIDTH = 170


@dataclass(frozen=True)
class SheetColumn:
    """A column of a sheet's table."""

    header: str
    kind: Kind
    values: Sequence[Any]
    """Dates are day numbers. None leaves the cell empty."""
    marked: frozenset[int] = frozenset()
    """The rows to set in bold."""


Layout = list[tuple[str, Kind, str]]
"""Header, kind and table column."""


def columns_of(table: pa.Table, layout: Layout) -> list[SheetColumn]:
    return [SheetColumn(header, kind, table[name].to_pylist()) for header, kind, name in layout]


class Sheets:
    """Adds sheets to an XlsxWriter workbook."""

    def __init__(self, book: Any, start: date) -> None:
        self._book = book
        self._start = (start - _EXCEL_DAY_ZERO).days
        self._plain = {kind: self._format(kind) for kind in _KINDS}
        self._marked = {kind: self._format(kind, bold=True, color="#0B5C99") for kind in _KINDS}
        head = {"bold": True, "color": "white", "bg_color": "#0B5C99", "text_wrap": True}
        self._head = book.add_format(head | {"valign": "top", "align": "right"})
        self._text_head = book.add_format(head | {"valign": "top", "align": "left", "indent": 1})
        self._title = book.add_format({"bold": True, "font_size": 13})
        self._note = book.add_format({"color": "#566573"})

    def add(
        self, name: str, title: str, note: str, columns: Sequence[SheetColumn], *, sortable: bool
    ) -> Any:
        """A title, a note, and under them the table. Returns the last sheet that it took.

        Rows past Excel's last go on in "NAME (2)" and so on, and the title says so.
        """
        tops = range(0, max(1, len(columns[0].values)), MOST_ROWS)
        names = [name, *(f"{name} ({number})" for number in range(2, len(tops) + 1))]
        if len(names) > 1:
            title += f" (too long for one sheet, so in {len(names)}: {', '.join(names)})"
        for part, top in zip(names, tops, strict=True):
            sheet = self._add(part, title, note, [_rows_from(top, c) for c in columns], sortable)
        return sheet

    def _add(
        self, name: str, title: str, note: str, columns: Sequence[SheetColumn], sortable: bool
    ) -> Any:
        sheet, head = self._book.add_worksheet(name), _HEAD_ROW
        sheet.write_string(0, 0, title, self._title)
        sheet.write_string(1, 0, note, self._note)
        sheet.set_row(head, 32)
        for index, column in enumerate(columns):
            style = self._text_head if column.kind == "text" else self._head
            sheet.write_string(head, index, column.header, style)
            sheet.set_column(index, index, _width(column), self._plain[column.kind])
            self._fill(sheet, head + 1, index, column)
        if sortable:
            sheet.autofilter(head, 0, head + len(columns[0].values), len(columns) - 1)
        sheet.freeze_panes(head + 1, 1)
        sheet.repeat_rows(head)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        return sheet

    def add_paragraphs(self, sheet: Any, row: int, sections: dict[str, list[str]]) -> None:
        for heading, paragraphs in sections.items():
            # A cell's text runs on over its neighbours, and would shrink the printed page.
            if lines := [part for line in paragraphs for part in wrap(line, _PARAGRAPH_WIDTH)]:
                sheet.write_string(row, 0, heading, self._marked["text"])
                for offset, line in enumerate(lines, 1):
                    sheet.write_string(row + offset, 0, line, self._plain["text"])
                row += len(lines) + 2

    def _fill(self, sheet: Any, top: int, index: int, column: SheetColumn) -> None:
        values = column.values
        if column.kind in _DATES:
            values = [self._serial(day) for day in values]
        plain, marked = self._plain[column.kind], self._marked[column.kind]
        for row, value in enumerate(values):
            if value is not None:
                # Never write(), which would make formulas and links of some names.
                write = sheet.write_string if isinstance(value, str) else sheet.write_number
                write(top + row, index, value, marked if row in column.marked else plain)

    def _serial(self, day: float | str | None) -> float | str | None:
        if day is None or isinstance(day, str):
            return day
        serial = self._start + day
        return serial if 0 < serial < _EXCEL_DAYS else None

    def _format(self, kind: Kind, **style: object) -> Any:
        align = {"align": "left", "indent": 1} if kind == "text" else {"align": "right"}
        return self._book.add_format({"num_format": _KINDS[kind][0], **align, **style})


def _rows_from(top: int, column: SheetColumn) -> SheetColumn:
    marked = frozenset(row - top for row in column.marked)
    return replace(column, values=column.values[top : top + MOST_ROWS], marked=marked)


def _width(column: SheetColumn) -> int:
    # The header may take two lines, and shares the second with the filter's button.
    widths = [_KINDS[column.kind][1], len(column.header) // 2 + 3]
    widths += [len(word) + 2 for word in column.header.split()]
    if column.kind == "text":
        widths += [len(value) + 2 for value in column.values if value]
    elif column.kind == "amount":
        largest = max((abs(value) for value in column.values if value), default=0)
        widths.append(len(f"{largest:,.0f}") + 2)
    return min(max(widths) + 1, _WIDEST)

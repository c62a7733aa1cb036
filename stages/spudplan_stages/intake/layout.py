"""Where a table's header is, under its titles, and what it says when it takes two rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from spudplan_stages.intake.cells.grid import Grid
from spudplan_stages.intake.cells.units import is_only_units, is_unit_word
from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.headers import SURE_POINTS, Headers, Rank
from spudplan_stages.intake.spelling import is_russian, words

_MOST_TITLE_ROWS = 60
_FIGURE = re.compile(r"[-+]?\d[\d .,:/%-]*")


@dataclass(frozen=True)
class Layout:
    """Where the header and the data of a grid are."""

    header: int
    """The header's index among the grid's rows."""
    names: list[str]
    body: int
    """The index of the first row after the header."""
    titles: list[list[str]]
    numbering: int | None = None
    """The index of a row that numbers the columns."""

    def titles_over(self, column: int) -> list[str]:
        """Nearest first. A title reaches to the right until the next one."""
        reaching = ([text for text in row[: column + 1] if text] for row in reversed(self.titles))
        return [texts[-1] for texts in reaching if texts]


def best_header(grid: Grid, score: Callable[[Sequence[str]], int]) -> Layout:
    """The first of the rows that look most like the header; failing that, the wordiest."""
    rows = [grid.row(index) for index in range(min(len(grid.rows), _MOST_TITLE_ROWS))]
    filled = [sum(map(bool, row)) for row in rows]
    figures = [sum(bool(_FIGURE.fullmatch(text)) for text in row) for row in rows]
    # One known word is as likely in a title or among the data.
    merits = [
        merit * (merit > SURE_POINTS or not (numbers or (cells == 1 and max(filled) > 2)))
        for merit, cells, numbers in zip(map(score, rows), filled, figures, strict=True)
    ]
    if not any(merits):
        merits = [cells - numbers for cells, numbers in zip(filled, figures, strict=True)]
    index = merits.index(max(merits))
    return Layout(index, rows[index], index + 1, rows[:index])


def find_layout(grid: Grid, headers: Headers) -> Layout:
    found = best_header(grid, headers.score)
    names, body, numbering = found.names, found.body, None
    if found.titles and sum(map(bool, found.titles[-1])) > 1:
        joined = _joined(found.titles[-1], names, headers)
        if headers.score(joined) > headers.score(names):
            names = joined
    while body < len(grid.rows) and body < found.body + 3:
        row = grid.row(body)
        if _continues_header(names, row, headers):
            names = _joined(names, row, headers)
        elif numbering is None and _numbers_the_columns(names, row):
            numbering = body
        else:
            break
        body += 1
    titles = found.titles + [found.names] * (names != found.names)
    return Layout(found.header, names, body, titles, numbering)


def _continues_header(names: Sequence[str], row: Sequence[str], headers: Headers) -> bool:
    """Whether the row holds units or further names, and can't be a row of data."""
    telling = False
    for name, text in zip(names, row, strict=True):
        if not text or text == name:
            continue
        if _FIGURE.fullmatch(text):
            return False
        above = headers.best(name)
        if above is None:
            telling |= headers.best(text) is not None and _has_no_name(names, row, headers)
        elif above.field.kind is not Kind.NAME:
            telling |= is_only_units(text) or _has_no_name(names, row, headers)
        elif not _says_nothing(text):
            return False
    return telling


def _has_no_name(names: Sequence[str], row: Sequence[str], headers: Headers) -> bool:
    first = headers.table.fields[0]
    return all(
        text in ("", name)
        for name, text in zip(names, row, strict=True)
        if (heading := headers.best(name)) and heading.field == first
    )


def _says_nothing(text: str) -> bool:
    """True of "-" or "(text)" under a column of names, but not of a crew called "North"."""
    return not words(text) or (
        len(text) > 3 and all(is_unit_word(w, Kind.NAME) for w in words(text))
    )


def _numbers_the_columns(names: Sequence[str], row: Sequence[str]) -> bool:
    """Russian forms have a row of 1, 2, 3... under the header."""
    filled = [text for text in row if text]
    counting = filled == [str(number) for number in range(1, sum(map(bool, names)) + 1)]
    return counting and len(filled) >= 3 and is_russian("".join(names))


def _joined(upper: Sequence[str], lower: Sequence[str], headers: Headers) -> list[str]:
    return [_join(top, bottom, headers) for top, bottom in zip(upper, lower, strict=True)]


def _join(top: str, bottom: str, headers: Headers) -> str:
    if not top or top == bottom or not words(bottom):
        return top or bottom
    both = f"{top}, {bottom}"
    together = headers.best(both)
    if together is None:
        return top if is_only_units(bottom) and not headers.best(bottom) else bottom
    return bottom if together.rank is Rank.WITH_REMARK and headers.best(bottom) else both

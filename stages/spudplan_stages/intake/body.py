"""Which rows under a header are data: not totals, repeated headers or footnotes."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from spudplan_stages.errors import Problem
from spudplan_stages.intake import limits
from spudplan_stages.intake.cells.grid import Cells, Grid, Indices, Mask, column_letters
from spudplan_stages.intake.cells.numerals import BLANK
from spudplan_stages.intake.layout import Layout
from spudplan_stages.intake.messages import Messages
from spudplan_stages.intake.spelling import listing
from spudplan_stages.intake.vocabulary import pattern

_TOTAL, _NOTE = pattern("words.total"), pattern("words.footnote")
_LABEL = rf"^{_TOTAL}($|\s*[:(]| {pattern('words.total_of')}\b)"
_SURE_LABEL = rf"^{pattern('words.sure_total')}($|[ :])"
_MENTION = rf"(^| ){_TOTAL}($|[ :])"
_SUFFIX = r" (total|итог)$"
_LETTER = r"[^\W\d_]"
_FOOTNOTE = rf"^(\*+ ?{_LETTER}|# {_LETTER}|{_NOTE} ?:)"
_FOOTNOTE_AFTER_GAP = rf"{_FOOTNOTE}|^{_NOTE}$|{_LETTER}:( |$)"
_MOST_FOOTNOTES = 20
_LETTERS = re.compile(r"[^\W\d]+")


def matches(cells: Cells, form: str) -> Mask:
    if 4 * cells.codes.size < len(cells.texts):
        cells = replace(few := cells.compact(), codes=few.codes.reshape(cells.codes.shape))
    found = pc.match_substring_regex(cells.texts, form, ignore_case=True)
    return np.asarray(found.to_numpy(zero_copy_only=False)[cells.codes], bool)


def data_rows(grid: Grid, layout: Layout, key: int, messages: Messages) -> Indices:
    """Indices of the grid's rows. `key` is the column that names what a row is about."""
    if layout.numbering is not None:
        cause = "skipped, since it only numbers the columns; if it is data, move it down"
        messages.warn(Problem(cause, grid.source, _row(grid, layout.numbering)))
    rows = np.arange(layout.body, len(grid.rows))
    cells = grid.cells[layout.body :]
    kept = ~matches(cells, BLANK).all(axis=1)
    if (marked := np.isin(grid.rows[rows], list(grid.totals))).any():
        messages.note(Problem(f"skipped as totals: row {listing(grid.totals)}", grid.source))
        kept &= ~marked
    header = grid.cells.codes[layout.header]
    if np.count_nonzero(header) > 1:
        kept &= (cells.codes != header).any(axis=1)
    rows = _without_footnotes(grid, rows[kept], messages)
    rows = _without_totals(grid, rows, key, messages)
    _warn_of_last_sum(grid, rows, key, messages)
    _check_lengths(grid, layout, rows, messages)
    return rows


def _without_footnotes(grid: Grid, rows: Indices, messages: Messages) -> Indices:
    """A footnote starts like one, and no row from it on has a figure or more than two cells."""
    end = len(rows)
    for start in range(len(rows) - 1, max(0, len(rows) - _MOST_FOOTNOTES), -1):
        row = grid.cells[rows[start]]
        texts = row[row.codes > 0].compact()
        if len(texts.codes) > 2 or not np.isnan(figures(texts)).all():
            break
        apart = grid.rows[rows[start]] > grid.rows[rows[start] - 1] + 1
        if re.search(_FOOTNOTE_AFTER_GAP if apart else _FOOTNOTE, texts.text(0), re.IGNORECASE):
            end, lead = start, texts.text(0)
    if end < len(rows):
        cause = "read as a footnote: the table ends above this row"
        messages.warn(Problem(cause, grid.source, _row(grid, rows[end]), value=lead))
    return rows[:end]


def _without_totals(grid: Grid, rows: Indices, key: int, messages: Messages) -> Indices:
    cells = grid.cells[rows]
    names = cells[:, key].compact()
    nameless = matches(names, BLANK)
    sure = matches(names, _SURE_LABEL)
    if nameless.any():
        sure[nameless] = matches(cells[nameless], _MENTION).any(axis=1)
    # "Total" may be a contractor, and a row with no name a mistake: the figures decide.
    labelled = matches(names, _LABEL)
    doubtful = labelled | matches(names, _SUFFIX)
    doubtful[-1:] |= nameless[-1:]
    if not (sure | doubtful).any():
        return rows
    totals = sure | _adding_up(figures(cells), sure | doubtful)
    if totals.any():
        cause = f"skipped as totals: row {listing(grid.rows[rows[totals]])}"
        # With no label to go by, that is a guess.
        (messages.note if (sure | labelled | ~nameless)[totals].all() else messages.warn)(
            Problem(cause, grid.source)
        )
    closing = np.logical_and.accumulate((labelled | totals)[::-1])[::-1] & ~totals
    closing[:1] = False

    def describe(index: int) -> Problem:
        cause = "read as a name; if the row holds totals, delete it"
        if closing[index]:
            cause = "skipped as a totals row; if this is a name, move the row up"
        return Problem(cause, grid.source, _row(grid, rows[index]), value=names.text(index))

    messages.warn_each(np.flatnonzero(doubtful & ~totals & ~nameless).tolist(), describe)
    return rows[~(totals | closing)]


def _warn_of_last_sum(grid: Grid, rows: Indices, key: int, messages: Messages) -> None:
    """Totals under a label in any language. But W3 may well take as long as W1 and W2 together."""
    if not 2 < len(rows) <= limits.MOST_WELLS + 1:
        return
    *others, last = (_LETTERS.findall(name) for name in grid.cells[rows, key].to_list())
    if last in others or len("".join(last)) == 1:
        return
    numbers = np.delete(figures(grid.cells[rows]), key, axis=1)
    if _adding_up(numbers, np.arange(len(rows)) == len(rows) - 1)[-1]:
        cause = "its figures are the sums of the rows above; if the row holds totals, delete it"
        name = grid.cells[rows[-1]].text(key)
        messages.warn(Problem(cause, grid.source, _row(grid, rows[-1]), value=name))


def _adding_up(numbers: NDArray[np.float64], suspects: Mask) -> Mask:
    """The suspects whose figures mostly sum the rows above: all, or those since the last one."""
    running = np.cumsum(np.where(suspects[:, None], 0, np.nan_to_num(numbers)), axis=0)
    counted = np.cumsum(~suspects)
    at = np.flatnonzero(suspects)
    overall, own = running[at], numbers[at]
    since = np.diff(overall, axis=0, prepend=0)
    close = np.isclose(own, overall, rtol=2e-3) | np.isclose(own, since, rtol=2e-3)
    # One row above adds up to anything that equals it, such as a productivity of 1.
    enough = np.diff(counted[at], prepend=0) != 1
    found = np.zeros(len(suspects), bool)
    telling = np.abs(own) > 0
    found[at] = enough & (2 * (close & telling).sum(axis=1) >= np.maximum(telling.sum(axis=1), 1))
    return found


def figures(cells: Cells) -> NDArray[np.float64]:
    """The numbers in the cells, read roughly."""
    used = cells.compact()
    texts = pc.replace_substring(pc.replace_substring(used.texts, " ", ""), ",", ".")
    numeric = pc.match_substring_regex(texts, r"^-?\d{1,15}(\.\d+)?$")
    values = pc.if_else(numeric, texts, "nan").cast(pa.float64()).to_numpy()
    return np.asarray(values[used.codes].reshape(cells.codes.shape))


def _check_lengths(grid: Grid, layout: Layout, rows: Indices, messages: Messages) -> None:
    """In a text file, a separator too many or too few shifts the values after it."""
    if grid.widths is None:
        return
    width = int(grid.widths[layout.header : layout.body].max())
    beyond = grid.cells[rows, width:]

    def too_long(index: int) -> Problem:
        column = int(np.flatnonzero(beyond.codes[index])[0])
        cause = (
            f"the row has more values than the header has names; "
            f"put a value that contains {grid.separator!r} in quotes"
        )
        place = _row(grid, rows[index]), column_letters(width + column)
        return Problem(cause, grid.source, *place, beyond[index].text(column))

    messages.refuse_each(np.flatnonzero(beyond.codes.any(axis=1)).tolist(), too_long)
    named = max(column for column, name in enumerate(layout.names) if name) + 1
    cause = "the row has fewer values than the header has names; the last columns are read as empty"
    messages.warn_each(
        rows[grid.widths[rows] < named].tolist(),
        lambda row: Problem(cause, grid.source, _row(grid, row)),
    )


def _row(grid: Grid, index: int) -> int:
    return int(grid.rows[index])

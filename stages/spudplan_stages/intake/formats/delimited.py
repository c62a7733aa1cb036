"""CSV in its dialects."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from spudplan_stages.intake.cells.grid import Grid, gather, tidy
from spudplan_stages.intake.formats.encoding import detect_encoding, encoding_name
from spudplan_stages.intake.formats.sheet import ReadOptions
from spudplan_stages.intake.messages import refusal

if TYPE_CHECKING:
    from _csv import Reader

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*$', re.IGNORECASE)
_FENCE = re.compile(r"```\w*\s*$")
_MARKUP = re.compile(
    r"\s*(<[?!]|</?(html|head|meta|body|style|link|title|div|table|tr)\b|mime-version:)",
    re.IGNORECASE,
)
_SNIFFED_LINES = 60


def read_delimited(data: bytes, file: str, options: ReadOptions) -> Grid:
    encoding = detect_encoding(data, file, options.encoding, options.messages)
    head = list(islice(_lines(data, encoding), _SNIFFED_LINES))
    if not any(map(tidy, head)) and len(head) < _SNIFFED_LINES:
        raise refusal("the file is empty; expected at least a row of column names", file)
    if _MARKUP.match("".join(head)):
        raise refusal("this is a web page or XML; open it in Excel and save it as .xlsx", file)
    declared = _DECLARED.match(head[0].rstrip("\r\n"))
    separator = declared[1] if declared else _sniff(head, options)

    def records(strict: bool) -> Iterator[list[str]]:
        lines = _lines(data, encoding)
        if declared or _FENCE.match(head[0]):
            # Blanked, not dropped, so that the rows keep their numbers.
            lines = ("\n" if _FENCE.match(x) or _DECLARED.match(x.rstrip()) else x for x in lines)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
        return reader if strict else _one_line_each(reader, file)

    try:
        cells, rows, widths = gather(records(strict=True), options.most_rows, file)
    except csv.Error:
        cells, rows, widths = gather(records(strict=False), options.most_rows, file)
    form = f"{encoding_name(encoding)} text with {SEPARATORS.get(separator, separator)}"
    return Grid(file, cells, rows, form, separator, widths)


def _lines(data: bytes, encoding: str) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding, newline="")


def _sniff(head: list[str], options: ReadOptions) -> str:
    """The separator that gives the best header; of equals, the one on the most lines."""

    def merit(separator: str) -> tuple[int, int]:
        try:
            rows = list(csv.reader(head, delimiter=separator, skipinitialspace=True))
        except csv.Error:
            return -1, 0
        scores = [options.score([tidy(cell) for cell in row]) for row in rows]
        header = scores.index(max(scores))
        width = len(rows[header])
        return scores[header], sum(len(row) == width for row in rows[header:])

    present = [mark for mark in SEPARATORS if any(mark in line for line in head)]
    if len(present) == 1 and merit(present[0])[1] > 1:
        return present[0]
    return max(dict.fromkeys([*present, *SEPARATORS]), key=merit)


def _one_line_each(reader: "Reader", file: str) -> Iterator[list[str]]:
    """Stray quotes, as in `"North" Ltd`, are harmless unless one swallows the rows after it."""
    cause = 'a quote (") opens a value here and is not closed; add the other one, or remove it'
    number = 1
    try:
        for record in reader:
            if reader.line_num > number or any("\n" in cell for cell in record):
                raise refusal(cause, file, number)
            yield record
            number += 1
    except csv.Error:
        raise refusal(f"a value is too long for a table, or {cause}", file, number) from None

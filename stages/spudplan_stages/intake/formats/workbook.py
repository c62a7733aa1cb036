"""Workbooks: calamine reads the values, and `Formatting` adds what it leaves out."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from spudplan_stages.intake import limits
from spudplan_stages.intake.cells.grid import TYPED, Grid, Place, cell_text, gather
from spudplan_stages.intake.formats import ods, xls, xlsx
from spudplan_stages.intake.formats.sheet import PASSWORD, Formatting, ReadOptions, Sheet
from spudplan_stages.intake.messages import refusal

Scanner = Callable[[str, Callable[[Formatting], None]], Formatting]
"""Gives the formatting of the named sheet, and shows them to a check of the limits as they grow."""

_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ParseError, struct.error),
    *(LookupError, ValueError, EOFError, OSError, RuntimeError, OverflowError),
)


def open_workbook(data: bytes, file: str) -> dict[str, Sheet]:
    with _told_as_damage(file):
        if not data.startswith(b"PK") and xls.has_password(data):
            raise refusal(PASSWORD, file)
        zipped = _scan_archive(data, file) if data.startswith(b"PK") else None
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    scan = zipped or (lambda name, _: xls.scan(data, book.sheet_names.index(name)))
    sources = {name: f"{file}, sheet {name}" for name in book.sheet_names}
    return {
        name: Sheet(source, partial(_read_sheet, book, scan, name, source))
        for name, source in sources.items()
    }


def _scan_archive(data: bytes, file: str) -> Scanner:
    archive = zipfile.ZipFile(io.BytesIO(data))
    limits.check_bytes(sum(part.file_size for part in archive.infolist()), file, unpacked=True)
    # A part that is bigger than it claims fails its checksum here.
    if damaged := archive.testzip():
        raise zipfile.BadZipFile(f"{damaged} fails its checksum")
    if "xl/workbook.bin" in archive.namelist():
        raise refusal("binary workbooks (.xlsb) are not read; save it as .xlsx", file)
    if "encrypted-package" in archive.namelist():
        raise refusal(PASSWORD, file)
    if "content.xml" not in archive.namelist():
        return partial(xlsx.scan, archive)
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise refusal(PASSWORD, file)
    # Calamine loads every sheet of an .ods as it opens the file.
    sheets = ods.scan(archive)
    for name, found in sheets.items():
        limits.check_cells(found.last_row, found.width, f"{file}, sheet {name}")
    return lambda name, _: sheets[name]


def _read_sheet(
    book: CalamineWorkbook, scan: Scanner, name: str, source: str, options: ReadOptions
) -> Grid:
    def check(found: Formatting) -> None:
        limits.check_rows(found.filled_rows, options.most_rows, source)
        limits.check_cells(found.last_row, found.width, source)

    with _told_as_damage(source):
        found = scan(name, check)
        check(found)
        sheet = book.get_sheet_by_name(name)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            found.merged.append(((top + 1, left), (bottom + 1, right)))
        cells, rows, _ = gather(_rows(sheet, found), options.most_rows, source)
    return Grid(
        source,
        cells,
        rows,
        "a spreadsheet",
        unsaved=frozenset(found.unsaved),
        totals=tuple(found.totals),
        epoch=found.epoch,
    )


def _rows(sheet: CalamineSheet, found: Formatting) -> Iterator[list[str]]:
    """Every row from row 1 and column A, with merged cells repeated in the rows they span."""
    if sheet.start is None:
        return
    merges: dict[int, list[tuple[int, Place]]] = {}
    for (top, left), corner in found.merged:
        merges.setdefault(top, []).append((left, corner))
    margin = [""] * sheet.start[1]
    spanning: list[tuple[str, range, int]] = []
    for number, values in enumerate(sheet.iter_rows(), 1):
        texts = margin + [value if type(value) is str else cell_text(value) for value in values]
        for column, text in found.shown.get(number, {}).items():
            texts += [""] * (column + 1 - len(texts))
            texts[column] = text
        for column, digits in found.padded.get(number, {}).items():
            if column < len(texts) and re.fullmatch(rf"{TYPED}\d+", texts[column]):
                texts[column] = texts[column][1:].zfill(digits)
        if spanning or number in merges:
            spanning += _spans(texts, merges.get(number, []))
            _repeat(texts, spanning)
            spanning = [span for span in spanning if span[2] > number]
        yield texts


def _spans(texts: list[str], merges: list[tuple[int, Place]]) -> Iterator[tuple[str, range, int]]:
    # A number merged across columns holds for each of them; text there is a title or a label.
    for left, (bottom, right) in merges:
        if left < len(texts):
            last = min(right, len(texts) - 1) if texts[left].startswith(TYPED) else left
            yield texts[left], range(left, last + 1), bottom


def _repeat(texts: list[str], spanning: list[tuple[str, range, int]]) -> None:
    # A row that only a merged cell reaches into stays empty.
    if any(texts):
        for text, columns, _ in spanning:
            texts[columns.start : columns.stop] = [text] * len(columns)


@contextmanager
def _told_as_damage(source: str) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A Rust panic arrives as a BaseException whose class can't be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        cause = f"not a workbook, or damaged ({error}); open it and save it again as .xlsx"
        raise refusal(cause, source) from None

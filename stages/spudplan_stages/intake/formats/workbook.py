"""Workbooks: calamine reads the values, and the `Marks` add what it leaves out."""

import io
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError

from spudplan_stages.intake import limits
from spudplan_stages.intake.findings import refusal
from spudplan_stages.intake.formats import ods, xls, xlsx
from spudplan_stages.intake.formats.sheet import Marks, Request, Sheet
from spudplan_stages.intake.grid import TYPED, Grid, Place, cell_text, gather

Survey = Callable[[str, Callable[[Marks], None]], Marks]
"""Gives the marks of the named sheet, and shows them to a check of the limits as they grow."""

_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ParseError, struct.error),
    *(LookupError, ValueError, EOFError, OSError, RuntimeError),
)


def open_workbook(data: bytes, file: str) -> dict[str, Sheet]:
    with _told_as_damage(file):
        zipped = _survey_archive(data, file) if data.startswith(b"PK") else None
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    survey = zipped or (lambda name, _: xls.survey(data, book.sheet_names.index(name)))
    sources = {name: f"{file}, sheet {name}" for name in book.sheet_names}
    return {
        name: Sheet(source, partial(_read_sheet, book, survey, name, source))
        for name, source in sources.items()
    }


def _survey_archive(data: bytes, file: str) -> Survey:
    archive = zipfile.ZipFile(io.BytesIO(data))
    limits.check_bytes(sum(part.file_size for part in archive.infolist()), file, unpacked=True)
    # A part that is bigger than it claims fails its checksum here.
    if damaged := archive.testzip():
        raise zipfile.BadZipFile(f"{damaged} fails its checksum")
    if "xl/workbook.bin" in archive.namelist():
        raise refusal("binary workbooks (.xlsb) are not read; save it as .xlsx", file)
    if "content.xml" not in archive.namelist():
        return partial(xlsx.survey, archive)
    # Calamine loads every sheet of an .ods as it opens the file.
    sheets = ods.survey(archive)
    for name, marks in sheets.items():
        limits.check_cells(marks.last_row, marks.width, f"{file}, sheet {name}")
    return lambda name, _: sheets[name]


def _read_sheet(
    book: CalamineWorkbook, survey: Survey, name: str, source: str, request: Request
) -> Grid:
    def check(marks: Marks) -> None:
        limits.check_rows(marks.filled_rows, request.most_rows, source)
        limits.check_cells(marks.last_row, marks.width, source)

    with _told_as_damage(source):
        marks = survey(name, check)
        check(marks)
        sheet = book.get_sheet_by_name(name)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            marks.merged.append(((top + 1, left), (bottom + 1, right)))
        cells, rows, _ = gather(_rows(sheet, marks), request.most_rows, source)
    return Grid(source, cells, rows, "a spreadsheet", unsaved=frozenset(marks.unsaved))


def _rows(sheet: CalamineSheet, marks: Marks) -> Iterator[list[str]]:
    """Every row from row 1 and column A, with merged cells repeated in the rows they span."""
    if sheet.start is None:
        return
    patches: dict[int, dict[int, str]] = {}
    for (row, column), text in marks.shown.items():
        patches.setdefault(row, {})[column] = text
    merges: dict[int, list[tuple[int, Place]]] = {}
    for (top, left), corner in marks.merged:
        merges.setdefault(top, []).append((left, corner))
    margin = [""] * sheet.start[1]
    spanning: list[tuple[str, range, int]] = []
    for number, values in enumerate(sheet.iter_rows(), 1):
        texts = margin + [value if type(value) is str else cell_text(value) for value in values]
        for column, text in patches.get(number, {}).items():
            texts += [""] * (column + 1 - len(texts))
            texts[column] = text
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
    except PasswordError:
        raise refusal("the workbook has a password; save a copy without it", source) from None
    except BaseException as error:
        # A Rust panic arrives as a BaseException whose class can't be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        cause = f"not a workbook, or damaged ({error}); open it and save it again as .xlsx"
        raise refusal(cause, source) from None

"""The marks of a sheet in an .xlsx workbook."""

import re
from collections.abc import Callable
from functools import cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from spudplan_stages.intake.formats.sheet import Marks
from spudplan_stages.intake.grid import Place


def survey(archive: ZipFile, name: str, check: Callable[[Marks], None]) -> Marks:
    parts = {part.replace("\\", "/").lower(): part for part in archive.namelist()}
    book = fromstring(archive.read(parts["xl/workbook.xml"]))
    links = fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    styles = parts.get("xl/styles.xml")
    padding = _zero_padding(fromstring(archive.read(styles))) if styles else {}
    # Programs that can't calculate write 0 for every formula, and ask for a calculation on load.
    uncalculated = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
    marks, number = Marks(), 0
    with archive.open(parts[_sheet_part(book, links, name)]) as xml:
        for _, row in iterparse(xml):
            if row.tag.endswith("}row"):
                number = int(row.get("r") or number + 1)
                _survey_row(row, number, marks, padding, uncalculated)
                row.clear()
                check(marks)
    return marks


def _sheet_part(book: Element, links: Element, name: str) -> str:
    sheet = {sheet.get("name"): sheet for sheet in book.iterfind("{*}sheets/{*}sheet")}[name]
    link = {key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]
    target = {item.get("Id"): item.get("Target", "") for item in links}[link].lower()
    return "xl/" + target.removeprefix("/").removeprefix("xl/")


def _zero_padding(styles: Element) -> dict[str | None, int]:
    """For each style that shows 7 as 007, its number of digits."""
    digits = {
        form.get("numFmtId"): len(code)
        for form in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("00+", code := form.get("formatCode", ""))
    }
    used = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): digits[form] for index, form in enumerate(used) if form in digits}


def _survey_row(
    row: Element, number: int, marks: Marks, padding: dict[str | None, int], uncalculated: bool
) -> None:
    column, last = -1, None
    for cell in row:
        address = cell.get("r")
        column = _column(address.rstrip("0123456789")) if address else column + 1
        if len(cell):
            last = column
            plain = cell.get("t") != "e" and not cell[0].tag.endswith("}f")
            if not plain or cell.get("s") in padding:
                _survey_cell(cell, (number, column), marks, padding, uncalculated)
    if last is not None:
        # Formulas that give "" are often filled far down below the table.
        marks.filled_rows += any(c.findtext("{*}v") or c.find("{*}is") is not None for c in row)
        marks.last_row = max(marks.last_row, number)
        marks.width = max(marks.width, last + 1)


def _survey_cell(
    cell: Element, place: Place, marks: Marks, padding: dict[str | None, int], uncalculated: bool
) -> None:
    kind, value = cell.get("t", "n"), cell.findtext("{*}v")
    if cell.find("{*}f") is not None:
        missing = value is None or (value == "" and kind != "str")
        if missing or (uncalculated and value == "0"):
            marks.unsaved.add(place)
    if kind == "e":
        marks.shown[place] = value or "#VALUE!"
    elif kind == "n" and value and value.isdigit() and cell.get("s") in padding:
        marks.shown[place] = value.zfill(padding[cell.get("s")])


@cache
def _column(letters: str) -> int:
    return sum((ord(c) - 64) * 26**power for power, c in enumerate(letters.upper()[::-1])) - 1

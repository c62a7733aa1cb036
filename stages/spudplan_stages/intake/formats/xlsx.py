"""The formatting of a sheet in an .xlsx workbook."""

import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from spudplan_stages.intake.formats.sheet import EPOCH_1904, Formatting


def scan(archive: ZipFile, name: str, check: Callable[[Formatting], None]) -> Formatting:
    parts = {part.replace("\\", "/").lower(): part for part in archive.namelist()}
    book = fromstring(archive.read(parts["xl/workbook.xml"]))
    links = fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    styles = parts.get("xl/styles.xml")
    padding = _zero_padding(fromstring(archive.read(styles))) if styles else {}
    # Programs that can't calculate write 0 for every formula, and ask for a calculation on load.
    uncalculated = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
    found, number = Formatting(), 0
    if any(x.get("date1904") in ("1", "true") for x in book.iterfind("{*}workbookPr")):
        found.epoch = EPOCH_1904
    sheet = _sheet_part(book, links, name)
    found.totals = list(_totals_rows(archive, parts, sheet))
    with archive.open(parts[sheet]) as xml:
        for _, row in iterparse(xml):
            if row.tag.endswith("}row"):
                number = int(row.get("r") or number + 1)
                _scan_row(row, number, found, padding, uncalculated)
                row.clear()
                check(found)
    return found


def _sheet_part(book: Element, links: Element, name: str) -> str:
    sheet = {sheet.get("name"): sheet for sheet in book.iterfind("{*}sheets/{*}sheet")}[name]
    link = {key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]
    target = {item.get("Id"): item.get("Target", "") for item in links}[link].lower()
    return "xl/" + target.removeprefix("/").removeprefix("xl/")


def _totals_rows(archive: ZipFile, parts: dict[str, str], sheet: str) -> Iterator[int]:
    folder, file = posixpath.split(sheet)
    links = parts.get(f"{folder}/_rels/{file}.rels")
    for link in fromstring(archive.read(links)) if links else ():
        if link.get("Type", "").endswith("/table"):
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", "").lower()))
            table = fromstring(archive.read(parts[target.lstrip("/")]))
            if table.get("totalsRowCount", "0") != "0":
                yield int(re.findall(r"\d+", table.get("ref", ""))[-1])


def _zero_padding(styles: Element) -> dict[str | None, int]:
    """For each style that shows 7 as 007, its number of digits."""
    digits = {
        form.get("numFmtId"): len(code)
        for form in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("00+", code := form.get("formatCode", ""))
    }
    used = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): digits[form] for index, form in enumerate(used) if form in digits}


def _scan_row(
    row: Element, number: int, found: Formatting, padding: dict[str | None, int], uncalculated: bool
) -> None:
    column, last = -1, None
    for cell in row:
        address = cell.get("r")
        column = _column(address.rstrip("0123456789")) if address else column + 1
        if len(cell):
            last = column
            if cell.get("t") == "e":
                found.shown[number][column] = cell.findtext("{*}v") or "#VALUE!"
            elif cell.get("s") in padding:
                found.padded[number][column] = padding[cell.get("s")]
            if cell[0].tag.endswith("}f") and _is_unsaved(cell, uncalculated):
                found.unsaved.add((number, column))
    if last is not None:
        # Formulas that give "" are often filled far down below the table.
        found.filled_rows += any(c.findtext("{*}v") or c.find("{*}is") is not None for c in row)
        found.last_row = max(found.last_row, number)
        found.width = max(found.width, last + 1)


def _is_unsaved(formula: Element, uncalculated: bool) -> bool:
    value = formula.findtext("{*}v")
    missing = value is None or (value == "" and formula.get("t") != "str")
    return missing or (uncalculated and value == "0")


@cache
def _column(letters: str) -> int:
    return sum((ord(c) - 64) * 26**power for power, c in enumerate(letters.upper()[::-1])) - 1

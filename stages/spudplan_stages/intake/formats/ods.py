"""The formatting of the sheets in an .ods workbook."""

import re
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from spudplan_stages.intake import limits
from spudplan_stages.intake.cells.grid import EPOCH, Place, cell_text
from spudplan_stages.intake.formats.sheet import Formatting

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TYPE = f"{_OFFICE}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_PADDED = re.compile(r"0\d+")


def scan(archive: ZipFile) -> dict[str, Formatting]:
    sheets: dict[str, Formatting] = {}
    found, number, epoch = Formatting(), 1, EPOCH
    with archive.open("content.xml") as xml:
        for _, element in iterparse(xml):
            if element.tag == f"{_TABLE}table-row":
                repeats = _count(element, "rows-repeated")
                if width := _scan_row(element, range(number, number + repeats), found):
                    found.filled_rows += repeats * any(element.itertext())
                    found.last_row = number + repeats - 1
                    found.width = max(found.width, width)
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}null-date":
                epoch = datetime.fromisoformat(element.get(f"{_TABLE}date-value", str(EPOCH)))
            elif element.tag == f"{_TABLE}table":
                found.epoch = epoch
                sheets[element.get(f"{_TABLE}name", "")] = found
                found, number = Formatting(), 1
    return sheets


def _scan_row(row: Element, numbers: range, found: Formatting) -> int:
    """Returns how many columns the row's values reach over."""
    column = width = 0
    for cell in row:
        repeats = _count(cell, "columns-repeated")
        if cell.get(_TYPE) or cell.get(f"{_TABLE}formula"):
            width = column + repeats
            if text := _shown(cell):
                limits.check_cells(numbers.stop, width, "the workbook")
                for number in numbers:
                    found.shown[number] |= dict.fromkeys(range(column, width), text)
            _scan_cell(cell, (numbers.start, column), found)
        column += repeats
    return width


def _shown(cell: Element) -> str | None:
    """The text of a cell that calamine misreads."""
    shown = cell.findtext("{*}p")
    if cell.get(_CALC_TYPE) == "error":
        return shown or "#VALUE!"
    if time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = map(float, time.groups("0"))
        return cell_text(timedelta(days, seconds, hours=hours, minutes=minutes))
    return shown if cell.get(_TYPE) == "float" and _PADDED.fullmatch(shown or "") else None


def _scan_cell(cell: Element, place: Place, found: Formatting) -> None:
    if cell.get(_TYPE) is None and cell.find("{*}p") is None:
        found.unsaved.add(place)
    rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
    if rows * columns > 1:
        found.merged.append((place, (place[0] + rows - 1, place[1] + columns - 1)))


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))

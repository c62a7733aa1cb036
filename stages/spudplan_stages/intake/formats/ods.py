"""The marks of the sheets in an .ods workbook."""

import re
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from spudplan_stages.intake.formats.sheet import Marks
from spudplan_stages.intake.grid import Place

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_PADDED = re.compile(r"0\d+")


def survey(archive: ZipFile) -> dict[str, Marks]:
    sheets: dict[str, Marks] = {}
    marks, number = Marks(), 1
    with archive.open("content.xml") as xml:
        for _, element in iterparse(xml):
            if element.tag == f"{_TABLE}table-row":
                repeats = _count(element, "rows-repeated")
                if width := _survey_row(element, number, marks):
                    marks.filled_rows += repeats * any(element.itertext())
                    marks.last_row = number + repeats - 1
                    marks.width = max(marks.width, width)
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")] = marks
                marks, number = Marks(), 1
    return sheets


def _survey_row(row: Element, number: int, marks: Marks) -> int:
    """Returns how many columns the row's values reach over."""
    column = width = 0
    for cell in row:
        repeats = _count(cell, "columns-repeated")
        if cell.get(_TYPE) or cell.get(f"{_TABLE}formula"):
            _survey_cell(cell, (number, column), marks)
            width = column + repeats
        column += repeats
    return width


def _survey_cell(cell: Element, place: Place, marks: Marks) -> None:
    shown = cell.findtext("{*}p")
    if cell.get(_CALC_TYPE) == "error":
        marks.shown[place] = shown or "#VALUE!"
    elif cell.get(_TYPE) == "float" and _PADDED.fullmatch(shown or ""):
        marks.shown[place] = str(shown)
    elif cell.get(_TYPE) is None and shown is None:
        marks.unsaved.add(place)
    rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
    if rows * columns > 1:
        marks.merged.append((place, (place[0] + rows - 1, place[1] + columns - 1)))


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))

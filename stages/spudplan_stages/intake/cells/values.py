"""Turns a frame's cells into names and numbers, and refuses those that are neither."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.body import matches
from spudplan_stages.intake.cells.grid import Mask
from spudplan_stages.intake.cells.moments import read_moments
from spudplan_stages.intake.cells.numerals import (
    BLANK,
    ENDLESS,
    NO_NUMBER,
    OTHER_MARK,
    Numerals,
    degrees,
    read_numerals,
)
from spudplan_stages.intake.cells.units import UnitError, is_scale, unit_size
from spudplan_stages.intake.fields import Field, Kind
from spudplan_stages.intake.frame import Frame, Numbers
from spudplan_stages.intake.spelling import key, words
from spudplan_stages.intake.vocabulary import translations, word_set
from spudplan_stages.model.settings import Settings

_SPREADSHEET_ERROR = r"^#([A-ZА-Я/0]+[!?]|N/A|Н/Д)$"
_DATE_OR_TIME = r"^\d{4}-\d\d-\d\d|days$"


def read_values(frame: Frame, settings: Settings, names: Sequence[str] | None = None) -> None:
    """Of the columns with these `names`, by default all."""
    frame.columns = {
        name: replace(column, cells=column.cells.compact())
        for name, column in frame.columns.items()
    }
    fields = [frame.table[name] for name in (frame.columns if names is None else names)]
    numerals = {
        field.name: read_numerals(frame.columns[field.name].cells)
        for field in fields
        if field.kind not in (Kind.NAME, Kind.FLAG)
    }
    frame.decimal_marks.update(*(column.marks for column in numerals.values()))
    for field in fields:
        cause = "a formula gave an error here; mend it, or leave the cell empty"
        frame.refuse(
            matches(frame.columns[field.name].cells, _SPREADSHEET_ERROR), field.name, cause
        )
        if field.kind is Kind.NAME:
            _read_names(frame, field)
        elif field.kind is Kind.FLAG:
            _read_flags(frame, field)
        else:
            values = _by_decimal_mark(frame, field, numerals[field.name], settings.input.decimal)
            frame.values[field.name] = _converted(frame, field, values, numerals[field.name])
            _check_range(frame, field)
    read_moments(frame, fields, settings)
    for field in fields:
        _check_filled(frame, field, settings)


def _read_names(frame: Frame, field: Field) -> None:
    cells = frame.columns[field.name].cells
    if cells.typed.any():
        frame.refuse(
            cells.typed[cells.codes] & matches(cells, _DATE_OR_TIME),
            field.name,
            "expected a name, but the spreadsheet has turned it into a date; "
            "format the column as Text and type the name again",
        )
    empty = matches(cells, BLANK) | frame.refused[field.name]
    frame.texts[field.name] = cells.texts.take(pa.array(cells.codes, mask=empty))


def _read_flags(frame: Frame, field: Field) -> None:
    cells, yes = frame.columns[field.name].cells, 1.0
    if not word_set("words.mandatory").isdisjoint(words(frame.header(field.name))):
        yes = 0.0
        cause = 'the wells that have "no" here may be left out'
        frame.messages.note(Problem(cause, frame.source, column=frame.header(field.name)))
    meanings = {"yes": yes, "no": 1 - yes, "optional": 1.0, "required": 0.0}
    flags = (translations("flags").get(key(text), "") for text in cells.texts.to_pylist())
    frame.values[field.name] = np.array([meanings.get(f, np.nan) for f in flags])[cells.codes]


def _by_decimal_mark(
    frame: Frame, field: Field, numerals: Numerals, setting: str | None
) -> Numbers:
    """The number in each distinct text, now that 1,234 and 1.234 have been decided."""
    values, name, codes = numerals.values, field.name, frame.columns[field.name].cells.codes
    if field.most < 1000 or field.kind is Kind.SHARE:
        return values
    table_marks = frame.decimal_marks
    for mark, other in OTHER_MARK.items():
        doubtful = numerals.two_ways & (values == numerals.by_mark[mark])
        if not doubtful.any() or mark == setting or numerals.marks == {mark}:
            continue
        fix = 'set input.decimal to "." or "," to say which is the decimal mark'
        rows = doubtful[codes]
        if setting or numerals.marks == {other}:
            values[doubtful] = numerals.by_mark[other][doubtful]
            if setting:
                continue
            cause = f'"{mark}" is read as grouping thousands in this column; if not, {fix}'
            frame.warn_once(rows, name, cause)
        elif mark == "." and not table_marks:
            if frame.separator != ";":
                continue
            frame.warn_once(rows, name, f"read as a fraction; if not, {fix}")
        elif numerals.marks or mark not in table_marks or (mark == "," and other in table_marks):
            frame.refuse(rows, name, f'"{mark}" may mark a fraction or group thousands; {fix}')
        else:
            continue
        frame.ask_for("input.decimal", rows, name)
    return values


def _converted(frame: Frame, field: Field, values: Numbers, numerals: Numerals) -> Numbers:
    """Each row's number in spudplan's unit. A cell's own unit comes before its header's."""
    column = frame.columns[field.name]
    own = np.full(len(values), np.nan)
    for unit in set(numerals.units.values()):
        where = [index for index, text in numerals.units.items() if text == unit]
        size = _cell_unit(field, unit, alone=len(set(numerals.units.values())) == 1)
        if size is None:
            values[where] = np.nan
        else:
            own[where] = size
    if field.kind is Kind.ANGLE:
        for index in np.flatnonzero(np.isnan(values)):
            values[index] = degrees(column.cells.texts[index].as_py())
    values, own = values[column.cells.codes], own[column.cells.codes]
    stated = 1.0 if column.size is None else column.size
    if (
        field.kind is Kind.SHARE
        and stated != 1
        and _are_shares(frame, field, values, np.isnan(own))
    ):
        stated = 1.0
    sizes = np.where(np.isnan(own), stated, own)
    # Dividing by 24 or 100 gives exactly the number that the user would have typed.
    with np.errstate(over="ignore"):
        return np.where(sizes < 1, values / np.round(1 / sizes, 9), values * sizes)


def _cell_unit(field: Field, unit: str, alone: bool) -> float | None:
    if field.kind is Kind.AMOUNT:
        scaled = any(is_scale(word) or word == "%" for word in words(unit))
        return 1.0 if alone and not scaled else None
    try:
        if field.kind in (Kind.MONEY, Kind.DAY_RATE):
            return unit_size(Kind.MONEY, words(unit)) or 1.0
        return unit_size(field.kind, words(unit))
    except UnitError:
        return None


def _are_shares(frame: Frame, field: Field, values: Numbers, bare: Mask) -> bool:
    """Under "Complexity, %", a spreadsheet holds the cell that it shows as 35% as 0.35."""
    cells = frame.columns[field.name].cells
    small = bare & (values > 0) & (values <= min(field.most, 3))
    if (bare & (values > min(field.most, 3))).any():
        frame.warn(small & (values < 1), field.name, "read as less than 1%, as the header says")
        return False
    if small.any() and not cells.typed[cells.codes][small].all():
        cause = "the header says %, but the column holds shares; 0.35 is read as 35%"
        frame.warn_once(small, field.name, cause)
    return True


def _check_range(frame: Frame, field: Field) -> None:
    values = frame.values[field.name]
    low = (values <= field.least) if field.positive else (values < field.least)
    high = values > field.most
    hint = ""
    if field.name == "latitude":
        hint = "; are latitude and longitude swapped?"
    elif field.kind is Kind.SHARE:
        typed = values[high & (values <= 100)]
        hint = (
            f"; for a percentage, write {typed[0] if len(typed) else 35:g}% or put % in the header"
        )
    elif field.most >= 1e6:
        hint = f", and at most {field.most:,.0f}"
    frame.refuse(high & np.isfinite(values), field.name, f"expected {field.expected}{hint}")
    frame.refuse(low | high, field.name, f"expected {field.expected}")


def _check_filled(frame: Frame, field: Field, settings: Settings) -> None:
    name, column = field.name, frame.columns[field.name]
    if field.kind is not Kind.NAME:
        example = ", such as 2027-12-31, 31.12.2027 or 45" if field.kind is Kind.MOMENT else ""
        unread = np.isnan(frame.values[name]) & ~matches(column.cells, NO_NUMBER)
        if field.end_of_day:
            endless = matches(column.cells, ENDLESS)
            unread &= ~endless
            if field.absent is None:
                frame.values[name][endless] = settings.day(date.max, end_of_day=True)
        frame.refuse(unread, name, f"expected {field.expected}{example}")
        frame.values[name][frame.refused[name]] = np.nan
    if field.absent is None and not field.blanks:
        frame.refuse(frame.is_empty(name), name, f"empty; expected {field.expected}")

"""Turns a frame's dates into day numbers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time

import numpy as np

from spudplan_stages.errors import Problem
from spudplan_stages.intake.body import matches
from spudplan_stages.intake.cells.dates import date_of_number, date_readings, period
from spudplan_stages.intake.cells.grid import Mask
from spudplan_stages.intake.cells.samples import Sample
from spudplan_stages.intake.fields import Field, Kind
from spudplan_stages.intake.frame import Frame
from spudplan_stages.model.settings import Settings

Readings = Mapping[int, Mapping[str, date]]
"""For each distinct text of a column that is a date, that date under each order that fits."""

_ORDER_NAMES = {"dmy": "the day first", "mdy": "the month first"}
_HINTS = {
    "dmy": re.compile(r"\b(dd?\Wmm?|дд\Wмм)\b", re.IGNORECASE),
    "mdy": re.compile(r"(?<!y\W)\b(mm?\Wdd?|мм\Wдд)\b", re.IGNORECASE),
}
_MONTH_AND_YEAR = r"^0[1-9]\.20\d\d$"


def read_moments(frame: Frame, among: Sequence[Field], settings: Settings) -> None:
    """The frame's values hold the day numbers that were typed as such; this adds the dates."""
    fields = [field for field in among if field.kind is Kind.MOMENT]
    readings = {field.name: _readings(frame, field) for field in fields}
    table_orders = {order for column in readings.values() for order in _orders(column)}
    for field in fields:
        order = _order(frame, field, readings[field.name], table_orders, settings)
        dates = {
            index: found.get(order) or next(iter(found.values()))
            for index, found in readings[field.name].items()
        }
        cells = frame.columns[field.name].cells
        if field.years and Sample(cells).has_periods_for(field):
            periods = enumerate(period(text, loosely=True) for text in cells.texts.to_pylist())
            dates |= {index: found.first for index, found in periods if found}
        else:
            _check_numbers(frame, field, settings.start)
            dates |= _periods(frame, field)
        dates |= _unformatted_dates(frame, field, settings.start)
        _store(frame, field, dates, settings)


def _readings(frame: Frame, field: Field) -> Readings:
    texts = _not_numbers(frame, field)
    return {index: found for index, text in texts if (found := date_readings(text))}


def _not_numbers(frame: Frame, field: Field) -> Iterator[tuple[int, str]]:
    cells = frame.columns[field.name].cells
    unread = np.unique(cells.codes[np.isnan(frame.values[field.name])])
    return zip(unread.tolist(), cells.texts.take(unread).to_pylist(), strict=True)


def _periods(frame: Frame, field: Field) -> dict[int, date]:
    """The day that each month, quarter or half stands for, where the field is a bound."""
    found = {index: one for index, text in _not_numbers(frame, field) if (one := period(text))}
    rows = _rows(frame, field, list(found))
    if not (found and field.periods):
        frame.refuse(rows, field.name, "a month or a quarter is not enough; expected a whole date")
        return {}
    end = "last" if field.end_of_day else "first"
    dates = {index: getattr(one, end) for index, one in found.items()}
    example = dates[frame.columns[field.name].cells.codes[rows.argmax()]]
    cause = f"read as {example}, the {end} day of that calendar period, and others like it too"
    frame.warn_once(rows, field.name, cause)
    return dates


def _orders(readings: Readings) -> set[str]:
    return {order for found in readings.values() if len(found) == 1 for order in found}


def _order(
    frame: Frame, field: Field, readings: Readings, table_orders: set[str], settings: Settings
) -> str:
    """The column's own dates decide, then its header, the setting, and the other columns."""
    own = _orders(readings)
    if len(own) > 1:
        first = {
            order: _rows(frame, field, [i for i, d in readings.items() if d.keys() == {order}])
            for order in own
        }
        rarer, usual = sorted(own, key=lambda order: (first[order].sum(), -first[order].argmax()))
        cause = (
            f"this date has {_ORDER_NAMES[rarer]}, but row {frame.rows[first[usual].argmax()]} "
            f"has {_ORDER_NAMES[usual]}; write all the dates one way"
        )
        frame.refuse(first[rarer], field.name, cause)
        return usual
    doubtful = [index for index, found in readings.items() if len(set(found.values())) > 1]
    header = str(frame.columns[field.name].header)
    stated = [order for order, hint in _HINTS.items() if hint.search(header)]
    stated += filter(None, [settings.input.date_order])
    orders = own or set(stated[:1]) or table_orders
    if len(orders) != 1:
        cause = (
            "the day or the month may come first; "
            'set input.date_order to "dmy" or "mdy", or write the date as 2027-12-31'
        )
        rows = _rows(frame, field, doubtful)
        frame.refuse(rows, field.name, cause)
        frame.ask_for("input.date_order", rows, field.name)
        return "dmy"
    (order,) = orders
    if doubtful or own:
        frame.messages.note(
            Problem(f"dates have {_ORDER_NAMES[order]}", frame.source, None, header)
        )
    return order


def _check_numbers(frame: Frame, field: Field, start: date) -> None:
    values, cells = frame.values[field.name], frame.columns[field.name].cells
    cause = "a month is not enough; expected a whole date"
    frame.refuse(matches(cells, _MONTH_AND_YEAR), field.name, cause)
    years = (values == np.floor(values)) & (values >= start.year) & (values <= start.year + 15)
    if (years | np.isnan(values)).all():
        frame.warn_once(years, field.name, "read as a day number; if it is a year, give a date")


def _unformatted_dates(frame: Frame, field: Field, start: date) -> dict[int, date]:
    values, codes = frame.values[field.name], frame.columns[field.name].cells.codes
    large = values > 20_000
    numbers = dict(zip(codes[large].tolist(), values[large].tolist(), strict=True))
    dates = {
        i: when
        for i, number in numbers.items()
        if (when := date_of_number(number, start, frame.epoch))
    }
    if dates:
        rows = _rows(frame, field, list(dates))
        cause = f"read as the date {dates[codes[rows.argmax()]]}, not as a day number"
        frame.warn_once(rows, field.name, f"{cause}, and others like it too")
    return dates


def _store(frame: Frame, field: Field, dates: Mapping[int, date], settings: Settings) -> None:
    name, cells = field.name, frame.columns[field.name].cells
    days = np.full(len(cells.texts), np.nan)
    for index, when in dates.items():
        # A time zone can push the calendar's first and last days off it.
        extreme = isinstance(when, datetime) and when.year in (date.min.year, date.max.year)
        moment = when.replace(tzinfo=None) if extreme else when  # type: ignore[call-arg]
        days[index] = settings.day(moment, field.end_of_day)
    dated = _rows(frame, field, list(dates))
    frame.values[name][dated] = days[cells.codes][dated]
    timed = {index: when for index, when in dates.items() if isinstance(when, datetime)}
    frame.dates_alone[name] = dated & ~_rows(frame, field, list(timed))
    if field.end_of_day and all(when.time() == time() for when in timed.values()):
        cause = "00:00 is the start of that day; to include the whole day, give the date alone"
        frame.warn_once(_rows(frame, field, list(timed)), name, cause)
    ancient = [index for index, when in dates.items() if when.year < 1950]
    cause = "a very early date; if it is a day number, format the cell as a number"
    frame.warn(_rows(frame, field, ancient), name, cause)


def _rows(frame: Frame, field: Field, texts: list[int]) -> Mask:
    return np.isin(frame.columns[field.name].cells.codes, texts)

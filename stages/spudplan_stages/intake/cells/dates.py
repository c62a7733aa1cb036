"""Dates as people write them, with or without a time."""

import re
import unicodedata
from calendar import monthrange
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from spudplan_stages.intake.vocabulary import phrases

ORDERS = ("dmy", "mdy")

_MONTHS = {
    name[:length]: month
    for month in range(1, 13)
    for name in phrases(f"months.{month}")
    for length in range(3, len(name) + 1)
}
_TIME = re.compile(
    r"(?:,? |t)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(z|utc|[-+]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_YEAR_FIRST = re.compile(r"(\d{4})([-./])(\d\d?)\2(\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-./])(\d\d?)\2(\d{4}|\d\d)")
_DAY_AND_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[-./ ]*([^\W\d]+)[-./, ]*(\d{4}|\d\d)")
_NAME_AND_DAY = re.compile(r"([^\W\d]+)[-./ ]*(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4})")
_PERIODS = (
    re.compile(r"(?P<year>20\d\d)(?:[-./ ]*(?P<part>[^\W\d]+\d?|(?<=\W)\d\d))?"),
    re.compile(
        r"(?P<part>[^\W\d]+|[qths]\d|\d[qths]|\d\d?(?=\W\d{4}))[-./,' ]*(?P<year>(?:20)?\d\d)"
    ),
)
_RUSSIAN_QUARTER = re.compile(r"\b([1-4]|i{1,3}|iv)(?:-?й)? ?кв(?:артал)?")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_PARTS_OF_YEAR = {
    name: (months * n + 1, months)
    for letters, months in (("qt", 3), ("hs", 6))
    for letter in letters
    for n in range(12 // months)
    for name in (f"{letter}{n + 1}", f"{n + 1}{letter}")
}
"""The first month and the length of each quarter (trimestre) and half (semestre)."""


class Period(NamedTuple):
    """A calendar month, quarter, half or year."""

    first: date
    last: date


def date_readings(text: str) -> dict[str, date]:
    """The date, or datetime, under each order of day and month that fits the text."""
    text = _WEEKDAY.sub("", unicodedata.normalize("NFKC", text).lower().lstrip("'"))
    time = _TIME.search(text)
    written = _without_fillers(text[: time.start()] if time else text)
    found = {}
    for order, (year, month, day) in _parts(written).items():
        with suppress(ValueError, OverflowError):
            when = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
            found[order] = _with_time(when, time) if time else when
    return found


def period(text: str, loosely: bool = False) -> Period | None:
    """Of "Q2 2027", "1H27", "June 2027" or "2027-02".

    Only `loosely` of "2027", "02.2027" and "Feb-27", which may be a day number or lack a year.
    """
    text = _without_fillers(text.lower())
    text = _RUSSIAN_QUARTER.sub(lambda found: f"q{_ROMAN.get(found[1], found[1])}", text)
    if not loosely and re.fullmatch(r"\d+(\.\d+)?|[^\W\d]{2,}\W*\d\d", text):
        return None
    for match in filter(None, (form.fullmatch(text) for form in _PERIODS)):
        year, (month, months) = 2000 + int(match["year"]) % 100, _months(match["part"])
        if 1 <= month <= 12:
            last = month + months - 1
            return Period(date(year, month, 1), date(year, last, monthrange(year, last)[1]))
    return None


def date_of_number(number: float, start: date, epoch: datetime) -> date | None:
    """46400 and 20270113 are dates that lost their format, if that puts them near `start`."""
    with suppress(ValueError, OverflowError):
        if number.is_integer() and 19_000_000 < number < 100_000_000:
            return date.fromisoformat(str(int(number)))
        moment = epoch + timedelta(seconds=round(number * 86400))
        if -15 <= moment.year - start.year <= 30 and number > 20_000:
            return moment.date() if number.is_integer() else moment
    return None


def _without_fillers(text: str) -> str:
    return re.sub(r" del? ", " ", re.sub(r" ?(г\.?|года)$", "", text))


def _months(part: str | None) -> tuple[int, int]:
    """The first month of that part of a year, 0 if it is none, and how many it has."""
    if part is None:
        return 1, 12
    return _PARTS_OF_YEAR.get(part) or (int(part) if part.isdecimal() else _MONTHS.get(part, 0), 1)


def _parts(text: str) -> dict[str, tuple[str, str | int, str]]:
    if match := _YEAR_FIRST.fullmatch(text):
        return dict.fromkeys(ORDERS, (match[1], match[3], match[4]))
    if match := _YEAR_LAST.fullmatch(text):
        first, separator, second, year = match.groups()
        if separator == ".":
            return dict.fromkeys(ORDERS, (year, second, first))
        if separator == "/" or len(year) == 4:  # 27-03-04 could begin with its year, too
            return {"dmy": (year, second, first), "mdy": (year, first, second)}
    if match := _DAY_AND_NAME.fullmatch(text):
        return dict.fromkeys(ORDERS, (match[3], _MONTHS.get(match[2], 0), match[1]))
    if match := _NAME_AND_DAY.fullmatch(text):
        return dict.fromkeys(ORDERS, (match[3], _MONTHS.get(match[1], 0), match[2]))
    return {}


def _with_time(day: date, time: re.Match[str]) -> datetime:
    hours, minutes, seconds, half, zone = time.groups("")
    hour, second = int(hours), float(seconds.replace(",", ".") or 0)
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half == "pm")
    since = timedelta(hours=hour, minutes=int(minutes), seconds=second)
    if since > timedelta(days=1) or int(minutes) > 59 or second >= 60:
        raise ValueError("no such time")
    offset = "Z" if zone in ("z", "utc") else zone
    return datetime.fromisoformat(f"{day}T00:00{offset}") + since

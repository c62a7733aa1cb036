"""Dates as people write them, with or without a time."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, timedelta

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
    re.compile(r"(?P<part>[^\W\d]+|[qt]\d|\d[qt]|\d\d?(?=\W\d{4}))[-./' ]*(?P<year>(?:20)?\d\d)"),
)
_QUARTERS = {f.format(n + 1): 3 * n + 1 for n in range(4) for f in ("q{}", "{}q", "t{}", "{}t")}


def date_readings(text: str) -> dict[str, date]:
    """The date, or datetime, under each order of day and month that fits the text."""
    text = _WEEKDAY.sub("", unicodedata.normalize("NFKC", text).lower().lstrip("'"))
    time = _TIME.search(text)
    written = re.sub(r" ?(г\.?|года)$", "", text[: time.start()] if time else text)
    written = re.sub(r" del? ", " ", written)
    found = {}
    for order, (year, month, day) in _parts(written).items():
        with suppress(ValueError, OverflowError):
            when = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
            found[order] = _with_time(when, time) if time else when
    return found


def period_start(text: str) -> date | None:
    """The first day of "2027", "Q2 2027", "Feb-27" or "2027-02"."""
    for match in filter(None, (form.fullmatch(text.lower()) for form in _PERIODS)):
        part = match["part"] or "1"
        month = int(part) if part.isdecimal() else (_MONTHS | _QUARTERS).get(part, 0)
        if 1 <= month <= 12:
            return date(2000 + int(match["year"]) % 100, month, 1)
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

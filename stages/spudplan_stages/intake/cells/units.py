"""Units in headers and cells. Each is converted or refused."""

import re
from collections.abc import Sequence

from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.spelling import before_remark, fold, words
from spudplan_stages.intake.vocabulary import word_set


class UnitError(Exception):
    """A unit that can't be converted. Holds the cause, for the user."""


def _sizes(**units: float) -> dict[str, float]:
    return {word: size for unit, size in units.items() for word in word_set(f"units.{unit}")}


def _words(*entries: str) -> frozenset[str]:
    return word_set(*(entry if "." in entry else f"words.{entry}" for entry in entries))


_TIME = _sizes(minute=1 / 1440, hour=1 / 24, day=1, week=7)
_CALENDAR = _sizes(month=365.25 / 12, year=365.25)
_PERIODS = _TIME | _CALENDAR
_SCALES = _sizes(thousand=1e3, million=1e6, billion=1e9)
_POUND, _PSI = 0.45359237e-3, 0.0689475729
MEASURES = {
    "length": _sizes(m=1e-3, km=1, ft=0.0003048, mile=1.609344),
    "load": _sizes(t=1, kg=1e-3, kn=1 / 9.80665, lb=_POUND, klb=1000 * _POUND),
    "pressure": _sizes(bar=1, kpa=0.01, mpa=10, psi=_PSI, kpsi=1000 * _PSI),
    "power": _sizes(kw=1, hp=0.745699872),
    "temperature": _sizes(celsius=1, fahrenheit=5 / 9),
    "time": _TIME,
}
"""For each thing that a rig may be rated in, the size of each unit."""
_SIZES = {
    Kind.DAYS: _TIME,
    Kind.MOMENT: _TIME,
    Kind.SHARE: _sizes(percent=0.01),
    Kind.LENGTH: MEASURES["length"],
    Kind.MONEY: _SCALES,
    Kind.DAY_RATE: _SCALES,
}
_ANY_UNIT = _words("currency_codes").union(*_SIZES.values(), *MEASURES.values())
_FILLER = _words("filler", "joining")
_NEUTRAL = {
    Kind.NAME: _words("name"),
    Kind.DAYS: _words("days"),
    Kind.MOMENT: _words("moment") | {"y", "a", "г"},
    Kind.SHARE: _words("share", "units.year") | {"d"},
    Kind.ANGLE: _words("angle"),
    Kind.RATE: _words("produce", "units.t") | _PERIODS.keys(),
    Kind.AMOUNT: _words("currency").union(_PERIODS, _SCALES, *MEASURES.values()),
    Kind.MONEY: _words("currency", "produce", "units.t"),
    Kind.DAY_RATE: _words("currency") | _PERIODS.keys(),
    Kind.FLAG: _words("flags.yes", "flags.no"),
}
_REFUSED = {
    Kind.DAYS: _words("uneven").union(_CALENDAR),
    Kind.MOMENT: _words("not_a_day").union(_CALENDAR) - _NEUTRAL[Kind.MOMENT],
    Kind.ANGLE: _words("not_degrees").union(MEASURES["length"]),
    Kind.SHARE: _words("units.m", "units.ft").union(_PERIODS) - _NEUTRAL[Kind.SHARE],
}
_UNIT_WORDS = {
    kind: {word for group in (_SIZES, _NEUTRAL, _REFUSED) for word in group.get(kind, ())}
    for kind in Kind
}
_ALLOWED = {
    Kind.DAYS: "days, hours or weeks",
    Kind.MOMENT: "dates or day numbers",
    Kind.SHARE: "a plain number or a percentage",
    Kind.ANGLE: "degrees",
    Kind.LENGTH: "km, m, ft or miles",
    Kind.MONEY: "plain sums, thousands or millions",
    Kind.DAY_RATE: "plain sums, thousands or millions",
}
_PER = re.compile(rf"(?:/|\b(?:{'|'.join(_words('per'))})\b)\s*([^\W\d_]+)")
_STATED = re.compile(r"[,(\[]\s*(\w+)\W*$|\b(?:in|en|em|в)\s+(\w+)", re.IGNORECASE)


def is_unit_word(word: str, kind: Kind | None) -> bool:
    """Whether the word may stand beside a column's name; with no `kind`, beside any name."""
    return word in _FILLER or (kind is not None and word in _UNIT_WORDS[kind])


def is_only_units(text: str) -> bool:
    kinds = [kind for kind in Kind if kind is not Kind.FLAG]
    return all(any(is_unit_word(word, kind) for kind in kinds) for word in words(text))


def states_time(header: str) -> bool:
    return not _TIME.keys().isdisjoint(words(header))


def states_other_unit(header: str, kind: Kind) -> bool:
    """Whether it ends in a unit that this kind of value can't have, as "TD (ft)" for days."""
    own = {*_SIZES.get(kind, ()), *_NEUTRAL.get(kind, ())}
    remark = header.removeprefix(before_remark(header))
    return any(word in _ANY_UNIT and word not in own for word in words(remark))


def is_scale(word: str) -> bool:
    return word in _SCALES


def unknown_words(kind: Kind, unit: Sequence[str]) -> list[str]:
    """Those that may be a unit which changes the values."""
    return [word for word in unit if kind in _ALLOWED and not is_unit_word(word, kind)]


def unit_size(kind: Kind, unit: Sequence[str], vouched: bool = False) -> float | None:
    """What to multiply by, or None if the words state no unit.

    Unknown words are refused, unless the user `vouched` for the column by mapping it.
    """
    if kind not in _ALLOWED:
        return None
    sizes = {_SIZES[kind][word] for word in unit if word in _SIZES.get(kind, ())}
    if len(sizes) > 1 or any(word in _REFUSED.get(kind, ()) for word in unit):
        raise UnitError(f"this unit can't be converted; expected {_ALLOWED[kind]}")
    if not vouched and unknown_words(kind, unit):
        raise UnitError(
            f"the header has a unit or remark that is not known; expected {_ALLOWED[kind]}"
        )
    return sizes.pop() if sizes else None


def rate_size(header: str) -> float:
    """Any amount will do, as long as it is for a day."""
    parts = words(header)
    stated = [w for text in _PER.findall(fold(header.replace("_", " "))) for w in words(text)]
    known = [word for word in stated if word in _PERIODS]
    if stated and not known and "/" in header:
        raise UnitError("expected an amount per day, hour, week, month or year")
    spelt = [word for word in parts if word in _PERIODS and len(word) > 1]
    if not known and any(_PERIODS[word] == 1 for word in spelt):
        return 1.0
    return 1 / _PERIODS[(known or spelt)[0]] if known or spelt else 1.0


def size_in_title(kind: Kind, title: str) -> float | None:
    """The unit of a title like "Coordinates, m" or "All durations in hours"."""
    if kind not in (Kind.DAYS, Kind.LENGTH, Kind.MONEY):
        return None
    stated = [word for last, inner in _STATED.findall(title) for word in words(last or inner)]
    if kind is Kind.DAYS and any(len(word) > 2 and word in _CALENDAR for word in stated):
        raise UnitError(f'the title "{title}" has a unit that can\'t be converted; expected days')
    if kind is Kind.MONEY:
        stated = [word for word in stated if len(word) > 2]  # "Coordinates, m" is not millions
    return next((_SIZES[kind][word] for word in stated if word in _SIZES[kind]), None)

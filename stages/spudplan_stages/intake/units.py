"""Units in headers and cells. Each is converted or refused."""

import re
from collections.abc import Sequence

from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.spelling import fold, vocabulary, words


class UnitError(Exception):
    """Holds the cause, for the user."""


def _units(*groups: tuple[float, str]) -> dict[str, float]:
    return {word: size for size, names in groups for word in words(names)}


_TIME = _units(
    (1, "d day days daily д дн день дня дней дни днях сут сутки суток сутках"),
    (1 / 24, "h hr hrs hour hours hourly ч час часа часов часы часах"),
    (1 / 1440, "minute minutes mins мин минут минуты минутах"),
    (7, "w wk wks week weeks weekly нед неделя неделю недели недель неделях"),
)
_CALENDAR = _units(
    (365.25 / 12, "mo mon mth month months monthly мес месяц месяца месяцев месяцы месяцах"),
    (365.25, "y a yr yrs year years annum annual yearly г год года годы лет"),
)
_SIZES = {
    Kind.DAYS: _TIME,
    Kind.MOMENT: _TIME,
    Kind.SHARE: _units((0.01, "% pct percent проц процент проценты процентов процентах")),
    Kind.MONEY: _units(
        (1e3, "k thousand thousands kusd тыс"),
        (1e6, "m mm mn mln million millions musd mmusd млн"),
        (1e9, "bn billion млрд"),
    ),
    Kind.LENGTH: _units(
        (1, "km kilometres kilometers км километры километрах"),
        (1e-3, "m metre metres meter meters м метр метры метров метрах"),
        (0.0003048, "ft foot feet фут футы футов футах"),
        (1.609344, "mi mile miles миль мили"),
    ),
}
_UNEVEN_TIME = {*_CALENDAR} | vocabulary(
    "m min s sec seconds сек shift shifts working workdays business смен смены раб рабочих"
)
_REFUSED = {
    Kind.DAYS: _UNEVEN_TIME,
    Kind.MOMENT: {*_CALENDAR, *words("utc gmt quarter квартал")} - {"y", "a", "г", "mon"},
    Kind.ANGLE: vocabulary("rad radians рад радианы m km ft"),
    Kind.SHARE: {*_TIME, *_CALENDAR, *words("m ft")} - {"d", "д", "a"},
}
_FILLER = vocabulary(
    "in в plan planned est estimate estimated expected p50 optional план плановая плановый "
    "ед изм unit units"
)
_NEUTRAL = {
    Kind.NAME: vocabulary("name id no text название текст"),
    Kind.DAYS: vocabulary("calendar кал календ календарных"),
    Kind.MOMENT: vocabulary(
        "date time or no number inclusive m mon mmm dd mm yy yyyy hh ss iso local дата время "
        "или дд мм гг гггг чч включительно"
    ),
    Kind.SHARE: vocabulary(
        "0 1 100 to share fraction ratio factor index relative rel coefficient доля доли долях "
        "д дол отн коэф коэфф коэффициент единицы от до"
    ),
    Kind.ANGLE: vocabulary(
        "deg degree degrees decimal dd dms wgs wgs84 84 n e north east град градусы градусах ш д с"
    ),
    Kind.RATE: {*_TIME, *_CALENDAR}
    | vocabulary(
        "per oil gas t tons tonnes bbl bbls barrels boe stb m3 sm3 mcf mscf mmscf scf k bopd bpd "
        "boepd tpd нефти нефть т тн тонн тыс м3 барр"
    ),
    Kind.MONEY: vocabulary("per usd eur gbp rub nok руб bbl boe t m3 т м3"),
    Kind.DAY_RATE: {*_TIME, *_CALENDAR} | vocabulary("per k usd eur gbp rub nok руб тыс млн"),
    Kind.AMOUNT: {*_TIME, *_CALENDAR}
    | vocabulary("per k usd eur gbp rub nok руб тыс млн")
    | vocabulary("t ton tons tonnes n kn lb lbs klb klbs kips psi m metres meters ft hp тн тонн тс кн"),
}
_PER = re.compile(rf"(?:/|\bper\b|\b{fold('в')}\b)\s*([^\W\d_]+)")
_STATED = re.compile(r"[,(\[]\s*(\w+)\W*$|\b(?:in|в)\s+(\w+)", re.IGNORECASE)
_ALLOWED = {
    Kind.DAYS: "days, hours or weeks",
    Kind.MOMENT: "dates or day numbers",
    Kind.SHARE: "a plain number or a percentage",
    Kind.ANGLE: "degrees",
    Kind.LENGTH: "km, m, ft or miles",
    Kind.MONEY: "plain sums, thousands or millions",
}


def is_unit_word(word: str, kind: Kind) -> bool:
    groups = (_FILLER, _SIZES.get(kind, ()), _NEUTRAL.get(kind, ()), _REFUSED.get(kind, ()))
    return any(word in group for group in groups)


def is_only_units(text: str) -> bool:
    return all(any(is_unit_word(word, kind) for kind in Kind) for word in words(text))


def unit_size(kind: Kind, unit: Sequence[str], vouched: bool = False) -> float | None:
    """What to multiply by, or None if the words state no unit.

    Unknown words are refused, unless the user `vouched` for the column by mapping it.
    """
    if kind not in _ALLOWED:
        return None
    sizes = {_SIZES[kind][word] for word in unit if word in _SIZES.get(kind, ())}
    if len(sizes) > 1 or any(word in _REFUSED.get(kind, ()) for word in unit):
        raise UnitError(f"this unit can't be converted; expected {_ALLOWED[kind]}")
    if not vouched and not all(is_unit_word(word, kind) for word in unit):
        raise UnitError(
            f"the header has a unit or remark that is not known; expected {_ALLOWED[kind]}"
        )
    return sizes.pop() if sizes else None


def rate_size(header: str) -> float:
    """Any amount will do, as long as it is for a day."""
    periods = _TIME | _CALENDAR
    stated = _PER.findall(fold(header.replace("_", " ")))
    known = [word for word in stated if word in periods]
    if stated and not known and "/" in header:
        raise UnitError("expected an amount per day, hour, week, month or year")
    spelt = [word for word in words(header) if word in periods and len(word) > 1]
    if not known and any(periods[word] == 1 for word in spelt):
        return 1.0
    return 1 / periods[(known or spelt)[0]] if known or spelt else 1.0


def size_in_title(kind: Kind, title: str) -> float | None:
    """The unit of a title like "Coordinates, m" or "All durations in hours"."""
    if kind not in (Kind.DAYS, Kind.LENGTH):
        return None
    stated = [fold(last or inner) for last, inner in _STATED.findall(title)]
    if kind is Kind.DAYS and any(len(word) > 2 and word in _CALENDAR for word in stated):
        raise UnitError(f'the title "{title}" has a unit that can\'t be converted; expected days')
    return next((_SIZES[kind][word] for word in stated if word in _SIZES[kind]), None)

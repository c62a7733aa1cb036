"""Prices, forecast curves and optional wells, and the slips that people make with them."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.cells.grid import Mask
from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import words
from spudplan_stages.intake.tables.fleet import warn_of_gaps
from spudplan_stages.intake.vocabulary import translations, word_set
from spudplan_stages.model import tables
from spudplan_stages.model.settings import Settings

_SWITCH = "money is off; any setting under [economics], such as price, switches it on"
_DAYS_OF_A_LONG_LIFE = 10_000
_SUMS = (Kind.MONEY, Kind.DAY_RATE)


def check_curves(curves: Frame) -> None:
    months = curves.given("month")
    curves.refuse(months > np.floor(months), "month", "expected a whole number")
    if curves.refused.get("month", np.False_).any():
        return
    curves.refuse_repeats(["curve", "month"], "this curve has this month in row {} already")
    pairs = list(zip(curves.name_list("curve"), months.tolist(), strict=True))
    given = set(pairs)
    curves.refuse(
        [month > 1 and (curve, month - 1) not in given for curve, month in pairs],
        "month",
        lambda index: f"month {months[index] - 1:g} is missing; a curve has each month from 1 on",
    )


def check_declines(wells: Frame) -> None:
    cause = "expected less than 100%: it is the share of the rate lost in the first year"
    wells.refuse(wells.given("decline") == 1, "decline", cause)


def check_earnings(wells: Frame, prices: Frame, curves: Frame, settings: Settings) -> None:
    """With money on. A well with a curve and no rate gets the rate of the curve's first month."""
    messages, economics = wells.messages, settings.economics
    if curves.readable:
        first = curves.only(curves.given("month") == 1)
        rates = dict(zip(first.name_list("curve"), first.given("rate"), strict=True))
        what = f"curve in {curves.source or 'a curves table'}"
        wells.refuse_unknown("curve", curves.distinct("curve"), what)
        opening = [rates.get(curve, np.nan) for curve in wells.name_list("curve")]
        wells.values["rate"] = np.where(wells.is_empty("rate"), opening, wells.given("rate"))
    earning = wells.is_empty("value")
    arps = earning & wells.is_empty("curve")
    cause = "no rate, so it earns the price of 1 unit a day; give a rate, a curve or a value"
    if "rate" in wells.columns:
        wells.warn(arps & wells.is_empty("rate"), "rate", cause)
    elif arps.any():
        messages.warn(Problem(f"{arps.sum():,} of the wells: {cause}", wells.source))
    if economics.price is None and not len(prices) and earning.any():
        cause = "money is on but there is no price, so production earns nothing"
        messages.warn(Problem(f"{cause}; set economics.price, or give a prices table"))
    if economics.price is not None and len(prices):
        messages.warn(Problem("not used, since economics.price is set", prices.source))
    steady = arps & ~(wells.given("decline") > 0)
    wells.warn(steady & (wells.given("b") > 0), "b", "not used, since the well has no decline")
    _warn_of_volumes(wells, prices, curves)
    _warn_of_tiny_capex(wells, economics.price or max(prices.given("price"), default=0.0))
    _list_assumptions(wells, steady, settings)


def _warn_of_volumes(wells: Frame, prices: Frame, curves: Frame) -> None:
    """A rate in m3 at a price for a barrel earns a sixth of what it should."""

    def unit(frame: Frame, name: str) -> tuple[str | None, bool]:
        parts = words(frame.header(name)) if name in frame.columns else []
        volume = next(filter(None, map(translations("volumes").get, parts)), None)
        return volume, not word_set("units.thousand").isdisjoint(parts)

    priced, per_thousand = unit(prices, "price")
    for frame in (wells, curves):
        own, in_thousands = unit(frame, "rate")
        if priced and own and own != priced:
            cause = f"in {own}, but {prices.source} has prices per {priced}; neither is converted"
            frame.warn_of_column("rate", f"{cause}, so use one unit for both")
        elif in_thousands and not per_thousand:
            frame.warn_of_column("rate", "in thousands, so the price must be for a thousand too")


def _warn_of_tiny_capex(wells: Frame, price: float) -> None:
    capex, paid = wells.given("capex"), wells.given("capex") > 0
    a_day = np.fmax(wells.given("rate") * price, wells.given("value") / _DAYS_OF_A_LONG_LIFE)
    if paid.any() and (capex < a_day)[paid].all():
        cause = 'less than a day\'s earnings; if it is in millions, say so, as in "capex (MM)"'
        wells.warn_once(paid, "capex", cause)


def _list_assumptions(wells: Frame, steady: Mask, settings: Settings) -> None:
    economics = settings.economics
    assumed = [
        f"{name} = {getattr(economics, name):g}"
        for name in ("discount", "life_years")
        if name not in economics.model_fields_set
    ]
    assumed += [
        f"costs.{n} = 0" for n in ("crew_day", "move_day") if getattr(settings.costs, n) is None
    ]
    for what, where in (("decline", steady), ("capex", wells.is_empty("capex"))):
        assumed += [f"no {what} for {where.sum():,} of the wells"] * bool(where.any())
    if assumed:
        wells.messages.note(Problem(f"assumed for npv: {'; '.join(assumed)}"))


def check_costs(wells: Frame, crews: Frame, fleet: Sequence[Frame], settings: Settings) -> None:
    """With money on."""
    paid = [f'"{wells.header("capex")}"'] if wells.has("capex") else []
    paid += ["day rates"] * any(frame.has("day_rate") for frame in fleet)
    header = words(wells.header("value")) if wells.has("value") else []
    if paid and not word_set("words.net_value").isdisjoint(header):
        cause = (
            f"read as the well's worth before its costs, so {' and '.join(paid)} will be taken off "
            "it. If it is net of them, they count twice: add them back. If not, rename it value"
        )
        wells.warn_of_column("value", cause)
    if settings.costs.crew_day is None and crews.has("wage"):
        cause = "wages count as 0 in npv until costs.crew_day says what the average crew costs"
        crews.warn_of_column("wage", cause)
    cause = "empty, so it costs nothing, while others have a rate"
    for frame in (frame for frame in fleet if frame.has("day_rate")):
        frame.warn(frame.is_empty("day_rate"), "day_rate", cause)


def warn_of_currencies(frames: Sequence[Frame], currency: str | None) -> None:
    """With money on. Sums are added as they stand, whatever their headers say."""
    first = dict.fromkeys(_currencies(currency or ""), "economics.currency")
    for frame in filter(len, frames):
        for name in (name for name in frame.columns if frame.table[name].kind in _SUMS):
            for code in _currencies(frame.header(name)):
                first.setdefault(code, f'"{frame.header(name)}" in {frame.source}')
    if len(first) > 1:
        found = ", ".join(f"{code} for {where}" for code, where in first.items())
        cause = f"currencies are not converted, yet there are several: {found}; use one"
        frames[0].messages.warn(Problem(cause))


def _currencies(text: str) -> list[str]:
    """MUSD and kUSD are USD too."""
    bare = (word.lstrip("km") for word in words(text))
    return [word.upper() for word in bare if word in word_set("words.currency_codes")]


def warn_of_unused_money(wells: Frame, money_tables: Sequence[Frame]) -> None:
    """With money off."""
    warn_of_gaps(wells, "rate")
    cause = f"every well is drilled, since {_SWITCH}"
    wells.warn_once(wells.given("optional") == 1, "optional", cause)
    for frame in filter(len, money_tables):
        frame.messages.warn(Problem(f"not used, since {_SWITCH}", frame.source))


def optional_wells(wells: Frame, after: Sequence[Sequence[str]], money: bool) -> pa.Array:
    """A required well makes its predecessors required."""
    marked = (wells.given("optional") == 1) & money
    optional = marked.copy()
    place = {name: index for index, name in enumerate(wells.name_list("well"))}
    pending = np.flatnonzero(~optional).tolist()
    while pending:
        for index in (place[name] for name in after[pending.pop()]):
            if optional[index]:
                optional[index] = False
                pending.append(index)
    wells.warn(marked & ~optional, "optional", "required all the same: a required well follows it")
    return pa.array(optional, mask=~optional)


def curves_table(curves: Frame) -> pa.Table:
    table = curves.to_table(tables.CURVES, month=curves.given("month").astype(np.int64))
    return table.sort_by([("curve", "ascending"), ("month", "ascending")])

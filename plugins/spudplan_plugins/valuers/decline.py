"""Discounted revenue: worth(day) = ∫ rate(age) · price(day + age) · discount(age) d age."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from spudplan_stages import VALUES, Options, Production, ValueInput, plugin
from spudplan_stages.model.production import YEAR
from spudplan_stages.model.record import Floats

_ERROR = 6e-5
"""The share of a worth by which the straight line between two rows may miss it where tested."""
_TESTED = np.linspace(0, 1, 7)
_WELLS_AT_ONCE = 1000


@plugin(contract=1)
def decline(inputs: ValueInput, options: Options) -> pa.Table:
    """Discounted revenue, by Arps's decline or a forecast curve, at the prices of each day."""
    tables = []
    for first in range(0, inputs.wells.num_rows, _WELLS_AT_ONCE):
        wells = inputs.wells.slice(first, _WELLS_AT_ONCE)
        for well, day, worth in _rows(Revenue(wells, inputs), _price_changes(inputs)):
            tables.append(
                VALUES.table({"well": wells["well"].take(well), "day": day, "worth": worth})
            )
    return pa.concat_tables(tables)


class Revenue:
    """Some wells' discounted revenue, as a sum over short periods of their lives."""

    def __init__(self, wells: pa.Table, inputs: ValueInput) -> None:
        production = Production(wells, inputs.curves, inputs.life_years)
        self._ages = _periods(production.last_age, inputs.life_years * YEAR)
        self._volumes = np.diff(production.cumulative(self._ages))
        self._discount = inputs.discount
        self._from = inputs.price_deck["from"].to_numpy()
        self._price = inputs.price_deck["price"].to_numpy()
        self.small = 0.01 * np.abs(self._price).max() * (self._volumes @ self._factors(self._ages))
        """For each well, a worth so small that errors are measured against this instead."""

    def worth(self, days: Floats) -> Floats:
        """By well and onstream day."""
        halves, wholes = (self._prices(days, ages) for ages in (self._ages, self._ages[::2]))
        # Richardson's extrapolation: halving the periods quarters the error.
        return np.asarray(self._volumes @ ((4 * halves - wholes.repeat(2, axis=1)) / 3).T)

    def _prices(self, days: Floats, ages: Floats) -> Floats:
        """By onstream day and period: the mean price, discounted to the onstream day."""
        moments = days[:, None] + ages
        row = np.maximum(np.searchsorted(self._from, moments, side="right") - 1, 0)
        before = np.append(0, np.cumsum(self._price[:-1] * np.diff(self._from)))
        area = before[row] + self._price[row] * (moments - self._from[row])
        changes = row[:, 1:] > row[:, :-1]
        mean = np.where(changes, np.diff(area) / np.diff(ages), self._price[row[:, 1:]])
        return np.asarray(mean * self._factors(ages))

    def _factors(self, ages: Floats) -> Floats:
        return np.asarray((1 + self._discount) ** (-(ages[1:] + ages[:-1]) / 2 / YEAR))


def _periods(last_age: float, life: float) -> Floats:
    """Ages that bound pairs of equal periods: short at first, and cut where a rate may jump."""
    growing = np.geomspace(1, 1500, 370) - 1
    ages = np.concatenate([growing, np.arange(0, last_age, YEAR / 12), [life, last_age]])
    ages = np.unique(ages[ages <= last_age].round(9))
    return np.asarray(np.interp(np.arange(2 * len(ages) - 1) / 2, np.arange(len(ages)), ages))


def _price_changes(inputs: ValueInput) -> Floats:
    """The first onstream day, and the later days on which the price changes."""
    deck = inputs.price_deck
    days = deck["from"].to_numpy()[1:][np.diff(deck["price"].to_numpy()) != 0]
    return np.append(inputs.first_day, days[days > inputs.first_day])


def _rows(revenue: Revenue, days: Floats) -> Iterator[tuple[NDArray[np.intp], Floats, Floats]]:
    """Wells, days and worths: at these days, and between them wherever a straight line is off."""
    worth = revenue.worth(days)
    well, day = np.indices(worth.shape).reshape(2, -1)
    yield well, days[day], worth.ravel()
    everyone = np.ones(len(worth), dtype=bool)
    spans = [(first, last, everyone) for first, last in pairwise(days)]
    while spans:
        first, last, wells = spans.pop()
        worth = revenue.worth(first + (last - first) * _TESTED)
        line = worth[:, :1] + (worth[:, -1:] - worth[:, :1]) * _TESTED
        allowed = _ERROR * np.maximum(np.abs(worth), revenue.small[:, None])
        off = wells & (np.abs(worth - line) > allowed).any(axis=1)
        if off.any() and last - first > 0.01:
            middle = (first + last) / 2
            yield np.flatnonzero(off), np.full(off.sum(), middle), worth[off, len(_TESTED) // 2]
            spans += [(first, middle, off), (middle, last, off)]

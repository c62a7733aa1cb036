"""What each well produces once it is onstream: at a constant rate, by Arps or by a forecast."""

import math
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike, NDArray

from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Floats
from spudplan_stages.model.shape import with_column
from spudplan_stages.model.tables import CURVES, WELLS

YEAR = 365.25
MONTH = YEAR / 12


class Production:
    """The rates and volumes of some wells by their age, which is the days since onstream.

    `ages` has a row for each well, or one row for all, and the answer has a row for each well.
    So a volume by day 100 is `cumulative((100 - onstream)[:, None])[:, 0]`.
    """

    def __init__(self, wells: pa.Table, curves: pa.Table, life_years: float) -> None:
        """`wells` has rate, decline, b and curve, and `curves` has curve, month and rate."""
        self._first_rate, decline, self._b = (
            wells[name].fill_null(0.0).to_numpy()[:, None] for name in ("rate", "decline", "b")
        )
        self._nominal = _nominal_decline(decline, self._b) / YEAR
        self._life = life_years * YEAR
        names = pa.chunked_array([curves["curve"].unique()])
        self._curve = index_of(wells["curve"], names)
        # Each forecast's rates by month, then at least one month of nothing.
        self._monthly = np.zeros((len(names), (pc.max(curves["month"]).as_py() or 0) + 1))
        months = curves["month"].to_numpy() - 1
        self._monthly[index_of(curves["curve"], names), months] = curves["rate"].to_numpy()

    @classmethod
    def of(cls, wells: pa.Table, oilfield: Oilfield) -> Self:
        """For rows of WELLS. Where money is off, every well keeps its rate for ever."""
        if economics := oilfield.economics:
            return cls(wells, economics.curves, economics.life_years)
        for name in ("decline", "b", "curve"):
            wells = with_column(wells, name, [None] * len(wells))
        return cls(wells, CURVES.empty(), math.inf)

    @property
    def last_age(self) -> float:
        """The age from which no well produces."""
        return max(self._life, (self._monthly.shape[1] - 1) * MONTH)

    def rate(self, ages: ArrayLike) -> Floats:
        """Production a day."""
        age = self._by_well(ages)
        rate = self._first_rate * np.exp(-self._decay(np.maximum(age, 0))) * (age < self._life)
        forecast = self._curve >= 0
        rate[forecast] = self._monthly[self._curve[forecast, None], self._month(age[forecast])]
        return np.where(age < 0, 0.0, rate)

    def cumulative(self, ages: ArrayLike) -> Floats:
        """All that has been produced by then."""
        age = np.maximum(self._by_well(ages), 0)
        volume = self._first_rate * self._days_at_first_rate(np.minimum(age, self._life))
        forecast = self._curve >= 0
        curve, month = self._curve[forecast, None], self._month(age[forecast])
        earlier = (self._monthly.cumsum(axis=1) - self._monthly) * MONTH
        begun = np.minimum(age[forecast] - month * MONTH, MONTH)
        volume[forecast] = earlier[curve, month] + self._monthly[curve, month] * begun
        return np.asarray(volume)

    def _by_well(self, ages: ArrayLike) -> Floats:
        age = np.atleast_2d(np.asarray(ages, dtype=float))
        return np.broadcast_to(age, (len(self._curve), age.shape[1]))

    def _month(self, age: Floats) -> NDArray[np.int64]:
        return np.clip(age / MONTH, 0, self._monthly.shape[1] - 1).astype(np.int64)

    def _decay(self, age: Floats) -> Floats:
        """Arps's ln(first rate / rate)."""
        b, exponential = self._b, self._nominal * age
        return np.where(b > 0, np.log1p(b * exponential) / np.where(b > 0, b, 1), exponential)

    def _days_at_first_rate(self, age: Floats) -> Floats:
        """The integral of Arps's rate, over the first rate."""
        falls = self._nominal > 0
        if not falls.any():
            return age
        days = _growth(self._decay(age), self._b - 1) / np.where(falls, self._nominal, 1)
        return np.where(falls, days, age)


def _nominal_decline(first_year_loss: Floats, b: Floats) -> Floats:
    """Arps's D, a year."""
    return _growth(-np.log(np.maximum(1 - first_year_loss, 1e-12)), b)


def _growth(x: Floats, k: Floats) -> Floats:
    """(e^(k·x) − 1) / k, which is x at k = 0."""
    return np.where(k == 0, x, np.expm1(k * x) / np.where(k == 0, 1, k))


def producing_wells(oilfield: Oilfield) -> pa.Table:
    """WELLS: those to be drilled, and then those of a replan that have only steps left."""
    return pa.concat_tables(map(WELLS.from_table, (oilfield.wells, oilfield.drilled)))

"""A plan's money for the report: npv by part, cash by month, and each well's worth."""

from datetime import date

import numpy as np
import pyarrow as pa

from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import Economics
from spudplan_stages.model.production import MONTH, Production, producing_wells
from spudplan_stages.model.record import Floats
from spudplan_stages.model.results import MONTHS, NPV_PART_NAMES, NPV_PARTS, WORTHS
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker import Checker, Judgement, Payment
from spudplan_stages.verify.checker.money import discount_factor
from spudplan_stages.verify.checker.timed import onstream_days

_COLUMNS = {"capex": "capex", "steps": "step_costs", "rigs": "day_rates", "units": "day_rates"}
"""Of MONTHS, by part of npv. Other spending is in other_costs."""

_CELLS_AT_ONCE = 1_000_000


class Accounts:
    """One plan's tables of money, from the checker's payments."""

    def __init__(
        self, plan: int, judgement: Judgement, checker: Checker, economics: Economics, start: date
    ) -> None:
        self._plan, self._lookup, self._economics = plan, checker.lookup, economics
        self._start = np.datetime64(start, "D")
        self._payments = checker.payments(judgement)
        self._onstream = list(onstream_days(judgement.wells, judgement.steps))

    def npv_parts(self) -> pa.Table:
        return NPV_PARTS.from_rows(
            {"plan": self._plan, "part": part, "amount": sum(amounts)}
            for part in NPV_PART_NAMES
            if (amounts := [paid.discounted for paid in self._payments if paid.part == part])
        )

    def worths(self) -> pa.Table:
        rows = []
        for well, day in self._onstream:
            worth, later = (self._lookup.worth(well, day + wait) for wait in (0, MONTH))
            lost = worth * discount_factor(self._economics, day)
            lost -= later * discount_factor(self._economics, day + MONTH)
            rows.append({"plan": self._plan, "well": well.name, "worth": worth, "delay_cost": lost})
        return WORTHS.from_rows(rows)

    def months(self) -> pa.Table:
        """A well that has its own `value`, or no price, earns its worth as it comes onstream."""
        if not self._onstream:
            return MONTHS.empty()
        oilfield = self._lookup.oilfield
        wells = producing_wells(oilfield)
        names = pa.chunked_array([[well.name for well, _ in self._onstream]])
        wells = wells.take(index_of(names, wells["well"]))
        production = Production.of(wells, oilfield)
        months = self._calendar(production.last_age)
        edges = (months.astype("datetime64[D]") - self._start).astype(float)
        priced = wells["value"].is_null().to_numpy() & any(
            self._economics.price_deck["price"].to_pylist()
        )
        columns = {name: np.zeros(len(edges) - 1) for name in (*_COLUMNS.values(), "other_costs")}
        columns["production"], columns["revenue"] = self._sales(production, priced, edges)
        sold = set(names.filter(priced).to_pylist())
        for paid in self._payments:
            if paid.part != "revenue":
                _spread(-paid.amount, paid, edges, columns[_COLUMNS.get(paid.part, "other_costs")])
            elif paid.name not in sold:
                _spread(paid.amount, paid, edges, columns["revenue"])
        used = 1 + int(np.flatnonzero(np.any(list(columns.values()), axis=0)).max(initial=0))
        keys = {"plan": [self._plan] * used, "month": months[:used].astype("datetime64[ms]")}
        return MONTHS.table(keys | {name: values[:used] for name, values in columns.items()})

    def _calendar(self, last_age: float) -> np.ndarray:
        """The months from the start until all wells are spent, and one more; no year past 9999."""
        days = [0.0, *(paid.start for paid in self._payments)]
        days += [day + last_age for _, day in self._onstream]
        first, last = self._start + np.floor([min(days) + TOLERANCE, max(days)]).astype(
            "timedelta64[D]"
        )
        first, last = max(first, np.datetime64(date.min)), min(last, np.datetime64(date.max))
        return np.arange(first.astype("datetime64[M]"), last.astype("datetime64[M]") + 2)

    def _sales(self, production: Production, priced: np.ndarray, edges: Floats) -> list[Floats]:
        """By month: all production, and the revenue of the `priced` wells."""
        since, prices = (column.to_numpy() for column in self._economics.price_deck.columns)
        cuts = np.union1d(edges, since.clip(edges[0], edges[-1]))
        onstream = np.array([[day] for _, day in self._onstream])
        weights = np.array([np.ones(len(priced)), priced])
        parts = np.array_split(cuts, 1 + len(cuts) * len(onstream) // _CELLS_AT_ONCE)
        so_far = np.hstack([weights @ production.cumulative(days - onstream) for days in parts])
        volume, sold = np.diff(so_far).clip(0)
        revenue = sold * prices[np.maximum(np.searchsorted(since, cuts[:-1], side="right") - 1, 0)]
        firsts = np.searchsorted(cuts, edges[:-1])
        return [np.add.reduceat(volume, firsts), np.add.reduceat(revenue, firsts)]


def _spread(amount: float, paid: Payment, edges: Floats, by_month: Floats) -> None:
    if paid.end > paid.start:
        by_month += np.diff(np.interp(edges, [paid.start, paid.end], [0, amount]))
    else:
        by_month[np.searchsorted(edges[1:-1], paid.start, side="right")] += amount

"""The receipts and payments that add up to a plan's net present value."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spudplan_stages.model.oilfield import Economics
from spudplan_stages.model.production import YEAR
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.records import Rig, Unit
from spudplan_stages.verify.checker.timed import Timed, TimedStep, TimedWell, onstream_days


class Payment(NamedTuple):
    """Money that comes in (positive) or goes out, at one moment or evenly over a span of days."""

    part: str
    """Of NPV_PART_NAMES."""
    name: str
    """Of the well, or else of the step, rig, unit or crew."""
    start: float
    end: float
    amount: float
    discounted: float


def payments(
    wells: Sequence[TimedWell], steps: Sequence[TimedStep], lookup: Lookup
) -> list[Payment]:
    """`wells` and `steps` are in order of start."""
    economics = lookup.oilfield.economics
    if economics is None:
        return []
    ledger = _Ledger(lookup, economics)
    found = [*ledger.lump_sums(wells, steps), *ledger.day_rates(wells, steps)]
    if price := lookup.oilfield.prices.finish_day:
        everything: list[Timed] = [*wells, *steps]
        day = max((this.end for this in everything), default=0.0)
        found.append(Payment("finish", "", day, day, -price * day, -price * day))
    return [payment for payment in found if payment.amount]


def discount_factor(economics: Economics, day: float) -> float:
    # A faulty schedule may start thousands of years before day 0.
    return math.exp(min(-math.log1p(economics.discount) * day / YEAR, 100.0))


class _Ledger:
    """Prices and discounts a plan's work."""

    def __init__(self, lookup: Lookup, economics: Economics) -> None:
        self._lookup, self._economics = lookup, economics
        self._interest = math.log1p(economics.discount) / YEAR

    def lump_sums(
        self, wells: Sequence[TimedWell], steps: Sequence[TimedStep]
    ) -> Iterator[Payment]:
        lookup = self._lookup
        for well, day in onstream_days(wells, steps):
            yield self._at("revenue", well.name, day, lookup.worth(well, day))
        for this in wells:
            yield self._at("capex", this.name, this.start, -(this.well.capex or 0.0))
            if this.move is None:
                price = lookup.oilfield.prices.hired_rig or 0.0
                yield self._at("hires", this.rig.name, this.start, -price)
            elif price := self._economics.move_day:
                yield self._at("moves", this.rig.name, this.start, -price * this.move.days)
        for step in steps:
            yield self._at("steps", step.activity.step.name, step.start, -step.activity.cost)

    def day_rates(
        self, wells: Sequence[TimedWell], steps: Sequence[TimedStep]
    ) -> Iterator[Payment]:
        by_crew, by_rig, by_unit = defaultdict(list), defaultdict(list), defaultdict(list)
        for this in wells:
            by_crew[this.crew.name].append(this)
            by_rig[this.rig.name].append(this)
        for step in steps:
            if step.unit:
                by_unit[step.unit.name].append(step)
        for name, own in by_crew.items():
            crew, end = own[0].crew, max(this.end for this in own)
            yield self._daily("crews", name, crew.ready, end, self._economics.crew_day * crew.wage)
        for own in by_rig.values():
            rig = own[0].rig
            alike = self._lookup.rigs_suiting([this.well for this in own]) if rig.hired else [rig]
            rate = max((other.day_rate or 0.0 for other in alike), default=0.0)
            yield self._hire("rigs", rig, own, rate)
        for name, work in by_unit.items():
            unit = self._lookup.units[name]
            yield self._hire("units", unit, work, unit.day_rate or 0.0)

    def _hire(self, part: str, holder: Rig | Unit, work: Sequence[Timed], rate: float) -> Payment:
        first = work[0]
        start = first.start - (first.move.days if first.move else 0.0)
        end = max(this.end for this in work)
        return self._daily(part, holder.name, holder.ready if holder.on_hire else start, end, rate)

    def _factor(self, day: float) -> float:
        return discount_factor(self._economics, day)

    def _at(self, part: str, name: str, day: float, amount: float) -> Payment:
        return Payment(part, name, day, day, amount, amount * self._factor(day))

    def _daily(self, part: str, name: str, start: float, end: float, rate: float) -> Payment:
        days = end - start
        if self._interest:
            days = (self._factor(start) - self._factor(end)) / self._interest
        return Payment(part, name, start, end, -rate * (end - start), -rate * days)

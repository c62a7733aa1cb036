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
    if (economics := lookup.oilfield.economics) is None:
        return []
    found = [
        Payment(part, name, day, day, amount, amount * discount_factor(economics, day))
        for part, name, day, amount in _lump_sums(wells, steps, lookup, economics)
    ] + [
        Payment(part, name, *span, -rate * (span[1] - span[0]), -rate * paid_days(economics, *span))
        for part, name, span, rate in _day_rates(wells, steps, lookup, economics)
    ]
    if price := lookup.oilfield.prices.finish_day:
        day = max((this.end for work in (wells, steps) for this in work), default=0.0)
        found.append(Payment("finish", "", day, day, -price * day, -price * day))
    return [payment for payment in found if payment.amount]


def discount_factor(economics: Economics, day: float) -> float:
    # A faulty schedule may start thousands of years before day 0.
    return math.exp(min(-math.log1p(economics.discount) * day / YEAR, 100.0))


def paid_days(economics: Economics, start: float, end: float) -> float:
    """The days between the two, each discounted."""
    if not (interest := math.log1p(economics.discount) / YEAR):
        return end - start
    return (discount_factor(economics, start) - discount_factor(economics, end)) / interest


def _lump_sums(
    wells: Sequence[TimedWell], steps: Sequence[TimedStep], lookup: Lookup, economics: Economics
) -> Iterator[tuple[str, str, float, float]]:
    """The part, the name, the day and the amount."""
    for well, day in onstream_days(wells, steps):
        yield "revenue", well.name, day, lookup.worth(well, day)
    for this in wells:
        yield "capex", this.name, this.start, -(this.well.capex or 0.0)
        if this.move is None:
            yield "hires", this.rig.name, this.start, -(lookup.oilfield.prices.hired_rig or 0.0)
        else:
            yield "moves", this.rig.name, this.start, -economics.move_day * this.move.days
    for step in steps:
        yield "steps", step.activity.step.name, step.start, -step.activity.cost


def _day_rates(
    wells: Sequence[TimedWell], steps: Sequence[TimedStep], lookup: Lookup, economics: Economics
) -> Iterator[tuple[str, str, tuple[float, float], float]]:
    """The part, the name, the days that are paid, and the rate."""
    by_crew, by_rig, by_unit = defaultdict(list), defaultdict(list), defaultdict(list)
    for this in wells:
        by_crew[this.crew.name].append(this)
        by_rig[this.rig.name].append(this)
    for step in steps:
        if step.unit:
            by_unit[step.unit.name].append(step)
    for name, own in by_crew.items():
        crew, end = own[0].crew, max(this.end for this in own)
        yield "crews", name, (crew.ready, end), economics.crew_day * crew.wage
    for name, own in by_rig.items():
        rig = own[0].rig
        alike = lookup.rigs_suiting([this.well for this in own]) if rig.hired else [rig]
        rate = max((other.day_rate or 0.0 for other in alike), default=0.0)
        yield "rigs", name, _on_hire(rig, own), rate
    for name, work in by_unit.items():
        yield "units", name, _on_hire(lookup.units[name], work), lookup.units[name].day_rate or 0.0


def _on_hire(holder: Rig | Unit, work: Sequence[Timed]) -> tuple[float, float]:
    start = work[0].start - (work[0].move.days if work[0].move else 0.0)
    return holder.ready if holder.on_hire else start, max(this.end for this in work)

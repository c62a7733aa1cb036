"""The figures by which plans are compared."""

import math
from collections.abc import Sequence
from typing import Any

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.money import payments
from spudplan_stages.verify.checker.timed import TimedStep, TimedWell, onstream_days, snapped


def last_onstream_day(wells: Sequence[TimedWell], steps: Sequence[TimedStep]) -> float:
    """Rounded up: the horizon at which production is reported when none is set."""
    last = max((day for _, day in onstream_days(wells, steps)), default=0)
    return float(math.ceil(last - TOLERANCE))


def deferral(
    wells: Sequence[TimedWell], horizon: float | None, steps: Sequence[TimedStep]
) -> float:
    """Production put off from day 0; the less of it, the more production at any common horizon."""
    cut = math.inf if horizon is None else horizon
    return math.fsum(well.rate * min(day, cut) for well, day in onstream_days(wells, steps))


def indicators(
    wells: Sequence[TimedWell], lookup: Lookup, horizon_day: float, steps: Sequence[TimedStep]
) -> dict[str, Any]:
    """`horizon_day` is for production and reserve; cost knows only the oilfield's own horizon."""
    crews, prices = lookup.crews.values(), lookup.oilfield.prices
    load = dict.fromkeys(lookup.crews, 0.0)
    last_end: dict[str, float] = {}
    for this in wells:
        load[this.crew.name] += this.days
        last_end[this.crew.name] = max(this.end, last_end.get(this.crew.name, -math.inf))
    ends = {crew.name: last_end.get(crew.name, crew.ready) for crew in crews}
    move_days = math.fsum(this.move.days for this in wells if this.move)
    hired_rigs = len({this.rig.name for this in wells if this.rig.hired})
    slacks = (this.slack_days for this in wells)
    reserve = math.fsum(horizon_day - crew.ready - load[crew.name] for crew in crews)
    all_end_in_time = all(end <= horizon_day + TOLERANCE for end in ends.values())
    finish_day = max([*last_end.values(), *(this.end for this in steps)], default=0.0)
    cost = (
        prices.production * deferral(wells, lookup.oilfield.horizon, steps)
        + prices.move_day * move_days
        + prices.crew_day * math.fsum(crew.wage * (ends[crew.name] - crew.ready) for crew in crews)
        + (prices.hired_rig or 0.0) * hired_rigs
        + prices.finish_day * finish_day
    )
    return {
        "late_days": math.fsum(this.late_days for this in wells),
        "hired_rigs": hired_rigs,
        "cost": cost,
        "production": lookup.volume(onstream_days(wells, steps), horizon_day),
        "plan_days": max(load.values(), default=0.0),
        "labour_days": math.fsum(crew.wage * load[crew.name] for crew in crews)
        / max(1, len(crews)),
        "move_days": move_days,
        "min_slack_days": min((slack for slack in slacks if slack is not None), default=None),
        "idle_days": math.fsum(
            snapped(ends[crew.name] - crew.ready - load[crew.name]) for crew in crews
        ),
        "finish_day": finish_day,
        "next_plan_day": min(last_end.values(), default=None),
        "reserve_days": reserve if all_end_in_time else None,
        "horizon_day": horizon_day,
    } | _money(wells, steps, lookup)


def _money(
    wells: Sequence[TimedWell], steps: Sequence[TimedStep], lookup: Lookup
) -> dict[str, Any]:
    if lookup.oilfield.economics is None:
        return dict.fromkeys(("npv", "capex", "wells_left_out"))
    paid = payments(wells, steps, lookup)
    optional = {name for name, well in lookup.wells.items() if well.optional}
    return {
        "npv": math.fsum(payment.discounted for payment in paid),
        "capex": math.fsum(-p.amount for p in paid if p.part in ("capex", "steps")),
        "wells_left_out": len(optional - {this.well.name for this in wells}),
    }

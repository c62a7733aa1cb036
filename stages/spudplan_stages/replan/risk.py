"""The risk figures of the whole campaign: the past is certain, the wells being drilled are not."""

from dataclasses import replace

from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.tables import WELLS
from spudplan_stages.pipeline.risk.estimate import PlanRisk, estimate_risk
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.verify.checker import Checker, TimedWell
from spudplan_stages.verify.checker.bookings import Booking
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.timing import time_wells


def whole_risk(
    plans: list[list[TimedWell]], actuals: Actuals, left: Oilfield, horizon: float
) -> list[PlanRisk]:
    """`plans` are of the whole campaign, and `left` is the oilfield that was solved."""
    settings, whole = actuals.campaign.settings, actuals.lookup.oilfield
    if not settings.risk.draws:
        return [PlanRisk() for _ in plans]
    wells = WELLS.from_rows(_unfinished(actuals, left))
    unfinished = replace(left, wells=wells, crews=whole.crews, durations=whole.durations)
    checker = Checker(unfinished, settings.start)
    ready = dict(zip(left.crews["crew"].to_pylist(), left.crews["ready"].to_pylist(), strict=True))
    ahead = [_ahead(plan, actuals, checker.lookup, ready) for plan in plans]
    risks = estimate_risk(ahead, checker, horizon, settings.risk, settings.seed)
    return [_with_past(*each, horizon) for each in zip(risks, plans, ahead, strict=True)]


def _unfinished(actuals: Actuals, left: Oilfield) -> list[dict[str, object]]:
    """With the campaign's own predecessors and permits, which the draws bring into play again."""
    pins = dict(zip(left.wells["well"].to_pylist(), left.wells["start"].to_pylist(), strict=True))
    rows = []
    for row in actuals.lookup.oilfield.wells.to_pylist():
        if row["well"] in pins:
            rows.append(row | {"start": pins[row["well"]]})
        elif not actuals.started[row["well"]].finished:
            rows.append(row | {"start": None, "earliest": None, "after": []})
    return rows


def _ahead(
    plan: list[TimedWell], actuals: Actuals, lookup: Lookup, ready: dict[str, float]
) -> list[TimedWell]:
    """From now on. A well being drilled starts now, for the days that it has left."""
    now, bookings = actuals.now, []
    for this in plan:
        well = lookup.wells.get(this.well.name)
        if well is None:
            continue
        if well.name in actuals.started:
            crew, rig = replace(this.crew, ready=now), replace(this.rig, site=None, ready=now)
            bookings.append(Booking(well, crew, rig, now, max(0.0, this.end - now), False, None))
        else:
            crew = replace(this.crew, ready=ready[this.crew.name])
            rig = lookup.rigs.get(this.rig.name, this.rig)
            bookings.append(Booking(well, crew, rig, this.start, this.days, False, None))
    return list(time_wells(bookings, lookup).values())


def _with_past(
    risk: PlanRisk, plan: list[TimedWell], ahead: list[TimedWell], horizon: float
) -> PlanRisk:
    if not risk.of_plan:
        return risk
    place = {this.well.name: index for index, this in enumerate(ahead)}
    finished = [this for this in plan if this.well.name not in place]
    produced = sum(this.well.rate * max(0.0, horizon - this.onstream) for this in finished)
    idled = sum(this.wait_days for this in plan) - sum(this.wait_days for this in ahead)
    past = {f"production_p{share}": produced for share in (10, 50, 90)}
    past["expected_idle_days"] = idled
    return PlanRisk(
        {name: value + past.get(name, 0.0) for name, value in risk.of_plan.items()},
        {
            name: [values[place[t.well.name]] if t.well.name in place else None for t in plan]
            for name, values in risk.of_wells.items()
        },
    )

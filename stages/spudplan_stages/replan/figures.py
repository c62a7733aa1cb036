"""An assessment of the work that is left, restated for the whole campaign."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.results import PLANS, SCHEDULE
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.risk import estimate_risk
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row
from spudplan_stages.replan.whole_campaign import WholeCampaign
from spudplan_stages.verify.checker import Checker, Judgement, TimedWell
from spudplan_stages.verify.checker.indicators import last_onstream_day

_NOT_FIGURES = ("plan", "rank", "best_at", "origin", "baseline", "continuous", "changed_wells")


def restated(
    rest: Assessment, actuals: Actuals, left: Oilfield, republished: AdoptedPlan | None
) -> Assessment:
    """A `republished` plan keeps the horizon and the bound that it had."""
    whole, rows = WholeCampaign(actuals, left.horizon), rest.plans.to_pylist()
    timed = [whole.timed(rows_of(rest.schedule, row["plan"])) for row in rows]
    horizon = left.horizon
    if horizon is None:
        before = republished.figures["horizon_day"] if republished else 0.0
        horizon = max(before, *map(last_onstream_day, timed))
    figures = [whole.figures(wells, horizon) for wells in timed]
    paper = next((mine for mine, row in zip(figures, rows, strict=True) if row["baseline"]), None)
    bound = rows[0]["cost_bound"]
    if republished:
        bound = republished.figures["cost_bound"]
    elif bound is not None:
        bound += figures[0]["cost"] - rows[0]["cost"] - _avoidable(timed[0], actuals, left)
        bound = min(bound, figures[0]["cost"])
    plans, schedules = [], []
    settings = actuals.campaign.settings
    judged = [Judgement([], mine, wells) for mine, wells in zip(figures, timed, strict=True)]
    checker = Checker(whole.lookup.oilfield, settings.start)
    risks = estimate_risk(judged, checker, horizon, settings.risk, settings.seed, actuals.now)
    for row, wells, mine, risk in zip(rows, timed, figures, risks, strict=True):
        plans.append(row | mine | _gap(mine["cost"], bound) | _gains(mine, paper) | risk.of_plan)
        schedules.append(SCHEDULE.table(whole.schedule(wells, row["plan"]) | risk.of_wells))
    return Assessment(PLANS.from_rows(plans), pa.concat_tables(schedules), rest.warnings)


def rows_of(schedule: pa.Table, plan: int) -> list[Row]:
    return list(schedule.filter(pc.field("plan") == plan).to_pylist())


def adopted_figures(adopted: AdoptedPlan, horizon: float) -> dict[str, float | None]:
    """As published, except that production is counted to tonight's horizon."""
    figures = {name: value for name, value in adopted.figures.items() if name not in _NOT_FIGURES}
    if horizon == figures["horizon_day"]:
        return figures
    wells = adopted.campaign.wells
    rates = zip(wells["well"].to_pylist(), wells["rate"].to_pylist(), strict=True)
    produced = sum(rate * max(0, horizon - adopted.wells[w]["onstream_day"]) for w, rate in rates)
    of_old_horizon = ["reserve_days", *(name for name in figures if "production" in name)]
    return (
        figures | dict.fromkeys(of_old_horizon) | {"production": produced, "horizon_day": horizon}
    )


def _avoidable(wells: list[TimedWell], actuals: Actuals, left: Oilfield) -> float:
    """Pay for the days that crews have stood idle, which a plan avoids by giving them no more."""
    working = {this.crew.name for this in wells if this.well.name not in actuals.started}
    optional = working - set(left.wells["crew"].to_pylist())
    return left.prices.crew_day * sum(
        float(crew["wage"] * (crew["ready"] - actuals.idle_since(crew["crew"])))
        for crew in left.crews.to_pylist()
        if crew["crew"] in optional
    )


def _gap(cost: float, bound: float | None) -> dict[str, float | None]:
    if bound is None or bound > cost:
        return {"cost_bound": None, "cost_gap": None}
    return {"cost_bound": bound, "cost_gap": cost / bound - 1 if bound > 0 else None}


def _gains(mine: Row, paper: Row | None) -> dict[str, Any]:
    if paper is None:
        return {}
    saved = {
        f"gain_{name}": paper[name] - mine[name] for name in ("move_days", "hired_rigs", "cost")
    }
    return {"gain_production": mine["production"] - paper["production"], **saved}

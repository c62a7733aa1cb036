"""An assessment of the work that is left, restated for the whole campaign."""

from dataclasses import replace

import pyarrow.compute as pc

from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.assess.figures import tabulate
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.job import Findings
from spudplan_stages.pipeline.summary import stage_record
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.whole_campaign import WholeCampaign
from spudplan_stages.report.production import cumulative_production
from spudplan_stages.verify.checker import Judgement

_BOUNDS = ("cost_bound", "fleet_cost_bound")


def restated(
    rest: Assessment, actuals: Actuals, left: Oilfield, republished: AdoptedPlan | None
) -> Assessment:
    """A `republished` plan keeps the horizon and the bounds that it had."""
    whole, rows = WholeCampaign(actuals, left.horizon), rest.plans.to_pylist()
    judgements = [whole.judgement(rest, row["plan"]) for row in rows]
    first, horizon = judgements[0].indicators, None
    if republished:
        bounds = {name: republished.figures[name] for name in _BOUNDS}
        bounds["continuous"] = rows[0]["continuous"] and republished.figures["continuous"]
        if left.horizon is None:
            horizon = max(first["horizon_day"], republished.figures["horizon_day"])
    else:
        past = first["cost"] - rows[0]["cost"] - _avoidable(judgements[0], actuals, left)
        bounds = {
            name: min(rows[0][name] + past, first["cost"])
            for name in _BOUNDS
            if rows[0][name] is not None
        }
    settings = actuals.campaign.settings
    tables = tabulate(
        judgements,
        [row | bounds for row in rows],
        whole.checker,
        start=settings.start,
        risk=settings.risk,
        seed=settings.seed,
        horizon=horizon,
        as_of_day=actuals.now,
    )
    return replace(
        tables,
        schedule=actuals.with_status(tables.schedule),
        activities=actuals.with_status(tables.activities),
        warnings=rest.warnings,
        left_out=rest.left_out,
    )


def restate_search(pipeline: Pipeline, best: Row) -> None:
    """The refiner knew only the cost of the work that is left."""
    record = pipeline.records["refine"]
    findings = Findings(
        notes=record.notes,
        bound=best["cost_bound"],
        proved=record.proved and not best["cost_gap"],
        cut_short=record.cut_short,
    )
    pipeline.records["refine"] = stage_record(findings, record.cached, record.seconds, best["cost"])


def adopted_figures(adopted: AdoptedPlan, horizon: float) -> Row:
    """As published, except that production is counted to tonight's horizon."""
    figures = {
        name: value
        for name, value in adopted.figures.items()
        if name not in ("plan", "rank", "changed_wells") and not isinstance(value, str | bool)
    }
    if horizon == figures["horizon_day"]:
        return figures
    schedule = adopted.schedule.filter(pc.field("plan") == adopted.plan)
    produced = cumulative_production(adopted.campaign, schedule, [horizon]).item()
    of_old_horizon = ["reserve_days", *(name for name in figures if "production" in name)]
    return (
        figures | dict.fromkeys(of_old_horizon) | {"production": produced, "horizon_day": horizon}
    )


def _avoidable(judgement: Judgement, actuals: Actuals, left: Oilfield) -> float:
    """Pay for the days that crews have stood idle, which a plan avoids by giving them no more."""
    working = {this.crew.name for this in judgement.wells if this.well.name not in actuals.spudded}
    optional = working - set(left.wells["crew"].to_pylist())
    return left.prices.crew_day * sum(
        float(crew["wage"] * (crew["ready"] - actuals.idle_since(crew["crew"])))
        for crew in left.crews.to_pylist()
        if crew["crew"] in optional
    )

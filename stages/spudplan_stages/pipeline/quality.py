"""A few figures that say how good one stage's output is."""

from itertools import permutations
from statistics import fmean

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.move_times import MoveTimes
from spudplan_stages.model.oilfield import missed_limits
from spudplan_stages.pipeline.job import Job
from spudplan_stages.pipeline.orders import deferred_production
from spudplan_stages.pipeline.schedules import each_plan
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.verify.checker import Checker, Judgement

_SITES_SAMPLED = 200


def quality(stage: str, state: RunState) -> dict[str, float]:
    table = state.outputs[stage]
    if stage in ("route", "refine"):
        return _best_plan(state, stage)
    if not table.num_rows:
        return {}
    if stage == "estimate":
        return {"mean days": pc.mean(table["days"]).as_py()}
    if stage == "value":
        firsts = table.group_by("well", use_threads=False).aggregate([("worth", "first")])
        return {"total worth": pc.sum(firsts["worth_first"]).as_py(), "rows": table.num_rows}
    if stage == "moves":
        sites = state.plain_input(stage, Job()).sites
        times = MoveTimes(sites, table)
        pairs = permutations(sites["site"].to_pylist()[:_SITES_SAMPLED], 2)
        return {"mean move days": fmean([times.days(*pair) for pair in pairs] or [0.0])}
    if stage == "order":
        deferred = deferred_production(state.plain_input(stage, Job()), table)
        return {"orders": len(deferred), "least deferred production": float(deferred.min())}
    figures: dict[str, float] = {"partitions": len(table["partition"].unique())}
    if stage == "partition":
        scores = state.scores()
        figures |= {"T_Y": float(scores.t_y.min()), "quickest": float(scores.longest.min())}
    return figures


def judge_plans(state: RunState, plans: pa.Table) -> list[Judgement]:
    checker = Checker(state.oilfield, state.campaign.settings.start)
    return [checker.judge(plan) for plan in each_plan(plans)]


def _best_plan(state: RunState, stage: str) -> dict[str, float]:
    """A refiner's best includes the plans that it was given, as these stay candidates."""
    own = [j for j in judge_plans(state, state.outputs[stage]) if not j.violations]
    given = judge_plans(state, state.outputs["route"]) if stage == "refine" else []
    valid = [j.indicators for j in own + given if not j.violations]
    valid = [i for i in valid if "capex" not in missed_limits(state.campaign.limits, i)]
    if not valid:
        return {"valid plans": 0}
    unpriced = state.campaign.prices.hired_rig is None
    goal, sign = ("npv", -1) if state.campaign.settings.money_is_on else ("cost", 1)
    best = min(valid, key=lambda i: (i["late_days"], i["hired_rigs"] * unpriced, sign * i[goal]))
    names = ("late_days", "hired_rigs", goal, "move_days")
    return {"valid plans": len(own), **{name.replace("_", " "): best[name] for name in names}}

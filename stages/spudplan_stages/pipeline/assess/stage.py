"""From every candidate to the ranked list that is published."""

from typing import Any

import pyarrow as pa

from spudplan_stages.model.results import PLANS, SCHEDULE
from spudplan_stages.model.tables import SCHEDULES, TOLERANCE
from spudplan_stages.pipeline.assess import messages
from spudplan_stages.pipeline.assess.candidates import Candidate, judge_candidates, new_candidate
from spudplan_stages.pipeline.assess.inputs import AssessInput, Assessment
from spudplan_stages.pipeline.assess.limits import misses
from spudplan_stages.pipeline.assess.ranking import ranked, undominated
from spudplan_stages.pipeline.assess.selection import labels, select
from spudplan_stages.pipeline.risk import estimate_risk
from spudplan_stages.verify.checker import Checker
from spudplan_stages.verify.checker.indicators import indicators, last_onstream_day
from spudplan_stages.verify.checker.wording import figure, listed


def assess(inputs: AssessInput) -> Assessment:
    """Raises NoPlanError when no candidate keeps the rules and the limits."""
    checker = Checker(inputs.oilfield, inputs.start, inputs.sources)
    if not inputs.oilfield.wells.num_rows:
        empty = new_candidate(SCHEDULES.from_rows([]), "no wells to drill", inputs, checker)
        empty.continuous = True
        return _assessment([empty], labels([empty], [empty]), [], inputs, checker)

    candidates = judge_candidates(inputs, checker)
    valid = ranked([c for c in candidates if not c.judgement.violations], inputs.oilfield.prices)
    allowed = [plan for plan in valid if not misses(plan, inputs.limits)]
    if not allowed:
        raise messages.no_plan(candidates, inputs, checker.wording)

    baseline = next((plan for plan in valid if plan.baseline), None)
    adopted_leads = inputs.adopted.num_rows > 0 and "given" in allowed[0].sources
    front = undominated(allowed, keep_first=adopted_leads)
    chosen = select(front, inputs.keep, baseline)
    # The front goes first so that a dominated baseline can't win a tie for rank 1.
    plans = [front[0]]
    plans += [plan for plan in allowed if plan is not front[0] and plan in (*chosen, baseline)]
    warnings = messages.dropped_plans(candidates, inputs.plugins) + messages.late_wells(plans[0])
    if baseline and baseline not in plans:
        plans.append(baseline)
        broken = listed(f"limits.{name}" for name in misses(baseline, inputs.limits))
        warnings.append(f"The paper's baseline breaks {broken}; it is listed only for comparison")
    if inputs.cost_bound is not None and not _bounds(inputs.cost_bound, plans[0]):
        warnings.append(
            f"The lower bound on cost from {inputs.plugins.get('refine', 'refine')}, "
            f"{figure(inputs.cost_bound)}, is above the recommended plan's cost and is left out"
        )
    return _assessment(plans, labels(plans, allowed), warnings, inputs, checker)


def _assessment(
    plans: list[Candidate],
    best_at: list[str],
    warnings: list[str],
    inputs: AssessInput,
    checker: Checker,
) -> Assessment:
    timed = [plan.judgement.wells for plan in plans]
    horizon = inputs.oilfield.horizon
    if horizon is None:
        horizon = max(map(last_onstream_day, timed))
    figures = [indicators(wells, checker.lookup, horizon) for wells in timed]
    baseline = next((figures[i] for i, plan in enumerate(plans) if plan.baseline), None)
    risks = estimate_risk(timed, checker, horizon, inputs.risk, inputs.seed)
    rows, schedules = [], []
    for index, (plan, risk) in enumerate(zip(plans, risks, strict=True)):
        rank = index + 1
        rows.append(
            {
                "plan": rank,
                "rank": rank,
                "best_at": best_at[index],
                "origin": plan.origin,
                "baseline": plan.baseline,
                "continuous": plan.continuous,
                "changed_wells": plan.changed_wells,
                **figures[index],
                **_gap(plan, inputs.cost_bound),
                **(_gains(figures[index], baseline) if baseline else {}),
                **risk.of_plan,
            }
        )
        table = plan.judgement.schedule
        columns = dict(zip(table.column_names, table.columns, strict=True))
        schedules.append(SCHEDULE.table(columns | risk.of_wells | {"plan": [rank] * len(table)}))
    return Assessment(PLANS.from_rows(rows), pa.concat_tables(schedules), warnings)


def _bounds(bound: float, plan: Candidate) -> bool:
    cost = plan.scores["cost"]
    return bound <= cost + TOLERANCE * max(1.0, abs(cost))


def _gap(plan: Candidate, bound: float | None) -> dict[str, float | None]:
    if bound is None or not _bounds(bound, plan):
        return {}
    gap = max(0.0, plan.scores["cost"] / bound - 1) if bound > 0 else None
    return {"cost_bound": bound, "cost_gap": gap}


def _gains(mine: dict[str, Any], baseline: dict[str, Any]) -> dict[str, Any]:
    saved = {
        f"gain_{name}": baseline[name] - mine[name] for name in ("move_days", "hired_rigs", "cost")
    }
    return {"gain_production": mine["production"] - baseline["production"], **saved}

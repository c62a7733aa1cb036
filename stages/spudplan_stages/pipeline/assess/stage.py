"""From every candidate to the ranked list that is published."""

from dataclasses import replace
from typing import Any

from spudplan_stages.model.oilfield import missed_limits
from spudplan_stages.model.results import LEFT_OUT
from spudplan_stages.pipeline.assess import messages
from spudplan_stages.pipeline.assess.candidates import Candidate, judge_candidates
from spudplan_stages.pipeline.assess.figures import is_bound, tabulate
from spudplan_stages.pipeline.assess.inputs import AssessInput, Assessment
from spudplan_stages.pipeline.assess.ranking import ranked, undominated
from spudplan_stages.pipeline.assess.selection import labels, select
from spudplan_stages.verify.checker import Checker
from spudplan_stages.verify.checker.timed import onstream_days
from spudplan_stages.verify.left_out import left_out_reasons


def assess(inputs: AssessInput) -> Assessment:
    """Raises NoPlanError when no candidate keeps the rules and the limits."""
    checker = Checker(inputs.oilfield, inputs.start, inputs.sources)
    candidates = judge_candidates(inputs, checker)
    valid = ranked([c for c in candidates if not c.judgement.violations], inputs.oilfield.prices)
    allowed = [plan for plan in valid if not missed_limits(inputs.limits, plan.indicators)]
    if not allowed:
        raise messages.no_plan(candidates, inputs, checker.wording)

    if inputs.oilfield.economics:
        _score_production(valid, allowed[0].indicators["horizon_day"], checker)
    plans = _listed(valid, allowed, inputs)
    bounds = _bounds(plans[0], inputs)
    rows = [
        plan.labels | bounds | {"best_at": best_at, "within_limits": plan in allowed}
        for plan, best_at in zip(plans, labels(plans, allowed), strict=True)
    ]
    judgements = [plan.judgement for plan in plans]
    tables = tabulate(
        judgements, rows, checker, start=inputs.start, risk=inputs.risk, seed=inputs.seed
    )
    left_out = LEFT_OUT.from_rows(
        {"plan": rank, "well": well, "reason": reason}
        for rank, plan in enumerate(plans, 1)
        for well, reason in left_out_reasons(
            checker, plan.judgement, inputs.limits, plan.yours
        ).items()
    )
    warnings = [
        *messages.dropped_plans(candidates, inputs),
        *messages.about_wells(plans[0], checker, inputs),
        *messages.beyond_limits(plans, inputs.limits),
        *messages.unused_budget(inputs),
        *messages.false_bounds(plans[0], inputs),
    ]
    return replace(tables, warnings=warnings, left_out=left_out)


def _listed(
    valid: list[Candidate], allowed: list[Candidate], inputs: AssessInput
) -> list[Candidate]:
    """The chosen plans, the paper's and the planner's own, by rank; those over a limit last."""
    besides = [plan for plan in valid if plan.baseline or plan.yours]
    adopted_leads = inputs.adopted.num_rows > 0 and "given" in allowed[0].sources
    front = undominated(allowed, keep_first=adopted_leads or allowed[0].yours)
    chosen = select(front, inputs.keep, besides, inputs.however_dear)
    # The front goes first so that a dominated baseline can't win a tie for rank 1.
    others = [plan for plan in allowed if plan is not front[0] and plan in (*chosen, *besides)]
    return [front[0], *others, *(plan for plan in besides if plan not in allowed)]


def _score_production(plans: list[Candidate], horizon: float, checker: Checker) -> None:
    """Where wells decline or are left out, less deferral no longer means more production."""
    for plan in plans:
        onstream = onstream_days(plan.judgement.wells, plan.judgement.steps)
        plan.scores["production"] = -checker.lookup.volume(onstream, horizon)


def _bounds(best: Candidate, inputs: AssessInput) -> dict[str, Any]:
    bounds = {"cost_bound": inputs.cost_bound}
    if not best.scores["hired_rigs"]:
        bounds["fleet_cost_bound"] = inputs.fleet_bound
    cost = best.indicators["cost"]
    return {name: b for name, b in bounds.items() if b is not None and is_bound(b, cost)}

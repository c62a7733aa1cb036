"""What the stage tells the planner: warnings beside the plans, or why there are none."""

from collections.abc import Mapping

from spudplan_stages.errors import NoPlanError, Problem
from spudplan_stages.pipeline.assess.candidates import Candidate
from spudplan_stages.pipeline.assess.inputs import AssessInput
from spudplan_stages.pipeline.assess.limits import nearest_misses
from spudplan_stages.verify.checker.wording import Wording, counted

_MOST_VIOLATIONS = 5


def dropped_plans(candidates: list[Candidate], plugins: Mapping[str, str]) -> list[str]:
    """A refiner isn't blamed for handing back a broken plan that it was given."""
    offered = {
        "route": [plan for plan in candidates if "route" in plan.sources],
        "refine": [plan for plan in candidates if plan.sources == {"refine"}],
    }
    warnings = []
    for stage, plans in offered.items():
        if broken := [plan for plan in plans if plan.judgement.violations]:
            warnings.append(
                f"Dropped {len(broken)} of {counted(len(plans), 'plan')} from "
                f"{plugins.get(stage, stage)} for breaking the rules. "
                f"For example, {broken[0].judgement.violations[0]}"
            )
    return warnings


def late_wells(recommended: Candidate) -> list[str]:
    late = [this for this in recommended.judgement.wells if this.late_days]
    late.sort(key=lambda this: -this.late_days)
    each = "; ".join(f"{this.well.name} by {counted(this.late_days)}" for this in late)
    return [f"The recommended plan has {counted(len(late), 'well')} late: {each}"] if late else []


def no_plan(candidates: list[Candidate], inputs: AssessInput, wording: Wording) -> NoPlanError:
    valid = [plan for plan in candidates if not plan.judgement.violations]
    searched = [plan for plan in candidates if plan.sources != {"given"}]
    if valid:
        problems = nearest_misses(valid, inputs.limits, wording)
    elif searched:
        nearest = min(searched, key=lambda plan: len(plan.judgement.violations))
        violations = nearest.judgement.violations
        heading = f"The nearest plan found breaks {counted(len(violations), 'rule')}"
        if len(violations) > _MOST_VIOLATIONS:
            heading += f"; the first {_MOST_VIOLATIONS}"
        problems = [Problem(f"{heading}:"), *violations[:_MOST_VIOLATIONS]]
    else:
        names = " nor ".join(inputs.plugins.get(stage, stage) for stage in ("route", "refine"))
        problems = [Problem(f"Neither {names} returned a plan.")]
    advice = f"Search longer with a larger --effort, or ease the {'limits' if valid else 'rules'}."
    return NoPlanError([*problems, Problem(advice)], proved=False)

"""What the stage tells the planner: warnings beside the plans, or why there are none."""

from dataclasses import replace
from itertools import islice

from spudplan_stages.errors import NoPlanError, Problem
from spudplan_stages.model.oilfield import Limits, missed_limits
from spudplan_stages.model.shape import with_column
from spudplan_stages.pipeline.assess.candidates import Candidate
from spudplan_stages.pipeline.assess.figures import is_bound
from spudplan_stages.pipeline.assess.inputs import AssessInput
from spudplan_stages.pipeline.assess.limits import nearest_misses
from spudplan_stages.pipeline.views import has_more_than_drilling
from spudplan_stages.verify.checker import Checker, Judgement
from spudplan_stages.verify.checker.wording import Wording, counted, figure, listed
from spudplan_stages.verify.delays import late_causes, pause_hints
from spudplan_stages.verify.left_out import losing_wells

_MOST_VIOLATIONS = 5
_MOST_CAUSES = 5
_BASELINE = "The paper's baseline"


def dropped_plans(candidates: list[Candidate], inputs: AssessInput) -> list[str]:
    """A refiner isn't blamed for handing back a broken plan that it was given.

    Nor is a plugin where it isn't shown all the rules, unless none of its plans could be repaired.
    """
    repaired = has_more_than_drilling(inputs.oilfield)
    offered = {
        "route": [plan for plan in candidates if "route" in plan.sources],
        "refine": [plan for plan in candidates if plan.sources == {"refine"}],
    }
    warnings = []
    for stage, plans in offered.items():
        broken = _first_violations(plans, inputs)
        if broken and (not repaired or len(broken) == len(plans)):
            warnings.append(
                f"Dropped {len(broken)} of {counted(len(plans), 'plan')} from "
                f"{_plugin(stage, inputs)} for breaking the rules. "
                f"For example, {broken[0]}"
            )
    return warnings


def _first_violations(plans: list[Candidate], inputs: AssessInput) -> list[Problem]:
    """One for each broken plan. A router knows no adopted plan, so frozen dates don't count."""
    broken = [plan for plan in plans if plan.judgement.violations]
    judgements = [plan.judgement for plan in broken]
    if broken and inputs.unfrozen:
        unpinned = {
            name: with_column(getattr(inputs.oilfield, name), "start", table["start"])
            for name, table in inputs.unfrozen.items()
        }
        checker = Checker(replace(inputs.oilfield, **unpinned), inputs.start, inputs.sources)
        judgements = [checker.judge(plan.table) for plan in broken]
    return [judgement.violations[0] for judgement in judgements if judgement.violations]


def about_wells(recommended: Candidate, checker: Checker, inputs: AssessInput) -> list[str]:
    """Those that are late, wait long or lose money."""
    judgement = recommended.judgement
    if inputs.unfrozen:
        # The freeze is a choice: it proves no date impossible, and makes no well required.
        checker = Checker(replace(inputs.oilfield, **inputs.unfrozen), inputs.start, inputs.sources)
        judgement = checker.judge(recommended.table)
    return [
        *_late_wells(checker, judgement, inputs.limits),
        *pause_hints(checker, judgement),
        *losing_wells(checker, judgement),
    ]


def _late_wells(checker: Checker, judgement: Judgement, limits: Limits) -> list[str]:
    """All of them in a line, and then why, for the latest few."""
    days = {this.name: this.late_days for this in judgement.wells}
    causes = late_causes(checker, judgement, limits)
    if not causes:
        return []
    each = "; ".join(f"{well} by {counted(days[well])}" for well in causes)
    return [
        f"The recommended plan has {counted(len(causes), 'well')} late: {each}",
        *(f"{well} is late, as {causes[well]}" for well in islice(causes, _MOST_CAUSES)),
    ]


def beyond_limits(plans: list[Candidate], limits: Limits) -> list[str]:
    return [
        f"{'Your schedule' if plan.yours else _BASELINE} breaks {listed(broken)}; "
        "it is listed only for comparison"
        for plan in plans
        if (broken := [f"limits.{name}" for name in missed_limits(limits, plan.indicators)])
    ]


def unused_budget(inputs: AssessInput) -> list[str]:
    if inputs.limits.capex is None or inputs.oilfield.economics:
        return []
    return ["limits.capex is not applied, since money is off; economics.price would switch it on"]


def false_bounds(recommended: Candidate, inputs: AssessInput) -> list[str]:
    fleet_bound = None if recommended.scores["hired_rigs"] else inputs.fleet_bound
    return [
        f"The lower bound on cost from {_plugin('refine', inputs)}, "
        f"{figure(bound)}, is above the recommended plan's cost and is left out"
        for bound in (inputs.cost_bound, fleet_bound)
        if bound is not None and not is_bound(bound, recommended.indicators["cost"])
    ]


def no_plan(candidates: list[Candidate], inputs: AssessInput, wording: Wording) -> NoPlanError:
    valid = [plan for plan in candidates if not plan.judgement.violations]
    searched = [plan for plan in candidates if plan.sources != {"given"} or not inputs.plugins]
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
        names = " nor ".join(_plugin(stage, inputs) for stage in ("route", "refine"))
        problems = [Problem(f"Neither {names} returned a plan.")]
    if not inputs.plugins:  # Nothing was searched for.
        return NoPlanError(problems, proved=False)
    advice = f"Search longer with a larger --effort, or ease the {'limits' if valid else 'rules'}."
    return NoPlanError([*problems, Problem(advice)], proved=False)


def _plugin(stage: str, inputs: AssessInput) -> str:
    """Its name, for the middle of a sentence."""
    name = inputs.plugins.get(stage, stage)
    return name[0].lower() + name[1:]

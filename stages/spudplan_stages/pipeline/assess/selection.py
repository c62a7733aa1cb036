"""The short list, and what each plan on it is best at."""

from statistics import fmean

from spudplan_stages.model.results import BEST_AT
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.pipeline.assess.candidates import Candidate
from spudplan_stages.pipeline.assess.ranking import equal

_OTHER_THINGS = (
    *("finish_day", "move_days", "min_slack_days", "production"),
    *("cost", "npv", "idle_days", "labour_days"),
)

_NOTICEABLE_SHARE = {
    "late_days": 0.05,
    "plan_days": 0.005,
    "labour_days": 0.005,
    "finish_day": 0.005,
    "move_days": 0.03,
    "min_slack_days": 0.1,
    "idle_days": 0.1,
    "production": 0.002,
    "cost": 0.002,
    "npv": 0.002,
    "hired_rigs": 0.0,
}
"""An advantage that is smaller than this share of the figure is no reason to choose a plan."""

_NOTICEABLE_WELLS = 0.025
"""Nor is one of fewer days than this share of the mean well's."""

_MOST_DEARER = 0.3
_MOST_POORER = 0.1
"""Nobody would choose a plan that costs this share more than rank 1, or has this much less npv."""


def select(
    front: list[Candidate], keep: int, besides: list[Candidate], however_dear: tuple[str, ...]
) -> list[Candidate]:
    """At most `keep` of the ranked, undominated plans; `besides` will be listed in any case."""
    mean_days = fmean([this.days for this in front[0].judgement.wells] or [0.0])
    choices = [plan for plan in front if _is_a_choice(plan, front[0], mean_days)]
    chosen: list[Candidate] = []
    for label in ("recommended", "present_fleet", "continuous", "plan_days"):
        best = _best_at(label, front if label in however_dear else choices)
        if best is not None and best not in chosen:
            chosen.append(best)
    # One that is dominated or breaks a limit is no choice, so it displaces none.
    rivals = [plan for plan in besides if plan in front]
    for label in _OTHER_THINGS:
        best = _best_at(label, choices)
        if best is None or _best_at(label, [best, *chosen, *besides]) is not best:
            continue
        if all(
            _has_an_edge(best, other, _NOTICEABLE_WELLS * mean_days) for other in chosen + rivals
        ):
            chosen.append(best)
    return chosen[:keep]


def _is_a_choice(plan: Candidate, first: Candidate, mean_days: float) -> bool:
    # Lateness comes before all else, so no lesser merit makes up for a great deal of it.
    if plan.scores["late_days"] > 2 * first.scores["late_days"] + mean_days:
        return False
    name, share = ("npv", _MOST_POORER) if "npv" in first.scores else ("cost", _MOST_DEARER)
    return plan.scores[name] <= first.scores[name] + share * abs(first.scores[name]) + TOLERANCE


def labels(listed: list[Candidate], within_limits: list[Candidate]) -> list[str]:
    """`best_at` for each of the ranked list. A tie goes to the better rank; if all tie, to none."""
    holders = {}
    for label in BEST_AT:
        if label not in listed[0].scores:
            plans = [plan for plan in listed if plan in within_limits or label == "yours"]
            holders[label] = _best_at(label, plans)
        elif not all(equal(plan.scores[label], listed[0].scores[label]) for plan in listed):
            holders[label] = _best_at(label, listed)
    return [", ".join(label for label in holders if holders[label] is plan) for plan in listed]


def _best_at(label: str, plans: list[Candidate]) -> Candidate | None:
    if label == "recommended":
        fitting = plans
    elif label == "yours":
        fitting = [plan for plan in plans if plan.yours]
    elif label == "present_fleet":
        fitting = [plan for plan in plans if plan.scores["hired_rigs"] == 0]
    elif label == "continuous":
        fitting = [plan for plan in plans if plan.continuous]
    elif label not in plans[0].scores:
        fitting = []
    else:
        least = min(plan.scores[label] for plan in plans)
        fitting = [plan for plan in plans if equal(plan.scores[label], least)]
    return fitting[0] if fitting else None


def _has_an_edge(plan: Candidate, other: Candidate, least_days: float) -> bool:
    """Whether `plan` is noticeably better than `other` at anything."""
    for name, share in _NOTICEABLE_SHARE.items():
        mine, theirs = plan.scores.get(name, 0.0), other.scores.get(name, 0.0)
        if mine < theirs and not equal(mine, theirs):
            floor = least_days if name.endswith(("_day", "_days")) else 0.0
            if theirs - mine > max(floor, share * abs(theirs)):
                return True
    return False

"""The short list, and what each plan on it is best at."""

from spudplan_stages.model.results import BEST_AT
from spudplan_stages.pipeline.assess.candidates import Candidate
from spudplan_stages.pipeline.assess.ranking import equal

_OTHER_THINGS = (
    *("finish_day", "move_days", "min_slack_days", "production"),
    *("cost", "idle_days", "labour_days"),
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
    "hired_rigs": 0.0,
}
"""An advantage that is smaller than this share of the figure is no reason to choose a plan."""

_NOTICEABLE_WELLS = 0.025
"""Nor is one of fewer days than this share of the mean well's."""


def select(front: list[Candidate], keep: int, baseline: Candidate | None) -> list[Candidate]:
    """At most `keep` of the ranked, undominated plans; `baseline` will be listed besides."""
    chosen: list[Candidate] = []
    for label in ("recommended", "present_fleet", "continuous", "plan_days"):
        best = _best_at(label, front)
        if best is not None and best not in chosen:
            chosen.append(best)
    # A baseline that is dominated or breaks a limit is no choice, so it displaces none.
    besides = [baseline] if baseline in front else []
    wells = front[0].judgement.wells
    mean_days = sum(this.days for this in wells) / len(wells)
    # Lateness comes before all else, so no lesser merit makes up for a great deal of it.
    latest = 2 * front[0].scores["late_days"] + mean_days
    timely = [plan for plan in front if plan.scores["late_days"] <= latest]
    for label in _OTHER_THINGS:
        best = _best_at(label, timely)
        if best is None or _best_at(label, [best, *chosen, baseline or best]) is not best:
            continue
        least_days = _NOTICEABLE_WELLS * mean_days
        if all(_has_an_edge(best, other, least_days) for other in chosen + besides):
            chosen.append(best)
    return chosen[:keep]


def labels(listed: list[Candidate], within_limits: list[Candidate]) -> list[str]:
    """`best_at` for each of the ranked list. A tie goes to the better rank; if all tie, to none."""
    holders = {}
    for label in BEST_AT:
        if label not in listed[0].scores:
            holders[label] = _best_at(label, [plan for plan in listed if plan in within_limits])
        elif not all(equal(plan.scores[label], listed[0].scores[label]) for plan in listed):
            holders[label] = _best_at(label, listed)
    return [", ".join(label for label in holders if holders[label] is plan) for plan in listed]


def _best_at(label: str, plans: list[Candidate]) -> Candidate | None:
    if label == "recommended":
        fitting = plans
    elif label == "present_fleet":
        fitting = [plan for plan in plans if plan.scores["hired_rigs"] == 0]
    elif label == "continuous":
        fitting = [plan for plan in plans if plan.continuous]
    else:
        least = min(plan.scores[label] for plan in plans)
        fitting = [plan for plan in plans if equal(plan.scores[label], least)]
    return fitting[0] if fitting else None


def _has_an_edge(plan: Candidate, other: Candidate, least_days: float) -> bool:
    """Whether `plan` is noticeably better than `other` at anything."""
    for name, share in _NOTICEABLE_SHARE.items():
        mine, theirs = plan.scores[name], other.scores[name]
        if mine < theirs and not equal(mine, theirs):
            floor = least_days if name.endswith(("_day", "_days")) else 0.0
            if theirs - mine > max(floor, share * abs(theirs)):
                return True
    return False

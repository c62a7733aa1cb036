"""A plan against the planner's own, against the paper's method, and against the best possible."""

import math

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.report.view import Plan, RunView

_LOOSEST_GAP = 0.25
"""A bound that is further than this below the cost says nothing about the plan."""


def against_yours(view: RunView, plan: Plan) -> str | None:
    yours, say = view.yours, view.language.say
    if yours is None or view.record.edit:
        return None
    if yours is plan:
        return say("gain.is_yours")
    return say("gain.yours", plan=yours["plan"], differences=phrases(view, plan, yours))


def against_shifting(view: RunView) -> str | None:
    """What a replan's rank 1 gains over the adopted plan with only its dates shifted."""
    replan, best, say = view.record.replan, view.plans[0], view.language.say
    if not replan or not replan.adopted_run or replan.republished or view.record.edit:
        return None
    if not replan.gain:
        return say("gain.no_shifting") if view.record.format_version > 1 else None
    if not best["changed_wells"] and not any(replan.gain.values()):
        return None
    shifted = best | {name: best[name] + replan.gain[name] for name in ("late_days", "hired_rigs")}
    column, sign = ("npv", -1) if view.has_money else ("cost", 1)
    shifted[column] = best[column] + sign * replan.gain["value"]
    return say("gain.shifting", differences=phrases(view, best, shifted))


def phrases(view: RunView, plan: Plan, other: Plan) -> str:
    """Such as "costs 2.0% less, ends 3.0 days later"."""
    gains, losses = _differences(view, plan, other)
    return ", ".join([*gains, *losses]) or view.language.say("gain.same")


def against_paper(view: RunView) -> list[str]:
    """A loss is told as plainly as a gain."""
    best, baseline, say = view.plans[0], view.baseline, view.language.say
    if baseline is None:
        return [say("gain.not_run" if view.without_search else "gain.no_baseline")]
    if baseline is best:
        return [say("gain.is_baseline")]
    gains, losses = _differences(view, best, baseline)
    first = say("gain.all", gains=", ".join(gains or losses) or say("gain.same"))
    return [first, say("loss.all", losses=", ".join(losses))] if gains and losses else [first]


def _differences(view: RunView, plan: Plan, other: Plan) -> tuple[list[str], list[str]]:
    """What `plan` does better and what worse, as phrases."""
    language = view.language
    merit = ["npv"] if view.has_money else ["cost", "production"]
    phrases: dict[str, list[str]] = {"gain": [], "loss": []}
    for name in (*merit, "late_days", "hired_rigs", "move_days", "finish_day"):
        if other.get(name) is None:
            continue
        gain = (other[name] - plan[name]) * (-1 if name in ("npv", "production") else 1)
        if abs(gain) >= (0.05 if "_day" in name else 0.5):
            side = "gain" if gain > 0 else "loss"
            phrase = language.say(
                f"{side}.{name}" + "_alone" * (name == "npv" and other[name] <= 0),
                amount=view.money(abs(gain)),
                days=language.days(abs(gain)),
                share=language.share(abs(gain), other[name] or plan[name]),
                rigs=language.count("rig", round(abs(gain))),
            )
            phrases[side].append(phrase)
    return phrases["gain"], phrases["loss"]


def _bound(view: RunView) -> tuple[str, float, float] | None:
    """Rank 1's most telling bound: what it holds for, its value, and the gap to it."""
    best = view.plans[0]
    found = [
        (scope, best[f"{column}_bound"], best[f"{column}_gap"])
        for scope, column in (("fleet", "fleet_cost"), ("any", "cost"))
        if best[f"{column}_bound"] is not None and best[f"{column}_gap"] is not None
    ]
    proved = [bound for bound in found if bound[2] <= TOLERANCE]
    return None if view.has_money or not found else proved[-1] if proved else found[0]


def gap_is_telling(view: RunView) -> bool:
    bound = _bound(view)
    return bound is not None and bound[2] <= _LOOSEST_GAP


def gap(view: RunView) -> str:
    language = view.language
    if (bound := _bound(view)) is None:
        return language.say("gap.unknown")
    scope, value, share = bound
    # Both are rounded the way that keeps the claim true.
    return language.say(
        "gap.none" if share <= TOLERANCE else "gap.some" if gap_is_telling(view) else "gap.loose",
        plan=language.say(f"gap.{scope}"),
        gap=language.percent(math.ceil(1000 * share - TOLERANCE) / 1000),
        bound=language.number(math.floor(value)),
    )

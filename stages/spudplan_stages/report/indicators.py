"""The figures by which plans are set side by side."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from spudplan_stages.report.view import CampaignView, RunView


@dataclass(frozen=True)
class Indicator:
    """A column of the plans table: what kind of figure it is, and which end of it is best."""

    column: str
    kind: Literal["days", "date", "rigs", "wells", "production", "cost", "money"]
    best: Callable[[list[float]], float] | None

    def text(self, value: float | None, view: CampaignView) -> str:
        if self.kind == "date":
            return view.end_date(value)
        return view.language.number(value, int(self.kind == "days"))


MAIN = (
    Indicator("npv", "money", max),
    Indicator("capex", "money", None),
    Indicator("wells_left_out", "wells", None),
    Indicator("late_days", "days", min),
    Indicator("hired_rigs", "rigs", min),
    Indicator("cost", "cost", min),
    Indicator("production", "production", max),
    Indicator("finish_day", "date", min),
    Indicator("move_days", "days", min),
    Indicator("idle_days", "days", min),
    Indicator("min_slack_days", "days", max),
    Indicator("plan_days", "days", min),
    Indicator("labour_days", "days", min),
    Indicator("changed_wells", "wells", min),
)
RISK = (
    Indicator("npv_p10", "money", max),
    Indicator("npv_p50", "money", max),
    Indicator("npv_p90", "money", max),
    Indicator("finish_p10", "date", min),
    Indicator("finish_p50", "date", min),
    Indicator("finish_p90", "date", min),
    Indicator("production_p10", "production", max),
    Indicator("production_p50", "production", max),
    Indicator("production_p90", "production", max),
    Indicator("expected_idle_days", "days", min),
)
OUTLOOK = (Indicator("next_plan_day", "date", None), Indicator("reserve_days", "days", None))


def known(indicators: Sequence[Indicator], view: RunView) -> list[Indicator]:
    """Those that mean something in this run."""
    meaningless = {
        "late_days": not view.has_due_dates,
        "hired_rigs": not view.has_crews and not any(plan["hired_rigs"] for plan in view.plans),
        "wells_left_out": not any(plan["wells_left_out"] for plan in view.plans),
        # These compare plans where there is no money to do it.
        **dict.fromkeys(("cost", "plan_days", "labour_days"), view.has_money),
        **{one.column: not view.has_production for one in indicators if one.kind == "production"},
    }
    return [
        one
        for one in indicators
        if any(plan[one.column] is not None for plan in view.plans)
        and not meaningless.get(one.column)
    ]


def best_plans(indicator: Indicator, view: RunView) -> set[int]:
    """The plans whose figure, as shown, is the best; none if all of them are alike."""
    if indicator.best is None:
        return set()
    # A plan with no move between sites has no slack figure, and no move that could run late.
    values = {
        plan["plan"]: math.inf if plan[indicator.column] is None else plan[indicator.column]
        for plan in view.plans
    }
    shown = indicator.text(indicator.best(list(values.values())), view)
    best = {plan for plan, value in values.items() if indicator.text(value, view) == shown}
    return best if len(best) < len(values) else set()


def glossary(indicators: Sequence[Indicator], view: RunView) -> list[str]:
    say = view.language.say
    lines = [f"{say(f'name.{one.column}')}: {say(f'meaning.{one.column}')}" for one in indicators]
    return [*lines, say("meaning.units" if view.has_rates else "meaning.well_days")]

"""The figures by which plans are set side by side."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from spudplan_stages.report.view import CampaignView, Plan, RunView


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
        "wells_left_out": not any(plan["wells_left_out"] for plan in view.plans),
        # These compare plans where there is no money to do it.
        **dict.fromkeys(("cost", "plan_days", "labour_days"), view.has_money),
    }
    return [
        one
        for one in indicators
        if any(plan[one.column] is not None for plan in view.plans)
        and not meaningless.get(one.column)
    ]


def headline(view: RunView, plan: Plan) -> list[tuple[str, str, str]]:
    """The figures that lead the page: each one's column, its value, and a remark under it."""
    language, say = view.language, view.language.say
    by_column = {one.column: one for one in MAIN}
    until = view.end_date(plan["horizon_day"])
    remarks = {
        "finish_day": ""
        if plan["finish_p90"] is None
        else say("verdict.finish_p90", date=view.end_date(plan["finish_p90"])),
        "production": say("verdict.until", unit=view.unit("production"), date=until),
        "cost": view.unit("cost")
        if view.given("costs.production")
        else say("verdict.lost", unit=view.unit("cost")),
        "move_days": view.unit("days"),
        "idle_days": view.unit("days"),
        "hired_rigs": say("verdict.fleet", rigs=len(view.campaign.rigs)),
    }
    figures = {
        name: (name, by_column[name].text(plan[name], view), remarks[name]) for name in remarks
    }
    if not view.has_money:
        return list(figures.values())
    spread = ""
    if plan["npv_p10"] is not None:
        low, high = (language.short(plan[name]) for name in ("npv_p10", "npv_p90"))
        spread = say("verdict.npv_range", low=low, high=high)
    drilled, wells = len(view.schedule(plan)), len(view.campaign.wells)
    return [
        ("npv", view.money(plan["npv"]), spread),
        ("capex", view.money(plan["capex"]), say("verdict.undiscounted")),
        (
            "wells",
            language.number(drilled),
            say("verdict.of_wells", wells=language.number(max(drilled, wells))),
        ),
        *(figures[name] for name in ("finish_day", "production")),
        figures["hired_rigs" if plan["hired_rigs"] else "move_days"],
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

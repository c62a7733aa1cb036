"""The figures above the chart, each with its difference from the plan in force."""

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.report.indicators import MAIN, Indicator, known
from spudplan_stages.report.view import Plan, RunView

_SHOWN = ("npv", "cost", "capex", "finish_day", "late_days", "hired_rigs", "move_days", "idle_days")
_MOST = 6


def figures(
    view: RunView, plan: Plan, in_force: tuple[RunView, Plan] | None
) -> list[dict[str, str]]:
    meaningful = {one.column: one for one in known(MAIN, view)}
    shown = [meaningful[column] for column in _SHOWN if column in meaningful][:_MOST]
    return [
        {
            "column": one.column,
            "value": _text(view, one, plan[one.column]),
            "unit": "" if one.kind in ("date", "money", "rigs") else view.unit(one.kind),
            **(_difference(view, one, plan[one.column], *in_force) if in_force else {}),
        }
        for one in shown
    ]


def _text(view: RunView, indicator: Indicator, value: float) -> str:
    return view.money(value) if indicator.kind == "money" else indicator.text(value, view)


def _difference(
    view: RunView, indicator: Indicator, value: float, other: RunView, other_plan: Plan
) -> dict[str, str]:
    if (theirs := other_plan[indicator.column]) is None:
        return {}
    if indicator.kind == "date":  # The two may count their days from different dates.
        theirs += view.campaign.settings.day(other.campaign.settings.start)
    in_days = indicator.kind in ("date", "days")
    change = round(value - theirs, int(in_days))
    if abs(change) < TOLERANCE:
        return {"change": view.language.say("board.same"), "trend": "same"}
    size = view.language.days(abs(change)) if in_days else _text(view, indicator, abs(change))
    if indicator.kind in ("cost", "money") and theirs:
        size += f" ({view.language.share(abs(change), theirs)})"
    better = indicator.best and indicator.best([value, theirs]) == value
    return {
        "change": ("+" if change > 0 else "−") + size,
        "trend": "better" if better else "worse" if indicator.best else "same",
    }

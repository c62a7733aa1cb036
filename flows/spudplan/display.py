"""Figures, errors and a run's tables as plain text, for the terminal and for Prefect's UI."""

from collections.abc import Mapping
from typing import Any

import pyarrow.compute as pc

from spudplan_stages.model.tables import DRILL
from spudplan_stages.report.language import Language
from spudplan_stages.report.view import RunView
from spudplan_stages.runs.run import StoredRun

TextRow = dict[str, str]

_CONTROL_CODES = {code: repr(chr(code))[1:-1] for code in [*range(32), *range(127, 160)]}
_HEADERS = {
    "npv": "NPV",
    "capex": "Capex",
    "wells_left_out": "Left out",
    "cost": "Cost",
    "production": "Production",
    "finish_day": "Finish",
    "late_days": "Late days",
    "hired_rigs": "Hired rigs",
    "move_days": "Move days",
    "idle_days": "Idle days",
    "min_slack_days": "Least slack",
    "changed_wells": "Changed wells",
}
_ALWAYS = ("finish_day", "move_days")


def one_line(text: object) -> str:
    """Users' text with its control codes spelt out, since a terminal would obey them."""
    return str(text).translate(_CONTROL_CODES)


def figure(value: float | None, digits: int = 1) -> str:
    """A count has no decimals, and a rounding error no minus sign."""
    return "–" if value is None else f"{value:z,.{0 if isinstance(value, int) else digits}f}"


def describe_error(error: Exception) -> str:
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}"
    return str(error)


def view_of(run: StoredRun) -> RunView:
    return RunView(run, Language("en").worded_for(in_terminal=True))


def plan_rows(run: StoredRun) -> list[TextRow]:
    """A column in which every plan has nothing is left out."""
    view = view_of(run)
    leading = "npv" if view.has_money else "cost"
    hidden = {"cost", "production", "min_slack_days"} if view.has_money else set()
    if not view.has_crews:  # They are about crews waiting for rigs.
        hidden |= {"idle_days", "min_slack_days"}
    shown = [
        name
        for name in _HEADERS
        if name not in hidden
        and (name in (leading, *_ALWAYS) or any(plan[name] for plan in view.plans))
    ]
    return [
        {
            "Plan": str(plan["plan"]),
            **{_HEADERS[name]: _cell(view, name, plan[name]) for name in shown},
            "Best at": ", ".join(view.labels(plan)[:3]),
        }
        for plan in view.plans
    ]


def _cell(view: RunView, name: str, value: float) -> str:
    if name == "finish_day":
        return view.end_date(value)
    if name in ("npv", "capex"):
        return view.language.short(value)
    return figure(value, int(name.endswith("_days") and name != "move_days"))


def change_rows(run: StoredRun) -> list[TextRow]:
    """What plan 1 changes in the adopted plan."""
    if run.changes is None:
        return []
    view = view_of(run)
    kinds = ["crew"] * view.has_crews + ["rig"] + ["unit"] * view.has_steps

    def dates(row: Mapping[str, Any]) -> str:
        days = (row["old_start_day"], row["new_start_day"])
        return _from_to(*(None if day is None else view.date(day) for day in days))

    return [
        {
            "Well": row["well"] or " / ".join(filter(None, (row["site"], row["batch"]))),
            **({"Step": row["step"] or DRILL} if view.has_steps else {}),
            "Change": row["change"].removeprefix("" if view.has_crews else "crew, "),
            **{kind.title(): _from_to(row[f"old_{kind}"], row[f"new_{kind}"]) for kind in kinds},
            "Start" if view.has_steps else "Spud": dates(row),
            "Reason": row["reason"] or "",
        }
        for row in run.changes.filter(pc.field("plan") == 1).to_pylist()
    ]


def _from_to(*values: str | None) -> str:
    return " → ".join(dict.fromkeys(value for value in values if value is not None))

"""Figures, errors and a run's tables as plain text, for the terminal and for Prefect's UI."""

from collections.abc import Mapping
from typing import Any

import pyarrow.compute as pc

from spudplan_stages.runs.run import StoredRun

TextRow = dict[str, str]

_CONTROL_CODES = {code: repr(chr(code))[1:-1] for code in [*range(32), *range(127, 160)]}
_BEST_AT = {
    "present_fleet": "present fleet",
    "plan_days": "even loads",
    "finish_day": "earliest finish",
    "move_days": "fewest moves",
    "min_slack_days": "most slack",
    "production": "most production",
    "labour_days": "least labour",
    "idle_days": "least idle",
    "cost": "cheapest",
}
_FIGURES = {
    "cost": ("Cost", 0),
    "production": ("Production", 0),
    "finish_day": ("Finish day", 0),
    "late_days": ("Late days", 1),
    "hired_rigs": ("Hired rigs", 0),
    "move_days": ("Move days", 0),
    "idle_days": ("Idle days", 1),
    "min_slack_days": ("Least slack", 1),
    "changed_wells": ("Changed wells", 0),
}
_ONLY_IF_ANY = ("late_days", "changed_wells")


def one_line(text: object) -> str:
    """Users' text with its control codes spelt out, since a terminal would obey them."""
    return str(text).translate(_CONTROL_CODES)


def figure(value: float | None, digits: int = 1) -> str:
    """A count has no decimals, and a rounding error no minus sign."""
    return "–" if value is None else f"{value:z,.{0 if isinstance(value, int) else digits}f}"


def differences(steps: Mapping[str, float]) -> str:
    """Such as "cost -4,374, move days +2.5", leaving out what hasn't changed."""
    parts = [
        f"{name.replace('_', ' ')} {'+' * (step > 0)}{figure(step, digits)}"
        for name, step in steps.items()
        if round(step, digits := int("day" in name))
    ]
    return ", ".join(parts) or "the same figures"


def describe_error(error: Exception) -> str:
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}"
    return str(error)


def plan_rows(run: StoredRun) -> list[TextRow]:
    plans = run.plans.to_pylist()
    shown = [n for n in _FIGURES if n not in _ONLY_IF_ANY or any(plan[n] for plan in plans)]
    return [
        {
            "Plan": str(plan["plan"]),
            **{_FIGURES[name][0]: figure(plan[name], _FIGURES[name][1]) for name in shown},
            "Best at": _label(plan),
        }
        for plan in plans
    ]


def _label(plan: dict[str, Any]) -> str:
    words = [_BEST_AT.get(word, word) for word in plan["best_at"].split(", ") if word]
    return ", ".join(words + ["paper's baseline"] * plan["baseline"])


def change_rows(run: StoredRun) -> list[TextRow]:
    """What plan 1 changes in the adopted plan."""
    if run.changes is None:
        return []
    settings = run.campaign.settings

    def spud(day: float | None) -> str | None:
        return None if day is None else settings.moment(day).date().isoformat()

    return [
        {
            "Well": row["well"],
            "Change": row["change"],
            "Crew": _from_to(row["old_crew"], row["new_crew"]),
            "Rig": _from_to(row["old_rig"], row["new_rig"]),
            "Spud": _from_to(spud(row["old_start_day"]), spud(row["new_start_day"])),
        }
        for row in run.changes.filter(pc.field("plan") == 1).to_pylist()
    ]


def _from_to(old: str | None, new: str | None) -> str:
    return " → ".join(dict.fromkeys(value for value in (old, new) if value is not None))

"""The figures by which plans are set side by side."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from spudplan_stages.report.reading import Reading


@dataclass(frozen=True)
class Indicator:
    column: str
    kind: Literal["days", "date", "rigs", "wells", "production", "cost"]
    best: Callable[[list[float]], float] | None

    def text(self, value: float | None, reading: Reading) -> str:
        if self.kind == "date":
            return reading.end_date(value)
        return reading.language.number(value, int(self.kind == "days"))


MAIN = (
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
    Indicator("finish_p10", "date", min),
    Indicator("finish_p50", "date", min),
    Indicator("finish_p90", "date", min),
    Indicator("production_p10", "production", max),
    Indicator("production_p50", "production", max),
    Indicator("production_p90", "production", max),
    Indicator("expected_idle_days", "days", min),
)
OUTLOOK = (Indicator("next_plan_day", "date", None), Indicator("reserve_days", "days", None))


def known(indicators: Sequence[Indicator], reading: Reading) -> list[Indicator]:
    """Those that mean something in this run."""
    return [
        one
        for one in indicators
        if any(plan[one.column] is not None for plan in reading.plans)
        and (one.column != "late_days" or reading.has_due_dates)
    ]


def best_plans(indicator: Indicator, reading: Reading) -> set[int]:
    """The plans whose figure, as shown, is the best; none if all of them are alike."""
    if indicator.best is None:
        return set()
    # A plan with no move between sites has no slack figure, and no move that could run late.
    values = {
        plan["plan"]: math.inf if plan[indicator.column] is None else plan[indicator.column]
        for plan in reading.plans
    }
    shown = indicator.text(indicator.best(list(values.values())), reading)
    best = {plan for plan, value in values.items() if indicator.text(value, reading) == shown}
    return best if len(best) < len(values) else set()


def glossary(indicators: Sequence[Indicator], reading: Reading) -> list[str]:
    say = reading.language.say
    lines = [f"{say(f'name.{one.column}')}: {say(f'meaning.{one.column}')}" for one in indicators]
    return [*lines, say("meaning.units" if reading.has_rates else "meaning.well_days")]

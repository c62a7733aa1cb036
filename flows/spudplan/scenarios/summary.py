"""A sweep in a few lines and a table, for the terminal and for Prefect's UI."""

from spudplan.display import TextRow, figure
from spudplan.scenarios.sweep import Sweep
from spudplan_stages.scenarios.comparison import Row, smallest_fleets, smallest_on_time
from spudplan_stages.scenarios.definition import size_name

_FIGURES = {
    "cost": "Cost",
    "production": "Production",
    "finish_day": "Finish day",
    "idle_days": "Idle days",
    "late_days": "Late days",
    "hired_rigs": "Hired rigs",
    "worth_of_crew": "Next crew saves",
    "worth_of_rig": "Next rig saves",
}
_TENTHS = ("idle_days", "late_days")
"""Half a day of either decides an answer, and must not show as 0."""


def table_rows(sweep: Sweep) -> list[TextRow]:
    rows = sweep.table.to_pylist()
    shown = [name for name in _FIGURES if name == "idle_days" or any(row[name] for row in rows)]
    return [
        {
            "Scenario": row["scenario"],
            **{_FIGURES[n]: figure(row[n], 1 if n in _TENTHS else 0) for n in shown},
        }
        for row in rows
    ]


def answers(sweep: Sweep) -> list[str]:
    rows = sweep.table.to_pylist()
    lines = [
        f"{row['scenario']}: {row['status']}: {'; '.join(row['message'].splitlines())}"
        for row in rows
        if row["status"] != "planned"
    ]
    if any(row["in_grid"] for row in rows):
        busy = "; ".join(map(_size, smallest_fleets(rows, "crews_busy")))
        lines.append(f"Fewest rigs that keep the crews busy: {busy or 'none of these fleets'}.")
        if sweep.has_due_dates:
            fleet = smallest_on_time(rows)
            size = _size(fleet) if fleet else "none of these"
            lines.append(f"Smallest fleet that meets the due dates: {size}.")
    if horizons := [row["horizon_day"] for row in rows if row["horizon_day"] is not None]:
        lines.append(f"Production is counted to day {horizons[0]:,.1f}.")
    return lines


def _size(row: Row) -> str:
    return size_name(row["crews"], row["rigs"])

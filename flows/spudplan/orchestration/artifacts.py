"""A run's artifacts in Prefect's UI: where the report is, the plans, the changes, the warnings."""

from typing import Any

import pyarrow.compute as pc
from prefect import get_run_logger
from prefect.artifacts import create_markdown_artifact, create_table_artifact

from spudplan.orchestration.text import markdown, printable
from spudplan_stages.runs.run import Run

_FIGURES = {
    "cost": ("Cost", 0),
    "production": ("Production", 0),
    "finish_day": ("Finish day", 0),
    "late_days": ("Late days", 1),
    "hired_rigs": ("Hired rigs", 0),
    "move_days": ("Move days", 0),
    "idle_days": ("Idle days", 0),
    "min_slack_days": ("Least slack", 1),
    "changed_wells": ("Changed wells", 0),
}


def show_run(run: Run) -> None:
    files = {
        "Report": run.path / "report.html",
        "Workbook": run.path / "plan.xlsx",
        "Run": run.path.name,
    }
    show_lines("report", "Where the files are", [f"{name}: {at}" for name, at in files.items()])
    create_table_artifact(_plans(run), "plans", "The plans; the first is recommended")
    if run._changes is not None:
        title = "What the recommended plan changes in the adopted one"
        if changes := _changes(run):
            show_table("changes", title, changes)
        else:
            show_lines("changes", title, ["Nothing."])
    show_lines("warnings", "Warnings", run.warnings or ["None."])
    log = get_run_logger()
    for warning in run.warnings:
        log.warning("%s", printable(warning))
    log.info("Report: %s", printable(str(files["Report"])))


def show_failure(cause: str) -> None:
    show_lines("failure", "Why the run failed", [line.strip() for line in cause.splitlines()])


def show_lines(key: str, title: str, lines: list[str]) -> None:
    create_markdown_artifact("\n".join(f"- {markdown(line)}" for line in lines), key, title)


def show_table(key: str, title: str, rows: list[dict[str, Any]]) -> None:
    """Not a table artifact, whose cells one of Prefect's two UIs reads as Markdown."""
    header, *body = (map(markdown, cells) for cells in [rows[0], *(row.values() for row in rows)])
    lines = (f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(rows[0]), *body])
    create_markdown_artifact("\n".join(lines), key, title)


def _plans(run: Run) -> list[dict[str, Any]]:
    plans = run.plans.to_pylist()
    shown = {
        name: form for name, form in _FIGURES.items() if run.plans[name].null_count < len(plans)
    }
    return [
        {
            "Plan": plan["plan"],
            **{header: _figure(plan[name], digits) for name, (header, digits) in shown.items()},
            "Best at": plan["best_at"].replace("_", " ") or "paper's baseline" * plan["baseline"],
        }
        for plan in plans
    ]


def _changes(run: Run) -> list[dict[str, Any]]:
    assert run._changes is not None
    settings = run._campaign.settings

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
        for row in run._changes.filter(pc.field("plan") == run.plans["plan"][0]).to_pylist()
    ]


def _from_to(old: str | None, new: str | None) -> str:
    return " → ".join(dict.fromkeys(value for value in (old, new) if value is not None))


def _figure(value: float | None, digits: int) -> str:
    return "–" if value is None else f"{round(value, digits) + 0:,.{digits}f}"

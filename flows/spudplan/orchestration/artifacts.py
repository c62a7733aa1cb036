"""A run's artifacts in Prefect's UI: where the report is, the plans, the changes, the warnings."""

from prefect import get_run_logger
from prefect.artifacts import create_markdown_artifact, create_table_artifact

from spudplan.display import TextRow, change_rows, plan_rows
from spudplan.orchestration.board_links import board_links
from spudplan.orchestration.text import markdown, printable
from spudplan_stages.runs.run import StoredRun


def show_run(run: StoredRun, trial: bool) -> None:
    files = {
        "Report": run.path / "report.html",
        "Workbook": run.path / "plan.xlsx",
        "Run": run.path.name,
    }
    lines = [f"{name}: {at}" for name, at in files.items()]
    if trial:
        lines.append("A trial: nothing is adopted. To put it in force, run adopt with its name.")
    show_lines("report", "Where the files are", lines)
    if links := board_links(run.path):
        create_markdown_artifact(" · ".join(links), "board", "This run in the browser")
    create_table_artifact(plan_rows(run), "plans", "The plans; the first is recommended")
    if run.changes is not None:
        title = "What the recommended plan changes in the adopted one"
        if changes := change_rows(run):
            show_table("changes", title, changes)
        else:
            show_lines("changes", title, ["Nothing."])
    show_warnings(run.warnings)
    get_run_logger().info("Report: %s", printable(str(files["Report"])))


def show_warnings(warnings: list[str]) -> None:
    show_lines("warnings", "Warnings", warnings or ["None."])
    for warning in warnings:
        get_run_logger().warning("%s", printable(warning))


def show_failure(cause: str) -> None:
    show_lines("failure", "Why the run failed", [line.strip() for line in cause.splitlines()])


def show_lines(key: str, title: str, lines: list[str]) -> None:
    create_markdown_artifact("\n".join(f"- {markdown(line)}" for line in lines), key, title)


def show_table(key: str, title: str, rows: list[TextRow]) -> None:
    """Not a table artifact, whose cells one of Prefect's two UIs reads as Markdown."""
    header, *body = (map(markdown, cells) for cells in [rows[0], *(row.values() for row in rows)])
    lines = (f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(rows[0]), *body])
    create_markdown_artifact("\n".join(lines), key, title)

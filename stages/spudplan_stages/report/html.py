"""report.html: the page from which a manager chooses a plan."""

from pathlib import Path

from spudplan_stages.report import comparison, indicators, verdict
from spudplan_stages.report.assumptions import assumptions
from spudplan_stages.report.gantt import GANTT_SCRIPTS, GANTT_STYLES
from spudplan_stages.report.headline import headline
from spudplan_stages.report.language import HERE, Language
from spudplan_stages.report.page import write_page
from spudplan_stages.report.page_data import page_data
from spudplan_stages.report.view import RunView
from spudplan_stages.runs.run import StoredRun

_SCRIPTS = (
    "plans",
    "tradeoff",
    "production",
    "resources",
    "map_view",
    "map",
    "changes",
    "effect",
    "lists",
    "money",
    "main",
)


def write_report(run: StoredRun, path: Path) -> None:
    view = RunView(run, Language(run.campaign.settings.report.language))
    if not len(run.schedule):
        write_page(path, HERE / "templates" / "empty.html", view.language, data={}, view=view)
        return
    write_page(
        path,
        HERE / "templates" / "report.html",
        view.language,
        data=page_data(view),
        styles=[*GANTT_STYLES, HERE / "styles" / "report.css"],
        scripts=[*GANTT_SCRIPTS, *(HERE / "scripts" / f"{name}.js" for name in _SCRIPTS)],
        view=view,
        indicators=indicators,
        headline=headline,
        verdict=verdict,
        comparison=comparison,
        assumptions=assumptions(view),
    )

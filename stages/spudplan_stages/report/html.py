"""report.html: the page from which a manager chooses a plan."""

from pathlib import Path

from spudplan_stages.report import indicators, verdict
from spudplan_stages.report.assumptions import assumptions
from spudplan_stages.report.language import HERE, Language
from spudplan_stages.report.page import write_page
from spudplan_stages.report.page_data import page_data
from spudplan_stages.report.reading import Reading
from spudplan_stages.runs.run import StoredRun

_STYLES = ("report", "gantt")
_SCRIPTS = (
    *("plans", "calendar", "tradeoff", "production", "map_view", "map", "lists"),
    *("gantt_lanes", "gantt_drawing", "gantt_details", "gantt", "main"),
)


def write_report(run: StoredRun, path: Path) -> None:
    reading = Reading(run, Language(run.campaign.settings.report.language))
    if not len(run.schedule):
        empty = HERE / "templates" / "empty.html"
        write_page(path, empty, reading.language, data={}, reading=reading)
        return
    write_page(
        path,
        HERE / "templates" / "report.html",
        reading.language,
        data=page_data(reading),
        styles=[HERE / "styles" / f"{name}.css" for name in _STYLES],
        scripts=[HERE / "scripts" / f"{name}.js" for name in _SCRIPTS],
        reading=reading,
        indicators=indicators,
        verdict=verdict,
        assumptions=assumptions(reading),
    )

"""report.html: the page from which a manager chooses a plan."""

from pathlib import Path

from spudplan_stages.report.language import HERE, Language
from spudplan_stages.report.page import write_page
from spudplan_stages.runs.run import Run


def write_report(run: Run, path: Path) -> None:
    language = Language(run._campaign.settings.report.language)
    template = HERE / "templates" / "report.html"
    write_page(
        path, template, language, data={}, name=run._record.campaign, plans=run.plans.to_pylist()
    )

"""The sweep's report.html."""

from pathlib import Path
from urllib.parse import quote

from spudplan_stages.report.language import NOTHING, Language
from spudplan_stages.report.page import write_page
from spudplan_stages.report.view import CampaignView
from spudplan_stages.scenarios.comparison import Comparison, GridAxis
from spudplan_stages.scenarios.fleet import Row

HERE = Path(__file__).parent


class SweepView(CampaignView):
    """Puts a sweep's figures and fleets into words, for its page and for the terminal."""

    def __init__(self, comparison: Comparison, code: str, in_terminal: bool = False) -> None:
        language = Language(code, HERE).worded_for(in_terminal=in_terminal)
        super().__init__(comparison.campaign, language)
        self.comparison = comparison

    def figure(self, row: Row, column: str) -> str:
        if (value := row[column]) is None:
            return NOTHING
        if column == "finish_day":
            return self.end_date(value)
        is_gain = column.startswith(("worth_of", "gain"))
        if self.has_money and (is_gain or column in ("npv", "capex")):
            return "+" * (is_gain and value >= 0.5) + self.language.short(value)
        # Half a day of waiting or lateness decides an answer, and must not show as 0.
        return self.language.number(value, int(column.endswith("_days")))

    def title(self, axis: GridAxis) -> str:
        return self.language.say(f"sweep.{axis.noun}s", kind=axis.kind)

    def count(self, axis: GridAxis, number: int) -> str:
        noun = "unit_of_kind" if axis.kind else axis.noun
        return self.language.count(noun, number).format(kind=axis.kind)

    def fleet(self, row: Row, axes: list[GridAxis] | None = None) -> str:
        if axes is None:
            axes = [a for a in self.comparison.axes if not a.kind or a in self.comparison.varied]
        return ", ".join(self.count(axis, row[axis.count]) for axis in axes)


def write_sweep_page(comparison: Comparison, path: Path) -> None:
    view = SweepView(comparison, comparison.campaign.settings.report.language)
    # The last axis that varies runs across the charts, and the others make their lines.
    *others, across = comparison.varied or comparison.axes[:1]
    lines: dict[str, dict[int, Row]] = {}
    for row in comparison.grid:
        lines.setdefault(view.fleet(row, others), {})[row[across.count]] = row
    lead, last = ("npv", "capex") if view.has_money else ("cost", "idle_days")
    always = [lead, "finish_day", "production", last]
    charted = [c for c in always if len({view.figure(row, c) for row in comparison.grid}) > 1]
    if_any = ("wells_left_out", "late_days", "gain_npv")
    write_page(
        path,
        HERE / "sweep.html",
        view.language,
        data={
            "start": comparison.campaign.settings.start.isoformat(),
            "lines": [[name, list(rows.values())] for name, rows in lines.items()],
            "across": {"column": across.count, "title": view.title(across)},
            "charted": charted,
        },
        styles=[HERE / "sweep.css"],
        scripts=[HERE / "sweep.js"],
        view=view,
        comparison=comparison,
        lines=lines,
        across=across,
        counts=sorted({row[across.count] for row in comparison.grid}),
        charted=charted,
        columns=[*always, "move_days", *(c for c in if_any if any(r[c] for r in comparison.rows))],
        link=lambda row: f"{quote(row['run'])}/report.html",
    )

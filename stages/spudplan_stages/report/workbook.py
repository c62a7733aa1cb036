"""plan.xlsx: the plans as a planner edits and hands them out. It is always in English."""

from io import BytesIO
from pathlib import Path

from spudplan_stages.report import comparison, indicators, money, schedule_sheets, verdict
from spudplan_stages.report.assumptions import assumptions
from spudplan_stages.report.language import Language
from spudplan_stages.report.money_sheets import add_money
from spudplan_stages.report.production import monthly_production
from spudplan_stages.report.sheet import Kind, SheetColumn, Sheets
from spudplan_stages.report.view import RunView
from spudplan_stages.runs.run import StoredRun

_KINDS: dict[str, Kind] = {
    "days": "days",
    "date": "moment",
    "rigs": "count",
    "wells": "count",
    "production": "amount",
    "cost": "amount",
    "money": "amount",
}


def write_workbook(run: StoredRun, path: Path) -> None:
    import xlsxwriter  # Here, so that commands that write no workbook don't wait for it.

    view = RunView(run, Language("en"))
    # Built in memory, so that a full disk is an OSError here and leaves no temporary files.
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheets = Sheets(book, view.campaign.settings.start)
        _add_summary(sheets, view)
        if view.has_money:
            add_money(sheets, view)
        for plan in view.plans:
            schedule_sheets.add_schedule(sheets, view, plan)
        schedule_sheets.add_activities(sheets, view)
        schedule_sheets.add_moves(sheets, view)
        schedule_sheets.add_utilisation(sheets, view)
        _add_production(sheets, view)
        _add_risk(sheets, view)
        schedule_sheets.add_changes(sheets, view)
    path.write_bytes(content.getbuffer())


def _side_by_side(shown: list[indicators.Indicator], view: RunView) -> list[SheetColumn]:
    plans, say = view.plans, view.language.say
    labels = [", ".join(view.labels(plan)[:2]) for plan in plans]
    columns = [
        SheetColumn("Plan", "count", [plan["plan"] for plan in plans]),
        SheetColumn("Stands out for", "text", labels),
    ]
    for one in shown:
        unit = "" if one.kind in ("date", "rigs") else f", {view.unit(one.kind)}"
        best = indicators.best_plans(one, view)
        marked = frozenset(row for row, plan in enumerate(plans) if plan["plan"] in best)
        values = [plan[one.column] for plan in plans]
        columns.append(
            SheetColumn(say(f"name.{one.column}") + unit, _KINDS[one.kind], values, marked)
        )
    return columns


def _add_summary(sheets: Sheets, view: RunView) -> None:
    plans, say = view.plans, view.language.say
    shown = indicators.known([*indicators.MAIN, *indicators.OUTLOOK], view)
    note = (
        f"Day 0 is {view.date(0)}. Production is counted to "
        f"{view.end_date(plans[0]['horizon_day'])}. The best of each column is in bold."
    )
    title = say("page.title", name=view.record.campaign)
    sheet = sheets.add("Summary", title, note, _side_by_side(shown, view), sortable=False)
    sections = (
        _findings(view) if len(view.run.schedule) else {say("plans.title"): [say("page.empty")]}
    )
    sections[say("page.messages")] = [*view.run.warnings, *view.record.unused]
    sections[say("plans.glossary")] = indicators.glossary(shown, view)
    sheets.add_paragraphs(sheet, len(plans) + 4, sections)


def _findings(view: RunView) -> dict[str, list[str]]:
    best, say = view.plans[0], view.language.say
    payback = [money.payback(view, best)] if view.has_money else []
    found = [line for line, _ in verdict.findings(view, best)]
    return {
        say("verdict.title", plan=best["plan"]): [*verdict.why_recommended(view), *payback, *found],
        say("alert.title"): verdict.attention(view, best),
        say("assumed.title"): assumptions(view),
        say("gain.title"): comparison.against_paper(view),
        say("gap.title"): [comparison.gap(view)],
    }


def _add_risk(sheets: Sheets, view: RunView) -> None:
    if shown := indicators.known(indicators.RISK, view):
        title, note = (view.language.say(f"risk.{key}") for key in ("title", "percentiles"))
        sheets.add("Risk", title, note, _side_by_side(shown, view), sortable=False)


def _add_production(sheets: Sheets, view: RunView) -> None:
    months, production = monthly_production(view)
    periods = [*months, "Total"]
    total = frozenset([len(periods) - 1])
    columns = [SheetColumn("Month", "month", periods, total)]
    for plan, figures in zip(view.plans, production, strict=True):
        header = f"Plan {plan['plan']}, {view.unit('production')}"
        columns.append(SheetColumn(header, "amount", [*figures, sum(figures)], total))
    note = f"Counted to the horizon, {view.end_date(view.plans[0]['horizon_day'])}."
    sheets.add("Production by month", "Production by month", note, columns, sortable=False)

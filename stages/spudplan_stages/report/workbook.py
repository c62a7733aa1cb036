"""plan.xlsx: the plans as a planner edits and hands them out. It is always in English."""

from io import BytesIO
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.report import comparison, indicators, verdict
from spudplan_stages.report.assumptions import assumptions
from spudplan_stages.report.language import Language
from spudplan_stages.report.production import monthly_production
from spudplan_stages.report.view import Plan, RunView
from spudplan_stages.report.sheet import Kind, SheetColumn, Sheets
from spudplan_stages.runs.run import StoredRun

Layout = list[tuple[str, Kind, str]]
"""Header, kind and table column."""

_DECISIONS: Layout = [
    ("Well", "text", "well"),
    ("Crew", "text", "crew"),
    ("Rig", "text", "rig"),
    ("Start", "moment", "start_day"),
    ("Start day", "day", "start_day"),
]
_CONSEQUENCES: Layout = [
    ("End", "moment", "end_day"),
    ("Onstream", "date", "onstream_day"),
    ("Site", "text", "site"),
    ("Wait before, days", "days", "wait_days"),
    ("Reason for wait", "text", "wait_reason"),
]
_DUE_DATES: Layout = [
    ("Late, days", "days", "late_days"),
    ("Chance on time", "share", "due_chance"),
]
_MOVES: Layout = [
    ("Plan", "count", "plan"),
    ("Rig", "text", "rig"),
    ("From", "text", "from_site"),
    ("To", "text", "site"),
    ("For well", "text", "well"),
    ("Move starts", "moment", "move_start_day"),
    ("Move, days", "days", "move_days"),
    ("Slack, days", "days", "slack_days"),
]
_CHANGES: Layout = [
    ("Plan", "count", "plan"),
    ("Changed well", "text", "well"),
    ("What changed", "text", "change"),
    ("Old crew", "text", "old_crew"),
    ("New crew", "text", "new_crew"),
    ("Old rig", "text", "old_rig"),
    ("New rig", "text", "new_rig"),
    ("Old start", "moment", "old_start_day"),
    ("New start", "moment", "new_start_day"),
]
_KINDS: dict[str, Kind] = {
    "days": "days",
    "date": "moment",
    "rigs": "count",
    "wells": "count",
    "production": "amount",
    "cost": "amount",
    "money": "amount",
}
_HOW_TO_EDIT = (
    "To edit: change Crew or Rig; to move a well, type a new Start and clear its Start day. "
    "Then run: spudplan check CAMPAIGN plan.xlsx --plan {plan}. Later columns don't recalculate."
)


def write_workbook(run: StoredRun, path: Path) -> None:
    import xlsxwriter  # Here, so that commands that write no workbook don't wait for it.

    view = RunView(run, Language("en"))
    # Built in memory, so that a full disk is an OSError here and leaves no temporary files.
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheets = Sheets(book, view.campaign.settings.start)
        _add_summary(sheets, view)
        for plan in view.plans:
            _add_schedule(sheets, view, plan)
        _add_moves(sheets, view)
        _add_production(sheets, view)
        _add_risk(sheets, view)
        if run.changes is not None:
            title = view.language.say("changes.title")
            note = "Wells that aren't listed are as they were."
            sheets.add("Changes", title, note, _columns(run.changes, _CHANGES), sortable=True)
    path.write_bytes(content.getbuffer())


def _columns(table: pa.Table, layout: Layout) -> list[SheetColumn]:
    return [SheetColumn(header, kind, table[name].to_pylist()) for header, kind, name in layout]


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
    sections = {
        say("verdict.title", plan=plans[0]["plan"]): verdict.why_recommended(view),
        say("gain.title"): comparison.against_paper(view),
        say("gap.title"): [comparison.gap(view)],
        say("alert.title"): verdict.attention(view, plans[0]),
        say("assumed.title"): assumptions(view),
        say("page.messages"): view.run.warnings,
        say("plans.glossary"): indicators.glossary(shown, view),
    }
    if not len(view.run.schedule):
        sections = {say("page.messages"): [say("page.empty"), *view.run.warnings]}
    sheets.add_paragraphs(sheet, len(plans) + 4, sections)


def _add_risk(sheets: Sheets, view: RunView) -> None:
    if shown := indicators.known(indicators.RISK, view):
        title, note = (view.language.say(f"risk.{key}") for key in ("title", "percentiles"))
        sheets.add("Risk", title, note, _side_by_side(shown, view), sortable=False)


def _add_schedule(sheets: Sheets, view: RunView, plan: Plan) -> None:
    # Each crew's queue is in one piece, crews as the planner listed them.
    schedule = view.schedule(plan)
    turn = pc.index_in(schedule["crew"], view.campaign.crews["crew"].combine_chunks())
    schedule = schedule.take(pc.sort_indices(turn))
    layout = [*_DECISIONS, *_CONSEQUENCES, *(_DUE_DATES if view.has_due_dates else [])]
    if view.record.replan:
        layout.append(("Status", "text", "status"))
    columns = _columns(schedule, layout)
    extras = view.campaign.extras
    extras = extras.take(pc.index_in(schedule["well"], extras["well"].combine_chunks()))
    taken = {column.header.casefold() for column in columns}
    for name in extras.column_names[1:]:
        header = f"Own column: {name}" if name.casefold() in taken else name
        columns.append(SheetColumn(header, "text", extras[name].to_pylist()))
    name = view.language.say("page.plan", plan=plan["plan"])
    title = " · ".join([name, *view.labels(plan)])
    sheets.add(name, title, _HOW_TO_EDIT.format(plan=plan["plan"]), columns, sortable=True)


def _add_moves(sheets: Sheets, view: RunView) -> None:
    moves = view.run.schedule.filter(pc.field("move_days") > 0)
    moves = moves.sort_by([("plan", "ascending"), ("move_start_day", "ascending")])
    note = "Slack is the time from the rig being ready on a new site to the spud."
    sheets.add("Rig moves", "Rig moves of every plan", note, _columns(moves, _MOVES), sortable=True)


def _add_production(sheets: Sheets, view: RunView) -> None:
    monthly = monthly_production(view)
    periods = [*monthly.months, *["Later"] * monthly.has_rest, "Total"]
    total = frozenset([len(periods) - 1])
    columns = [SheetColumn("Month", "month", periods, total)]
    for plan, figures in zip(view.plans, monthly.production, strict=True):
        header = f"Plan {plan['plan']}, {view.unit('production')}"
        columns.append(SheetColumn(header, "amount", [*figures, sum(figures)], total))
    note = f"Counted to the horizon, {view.end_date(view.plans[0]['horizon_day'])}."
    sheets.add("Production by month", "Production by month", note, columns, sortable=False)

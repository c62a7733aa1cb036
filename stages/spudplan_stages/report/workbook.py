"""plan.xlsx: the plans as a planner edits and hands them out. It is always in English."""

from io import BytesIO
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.report import indicators, verdict
from spudplan_stages.report.assumptions import assumptions
from spudplan_stages.report.language import Language
from spudplan_stages.report.monthly import monthly_production
from spudplan_stages.report.reading import Plan, Reading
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
}
_HOW_TO_EDIT = (
    "To edit: change Crew or Rig; to move a well, type a new Start and clear its Start day. "
    "Then run: spudplan check CAMPAIGN plan.xlsx --plan {plan}. Later columns don't recalculate."
)


def write_workbook(run: StoredRun, path: Path) -> None:
    import xlsxwriter  # Here, so that commands that write no workbook don't wait for it.

    reading = Reading(run, Language("en"))
    # Built in memory, so that a full disk is an OSError here and leaves no temporary files.
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheets = Sheets(book, reading.campaign.settings.start)
        _add_summary(sheets, reading)
        for plan in reading.plans:
            _add_schedule(sheets, reading, plan)
        _add_moves(sheets, reading)
        _add_production(sheets, reading)
        _add_risk(sheets, reading)
        if run.changes is not None:
            title = reading.language.say("changes.title")
            note = "Wells that aren't listed are as they were."
            sheets.add("Changes", title, note, _columns(run.changes, _CHANGES), sortable=True)
    path.write_bytes(content.getbuffer())


def _columns(table: pa.Table, layout: Layout) -> list[SheetColumn]:
    return [SheetColumn(header, kind, table[name].to_pylist()) for header, kind, name in layout]


def _side_by_side(shown: list[indicators.Indicator], reading: Reading) -> list[SheetColumn]:
    plans, say = reading.plans, reading.language.say
    labels = [", ".join(reading.labels(plan)[:2]) for plan in plans]
    columns = [
        SheetColumn("Plan", "count", [plan["plan"] for plan in plans]),
        SheetColumn("Stands out for", "text", labels),
    ]
    for one in shown:
        unit = "" if one.kind in ("date", "rigs") else f", {reading.unit(one.kind)}"
        best = indicators.best_plans(one, reading)
        marked = frozenset(row for row, plan in enumerate(plans) if plan["plan"] in best)
        values = [plan[one.column] for plan in plans]
        columns.append(
            SheetColumn(say(f"name.{one.column}") + unit, _KINDS[one.kind], values, marked)
        )
    return columns


def _add_summary(sheets: Sheets, reading: Reading) -> None:
    plans, say = reading.plans, reading.language.say
    shown = indicators.known([*indicators.MAIN, *indicators.OUTLOOK], reading)
    note = (
        f"Day 0 is {reading.date(0)}. Production is counted to "
        f"{reading.end_date(plans[0]['horizon_day'])}. The best of each column is in bold."
    )
    title = say("page.title", name=reading.record.campaign)
    sheet = sheets.add("Summary", title, note, _side_by_side(shown, reading), sortable=False)
    sections = {
        say("verdict.title", plan=plans[0]["plan"]): verdict.why_recommended(reading),
        say("gain.title"): verdict.gains(reading),
        say("gap.title"): [verdict.gap(reading)],
        say("alert.title"): verdict.attention(reading),
        say("assumed.title"): assumptions(reading),
        say("page.messages"): reading.run.warnings,
        say("plans.glossary"): indicators.glossary(shown, reading),
    }
    if not len(reading.run.schedule):
        sections = {say("page.messages"): [say("page.empty"), *reading.run.warnings]}
    sheets.add_paragraphs(sheet, len(plans) + 4, sections)


def _add_risk(sheets: Sheets, reading: Reading) -> None:
    if shown := indicators.known(indicators.RISK, reading):
        title, note = (reading.language.say(f"risk.{key}") for key in ("title", "percentiles"))
        sheets.add("Risk", title, note, _side_by_side(shown, reading), sortable=False)


def _add_schedule(sheets: Sheets, reading: Reading, plan: Plan) -> None:
    # Each crew's queue is in one piece, crews as the planner listed them.
    schedule = reading.schedule(plan)
    turn = pc.index_in(schedule["crew"], reading.campaign.crews["crew"].combine_chunks())
    schedule = schedule.take(pc.sort_indices(turn))
    layout = [*_DECISIONS, *_CONSEQUENCES, *(_DUE_DATES if reading.has_due_dates else [])]
    if reading.record.replan:
        layout.append(("Status", "text", "status"))
    columns = _columns(schedule, layout)
    extras = reading.campaign.extras
    extras = extras.take(pc.index_in(schedule["well"], extras["well"].combine_chunks()))
    taken = {column.header.casefold() for column in columns}
    for name in extras.column_names[1:]:
        header = f"Own column: {name}" if name.casefold() in taken else name
        columns.append(SheetColumn(header, "text", extras[name].to_pylist()))
    name = reading.language.say("page.plan", plan=plan["plan"])
    title = " · ".join([name, *reading.labels(plan)])
    sheets.add(name, title, _HOW_TO_EDIT.format(plan=plan["plan"]), columns, sortable=True)


def _add_moves(sheets: Sheets, reading: Reading) -> None:
    moves = reading.run.schedule.filter(pc.field("move_days") > 0)
    moves = moves.sort_by([("plan", "ascending"), ("move_start_day", "ascending")])
    note = "Slack is the time from the rig being ready on a new site to the spud."
    sheets.add("Rig moves", "Rig moves of every plan", note, _columns(moves, _MOVES), sortable=True)


def _add_production(sheets: Sheets, reading: Reading) -> None:
    monthly = monthly_production(reading)
    periods = [*monthly.months, *["Later"] * monthly.has_rest, "Total"]
    total = frozenset([len(periods) - 1])
    columns = [SheetColumn("Month", "month", periods, total)]
    for plan, figures in zip(reading.plans, monthly.production, strict=True):
        header = f"Plan {plan['plan']}, {reading.unit('production')}"
        columns.append(SheetColumn(header, "amount", [*figures, sum(figures)], total))
    note = f"Counted to the horizon, {reading.end_date(reading.plans[0]['horizon_day'])}."
    sheets.add("Production by month", "Production by month", note, columns, sortable=False)

"""The sheets of plan.xlsx that say who does what and when. Plans and Activities are read back."""

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.report.resources import resources
from spudplan_stages.report.sheet import Layout, SheetColumn, Sheets, columns_of
from spudplan_stages.report.view import Plan, RunView, by_well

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
    ("Reason", "text", "reason"),
]
_STEP_CHANGES: Layout = [
    ("Step", "text", "step"),
    ("Site", "text", "site"),
    ("Batch", "text", "batch"),
    ("Old unit", "text", "old_unit"),
    ("New unit", "text", "new_unit"),
]
_ACTIVITIES: Layout = [
    ("Plan", "count", "plan"),
    ("Step", "text", "step"),
    ("Well", "text", "well"),
    ("Site", "text", "site"),
    ("Batch", "text", "batch"),
    ("Unit", "text", "unit"),
    ("Start", "moment", "start_day"),
    ("Start day", "day", "start_day"),
    ("End", "moment", "end_day"),
    ("End day", "day", "end_day"),
    ("Move, days", "days", "move_days"),
    ("Wait before, days", "days", "wait_days"),
    ("Reason for wait", "text", "wait_reason"),
    ("Status", "text", "status"),
]
_UTILISATION: Layout = [
    ("Plan", "count", "plan"),
    ("Name", "text", "name"),
    ("Resource", "text", "kind"),
    ("Kind", "text", "group"),
    ("Jobs", "count", "jobs"),
    ("Work, days", "days", "work_days"),
    ("Moves, days", "days", "move_days"),
    ("Available, days", "days", "available_days"),
    ("Busy", "share", "utilisation"),
]
_HOW_TO_EDIT = (
    "To edit: change {resource}; to move {job}, type a new Start and clear its Start day. "
    "Then run: spudplan adopt RUN {plan}. With --redate, dates may be blank or clash. "
    "Later columns don't recalculate."
)


def add_schedule(sheets: Sheets, view: RunView, plan: Plan) -> None:
    # Each crew's queue is in one piece, crews as the planner listed them.
    schedule = view.schedule(plan)
    turn = pc.index_in(schedule["crew"], view.campaign.crews["crew"].combine_chunks())
    schedule = schedule.take(pc.sort_indices(turn))
    layout = [*_DECISIONS, *_CONSEQUENCES, *(_DUE_DATES if view.has_due_dates else [])]
    if view.record.replan:
        layout.append(("Status", "text", "status"))
    columns = columns_of(schedule, _for_fleet(view, layout))
    if view.has_money:
        unit = view.unit("money")
        worths: Layout = [
            (f"Worth when onstream, {unit}", "amount", "worth"),
            (f"A month's delay, {unit}", "amount", "delay_cost"),
        ]
        columns += columns_of(by_well(view.table("worths", plan), schedule), worths)
    extras = by_well(view.campaign.extras, schedule)
    taken = {"crew", *(column.header.casefold() for column in columns)}
    for name in extras.column_names[1:]:
        header = f"Own column: {name}" if name.casefold() in taken else name
        columns.append(SheetColumn(header, "text", extras[name].to_pylist()))
    name = view.language.say("page.plan", plan=plan["plan"])
    resource = "Crew or Rig" if view.has_crews else "Rig"
    note = _HOW_TO_EDIT.format(resource=resource, job="a well", plan=plan["plan"])
    sheets.add(name, " · ".join([name, *view.labels(plan)]), note, columns, sortable=True)


def _for_fleet(view: RunView, layout: Layout) -> Layout:
    return [column for column in layout if view.has_crews or not column[2].endswith("crew")]


def add_activities(sheets: Sheets, view: RunView) -> None:
    if view.has_steps:
        activities = pa.concat_tables(view.activities(plan) for plan in view.plans)
        note = _HOW_TO_EDIT.format(resource="Unit", job="a step", plan="N")
        columns = columns_of(activities, _ACTIVITIES)
        sheets.add("Activities", "The steps other than drilling", note, columns, sortable=True)


def add_moves(sheets: Sheets, view: RunView) -> None:
    moves = view.run.schedule.filter(pc.field("move_days") > 0)
    moves = moves.sort_by([("plan", "ascending"), ("move_start_day", "ascending")])
    note = "Slack is the time from the rig being ready on a new site to the spud."
    columns = columns_of(moves, _MOVES)
    sheets.add("Rig moves", "Rig moves of every plan", note, columns, sortable=True)


def add_utilisation(sheets: Sheets, view: RunView) -> None:
    rows = [
        vars(one) | {"plan": plan["plan"]}
        for plan in view.plans
        for one in resources(view.campaign, view.schedule(plan), view.activities(plan))
    ]
    columns = [
        SheetColumn(head, kind, [row[name] for row in rows]) for head, kind, name in _UTILISATION
    ]
    note = "Busy is working or moving, from being ready until the plan or the contract ends."
    sheets.add("Utilisation", "Utilisation", note, columns, sortable=True)


def add_changes(sheets: Sheets, view: RunView) -> None:
    if view.run.changes is not None:
        title, note = (
            view.language.say("changes.title"),
            "Wells that aren't listed are as they were.",
        )
        columns = columns_of(
            view.run.changes, _for_fleet(view, _CHANGES + _STEP_CHANGES * view.has_steps)
        )
        sheets.add("Changes", title, note, columns, sortable=True)

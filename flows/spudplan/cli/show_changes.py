"""A replan or an edit in the terminal: the news, and what the new plan changes."""

from collections import Counter

import pyarrow.compute as pc

from spudplan.cli.terminal import print_rows, say, say_warnings, short_path
from spudplan.display import TextRow, change_rows, view_of
from spudplan_stages.report import comparison
from spudplan_stages.report.view import Plan, RunView
from spudplan_stages.runs.adopted import adopt_command
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker.wording import counted

_MOST_ROWS = 12
_MOST_NEWS = 8


def show_changes(run: StoredRun) -> None:
    record, view = run.record.replan, view_of(run)
    assert record
    wells = Counter(run.schedule.filter(pc.field("plan") == 1)["status"].to_pylist())
    say()
    say(
        f"As of {view.date(record.as_of_day)}: {counted(wells['finished'], 'well')} "
        f"finished, {wells['drilling']} drilling, {wells['planned']} to plan.",
        style="bold",
    )
    adopted = f"the adopted plan (run {record.adopted_run}, plan {record.adopted_plan})"
    if run.changes is None:
        say("There was no adopted plan to keep to; plan 1 is the first.")
    elif record.republished:
        say(f"All went as planned, so {adopted} is republished as it is.")
    else:
        _show_news(record.news)
        say(f"Against {adopted}, plan 1 {_effects(view, record.adopted_indicators)}.")
        if gain := comparison.against_shifting(view):
            say(gain)
        _show_wells(change_rows(run))


def show_edit(run: StoredRun, original: StoredRun, plan: int) -> None:
    say_warnings(run.warnings)
    [before] = original.plans.filter(pc.field("plan") == plan).to_pylist()
    say(f"plan.xlsx was edited. Your plan keeps the rules, and is adopted as run {run.path.name}.")
    say(f"Against plan {plan} as it was published, it {_effects(view_of(run), before)}.")
    say(f"Workbook:  {short_path(run.path) / 'plan.xlsx'}")


def show_trial(run: StoredRun) -> None:
    command = adopt_command(short_path(run.path), 1)
    say()
    say(f"This was a trial: nothing is adopted. To put it in force: {command}")


def _show_news(news: list[str]) -> None:
    for item in news[:_MOST_NEWS]:
        say(f"News: {item}.")
    if len(news) > _MOST_NEWS:
        say(f"... and {len(news) - _MOST_NEWS} more; run.json lists them all.")


def _effects(view: RunView, old: Plan) -> str:
    new = view.plans[0]
    same_horizon = new["horizon_day"] == old["horizon_day"]
    return comparison.phrases(view, new, old if same_horizon else old | {"production": None})


def _show_wells(changes: list[TextRow]) -> None:
    moved = [row for row in changes if row["Change"] != "date"]
    shown = moved[:_MOST_ROWS]
    if shown:
        say()
        print_rows(shown, words=shown[0].keys())
    else:
        say("No well changes its crew, its rig or its place in the queue.")
    if len(moved) > len(shown):
        say(f"... and {len(moved) - len(shown)} more; the report and the workbook list them all.")
    if redated := len(changes) - len(moved):
        say(
            f"Only the date changes for {redated} more."
            if moved
            else f"Dates that shift: {redated}."
        )

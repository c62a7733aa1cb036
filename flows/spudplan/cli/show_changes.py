"""A replan in the terminal: how far the campaign has come, and what the morning's plan changes."""

from collections import Counter
from typing import Any

import pyarrow.compute as pc

from spudplan.cli.terminal import print_rows, say, short_path
from spudplan.display import TextRow, change_rows, differences
from spudplan_stages.runs.adopted import adopt_command
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker.wording import Wording, counted

_MOST_ROWS = 12
_EFFECTS = ("cost", "production", "finish_day", "move_days", "idle_days", "late_days", "hired_rigs")


def show_changes(run: StoredRun) -> None:
    record, settings = run.record.replan, run.campaign.settings
    assert record
    wells = Counter(run.schedule.filter(pc.field("plan") == 1)["status"].to_pylist())
    say()
    say(
        f"As of {Wording(settings.start, {}).when(record.as_of_day)}: "
        f"{counted(wells['finished'], 'well')} finished, {wells['drilling']} drilling, "
        f"{wells['planned']} to plan.",
        style="bold",
    )
    adopted = f"the adopted plan (run {record.adopted_run}, plan {record.adopted_plan})"
    if run.changes is None:
        say("There was no adopted plan to keep to; plan 1 is the first.")
    elif record.republished:
        say(f"All went as planned, so {adopted} is republished as it is.")
    else:
        say(f"Plan 1 against {adopted}: {_effects(run, record.adopted_indicators)}.")
        _show_wells(change_rows(run))


def show_trial(run: StoredRun) -> None:
    command = adopt_command(short_path(run.path), 1)
    say()
    say(f"This was a trial: nothing is adopted. To put it in force: {command}")


def _effects(run: StoredRun, old: dict[str, Any]) -> str:
    new = run.plans.to_pylist()[0]
    return differences({name: new[name] - old[name] for name in _EFFECTS})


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
        say(f"Only the date changes for {counted(redated, 'well')}.")

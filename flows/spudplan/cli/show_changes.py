"""A replan in the terminal: how far the campaign has come, and what the morning's plan changes."""

from collections import Counter
from typing import Any

import pyarrow.compute as pc

from spudplan.cli.terminal import figure, print_table, say
from spudplan_stages.checker.wording import Wording, counted
from spudplan_stages.runs.run import Run
from spudplan_stages.settings import Settings

_MOST_ROWS = 12
_EFFECTS = {
    "cost": ("cost", 0),
    "production": ("production", 0),
    "finish_day": ("finish day", 1),
    "move_days": ("move days", 1),
    "idle_days": ("idle days", 1),
    "late_days": ("late days", 1),
    "hired_rigs": ("hired rigs", 0),
}


def show_changes(run: Run) -> None:
    record, settings = run._record.replan, run._campaign.settings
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
    if run._changes is None:
        say("There was no adopted plan to keep to; plan 1 is the first.")
    elif record.republished:
        say(f"All went as planned, so {adopted} is republished as it is.")
    else:
        say(f"Plan 1 against {adopted}: {_effects(run, record.adopted_indicators)}.")
        _show_wells(run._changes.filter(pc.field("plan") == 1).to_pylist(), settings)


def _effects(run: Run, old: dict[str, Any]) -> str:
    new = run.plans.to_pylist()[0]
    effects = [
        f"{words} {'+' * (step > 0)}{figure(step, digits)}"
        for name, (words, digits) in _EFFECTS.items()
        if (step := round(new[name] - old[name], digits))
    ]
    return ", ".join(effects) or "the same figures"


def _show_wells(changes: list[dict[str, Any]], settings: Settings) -> None:
    moved = [row for row in changes if row["change"] != "date"]
    shown = moved[:_MOST_ROWS]
    if shown:
        say()
        rows = ([row["well"], row["change"], *_before_and_after(row, settings)] for row in shown)
        print_table(["Well", "Change", "Crew", "Rig", "Spud"], rows, align="<<<<<")
    else:
        say("No well changes its crew, its rig or its place in the queue.")
    if len(moved) > len(shown):
        say(f"... and {len(moved) - len(shown)} more; the report and the workbook list them all.")
    if redated := len(changes) - len(moved):
        say(f"Only the date changes for {counted(redated, 'well')}.")


def _before_and_after(row: dict[str, Any], settings: Settings) -> list[str]:
    cells = []
    for name in ("crew", "rig", "start_day"):
        values = [row[f"{side}_{name}"] for side in ("old", "new")]
        texts = (
            str(settings.moment(value).date()) if name == "start_day" else value
            for value in values
            if value is not None
        )
        cells.append(" → ".join(dict.fromkeys(texts)))
    return cells

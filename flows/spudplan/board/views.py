"""What the page shows of a published plan, of an edit, and of the past runs."""

from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import pyarrow.compute as pc

from spudplan.board.drafts import Edit, Edits
from spudplan.board.figures import figures
from spudplan_stages.errors import InputError
from spudplan_stages.model.activity_keys import key
from spudplan_stages.pipeline.assess import activity_changes
from spudplan_stages.replan.history.progress import as_of_day
from spudplan_stages.report import verdict
from spudplan_stages.report.gantt import gantt_data
from spudplan_stages.report.language import Language
from spudplan_stages.report.page import json_columns
from spudplan_stages.report.view import Plan, RunView
from spudplan_stages.runs.history import read_history

Json = dict[str, Any]
InForce = tuple[RunView, Plan] | None
_MOST_VIOLATIONS = 20


def published_view(view: RunView, plan: Plan, in_force: InForce) -> Json:
    changes = view.changes(plan)
    findings = [verdict.changes(view, plan), verdict.left_out(view, plan)]
    if view.record.edit and view.record.edit.note:
        findings.append(view.language.say("why.note", note=view.record.edit.note))
    tables = view.schedule(plan), view.activities(plan)
    return {
        "gantt": gantt_data(view.campaign, *tables, _today(view), view.table("worths", plan)),
        "figures": figures(view, plan, in_force),
        "violations": [],
        "alerts": verdict.attention(view, plan),
        "findings": list(filter(None, findings)),
        "changed": [
            key(row) for row in (changes.to_pylist() if changes else ()) if row["change"] != "date"
        ],
    }


def edited_view(view: RunView, edits: Edits, edit: Edit, in_force: InForce) -> Json:
    judgement, say = edit.judgement, view.language.say
    schedule, activities = judgement.schedule, judgement.activities
    if actuals := edits.editor.actuals:
        schedule, activities = actuals.with_status(schedule), actuals.with_status(activities)
    changed = list(activity_changes(edits.editor.plan, edit.table))
    findings = [say("board.reassigned", count=len(changed))] if changed else []
    if not edits.editor.published.wells.keys().isdisjoint(judgement.left_out):
        findings.append(say("alert.may_return"))
    return {
        "gantt": gantt_data(view.campaign, schedule, activities, _today(view)),
        "figures": figures(view, judgement.indicators, in_force),
        "violations": [problem.cause for problem in judgement.violations[:_MOST_VIOLATIONS]],
        "alerts": verdict.lateness(view, schedule),
        "findings": findings,
        "changed": changed,
    }


def _today(view: RunView) -> float | None:
    """The calendar's, if it falls within the plan; else the date that the plan was made as of."""
    today = as_of_day(view.campaign, None)
    return today if (view.today or 0) <= today <= view.plans[0]["finish_day"] else view.today


def run_notes(view: RunView, plan: Plan) -> Json:
    """What a run says of itself, which no edit alters."""
    replan, changes = view.record.replan, view.changes(plan)
    return {
        "made": _made(view),
        "optional": view.campaign.wells.filter(pc.field("optional"))["well"].to_pylist(),
        "news": replan.news if replan else [],
        "warnings": view.run.warnings,
        "changes": json_columns(changes) if changes else None,
    }


def past_runs(out: Path, language: Language) -> Json:
    """The latest first, each with its plans."""
    history = read_history(out)
    runs, unreadable = [], history.unreadable
    for run in history.runs:
        try:
            view = RunView(run, language)
        except InputError as error:
            unreadable.append(str(error))
            continue
        plans = [
            {
                "plan": plan["plan"],
                "labels": view.labels(plan),
                "value": (
                    view.money(plan["npv"]) if view.has_money else language.number(plan["cost"])
                ),
                "finish": view.end_date(plan["finish_day"]),
            }
            for plan in view.plans
        ]
        note = run.record.edit.note if run.record.edit else ""
        about = {"run": run.path.name, "made": _made(view), "note": note, "money": view.has_money}
        runs.append(about | {"plans": plans})
    return {"runs": runs, "unreadable": unreadable}


def _made(view: RunView) -> str:
    """Such as "Replanned on 3 Mar 2027, 02:00, as of 3 Mar 2027"."""
    record, zone = view.record, view.campaign.settings.timezone
    created = record.created.astimezone(ZoneInfo(zone) if zone else None)
    kind = "edited" if record.edit else "replanned" if record.replan else "planned"
    made = view.language.say(
        f"made.{kind}", date=view.language.date(created), time=f"{created:%H:%M}"
    )
    if view.today is None:
        return made
    return view.language.say("made.as_of", made=made, date=view.date(view.today))

"""The board's two searches, as a job's process runs them."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spudplan.board.drafts import Draft, Edits
from spudplan.board.uploads import Upload, remember_trial, staged
from spudplan.planning import run_plan
from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan_stages.replan.adopted_plan import RESOURCES, by_key
from spudplan_stages.replan.freeze import Hold
from spudplan_stages.runs.adopted import read_adopted
from spudplan_stages.runs.run import StoredRun

_DECISIONS = (*RESOURCES, "start_day")


def improve(run: Path, draft: Draft) -> dict[str, Any]:
    """The name of a better edit, or None; and the locked wells that it could not keep."""
    edits = Edits(StoredRun(run), draft.base.plan)
    given = edits.open(draft.edit).table
    locks = draft.all_locks(run.parent)
    found = edits.editor.improved(given, locks)
    rows = by_key(found.to_pylist())
    decisions = (Hold.of(row, name) for row in given.to_pylist() for name in _DECISIONS)
    changed = [one for one in decisions if not one.is_kept(rows)]
    unkept = {
        one.label
        for one in changed
        if one.activity[0] is None and one.label in locks
        if one.column != "start_day" or locks[one.label]
    }
    differs = changed or len(found) != len(given)
    return {"edit": edits.save(found) if differs else None, "unkept": sorted(unkept)}


def trial(request: Request, upload: Upload | None, as_of: date | None) -> dict[str, Any]:
    """A run of the campaign as it is, or as the upload would make it. Nothing is adopted."""
    request = replace(request, out=request.runs_folder, trial=True)
    if upload is None:
        return {"run": _plan_or_replan(request, as_of).path.name}
    with TemporaryDirectory() as scratch:
        campaign, _ = staged(upload, request, Path(scratch))
        run = _plan_or_replan(replace(request, campaign=campaign), as_of)
    remember_trial(run, upload)
    return {"run": run.path.name}


def _plan_or_replan(request: Request, as_of: date | None) -> StoredRun:
    campaign = request.read_under_way()
    can_replan = "start" in campaign.settings.model_fields_set
    if campaign.has_progress or (can_replan and read_adopted(request.runs_folder)):
        return run_replan(request, as_of)
    return run_plan(request)

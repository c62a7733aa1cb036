"""What a planner can do on the board, apart from how it is asked for over HTTP."""

import shutil
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache, partial
from pathlib import Path

from spudplan.board import searches
from spudplan.board.drafts import FOLDER, Draft, Edits, PlanName
from spudplan.board.jobs import Jobs, Work
from spudplan.board.lanes import lane_refusals
from spudplan.board.moves import Choice, Move, Mover
from spudplan.board.uploads import Upload, install, remember_trial, tables_of, upload_tried_in
from spudplan.board.views import InForce, Json, edited_view, published_view, run_notes
from spudplan.request import Request
from spudplan_stages.errors import InputError, Problem, SpudplanError
from spudplan_stages.model.activity_keys import Key
from spudplan_stages.model.dispatch import dispatch
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.replan.locks import adopt_edit
from spudplan_stages.report.language import Language
from spudplan_stages.report.view import Plan, RunView
from spudplan_stages.runs.adopted import read_adopted, refuse_unknown_plan
from spudplan_stages.runs.history import run_folders
from spudplan_stages.runs.lock import locked
from spudplan_stages.runs.run import StoredRun

HERE = Path(__file__).parent
_KEPT_SECONDS = 30 * 86_400
"""For which edits and uploads that nobody adopted are kept."""


class Board:
    """One campaign and its folder of runs. Several browsers may use it at once."""

    def __init__(self, request: Request) -> None:
        self.request, self.out, self.jobs = request, request.runs_folder, Jobs()
        self._view, self._edits = lru_cache(8)(self._open_view), lru_cache(2)(self._open_edits)
        self._editing = threading.Lock()
        """An editor changes its own state as it works."""
        self.language = Language(self._language_code(), HERE)
        self._forget_old_drafts()

    def run_folder(self, name: str) -> Path:
        """Looked up among the runs, so that no name leads elsewhere."""
        for folder in run_folders(self.out):
            if folder.name == name:
                return folder
        raise InputError([Problem("no such run; it may have been pruned", value=name)])

    def in_force(self) -> PlanName | None:
        adopted = read_adopted(self.out)
        return PlanName(run=adopted.run, plan=adopted.plan) if adopted else None

    def published(self, name: PlanName) -> tuple[RunView, Plan]:
        view = self._view(self.run_folder(name.run))
        refuse_unknown_plan(view.run, name.plan)
        return view, next(plan for plan in view.plans if plan["plan"] == name.plan)

    def show(self, draft: Draft) -> Json:
        (view, plan), in_force = self.published(draft.base), self.in_force()
        other: InForce = None
        if in_force and (draft.edit or draft.base != in_force):
            with suppress(InputError):  # Another plan can still be seen and adopted.
                other = self.published(in_force)
        if draft.edit:
            with self._editing:
                edits = self._edits(draft.base)
                shown = edited_view(view, edits, edits.open(draft.edit), other)
        else:
            shown = published_view(view, plan, other)
        upload = upload_tried_in(view.run)
        return shown | {
            "edit": draft.edit,
            "locks": draft.all_locks(self.out),
            "inForce": in_force and in_force.model_dump(),
            "upload": upload and upload.file(self.out).name,
        }

    def open(self, name: PlanName) -> Json:
        """The notes of its run. The model is loaded meanwhile, ahead of the first drag."""
        notes = run_notes(*self.published(name))
        threading.Thread(target=self._warm_up, args=(name,), daemon=True).start()
        return notes

    def lanes(self, draft: Draft, activities: Sequence[Key]) -> Json:
        with self._editing:
            edits = self._edits(draft.base)
            ahead = [one for one in activities if one in edits.model.activities.keys]
            edit = edits.open(draft.edit)
            return lane_refusals(edits, edit, ahead, self.language) if len(edit.table) else {}

    def move(self, draft: Draft, move: Move | Choice) -> Json:
        with self._editing:
            edits = self._edits(draft.base)
            edit = edits.open(draft.edit)
            if isinstance(move, Move) and not len(edit.table):
                raise InputError(self.language.say("why.all_spudded"))
            mover = Mover(edits, edit, draft.all_locks(self.out), self.language)
            moved = mover.moved(move) if isinstance(move, Move) else mover.chosen(move)
            if moved is None:
                raise InputError(self.language.say("refusal.no_change"))
            name = edits.save(moved)
        return self.show(draft.model_copy(update={"edit": name}))

    def improve(self, draft: Draft) -> Json:
        return self._start(partial(searches.improve, self.run_folder(draft.base.run), draft))

    def try_campaign(self, upload: Upload | None, as_of: date | None) -> Json:
        return self._start(partial(searches.trial, self.request, upload, as_of))

    def adopt(self, draft: Draft, note: str, replacing: PlanName | None) -> Json:
        """An edit is published in any case, but adopted only if `replacing` is still in force."""
        base = self.published(draft.base)[0].run
        run, plan, upload = base, draft.base.plan, upload_tried_in(base)
        if draft.edit or note:
            with self._editing:
                edits = self._edits(draft.base)
                run, plan = edits.editor.publish(edits.open(draft.edit).table, note), 1
            remember_trial(run, upload)
        with locked(self.out):
            if adopted := self.in_force() == replacing:
                if upload:
                    install(upload, self.request)
                adopt_edit(run, plan, draft.all_locks(self.out))
                for one in (base, run):
                    remember_trial(one, None)
        in_force = self.in_force()
        return {
            "adopted": adopted,
            "base": {"run": run.path.name, "plan": plan},
            "inForce": in_force and in_force.model_dump(),
        }

    def _start(self, work: Work) -> Json:
        if name := self.jobs.start(work):
            return {"job": name}
        raise InputError(self.language.say("refusal.busy"))

    def _open_view(self, folder: Path) -> RunView:
        return RunView(StoredRun(folder), self.language)

    def _open_edits(self, name: PlanName) -> Edits:
        return Edits(self.published(name)[0].run, name.plan)

    def _warm_up(self, name: PlanName) -> None:
        with self._editing, suppress(SpudplanError):  # The first drag will tell of it.
            edits = self._edits(name)
            for schedule in Schedule.read(edits.model, edits.open(None).table):
                dispatch(edits.model, schedule)

    def _language_code(self) -> str:
        """A campaign that can't be read must still get its board, to be mended by an upload."""
        return tables_of(self.request).reader.settings.report.language

    def _forget_old_drafts(self) -> None:
        for path in (self.out / FOLDER).glob("*/*"):
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > _KEPT_SECONDS:
                    shutil.rmtree(path) if path.is_dir() else path.unlink()

"""Drafts: edits of a published plan that are not adopted yet.

The browser keeps a draft's history, as names of edits. The edits are files beside the runs, so a
draft outlives both the page and the server.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Annotated
from uuid import uuid4

import pyarrow as pa
import pyarrow.parquet as pq
from pydantic import BaseModel, Field

from spudplan_stages.errors import InputError
from spudplan_stages.model.model import Model
from spudplan_stages.replan.adopted_plan import Row, all_rows
from spudplan_stages.replan.editing import PlanEditor
from spudplan_stages.replan.locks import dated_locks
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker import Judgement

FOLDER = ".board"
"""Beside the runs, it holds edits and uploads."""
Token = Annotated[str, Field(pattern=r"^[0-9a-f]{32}$")]
"""Names an edit, an upload or a job."""


class PlanName(BaseModel, frozen=True):
    """A plan of a run."""

    run: str
    plan: int


class Draft(BaseModel):
    """A published plan, and what the planner has done to it."""

    base: PlanName
    edit: Token | None = None
    locks: dict[str, bool | None] = {}
    """The changes alone, by well: whether its date is locked too, or None if it is unlocked."""

    def all_locks(self, out: Path) -> dict[str, bool]:
        locks = dated_locks(out) | self.locks
        return {well: dated for well, dated in locks.items() if dated is not None}


@dataclass(frozen=True)
class Edit:
    """The work that has yet to begin, as STEP_SCHEDULES, and the whole campaign judged with it."""

    table: pa.Table
    judgement: Judgement

    @cached_property
    def rows(self) -> list[Row]:
        return all_rows(self.judgement)


class Edits:
    """The edits of one published plan."""

    def __init__(self, run: StoredRun, plan: int) -> None:
        self.editor = PlanEditor(run, plan)
        self.model = Model(self.editor.oilfield)
        self._folder = run.path.parent / FOLDER / "edits"
        self.open = lru_cache(maxsize=8)(self._open)

    def save(self, table: pa.Table) -> str:
        name = uuid4().hex
        self._folder.mkdir(parents=True, exist_ok=True)
        pq.write_table(table, self._folder / f"{name}.parquet")
        return name

    def _open(self, name: str | None) -> Edit:
        """With no name, the plan as it was published."""
        try:
            table = pq.read_table(self._folder / f"{name}.parquet") if name else self.editor.plan
        except (FileNotFoundError, pa.ArrowInvalid):
            raise InputError("This draft is no longer on the server. Discard it.") from None
        return Edit(table, self.editor.judge(table))

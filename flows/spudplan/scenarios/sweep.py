"""A sweep: every scenario in turn, smaller fleets first, and the folder that compares them."""

import logging
import re
import shutil
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager
from contextvars import copy_context
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from spudplan.scenarios.question import Question
from spudplan.scenarios.work import Done, Work, pack
from spudplan_stages.errors import NoPlanError, SpudplanError
from spudplan_stages.model.settings.layers import with_overrides
from spudplan_stages.model.tables import SCHEDULES
from spudplan_stages.pipeline.graph import report_progress
from spudplan_stages.pipeline.schedules import stacked
from spudplan_stages.publish import folder_name
from spudplan_stages.runs.durable import move_into_place, naming_in_errors, partial_in
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.scenarios.comparison import Planned, Row, compare, digest
from spudplan_stages.scenarios.page import write_sweep_page
from spudplan_stages.scenarios.variant import variant

log = logging.getLogger("spudplan")


@dataclass(frozen=True)
class Workers:
    slots: int
    """How many scenarios run at once."""
    threads: int
    """For each of them."""
    carry_out: Callable[[Work], Done]


@dataclass(frozen=True)
class Sweep:
    path: Path
    table: pa.Table
    has_due_dates: bool
    warnings: list[str]


def run_sweep(question: Question, workforce: AbstractContextManager[Workers]) -> Sweep:
    out = question.out / "sweeps"
    partial = partial_in(question.out)
    folder = out / folder_name(datetime.now(UTC))
    try:
        with workforce as workers:
            progress = _Progress(question, workers, partial)
            progress.run_all()
        table = compare([progress.rows[name] for name in question.scenarios], progress.planned)
        with naming_in_errors(out):
            for needed in (out, partial):
                needed.mkdir(parents=True, exist_ok=True)
            pq.write_table(table, partial / "scenarios.parquet")
            write_sweep_page(table, question.campaign, partial / "report.html")
            move_into_place(partial, folder)
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    due = question.campaign.wells["due"]
    return Sweep(folder, table, due.null_count < len(due), list(question.campaign.warnings))


class _Progress:
    def __init__(self, question: Question, workers: Workers, folder: Path) -> None:
        self.question, self.workers, self.folder = question, workers, folder
        self.rows: dict[str, Row] = {}
        self.planned: dict[str, Planned] = {}
        self._starts: dict[str, list[pa.Table]] = {}
        self._numbers = {name: number for number, name in enumerate(question.scenarios, 1)}

    def run_all(self) -> None:
        waiting, running = dict(self.question.smaller), set[Future[None]]()
        threads = ThreadPoolExecutor(self.workers.slots)
        try:
            while waiting or running:
                ready = [name for name, needs in waiting.items() if self.rows.keys() >= set(needs)]
                for name in ready[: self.workers.slots - len(running)]:
                    del waiting[name]
                    running.add(threads.submit(copy_context().run, self._run, name))
                ended, running = wait(running, return_when=FIRST_COMPLETED)
                for future in ended:
                    future.result()
                report_progress("scenarios", len(self.rows) / len(self.question.scenarios))
        finally:
            # On Ctrl-C the threads end as the workers are stopped, which comes next.
            threads.shutdown(wait=False, cancel_futures=True)

    def _run(self, name: str) -> None:
        row = self.question.row(name)
        starts = [plan for other in self.question.smaller[name] for plan in self._starts[other]]
        try:
            row |= {"status": "planned", "run": self._plan(name, starts)}
            starts = self.planned[name].starts
            log.info("%s: cost %s", name, f"{self.planned[name].figures['cost']:,.0f}")
        except SpudplanError as error:
            row |= _failure(error)
            log.info("%s: %s", name, row["status"])
        self._starts[name] = starts
        self.rows[name] = row

    def _plan(self, name: str, starts: list[pa.Table]) -> str:
        question = self.question
        campaign = variant(question.campaign, question.scenarios[name], name)
        threads = {"threads": min(self.workers.threads, campaign.settings.threads or 10**6)}
        campaign = replace(campaign, settings=with_overrides(campaign.settings, threads, name))
        given = SCHEDULES.table({})
        for plan in starts:
            given = stacked(given, plan)
        done = self.workers.carry_out(pack(name, campaign, given, question.store, question.rerun))
        for key, entry in done.computed.items():
            question.store.put(key, *entry)
        slug = re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-")
        folder = self.folder / f"{self._numbers[name]:03}-{slug}".rstrip("-")
        _write(done.files, folder)
        self.planned[name] = digest(StoredRun(folder))
        return folder.name


def _write(files: Mapping[str, bytes], folder: Path) -> None:
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)


def _failure(error: SpudplanError) -> Row:
    if not isinstance(error, NoPlanError):
        return {"status": "failed", "message": str(error)}
    status = "impossible" if error.proved else "none found"
    return {"status": status, "message": "\n".join(map(str, error.conflicts))}

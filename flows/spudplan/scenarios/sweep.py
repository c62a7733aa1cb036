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

from spudplan.scenarios.cluster import dask_workers
from spudplan.scenarios.local import local_workers
from spudplan.scenarios.study import Study, SweepRequest, prepared, read_study
from spudplan.scenarios.work import Workers, pack
from spudplan_stages.errors import NoPlanError, SpudplanError
from spudplan_stages.model.settings.layers import with_overrides
from spudplan_stages.pipeline.graph import Runner, report_progress, run_directly
from spudplan_stages.pipeline.schedules import stacked
from spudplan_stages.publish import folder_name
from spudplan_stages.runs.durable import move_into_place, naming_in_errors, partial_in
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.scenarios.comparison import Comparison, Summary, summarise
from spudplan_stages.scenarios.fleet import Row
from spudplan_stages.scenarios.page import write_sweep_page
from spudplan_stages.scenarios.variant import variant

log = logging.getLogger("spudplan")


@dataclass(frozen=True)
class Sweep:
    """A finished sweep and its folder."""

    path: Path
    comparison: Comparison

    @property
    def table(self) -> pa.Table:
        return self.comparison.table


def run_sweep(
    asked: SweepRequest,
    runner: Runner = run_directly,
    cluster: Callable[[Study, str], AbstractContextManager[Workers]] = dask_workers,
) -> Sweep:
    study = prepared(runner("intake", lambda: read_study(asked)), runner)
    workforce = cluster(study, asked.dask) if asked.dask else local_workers(study, runner)
    out = study.out / "sweeps"
    partial = partial_in(study.out)
    folder = out / folder_name(datetime.now(UTC))
    try:
        with workforce as workers:
            scheduler = _Scheduler(study, workers, partial)
            scheduler.run_all()
        rows = [scheduler.rows[name] for name in study.scenarios]
        comparison = Comparison(study.campaign, study.axes, rows, scheduler.summaries)
        with naming_in_errors(out):
            for needed in (out, partial):
                needed.mkdir(parents=True, exist_ok=True)
            pq.write_table(comparison.table, partial / "scenarios.parquet")
            write_sweep_page(comparison, partial / "report.html")
            move_into_place(partial, folder)
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    return Sweep(folder, comparison)


class _Scheduler:
    """Starts each scenario once those that it starts from are done."""

    def __init__(self, study: Study, workers: Workers, folder: Path) -> None:
        self.study, self.workers, self.folder = study, workers, folder
        self.rows: dict[str, Row] = {}
        self.summaries: dict[str, Summary] = {}
        self._starts: dict[str, list[pa.Table]] = {}
        self._numbers = {name: number for number, name in enumerate(study.scenarios, 1)}

    def run_all(self) -> None:
        waiting, running = dict(self.study.smaller), set[Future[None]]()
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
                report_progress("scenarios", len(self.rows) / len(self.study.scenarios))
        finally:
            # On Ctrl-C the threads end as the workers are stopped, which comes next.
            threads.shutdown(wait=False, cancel_futures=True)

    def _run(self, name: str) -> None:
        row = self.study.row(name)
        starts = [plan for other in self.study.smaller[name] for plan in self._starts[other]]
        try:
            row |= {"status": "planned", "run": self._plan(name, starts)}
            starts = self.summaries[name].starts
            lead = "NPV" if self.study.campaign.settings.money_is_on else "cost"
            log.info("%s: %s %s", name, lead, f"{self.summaries[name].figures[lead.lower()]:,.0f}")
        except SpudplanError as error:
            row |= _failure(error)
            log.info("%s: %s", name, row["status"])
        self._starts[name] = starts
        self.rows[name] = row

    def _plan(self, name: str, starts: list[pa.Table]) -> str:
        study = self.study
        campaign = variant(study.campaign, study.scenarios[name], name)
        threads = {"threads": min(self.workers.threads, campaign.settings.threads or 10**6)}
        campaign = replace(campaign, settings=with_overrides(campaign.settings, threads, name))
        given = stacked(*starts)
        done = self.workers.carry_out(pack(name, campaign, given, study.store, study.rerun))
        for key, entry in done.computed.items():
            study.store.put(key, *entry)
        slug = re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-")
        folder = self.folder / f"{self._numbers[name]:03}-{slug}".rstrip("-")
        _write(done.files, folder)
        self.summaries[name] = summarise(StoredRun(folder))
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

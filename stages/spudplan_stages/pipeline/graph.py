"""The order of the stages, written once for the Prefect flows and for `--direct`."""

import logging
import math
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol, TypeVar

import pyarrow as pa

from spudplan_stages.errors import NoPlanError
from spudplan_stages.model.fingerprint import fingerprint, source_hash
from spudplan_stages.model.jit import compile_ahead
from spudplan_stages.model.shape import Shape
from spudplan_stages.pipeline import orders, partitions
from spudplan_stages.pipeline.assess import assess
from spudplan_stages.pipeline.assess.inputs import Assessment
from spudplan_stages.pipeline.call import call
from spudplan_stages.pipeline.definition import Plugin
from spudplan_stages.pipeline.job import Findings, Job
from spudplan_stages.pipeline.kinds import KINDS, stages_of
from spudplan_stages.pipeline.registry import choose_all
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.summary import stage_line, stage_record
from spudplan_stages.runs.record import StageRecord
from spudplan_stages.verify.conflicts import find_conflicts

T = TypeVar("T")

_SEARCHES = ("partition", "clones", "order", "route", "refine")

log = logging.getLogger("spudplan")
progress_log = logging.getLogger("spudplan.progress")
"""Debug records whose arguments are a stage and the share of it that is done."""


class Runner(Protocol):
    """Runs one named step, as a Prefect task for instance."""

    def __call__(self, name: str, work: Callable[[], T]) -> T: ...


class Cache(Protocol):
    """Keeps stages' tables by key."""

    def get(self, key: str, shape: Shape) -> tuple[pa.Table, Findings] | None: ...

    def put(self, key: str, table: pa.Table, findings: Findings) -> None: ...


def run_directly(name: str, work: Callable[[], T]) -> T:
    return work()


@dataclass(frozen=True)
class StageResult:
    """How a stage went."""

    key: str
    findings: Findings
    cached: bool
    seconds: float


class Pipeline:
    """Fills in a run's state, stage by stage. With no store, nothing is cached.

    `only` names the stages that will be run, so that no other's plugin needs to be installed.
    """

    def __init__(
        self,
        state: RunState,
        store: Cache | None = None,
        runner: Runner = run_directly,
        rerun: Collection[str] = (),
        only: Collection[str] = KINDS.keys(),
        quiet: bool = False,
    ) -> None:
        self.state = state
        settings = state.campaign.settings
        self.plugins = choose_all(settings, [s for s in stages_of(settings) if s in only])
        self.results: dict[str, StageResult] = {}
        self.records: dict[str, StageRecord] = {}
        self._store, self._runner, self._rerun, self._quiet = store, runner, rerun, quiet
        self._deadline: float | None = None

    @property
    def warnings(self) -> list[str]:
        found = [text for result in self.results.values() for text in result.findings.warnings]
        if stopped := [stage for stage, record in self.records.items() if record.cut_short]:
            found.append(
                f"The time limit cut the search short ({', '.join(stopped)}): "
                "these are the best plans so far, and another run may give others."
            )
        return list(dict.fromkeys([*self.state.campaign.warnings, *found]))

    def estimate_times(self) -> None:
        """Estimate durations, moves and worths, after which the state has an Oilfield."""
        for stage in ("estimate", "moves", "value"):
            self.run(stage)

    def solve(self) -> Assessment:
        self.refuse_impossible()
        compile_ahead(self.state.campaign.settings.threads_in_force)
        for stage in _SEARCHES:
            self.run(stage)
        return self._assessed()

    def offer(self, plans: pa.Table) -> Assessment:
        """Assess just these plans, with no search. NoPlanError says why, if none will do."""
        self.state.given = plans
        for stage in _SEARCHES:
            self.state.outputs[stage] = KINDS[stage].shape.empty()
            self.records[stage] = StageRecord(cached=True, seconds=0.0, notes=["not run"])
            self.results.pop(stage, None)
        return self._assessed()

    def refuse_impossible(self) -> None:
        campaign = self.state.campaign
        start, sources = campaign.settings.start, campaign.sources
        if conflicts := find_conflicts(self.state.oilfield, campaign.limits, start, sources):
            raise NoPlanError(conflicts, proved=True)

    def run(self, stage: str) -> pa.Table:
        if stage in stages_of(self.state.campaign.settings):
            self._runner(stage, partial(self._plugin_stage, stage))
        else:
            self.state.outputs[stage] = KINDS[stage].shape.empty()
        return self.state.outputs[stage]

    def _plugin_stage(self, stage: str) -> StageResult:
        began, chosen, job = self._begin(stage), self.plugins[stage], self._job(stage)
        state = self.state
        inputs = state.input_for(chosen.installed, job)
        completer = state.completer if stage in ("route", "refine") else None
        limits = state.campaign.limits if completer and completer.needed else None
        key = _key(stage, inputs, chosen.record, limits)
        if hit := self._stored(stage, key, KINDS[stage].shape):
            table, findings = hit
        else:
            has_work = _has_work(chosen.installed.plugin, inputs)
            table = call(chosen, inputs) if has_work else KINDS[stage].shape.empty()
            if completer and completer.needed:
                table = completer.completed(table)
                table = completer.from_scratch() if stage == "route" and not table else table
            findings = job.findings
            # What a time limit leaves is a matter of chance, so no later run may take it as a hit.
            key += "-cut-short" if findings.cut_short else ""
            if self._store:
                self._store.put(key, table, findings)
        state.outputs[stage] = self._passed_on(stage, inputs, table)
        t_y = float(state.scores().t_y[0]) if stage == "partition" and table else None
        result = StageResult(key, findings, hit is not None, time.perf_counter() - began)
        return self._end(stage, result, t_y)

    def _begin(self, stage: str) -> float:
        if not self._quiet:
            report_progress(stage, 0.0)
        return time.perf_counter()

    def _end(self, stage: str, result: StageResult, value: float | None = None) -> StageResult:
        self._record(stage, result, value)
        if not self._quiet:
            name = self.plugins[stage].installed.name if stage in self.plugins else ""
            log.info("%s", stage_line(stage, name, self.records[stage]))
        return result

    def _record(self, stage: str, result: StageResult, value: float | None) -> None:
        self.results[stage] = result
        self.records[stage] = stage_record(result.findings, result.cached, result.seconds, value)

    def _passed_on(self, stage: str, inputs: Any, table: pa.Table) -> pa.Table:
        """No filter removes the quickest partition, nor the first, which is the paper's choice."""
        share = self.state.campaign.settings.order.drop_below
        if not table.num_rows or not (stage == "clones" or (stage == "order" and share)):
            return table
        spared = [1, self.state.quickest()["partition"][0].as_py()]
        if stage == "order":
            return orders.drop_behind(inputs, table, share, spared)
        return partitions.only(
            inputs.partitions, [*table["partition"].unique().to_pylist(), *spared]
        )

    def _assessed(self) -> Assessment:
        tables: dict[str, pa.Table] = {}
        result = self._runner("assess", partial(self._assess, tables))
        if refine := self.results.get("refine"):
            self._record("refine", refine, tables["plans"]["cost"][0].as_py())
        return Assessment(warnings=result.findings.warnings, **tables)

    def _assess(self, tables: dict[str, pa.Table]) -> StageResult:
        """It fills in `tables`, as a runner passes on only how a stage went."""
        began, refine = self._begin("assess"), self.results.get("refine")
        names = {s: str(self.plugins[s].installed) for s in ("route", "refine") if refine}
        inputs = self.state.assess_input(names, refine.findings if refine else Findings())
        key, shapes = _key("assess", inputs), inputs.result_shapes()
        hits = {name: self._stored("assess", f"{key}-{name}", shapes[name]) for name in shapes}
        tables |= {name: hit[0] for name, hit in hits.items() if hit}
        if hits["plans"] and all(hits.values()):
            findings = hits["plans"][1]
        else:
            assessment = assess(inputs)
            findings = Findings(warnings=assessment.warnings)
            for name, shape in shapes.items():
                tables[name] = shape.validated(getattr(assessment, name))
                if self._store:
                    self._store.put(f"{key}-{name}", tables[name], findings)
        seconds = time.perf_counter() - began
        return self._end("assess", StageResult(key, findings, all(hits.values()), seconds))

    def _stored(self, stage: str, key: str, shape: Shape) -> tuple[pa.Table, Findings] | None:
        return self._store.get(key, shape) if self._store and stage not in self._rerun else None

    def _job(self, stage: str) -> Job:
        settings, share = self.state.campaign.settings, KINDS[stage].time_share
        threads = settings.threads_in_force
        progress = partial(report_progress, stage)
        if not share:
            return Job(threads=threads, _on_progress=progress)
        now = time.monotonic()
        if self._deadline is None:
            self._deadline = now + (settings.time_limit or math.inf)
        return Job(
            seed=settings.seed,
            effort=settings.effort,
            threads=threads,
            _deadline=now + share * (self._deadline - now),
            _on_progress=progress,
        )


def _has_work(plugin: Plugin, inputs: Any) -> bool:
    """With no wells a plugin isn't called, unless there are steps left that it can plan."""
    if plugin.plans_steps and hasattr(inputs, "full_oilfield") and inputs.full_oilfield.drilled:
        return True
    holder = getattr(inputs, "oilfield", inputs)
    return all(getattr(holder, name, True) for name in ("wells", "partitions"))


def _key(stage: str, *read: object) -> str:
    return f"{stage}-{fingerprint(source_hash('spudplan_stages'), *read)}"


def report_progress(stage: str, share: float) -> None:
    progress_log.debug("%s: %.2f", stage, share)

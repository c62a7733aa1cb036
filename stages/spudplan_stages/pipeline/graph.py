"""The order of the stages, written once for the Prefect flows and for `--direct`."""

import logging
import math
import os
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol, TypeVar

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.errors import NoPlanError
from spudplan_stages.model.fingerprint import fingerprint, source_hash
from spudplan_stages.model.results import PLANS, SCHEDULE
from spudplan_stages.model.tables import Shape
from spudplan_stages.pipeline import orders, partitions
from spudplan_stages.pipeline.assess import assess
from spudplan_stages.pipeline.assess.inputs import AssessInput, Assessment
from spudplan_stages.pipeline.call import call
from spudplan_stages.pipeline.job import Findings, Job
from spudplan_stages.pipeline.kinds import KINDS, stages_of
from spudplan_stages.pipeline.registry import choose_all
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.summary import stage_line, stage_record
from spudplan_stages.runs.record import StageRecord
from spudplan_stages.verify.conflicts import find_conflicts

T = TypeVar("T")

log = logging.getLogger("spudplan")
progress_log = logging.getLogger("spudplan.progress")
"""Debug records whose arguments are a stage and the share of it that is done."""


class Runner(Protocol):
    """Runs one named step, as a Prefect task for instance."""

    def __call__(self, name: str, work: Callable[[], T]) -> T: ...


class Cache(Protocol):
    def get(self, key: str, shape: Shape) -> tuple[pa.Table, Findings] | None: ...

    def put(self, key: str, table: pa.Table, findings: Findings) -> None: ...


def run_directly(name: str, work: Callable[[], T]) -> T:
    return work()


@dataclass(frozen=True)
class StageResult:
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
        for stage in ("partition", "clones", "order", "route", "refine"):
            self.run(stage)
        self._runner("assess", partial(self._timed, "assess", self._assess))
        outputs = self.state.outputs
        return Assessment(
            outputs.pop("plans"), outputs.pop("schedule"), self.results["assess"].findings.warnings
        )

    def refuse_impossible(self) -> None:
        campaign = self.state.campaign
        start, sources = campaign.settings.start, campaign.sources
        if conflicts := find_conflicts(self.state.oilfield, campaign.limits, start, sources):
            raise NoPlanError(conflicts, proved=True)

    def run(self, stage: str) -> pa.Table:
        if stage in stages_of(self.state.campaign.settings):
            self._runner(stage, partial(self._timed, stage, partial(self._plugin_stage, stage)))
        else:
            self.state.outputs[stage] = KINDS[stage].shape.empty()
        return self.state.outputs[stage]

    def _timed(self, stage: str, work: Callable[[], tuple[str, Findings, bool]]) -> StageResult:
        began = time.perf_counter()
        if not self._quiet:
            report_progress(stage, 0.0)
        key, findings, cached = work()
        result = StageResult(key, findings, cached, time.perf_counter() - began)
        self.results[stage] = result
        self.records[stage] = stage_record(findings, cached, result.seconds, self._value(stage))
        name = self.plugins[stage].installed.name if stage in self.plugins else ""
        if not self._quiet:
            log.info("%s", stage_line(stage, name, self.records[stage]))
        return result

    def _value(self, stage: str) -> float | None:
        if stage == "partition" and self.state.outputs[stage].num_rows:
            return float(self.state.scores().t_y[0])
        return None

    def _plugin_stage(self, stage: str) -> tuple[str, Findings, bool]:
        chosen, job = self.plugins[stage], self._job(stage)
        inputs = self.state.input_for(chosen.installed, job)
        key = _key(stage, inputs, chosen.record)
        hit = self._stored(stage, key, KINDS[stage].shape)
        if hit:
            table, findings = hit
        else:
            nothing_to_plan = self._nothing_to_plan(stage)
            table = KINDS[stage].shape.table({}) if nothing_to_plan else call(chosen, inputs)
            findings = job.findings
            # What a time limit leaves is a matter of chance, so no later run may take it as a hit.
            key += "-cut-short" if findings.cut_short else ""
            if self._store:
                self._store.put(key, table, findings)
        self.state.outputs[stage] = self._passed_on(stage, inputs, table)
        return key, findings, hit is not None

    def _nothing_to_plan(self, stage: str) -> bool:
        if stage == "moves":
            return False
        state = self.state
        return not (state.campaign if stage in ("estimate", "value") else state.oilfield).wells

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

    def _assess(self) -> tuple[str, Findings, bool]:
        inputs = self._assess_input()
        key = _key("assess", inputs)
        plans = self._stored("assess", key, PLANS)
        schedule = self._stored("assess", f"{key}-schedule", SCHEDULE)
        cached = plans is not None and schedule is not None
        if plans is None or schedule is None:
            assessment = assess(inputs)
            findings = Findings(warnings=assessment.warnings)
            plans = PLANS.validated(assessment.plans), findings
            schedule = SCHEDULE.validated(assessment.schedule), findings
            if self._store:
                self._store.put(key, *plans)
                self._store.put(f"{key}-schedule", *schedule)
        self.state.outputs.update(plans=plans[0], schedule=schedule[0])
        refine, cost = self.results["refine"], plans[0]["cost"][0].as_py()
        self.records["refine"] = stage_record(refine.findings, refine.cached, refine.seconds, cost)
        return key, plans[1], cached

    def _assess_input(self) -> AssessInput:
        state, campaign = self.state, self.state.campaign
        return AssessInput(
            oilfield=state.oilfield,
            routed=state.outputs["route"],
            refined=state.outputs["refine"],
            given=state.given,
            plugins={stage: str(self.plugins[stage].installed) for stage in ("route", "refine")},
            paper_order=state.outputs["order"].filter(pc.field("order") == 1),
            partitions=state.outputs["clones"],
            quickest=state.quickest().select(["well", "crew"]),
            adopted=state.adopted_rows,
            limits=campaign.limits,
            keep=campaign.settings.keep,
            cost_bound=self.results["refine"].findings.bound,
            risk=campaign.settings.risk,
            seed=campaign.settings.seed,
            start=campaign.settings.start,
            sources=campaign.sources,
        )

    def _stored(self, stage: str, key: str, shape: Shape) -> tuple[pa.Table, Findings] | None:
        return self._store.get(key, shape) if self._store and stage not in self._rerun else None

    def _job(self, stage: str) -> Job:
        settings, share = self.state.campaign.settings, KINDS[stage].time_share
        threads = settings.threads or cores()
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


def _key(stage: str, *read: object) -> str:
    return f"{stage}-{fingerprint(source_hash('spudplan_stages'), *read)}"


def report_progress(stage: str, share: float) -> None:
    progress_log.debug("%s: %.2f", stage, share)


def cores() -> int:
    if os.environ.get("NUMBA_NUM_THREADS", "").isdigit():
        return max(1, int(os.environ["NUMBA_NUM_THREADS"]))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

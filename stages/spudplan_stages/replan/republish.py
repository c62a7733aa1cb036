"""The adopted plan published again with no search, and the search's record for the whole."""

import logging
import time
from dataclasses import replace

import pyarrow as pa

from spudplan_stages.model.results import PLANS
from spudplan_stages.model.tables import ORDERS, PARTITIONS, SCHEDULES
from spudplan_stages.pipeline.assess import AssessInput, Assessment, assess
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.job import Findings
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.summary import stage_record
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row
from spudplan_stages.runs.record import StageRecord

log = logging.getLogger("spudplan")


def republish(pipeline: Pipeline, plan: pa.Table, adopted: AdoptedPlan) -> Assessment:
    """It is checked like any other plan: this raises NoPlanError if it no longer holds."""
    state, campaign, began = pipeline.state, pipeline.state.campaign, time.perf_counter()
    assessment = assess(
        AssessInput(
            oilfield=state.oilfield,
            routed=SCHEDULES.table({}),
            refined=SCHEDULES.table({}),
            given=plan,
            plugins={},
            paper_order=ORDERS.table({}),
            quickest=PARTITIONS.table({}),
            adopted=state.adopted,
            limits=campaign.limits,
            keep=1,
            cost_bound=None,
            risk=campaign.settings.risk,
            seed=campaign.settings.seed,
            start=campaign.settings.start,
            sources=campaign.sources,
        )
    )
    log.info("All went as planned, so there is nothing to search for")
    state.given = plan
    for stage, kind in KINDS.items():
        if stage not in state.outputs:
            state.outputs[stage] = kind.shape.table({})
            notes = ["not run: the adopted plan still holds"]
            pipeline.records[stage] = StageRecord(cached=True, seconds=0.0, notes=notes)
    pipeline.records["assess"] = StageRecord(cached=False, seconds=time.perf_counter() - began)
    row = assessment.plans.to_pylist()[0]
    row["continuous"] &= adopted.figures["continuous"]
    row["best_at"] = "recommended"
    return replace(assessment, plans=PLANS.from_rows([row]))


def restate_search(pipeline: Pipeline, best: Row) -> None:
    """The refiner knew only the cost of the work that is left."""
    record = pipeline.records["refine"]
    findings = Findings(
        notes=record.notes,
        bound=best["cost_bound"],
        proved=record.proved and not best["cost_gap"],
        cut_short=record.cut_short,
    )
    pipeline.records["refine"] = stage_record(findings, record.cached, record.seconds, best["cost"])

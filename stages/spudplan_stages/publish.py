"""Writing a run folder, which is complete or absent."""

import hashlib
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from uuid import uuid4

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from spudplan_stages.model.campaign import SHAPES, Campaign
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.results import MONEY_TABLES, PUBLISHED
from spudplan_stages.model.settings.layers import Layer
from spudplan_stages.model.shape import with_column
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.report import write_report, write_workbook
from spudplan_stages.runs.durable import move_into_place, naming_in_errors, partial_in
from spudplan_stages.runs.record import RunRecord
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.runs.seal import seal


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """All that a run publishes."""

    state: RunState
    record: RunRecord
    assessment: Assessment
    changes: pa.Table | None = None


def outcome_of(
    pipeline: Pipeline,
    assessment: Assessment,
    warnings: Sequence[str] = (),
    campaign: Campaign | None = None,
) -> Outcome:
    """`warnings` are those besides the pipeline's own. `campaign` is as the user gave it, where
    the pipeline has worked with other settings."""
    campaign = campaign or pipeline.state.campaign
    settings = campaign.settings
    record = RunRecord(
        spudplan_version=version("spudplan"),
        campaign=campaign.name,
        created=datetime.now(UTC),
        settings=settings.model_dump(mode="json"),
        given_settings=list(Layer("", settings.model_dump(exclude_unset=True)).flat()),
        prices=asdict(campaign.prices),
        mean_rate=campaign.mean_rate,
        plugins={stage: chosen.record for stage, chosen in pipeline.plugins.items()},
        inputs={name: hashlib.sha256(data).hexdigest() for name, data in campaign.files.items()},
        sources=dict(campaign.sources),
        stages=pipeline.records,
        warnings=[*pipeline.warnings, *warnings],
        unused=list(campaign.unused),
    )
    state = replace(pipeline.state, campaign=campaign)
    return Outcome(state=state, record=record, assessment=assessment)


def folder_name(created: datetime) -> str:
    """For a run or a sweep. Names sort by time, and two of one second differ."""
    return f"{created:%Y%m%dT%H%M%SZ}-{uuid4().hex[:4]}"


def publish(outcome: Outcome, out: Path) -> StoredRun:
    name = folder_name(outcome.record.created)
    partial = partial_in(out)
    try:
        with naming_in_errors(out):
            _write(outcome, partial)
            seal(partial)
            move_into_place(partial, out / name)
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    return StoredRun(out / name)


def _write(outcome: Outcome, folder: Path) -> None:
    state, campaign = outcome.state, outcome.state.campaign
    results = {name: getattr(outcome.assessment, name) for name in PUBLISHED}
    if outcome.record.replan:  # Its tables have gained their history since assess validated them.
        for name, shape in PUBLISHED.items():
            shape.validated(results[name])
    results["schedule"] = _with_extras(_dated(results["schedule"], campaign), campaign)
    results["activities"] = _dated(results["activities"], campaign)
    if outcome.changes is not None:
        results["changes"] = outcome.changes
    _write_tables(folder, results)
    _write_tables(
        folder / "tables",
        {
            **{name: getattr(campaign, name) for name in [*SHAPES, "extras"]},
            **state.outputs,
            **{name: getattr(outcome.assessment, name) for name in MONEY_TABLES},
            "given": state.given,
            "adopted": state.adopted,
            **{f"remaining_{name}": table for name, table in state.remaining.items()},
        },
    )
    (folder / "inputs").mkdir()
    for name, data in campaign.files.items():
        (folder / "inputs" / name).write_bytes(data)
    (folder / "run.json").write_text(outcome.record.model_dump_json(indent=2), encoding="utf-8")
    run = StoredRun(folder)
    write_report(run, folder / "report.html")
    write_workbook(run, folder / "plan.xlsx")


def _write_tables(folder: Path, tables: Mapping[str, pa.Table]) -> None:
    folder.mkdir(parents=True)
    for name, table in tables.items():
        pq.write_table(table, folder / f"{name}.parquet", write_page_checksum=True)


def _dated(table: pa.Table, campaign: Campaign) -> pa.Table:
    """With each column X_date filled in from X_day."""
    start = np.datetime64(campaign.settings.start, "ms")
    first, last = (campaign.settings.day(moment) for moment in (datetime.min, datetime.max))
    for name in table.column_names:
        if name.endswith("_date"):
            days = table[name.replace("_date", "_day")].to_numpy()
            outside = ~((days >= first) & (days < last))
            elapsed = np.rint(np.where(outside, 0, days) * 86_400_000).astype("timedelta64[ms]")
            table = with_column(table, name, pa.array(start + elapsed, mask=outside))
    return table


def _with_extras(schedule: pa.Table, campaign: Campaign) -> pa.Table:
    extras = campaign.extras
    rows = index_of(schedule["well"], extras["well"])
    for name in extras.column_names[1:]:
        unique = name
        while unique in schedule.column_names:
            unique = f"wells.{unique}"
        schedule = schedule.append_column(unique, extras[name].take(pa.array(rows, mask=rows < 0)))
    return schedule

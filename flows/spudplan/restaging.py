"""Rerunning one stage on a run's stored tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq

from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.kinds import kind_named, require_stage, with_other_plugins
from spudplan_stages.pipeline.reopen import reopen
from spudplan_stages.runs.run import StoredRun


@dataclass(frozen=True)
class Restaged:
    """Where a rerun stage's table is, and whether it equals the run's own."""

    run: Path
    stage: str
    table: Path
    rows: int
    unchanged: bool
    warnings: list[str]


def rerun_stage(name: str, folder: Path, overrides: Mapping[str, Any]) -> Restaged:
    """A run never changes, so the table goes to `stages/` beside it."""
    stage, run = kind_named(name).stage, StoredRun(folder)
    state = reopen(run, with_other_plugins(run.campaign.settings, overrides, "--set"))
    require_stage(stage, state.campaign.settings)
    stored = state.outputs[stage]
    # An override may have switched money on, and later stages then need the wells' worths.
    needed = ["value"] if stage in ("route", "refine") and not state.outputs["value"] else []
    pipeline = Pipeline(state, only=[*needed, stage])
    for earlier in needed:
        pipeline.run(earlier)
    table = pipeline.run(stage)
    file = run.path.parent / "stages" / f"{pipeline.results[stage].key}.parquet"
    file.parent.mkdir(exist_ok=True)
    pq.write_table(table, file)
    return Restaged(run.path, stage, file, table.num_rows, table.equals(stored), pipeline.warnings)

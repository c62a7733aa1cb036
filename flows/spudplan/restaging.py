"""Rerunning one stage on a run's stored tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq

from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.kinds import kind_named
from spudplan_stages.runs.reopen import reopen
from spudplan_stages.runs.run import Run
from spudplan_stages.settings.layers import with_overrides


@dataclass(frozen=True)
class Restaged:
    run: Path
    stage: str
    table: Path
    rows: int
    unchanged: bool
    warnings: list[str]


def rerun_stage(name: str, folder: Path, overrides: Mapping[str, Any]) -> Restaged:
    """A run never changes, so the table goes to `stages/` beside it."""
    stage, run = kind_named(name).stage, Run(folder)
    sheet = reopen(run, with_overrides(run._campaign.settings, overrides, "--set"))
    stored = sheet.outputs[stage]
    pipeline = Pipeline(sheet, only=[stage])
    table = pipeline.run(stage)
    file = run.path.parent / "stages" / f"{pipeline.results[stage].key}.parquet"
    file.parent.mkdir(exist_ok=True)
    pq.write_table(table, file)
    return Restaged(run.path, stage, file, table.num_rows, table.equals(stored), pipeline.warnings)

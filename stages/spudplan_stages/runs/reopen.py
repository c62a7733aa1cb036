"""A run's stored tables as a worksheet again, to rerun a stage on."""

from dataclasses import replace

from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.worksheet import Worksheet
from spudplan_stages.runs.run import Run
from spudplan_stages.settings import Settings


def reopen(run: Run, settings: Settings) -> Worksheet:
    remaining = [file.stem for file in (run.path / "tables").glob("remaining_*.parquet")]
    return Worksheet(
        campaign=replace(run._campaign, settings=settings),
        outputs={stage: kind.shape.validated(run._table(stage)) for stage, kind in KINDS.items()},
        given=run._table("given"),
        adopted=run._table("adopted"),
        remaining={name.removeprefix("remaining_"): run._table(name) for name in remaining},
    )

"""A run's stored tables as a run's state again, to rerun a stage on."""

from dataclasses import replace

from spudplan_stages.model.settings import Settings
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.runs.run import StoredRun


def reopen(run: StoredRun, settings: Settings) -> RunState:
    return RunState(
        campaign=replace(run.campaign, settings=settings),
        outputs={stage: kind.shape.validated(run.table(stage)) for stage, kind in KINDS.items()},
        given=run.table("given"),
        adopted=run.table("adopted"),
        remaining=run.remaining,
    )

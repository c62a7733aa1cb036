"""Nights that were missed. Each replan starts from today's tables, so a backlog is only waste."""

from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import UUID

from prefect import State, get_client
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.filters import FlowRunFilter
from prefect.client.schemas.objects import FlowRun
from prefect.context import FlowRunContext
from prefect.states import Cancelled

_SCHEDULED = "auto-scheduled"  # The tag that Prefect's scheduler gives its runs.


def missed() -> State[Any]:
    return Cancelled(name="Missed", message="Skipped: nothing was there to run it when it was due.")


def skip_missed_nights(client: SyncPrefectClient, deployment: UUID) -> int:
    """Runs that a person asked for are left to run."""
    waiting = {"state": {"type": {"any_": ["SCHEDULED"]}}}
    skipped = 0
    while overdue := _due(client, deployment, waiting):
        for run in overdue:
            client.set_flow_run_state(run.id, missed(), force=True)
        skipped += len(overdue)
    return skipped


def superseded() -> bool:
    """Whether this run is a scheduled one whose successor is due, as after a machine has slept."""
    context = FlowRunContext.get()
    run = context and context.flow_run
    if not (run and _SCHEDULED in run.tags and run.deployment_id and run.expected_start_time):
        return False
    with get_client(sync_client=True) as client:
        after = run.expected_start_time + timedelta(seconds=1)
        return bool(_due(client, run.deployment_id, {}, after))


def _due(
    client: SyncPrefectClient, deployment: UUID, more: dict[str, Any], after: datetime | None = None
) -> list[FlowRun]:
    wanted = {
        "deployment_id": {"any_": [deployment]},
        "tags": {"all_": [_SCHEDULED]},
        "expected_start_time": {"after_": after, "before_": datetime.now(UTC)},
        **more,
    }
    return client.read_flow_runs(flow_run_filter=FlowRunFilter.model_validate(wanted))

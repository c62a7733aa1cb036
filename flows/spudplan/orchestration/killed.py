"""Runs whose process was killed, which would otherwise show as Running for ever.

A run holds a lock for as long as it lives. A mark whose lock is free is that of a dead run.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import UUID

from prefect import get_client
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId
from prefect.exceptions import ObjectNotFound
from prefect.runtime import flow_run
from prefect.states import Crashed

from spudplan.orchestration.own_server import state_folder
from spudplan_stages.runs.lock import holding, is_held


@contextmanager
def marked_as_alive() -> Iterator[None]:
    mark = _marks() / f"{flow_run.id}.run"
    with ExitStack() as stack:
        with suppress(OSError):  # A full disk is for the run itself to report.
            stack.enter_context(holding(mark.with_suffix(".lock")))
            mark.touch()
        try:
            yield
        except Exception:
            _remove(mark)
            raise
        # A run that is told to stop may not live to report its tasks, so its mark stays.
        _remove(mark)


def report_killed_runs() -> None:
    dead = [mark for mark in _marks().glob("*.run") if not is_held(mark.with_suffix(".lock"))]
    if not dead:
        return
    with get_client(sync_client=True) as client:
        for mark in dead:
            with suppress(ObjectNotFound):  # It is another server's.
                _report(client, UUID(mark.stem))
                _remove(mark)


def _report(client: SyncPrefectClient, identifier: UUID) -> None:
    state = client.read_flow_run(identifier).state
    tasks = client.read_task_runs(
        flow_run_filter=FlowRunFilter(id=FlowRunFilterId(any_=[identifier]))
    )
    unfinished = [task for task in tasks if not (task.state and task.state.is_final())]
    during = f" during {unfinished[0].name}" if unfinished else ""
    message = (
        f"The process was killed{during}, or the machine went down. "
        "The next run resumes from the cache."
    )
    for task in unfinished:
        client.set_task_run_state(task.id, Crashed(message=message), force=True)
    if not (state and state.is_final()):
        client.set_flow_run_state(identifier, Crashed(message=message), force=True)


def _marks() -> Path:
    return state_folder() / "running"


def _remove(mark: Path) -> None:
    for file in (mark, mark.with_suffix(".lock")):
        with suppress(OSError):
            file.unlink()

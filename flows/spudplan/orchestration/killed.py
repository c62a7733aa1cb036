"""Runs whose process was killed, which would otherwise show as Running for ever.

A run holds a lock for as long as it lives. A mark whose lock is free is that of a dead run.
"""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import UUID

import httpx
from prefect import get_client
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId
from prefect.client.schemas.objects import TaskRun
from prefect.client.schemas.sorting import TaskRunSort
from prefect.exceptions import ObjectNotFound
from prefect.runtime import flow_run
from prefect.states import Crashed

from spudplan.orchestration.own_server import state_folder
from spudplan_stages.runs.lock import holding, is_held

SERVE_LOCK = "_SPUDPLAN_SERVE_LOCK"
"""The variable in which `spudplan serve` tells its runs of the lock that it holds."""


@contextmanager
def marked_as_alive() -> Iterator[None]:
    mark = _marks() / f"{flow_run.id}.run"
    if lock := os.environ.get(SERVE_LOCK):
        threading.Thread(target=_end_with_serve, args=(Path(lock),), daemon=True).start()
    with ExitStack() as stack:
        with suppress(OSError):  # A full disk is for the run itself to report.
            stack.enter_context(holding(mark.with_suffix(".lock")))
            mark.touch()
        # The mark stays if the run may not get to report its end: it is stopped, or cut off.
        try:
            yield
        except Exception as error:
            if not isinstance(error, httpx.HTTPError):
                _remove(mark)
            raise
        _remove(mark)


def _end_with_serve(lock: Path) -> None:
    while True:
        with suppress(OSError):
            if not is_held(lock):
                os._exit(1)
        time.sleep(1)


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
    of_run = FlowRunFilter(id=FlowRunFilterId(any_=[identifier]))
    tasks: list[TaskRun] = []
    while page := client.read_task_runs(
        flow_run_filter=of_run, sort=TaskRunSort.ID_DESC, offset=len(tasks)
    ):
        tasks += page
    unfinished = [task for task in tasks if not (task.state and task.state.is_final())]
    during = f" during {unfinished[0].name}" if unfinished else ""
    message = (
        f"The process was killed{during}, or its machine or server went down. "
        "The next run resumes from the cache."
    )
    if not (state and state.is_final()):
        client.set_flow_run_state(identifier, Crashed(message=message), force=True)
    for task in unfinished:
        client.set_task_run_state(task.id, Crashed(message=message), force=True)


def _marks() -> Path:
    return state_folder() / "running"


def _remove(mark: Path) -> None:
    for file in (mark, mark.with_suffix(".lock")):
        with suppress(OSError):
            file.unlink()

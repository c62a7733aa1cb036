"""A sweep as a Prefect flow, with a task for each scenario."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from prefect import Task, flow
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State
from prefect.states import Completed, Failed

from spudplan.orchestration.artifacts import show_lines, show_table, show_warnings
from spudplan.orchestration.reporting import reported
from spudplan.orchestration.tasks import run_as_task
from spudplan.orchestration.text import cause_of, prefect_name
from spudplan.scenarios.cluster import CONNECT_SECONDS, carry_out_packed, dask_workers
from spudplan.scenarios.study import Study, SweepRequest
from spudplan.scenarios.summary import answers, table_rows
from spudplan.scenarios.sweep import Sweep, run_sweep
from spudplan.scenarios.work import Workers
from spudplan_stages.errors import SpudplanError


@flow(name="scenarios", validate_parameters=False, persist_result=False)
@reported
def scenarios_flow(asked: SweepRequest) -> Sweep:
    return sweep_as_tasks(asked)


def sweep_as_tasks(asked: SweepRequest) -> Sweep:
    """The body of any flow that sweeps."""
    sweep = run_sweep(asked, run_as_task, _through_prefect_dask)
    report = f"Report: {sweep.path / 'report.html'}"
    show_lines("report", "The answers, and where the files are", [*answers(sweep), report])
    show_table("scenarios", "Each scenario's best plan on its own rigs", table_rows(sweep))
    show_warnings(sweep.comparison.warnings)
    return sweep


@contextmanager
def _through_prefect_dask(study: Study, address: str) -> Iterator[Workers]:
    from prefect_dask.task_runners import DaskTaskRunner

    runner = DaskTaskRunner(address=address, client_kwargs={"timeout": CONNECT_SECONDS})

    def send(name: str, parcel: bytes) -> bytes:
        task = Task(
            _on_worker,
            name="scenario",
            task_run_name=prefect_name(name).replace("{", "{{").replace("}", "}}"),
            cache_policy=NO_CACHE,
            persist_result=False,
        )
        return cast(bytes, runner.submit(task, {"parcel": parcel}).result())

    with dask_workers(study, address, send) as workers, runner:
        runner.client  # noqa: B018 - connects now, before several threads ask for it at once
        yield workers


def _on_worker(parcel: bytes) -> State[Any]:
    try:
        return Completed(data=carry_out_packed(parcel))
    except SpudplanError as error:
        return Failed(message=cause_of(error), data=error)

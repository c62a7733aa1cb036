"""Runs as Prefect flows. Prefect is slow to import, so it waits until the input is known good."""

import os
from contextlib import AbstractContextManager
from datetime import date, datetime

from spudplan.orchestration.preflight import refuse_bad_actuals, refuse_bad_input
from spudplan.request import Request
from spudplan.scenarios.study import SweepRequest, read_study
from spudplan.scenarios.sweep import Sweep
from spudplan_stages.model.jit import compile_ahead
from spudplan_stages.runs.run import StoredRun

# Prefect's client reads this when it is imported, to decide whether to send usage figures.
os.environ.setdefault("DO_NOT_TRACK", "1")


def plan_with_prefect(request: Request) -> StoredRun:
    with _connected(refuse_bad_input(request).settings.threads_in_force):
        from spudplan.orchestration.flows import plan_flow

        return plan_flow(request)


def replan_with_prefect(request: Request, as_of: date | datetime | None) -> StoredRun:
    with _connected(refuse_bad_actuals(request, as_of).settings.threads_in_force):
        from spudplan.orchestration.flows import replan_flow

        return replan_flow(request, as_of)


def sweep_with_prefect(asked: SweepRequest) -> Sweep:
    settings = read_study(asked).campaign.settings
    with _connected(1 if asked.dask else settings.threads_in_force):
        from spudplan.scenarios.flow import scenarios_flow

        return scenarios_flow(asked)


def _connected(threads: int) -> AbstractContextManager[object]:
    """A first run compiles the kernels while Prefect starts, if there are threads to spare."""
    compile_ahead(threads)
    from spudplan.orchestration.connection import prefect_server

    return prefect_server()

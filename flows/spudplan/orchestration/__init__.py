"""Runs as Prefect flows. Prefect is slow to import, so it waits until the input is known good."""

import os
from datetime import date, datetime
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spudplan.request import Request
    from spudplan_stages.runs.run import StoredRun

# Prefect's client reads this when it is imported, to decide whether to send usage figures.
os.environ.setdefault("DO_NOT_TRACK", "1")


def plan_with_prefect(request: "Request") -> "StoredRun":
    from spudplan.orchestration.preflight import refuse_bad_input
    from spudplan_stages.model.jit import compile_ahead

    refuse_bad_input(request)
    compile_ahead()
    from spudplan.orchestration.connection import prefect_server

    with prefect_server():
        from spudplan.orchestration.flows import plan_flow

        return plan_flow(request)


def replan_with_prefect(request: "Request", as_of: date | datetime | None) -> "StoredRun":
    from spudplan.orchestration.preflight import refuse_bad_actuals
    from spudplan_stages.model.jit import compile_ahead

    refuse_bad_actuals(request, as_of)
    compile_ahead()
    from spudplan.orchestration.connection import prefect_server

    with prefect_server():
        from spudplan.orchestration.flows import replan_flow

        return replan_flow(request, as_of)

"""The flows behind `spudplan plan` and `spudplan replan`."""

from datetime import date, datetime

from prefect import flow
from prefect.runtime import flow_run

from spudplan.orchestration.artifacts import show_run
from spudplan.orchestration.reporting import reported
from spudplan.orchestration.tasks import run_as_task
from spudplan.orchestration.text import prefect_name
from spudplan.planning import run_plan
from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan_stages.model.campaign import campaign_name
from spudplan_stages.runs.run import StoredRun


def named_for_campaign() -> str:
    return prefect_name(campaign_name(flow_run.parameters["request"].campaign))


@flow(
    name="plan", flow_run_name=named_for_campaign, validate_parameters=False, persist_result=False
)
@reported
def plan_flow(request: Request) -> StoredRun:
    run = run_plan(request, run_as_task)
    show_run(run, request.trial)
    return run


@flow(
    name="replan", flow_run_name=named_for_campaign, validate_parameters=False, persist_result=False
)
@reported
def replan_flow(request: Request, as_of: date | datetime | None) -> StoredRun:
    run = run_replan(request, as_of, run_as_task)
    show_run(run, request.trial)
    return run

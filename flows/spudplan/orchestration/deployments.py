"""A campaign's deployments: made or updated in place, so that a restart duplicates nothing."""

import hashlib
from pathlib import Path
from typing import Any
from urllib.parse import quote
from uuid import UUID

from prefect import Flow
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.actions import DeploymentUpdate
from prefect.client.schemas.filters import DeploymentFilter, FlowFilter
from prefect.client.schemas.responses import DeploymentResponse
from prefect.deployments.runner import RunnerDeployment
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from spudplan.orchestration import deployed
from spudplan.orchestration.text import prefect_name
from spudplan_stages.model.campaign import campaign_name
from spudplan_stages.runs.lock import is_held


class _Deployment(RunnerDeployment):
    """Prefect looks for the one to update by putting `full_name` into a URL as it is."""

    @property
    def full_name(self) -> str:
        return quote(super().full_name)


def serve_lock(out: Path) -> Path:
    """It is held for as long as `spudplan serve` plans into that folder of runs."""
    return out / ".serve.lock"


def deployment_name(client: SyncPrefectClient, campaign: Path, out: Path) -> str:
    """The name that it has already, or else the first that no other campaign has."""
    name, mark = campaign_name(campaign), hashlib.sha256(bytes(out)).hexdigest()[:8]
    wanted = (name.removesuffix(".py"), f"{name} ({campaign.parent.name})", f"{name} ({mark})")
    taken = {one: _find(client, deployed.replan, one) for one in map(prefect_name, wanted)}
    given = {one: found.parameters or {} for one, found in taken.items() if found}
    same_runs = [one for one in given if given[one].get("out") == str(out)]
    runs_moved = [
        one
        for one in given
        if given[one].get("campaign") == str(campaign)
        and not is_held(serve_lock(Path(given[one].get("out", ""))))
    ]
    free = [one for one in taken if one not in given]
    return (same_runs or runs_moved or free or [*taken][-1:])[0]


def describe_deployments(
    client: SyncPrefectClient, name: str, parameters: dict[str, Any], cron: str, timezone: str
) -> list[RunnerDeployment]:
    """The nightly one comes first. What the operator has paused or switched off stays so."""

    def describe(flow: Flow[..., Any], nightly: bool = False) -> RunnerDeployment:
        before = _find(client, flow, name)
        active = not before or all(s.active for s in before.schedules if s.slug == "nightly")
        schedule = Cron(cron, timezone=timezone, slug="nightly", active=active)
        fields = flow.parameters.properties
        return _Deployment.from_flow(
            flow,
            name=name,
            description=flow.description.partition("\n")[0] if flow.description else None,
            parameters={key: v for key, v in parameters.items() if key in fields and v is not None},
            schedules=[schedule] if nightly else [],
            paused=bool(before and before.paused),
            entrypoint_type=EntrypointType.MODULE_PATH,
        )

    return [
        describe(deployed.replan, nightly=True),
        describe(deployed.adopt),
        describe(deployed.scenarios),
    ]


def _find(client: SyncPrefectClient, flow: Flow[..., Any], name: str) -> DeploymentResponse | None:
    """By a filter, as `read_deployment_by_name` cuts a name short at "#" or "?"."""
    found = client.read_deployments(
        flow_filter=FlowFilter.model_validate({"name": {"any_": [flow.name]}}),
        deployment_filter=DeploymentFilter.model_validate({"name": {"any_": [name]}}),
    )
    return found[0] if found else None


def offer_plugins(client: SyncPrefectClient, nightly: UUID, choices: dict[str, list[str]]) -> None:
    """Put these in the form, in place of those that were installed when it was deployed."""
    schema = client.read_deployment(nightly).parameter_openapi_schema or {}
    if all(schema["properties"][field]["enum"] == names for field, names in choices.items()):
        return  # An update deletes the scheduled runs, even one that is about to start.
    for field, names in choices.items():
        schema["properties"][field]["enum"] = names
    client.update_deployment(nightly, DeploymentUpdate(parameter_openapi_schema=schema))

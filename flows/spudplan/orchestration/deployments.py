"""A campaign's deployments: made or updated in place, so that a restart duplicates nothing."""

from contextlib import suppress
from typing import Any
from uuid import UUID

from prefect import Flow
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.actions import DeploymentUpdate
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from spudplan.orchestration import deployed


def describe_deployments(
    client: SyncPrefectClient, name: str, parameters: dict[str, Any], cron: str, timezone: str
) -> list[RunnerDeployment]:
    """The nightly one comes first."""

    def describe(flow: Flow[..., Any], nightly: bool = False) -> RunnerDeployment:
        paused, active = _operators_choice(client, f"{flow.name}/{name}")
        schedule = Cron(cron, timezone=timezone, slug="nightly", active=active)
        fields = flow.parameters.properties
        return RunnerDeployment.from_flow(
            flow,
            name=name,
            description=flow.description.partition("\n")[0] if flow.description else None,
            parameters={key: v for key, v in parameters.items() if key in fields and v is not None},
            schedules=[schedule] if nightly else [],
            paused=paused,
            entrypoint_type=EntrypointType.MODULE_PATH,
        )

    return [
        describe(deployed.replan, nightly=True),
        describe(deployed.adopt),
        describe(deployed.scenarios),
    ]


def _operators_choice(client: SyncPrefectClient, name: str) -> tuple[bool, bool]:
    """Whether it is paused, and whether its schedule is on: a restart changes neither."""
    with suppress(ObjectNotFound):
        found = client.read_deployment_by_name(name)
        return found.paused, all(s.active for s in found.schedules if s.slug == "nightly")
    return False, True


def offer_plugins(client: SyncPrefectClient, nightly: UUID, choices: dict[str, list[str]]) -> None:
    """Put these in the form, in place of those that were installed when it was deployed."""
    schema = client.read_deployment(nightly).parameter_openapi_schema or {}
    for field, names in choices.items():
        schema["properties"][field]["enum"] = names
    client.update_deployment(nightly, DeploymentUpdate(parameter_openapi_schema=schema))

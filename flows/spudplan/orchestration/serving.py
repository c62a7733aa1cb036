"""`spudplan serve`: a server, a campaign's deployments, and the process that starts their runs."""

import asyncio
import logging
import os
import signal
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

import httpx
from prefect import get_client
from prefect.deployments.runner import RunnerDeployment
from prefect.runner import Runner
from prefect.server.schemas.schedules import CronSchedule
from prefect.settings import get_current_settings
from tzlocal import get_localzone_name

from spudplan.board.guards import Access, is_loopback
from spudplan.board.server import serving_board
from spudplan.orchestration.board_links import tell_runs_of_board
from spudplan.orchestration.connection import prefect_server
from spudplan.orchestration.deployed import plugin_choices
from spudplan.orchestration.deployments import (
    deployment_name,
    describe_deployments,
    offer_plugins,
    serve_lock,
)
from spudplan.orchestration.killed import SERVE_LOCK, report_killed_runs
from spudplan.orchestration.missed import skip_missed_nights
from spudplan.orchestration.own_server import LOOPBACK, OwnServer, state_folder
from spudplan.request import Request
from spudplan_stages.errors import InputError, Problem, SpudplanError
from spudplan_stages.runs.lock import holding, is_held

_PORT = 4200
_POLL_SECONDS = 5


@dataclass(frozen=True)
class Service:
    """What `spudplan serve` is asked to run, when, and at which address."""

    request: Request
    parameters: dict[str, Any]
    """The request, as the forms' fields."""
    cron: str
    timezone: str | None
    host: str | None
    port: int | None
    board_port: int | None = None


def serve_campaign(service: Service, announce: Callable[[str], None]) -> None:
    """Until SIGINT or SIGTERM."""
    zone = service.timezone or _machine_zone()
    first = next_time(service.cron, zone)
    host, port = address(service.host, service.port)
    campaign, out = service.request.campaign.resolve(), service.request.runs_folder
    if is_held(lock := serve_lock(out)):
        raise SpudplanError(f"Another `spudplan serve` is already planning into {out}.")
    announce("Starting…")
    with (
        serving_board(service.request, _access(host), service.board_port, "--board-port") as board,
        prefect_server(host, port, full=True) as server,
        holding(lock),
    ):
        tell_runs_of_board(out, board)
        os.environ[SERVE_LOCK] = str(lock)
        runner = Runner(query_seconds=_POLL_SECONDS, pause_on_shutdown=False)
        # Under a lock, or two campaigns that start together could both find one name free.
        with holding(state_folder() / "deploy.lock"), get_client(sync_client=True) as client:
            name = deployment_name(client, campaign, out)
            wanted = describe_deployments(client, name, service.parameters, service.cron, zone)
            nightly, *_ = asyncio.run(_add(runner, wanted))
            skipped = skip_missed_nights(client, nightly)
            made = client.read_deployment(nightly)
        on = not made.paused and any(schedule.active for schedule in made.schedules)
        ui = server.api_url.removesuffix("/api") if server else get_current_settings().ui_url
        announce(f"UI:        {ui}")
        announce(f"Board:     {board}")
        announce(f"Deployed:  {name}")
        when = f"next at {first:%Y-%m-%d %H:%M}" if on else "switched off in the UI"
        announce(f"Schedule:  {service.cron} ({zone}), {when}")
        announce(f"Runs:      {out}")
        if skipped:
            announce(f"Skipped:   {skipped} that fell due while nothing was serving")
        announce("Serving; Ctrl-C stops it.")
        asyncio.run(_run(runner, nightly, server))
    announce("Stopped.")


def next_time(cron: str, zone: str) -> datetime:
    """By the scheduler's own arithmetic, since dialects of cron disagree."""
    with suppress(ValueError):  # Also croniter's error for a date that never comes.
        if len(cron.split()) == 5:
            (first,) = asyncio.run(CronSchedule(cron=cron, timezone=zone).get_dates(1))
            return first
    cause = 'expected minute, hour, day, month and weekday, such as "30 1 * * 1-5"'
    raise InputError([Problem(cause, "--cron", value=cron)])


def address(host: str | None, port: int | None) -> tuple[str, int]:
    """Whoever reaches the API can run code here, so beyond loopback it needs a password."""
    settings = get_current_settings()
    if settings.api.url and (host is not None or port is not None):
        raise InputError(
            "--host and --port are for spudplan's own server, but PREFECT_API_URL names another. "
            "Leave them out, or unset it."
        )
    if port is not None and not 0 <= port < 2**16:
        raise InputError([Problem("expected 0 to 65535", "--port", value=str(port))])
    host = LOOPBACK if host in (None, "localhost") else str(host)
    password = settings.server.api.auth_string
    if not is_loopback(host) and not (password and password.get_secret_value().strip(": ")):
        cause = (
            "anyone who can reach this address could run code on this machine. "
            "Set PREFECT_SERVER_API_AUTH_STRING=USER:PASSWORD first"
        )
        raise InputError([Problem(cause, "--host", value=host)])
    return host, _PORT if port is None else port


def _access(host: str) -> Access:
    """The board asks for the password of Prefect's server, be that our own or another."""
    settings = get_current_settings()
    password = settings.server.api.auth_string or settings.api.auth_string
    return Access.of(host, password.get_secret_value() if password else None)


def _machine_zone() -> str:
    with suppress(LookupError, ValueError):
        return ZoneInfo(get_localzone_name() or "UTC").key
    raise InputError("This machine's time zone can't be told; give --timezone.")


async def _add(runner: Runner, deployments: list[RunnerDeployment]) -> list[UUID]:
    return [await runner.aadd_deployment(deployment) for deployment in deployments]


async def _run(runner: Runner, nightly: UUID, server: OwnServer | None) -> None:
    troubles = logging.StreamHandler()
    troubles.setLevel(logging.WARNING)
    logging.getLogger("prefect.runner").addHandler(troubles)
    signal.signal(signal.SIGINT, runner.handle_sigterm)
    running = asyncio.create_task(runner.start())
    choices: dict[str, list[str]] = {}  # Not those of now: one may be newer than the form.
    while not (await asyncio.wait([running], timeout=_POLL_SECONDS))[0]:
        if server and server.process.poll() is not None:
            raise server.failure("has stopped")
        with suppress(httpx.HTTPError):  # The runner decides when a server is gone for good.
            choices = await asyncio.to_thread(_keep_house, nightly, choices)
    try:
        running.result()
    except* (RuntimeError, httpx.HTTPError) as errors:
        raise SpudplanError(f"Serving can't go on: {errors.exceptions[0]}") from None
    report_killed_runs()


def _keep_house(nightly: UUID, offered: dict[str, list[str]]) -> dict[str, list[str]]:
    report_killed_runs()
    if (installed := plugin_choices()) != offered:
        with get_client(sync_client=True) as client:
            offer_plugins(client, nightly, installed)
    return installed

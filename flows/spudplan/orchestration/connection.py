"""Connecting this process to a Prefect server, quietly, and leaving it with nothing unsent."""

import logging
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

from prefect.settings import (
    PREFECT_API_AUTH_STRING,
    PREFECT_API_URL,
    get_current_settings,
    temporary_settings,
)

from spudplan.orchestration.own_server import LOOPBACK, OwnServer, own_server
from spudplan_stages.errors import SpudplanError

_FLUSH_SECONDS = 30
_WAY_OUT = "Start it, unset PREFECT_API_URL, or plan without Prefect by adding --direct."


@contextmanager
def prefect_server(
    host: str = LOOPBACK, port: int = 0, full: bool = False
) -> Iterator[OwnServer | None]:
    """Flows called within go to the configured server, or else to one started for the while."""
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        server = None
        if get_current_settings().api.url:
            _refuse_unreachable()
        else:
            server = stack.enter_context(own_server(host, port, full))
            stack.enter_context(_pointed_at(server))
        stack.callback(_flush)
        stack.enter_context(_explaining_lost_server())
        from spudplan.orchestration.killed import report_killed_runs

        report_killed_runs()
        yield server


@contextmanager
def _quiet() -> Iterator[None]:
    """Prefect's lines go to the server alone; spudplan tells the user what matters."""
    log, nowhere = logging.getLogger("prefect"), logging.NullHandler()
    propagate, log.propagate = log.propagate, get_current_settings().debug_mode
    log.addHandler(nowhere)
    try:
        yield
    finally:
        log.removeHandler(nowhere)
        log.propagate = propagate


@contextmanager
def _pointed_at(server: OwnServer) -> Iterator[None]:
    # A company's proxy can't reach this machine's loopback.
    direct = os.environ.get("no_proxy", os.environ.get("NO_PROXY", ""))
    host = str(urlsplit(server.api_url).hostname)
    if direct != "*" and host not in direct.split(","):
        os.environ["no_proxy"] = f"{direct},{host}".lstrip(",")
    password = get_current_settings().server.api.auth_string
    with temporary_settings({PREFECT_API_URL: server.api_url, PREFECT_API_AUTH_STRING: password}):
        yield


def _refuse_unreachable() -> None:
    import httpx
    from prefect import get_client

    try:
        # The client retries a busy server, but gives up at once on one that isn't there.
        with get_client(sync_client=True) as client:
            client.read_flows(limit=1)
    except httpx.HTTPStatusError as error:
        status = error.response.status_code
        raise SpudplanError(f"{_server()} answered {status}. {_advice(status)}") from None
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise SpudplanError(f"{_server()} can't be reached: {error}. {_WAY_OUT}") from None
    except ValueError:
        raise SpudplanError(
            f"{_server()} doesn't answer as one. PREFECT_API_URL usually ends in /api."
        ) from None


def _advice(status: int) -> str:
    if status in (401, 403):
        return "Check PREFECT_API_AUTH_STRING or PREFECT_API_KEY."
    if status in (408, 429) or status >= 500:
        return "It is busy or unwell: try again later, or plan without it by adding --direct."
    return "PREFECT_API_URL usually ends in /api."


@contextmanager
def _explaining_lost_server() -> Iterator[None]:
    import httpx

    try:
        yield
    except httpx.HTTPError as error:
        cause = str(error).partition("\n")[0] or type(error).__name__
        raise SpudplanError(f"{_server()} stopped answering: {cause}") from error


def _server() -> str:
    url = str(get_current_settings().api.url)
    scheme, slashes, rest = url.rpartition("//")
    return f"The Prefect server at {scheme}{slashes}{rest.rpartition('@')[2]}"


def _flush() -> None:
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    for worker in (EventsWorker, APILogWorker):
        worker.drain_all(timeout=_FLUSH_SECONDS)

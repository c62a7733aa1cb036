"""Starting and stopping a Prefect server of spudplan's own."""

import logging
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from prefect.settings import get_current_settings

from spudplan_stages.errors import SpudplanError
from spudplan_stages.pipeline.graph import report_progress
from spudplan_stages.runs.lock import holding

LOOPBACK = "127.0.0.1"
_STOP_SECONDS = 60
_LARGEST_LOG = 5_000_000


@dataclass(frozen=True)
class OwnServer:
    """A Prefect server that runs as a child of this process."""

    api_url: str
    log: Path
    process: subprocess.Popen[str]

    def failure(self, what: str) -> SpudplanError:
        lines = self.log.read_text(errors="replace").strip().splitlines()
        return SpudplanError(f"Prefect's server {what}. {self.log} ends: {' '.join(lines[-2:])}")


def state_folder() -> Path:
    return get_current_settings().home / "spudplan"


@contextmanager
def own_server(host: str = LOOPBACK, port: int = 0, full: bool = False) -> Iterator[OwnServer]:
    """A `full` server has the UI and the scheduler; the other only records runs."""
    log, began = state_folder() / "server.log", time.perf_counter()
    report_progress("prefect", 0.0)
    with ExitStack() as stack:
        # Two servers can't set up one new database at the same time.
        with holding(state_folder() / "start.lock"):
            process = stack.enter_context(_child(host, port, full, log))
            assert process.stdout
            answer = process.stdout.readline().strip()
            if answer and not answer.isdigit():
                raise SpudplanError(
                    f"Can't listen on {host}, port {port}: {answer}. Choose another --port, "
                    "or set PREFECT_API_URL to use a server that is already running."
                )
            server = OwnServer(f"http://{_reachable(host)}:{answer}/api", log, process)
            import_module("prefect.main")  # While the server starts, on another core.
            if process.stdout.readline().strip() != "ready":
                raise server.failure("didn't start")
        took = f"{time.perf_counter() - began:.1f} s"
        logging.getLogger("spudplan").info("%-10s %-15s %7s", "prefect", "server", took)
        yield server


@contextmanager
def _child(host: str, port: int, full: bool, log: Path) -> Iterator[subprocess.Popen[str]]:
    # As a script, so that it imports none of spudplan.
    command = [sys.executable, "-P", str(Path(__file__).with_name("server_process.py"))]
    overgrown = log.exists() and log.stat().st_size > _LARGEST_LOG
    with log.open("wb" if overgrown else "ab") as errors:
        process = subprocess.Popen(
            [*command, host, str(port), *["--full"] * full],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=_environment(full),
            text=True,
            # Out of reach of Ctrl-C, so that it can still record that the run was stopped.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    try:
        yield process
    finally:
        try:
            process.communicate(timeout=_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.communicate()


def _environment(full: bool) -> dict[str, str]:
    defaults = {
        # Relative, so that the UI works under whatever name the machine is reached by.
        "PREFECT_SERVER_UI_API_URL": "/api",
        # Prefect would copy the UI into its own package, which may be read-only.
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(state_folder() / "ui"),
        "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    }
    fixed = {"PREFECT_SERVER_ANALYTICS_ENABLED": "false"}
    if not full:
        fixed["PREFECT_SERVER_UI_ENABLED"] = "false"  # Or one of its services copies the UI.
        # Only the UI needs block types. The memo would tell a later server that they are there.
        fixed["PREFECT_SERVER_REGISTER_BLOCKS_ON_START"] = "false"
        fixed["PREFECT_SERVER_MEMOIZE_BLOCK_AUTO_REGISTRATION"] = "false"
    given = get_current_settings().to_environment_variables(exclude_unset=True)
    return defaults | dict(os.environ) | given | fixed


def _reachable(host: str) -> str:
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
    return f"[{host}]" if ":" in host else host

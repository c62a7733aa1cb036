"""A real Dask cluster on loopback: a scheduler, and workers in folders of their own."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

_START_SECONDS = 300


@dataclass(frozen=True)
class Cluster:
    """Where the scheduler listens, and the workers' processes."""

    address: str
    workers: list[subprocess.Popen[bytes]]


@contextmanager
def dask_cluster(environments: Sequence[Mapping[str, str]]) -> Iterator[Cluster]:
    """A single-thread worker for each of `environments`, which go over this process's."""
    from distributed import Client

    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        contact = Path(folder) / "scheduler.json"
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = ["scheduler", *local, "--port", "0", "--scheduler-file", str(contact)]
        stack.enter_context(_dask(command, Path(folder) / "scheduler", {}))
        address = _address_in(contact)
        command = ["worker", address, *local, "--nthreads", "1", "--no-nanny"]
        workers = [
            stack.enter_context(_dask(command, Path(folder) / f"worker-{number}", environment))
            for number, environment in enumerate(environments)
        ]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(len(workers), timeout=_START_SECONDS)
        yield Cluster(address, workers)


@contextmanager
def _dask(
    arguments: list[str], folder: Path, environment: Mapping[str, str]
) -> Iterator[subprocess.Popen[bytes]]:
    folder.mkdir()
    own = {"PREFECT_HOME": str(folder / "prefect"), "TMPDIR": str(folder), "DO_NOT_TRACK": "1"}
    with (folder / "log").open("wb") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments],
            cwd=folder,
            env={**os.environ, **own, **environment},
            stdout=log,
            stderr=log,
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def _address_in(contact: Path) -> str:
    deadline = time.monotonic() + _START_SECONDS
    while time.monotonic() < deadline:
        try:
            return str(json.loads(contact.read_text())["address"])
        except (FileNotFoundError, ValueError):
            time.sleep(0.1)
    raise TimeoutError("the Dask scheduler didn't start")

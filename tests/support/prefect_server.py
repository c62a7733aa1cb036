"""A real Prefect server, as the tests talk to it."""

import os
import shutil
import sqlite3
import time
from contextlib import closing
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import httpx

from spudplan_stages.runs.durable import write_atomically

# One for all requests, as making it takes longer than most of them. Each has its own connection.
_CLIENT = httpx.Client(timeout=60, trust_env=False, headers={"Connection": "close"})


@dataclass(frozen=True)
class Server:
    api_url: str
    home: Path

    @property
    def environment(self):
        return environment_for(self.home) | {"PREFECT_API_URL": self.api_url}

    def call(self, method, path, **body):
        def answered():
            url = self.api_url + path
            answer = _CLIENT.request(method, url, json=body)
            return answer.status_code != 503 and answer  # SQLite is busy.

        answer = eventually(answered)
        return answer.raise_for_status().json() if answer.content else None

    def read(self, what, **filters):
        return self.call("POST", f"/{what}/filter", **filters)

    def latest_run(self):
        return self.read("flow_runs", sort="START_TIME_DESC", limit=1)[0]

    def tasks(self, run, count):
        """Name → state, in order, once `count` have ended: they are recorded a little late."""

        def ended():
            tasks = self.read(
                "task_runs", flow_runs={"id": {"any_": [run["id"]]}}, sort="EXPECTED_START_TIME_ASC"
            )
            done = [task for task in tasks if task["state_type"] in FINAL]
            return len(done) >= count and {task["name"]: task["state_name"] for task in tasks}

        return eventually(ended)

    def logs(self, run):
        found = self.read("logs", logs={"flow_run_id": {"any_": [run["id"]]}})
        return "\n".join(line["message"] for line in found)

    def artifacts(self, run):
        found = self.read("artifacts", artifacts={"flow_run_id": {"any_": [run["id"]]}})
        return {artifact["key"]: artifact for artifact in found}


FINAL = ("COMPLETED", "FAILED", "CRASHED", "CANCELLED")


def environment_for(home):
    """That of a user who has never configured Prefect."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT")}
    return kept | {"PREFECT_HOME": str(home)}


def eventually(condition, seconds=300):
    """The first true value. The limit is only there to end a test that has failed."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.25)
    return value


def new_home(home, config):
    """With the empty database of an earlier server, if any: making one takes five seconds."""
    home.mkdir(exist_ok=True)
    if _empty_database(config).exists():
        shutil.copy(_empty_database(config), home / "prefect.db")
    return home


def _empty_database(config):
    return config.cache.mkdir("prefect") / f"{version('prefect')}.db"


def keep_empty_database(home, config):
    with (
        closing(sqlite3.connect(home / "prefect.db")) as database,
        closing(sqlite3.connect(home / "empty.db")) as copy,
    ):
        database.backup(copy)
    write_atomically(_empty_database(config), (home / "empty.db").read_bytes())

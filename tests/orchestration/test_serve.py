"""`spudplan serve` as an operator meets it. The tests share one server, and run in this order."""

import re
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime

import httpx
import psutil
import pytest

from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan_stages.runs.adopted import read_adopted
from spudplan_stages.runs.run import StoredRun
from support.browser import browser, page  # noqa: F401
from support.nightly import AWKWARD_NAMES, install_obedient, is_gone, quick_campaign, with_site
from support.prefect_server import FINAL, Server, environment_for, eventually, new_home

# Where it is now about noon, so that 02:00 doesn't come during the tests.
ZONE = f"Etc/GMT{datetime.now(UTC).hour - 12:+d}"
PATIENCE = 300_000


class Operator:
    def __init__(self, folder):
        self.folder, self.home, self.out = folder, folder / "home", folder / "out"
        self.campaign = quick_campaign(folder / "pads")
        (folder / "site").mkdir()

    def start(self, *flags):
        command = ["serve", "pads", "--out", "out", "--port", "0", "--timezone", ZONE, *flags]
        command += ["--board-port", "0"]
        with (self.folder / "terminal").open("w") as terminal:
            self.process = psutil.Popen(
                [sys.executable, "-m", "spudplan", *command],
                env=with_site(environment_for(self.home), self.folder / "site"),
                cwd=self.folder,
                stdout=terminal,
                stderr=subprocess.STDOUT,
            )
        eventually(lambda: "Ctrl-C" in self.terminal or self.process.poll() is not None)
        assert self.process.poll() is None, self.terminal
        self.ui = re.search(r"UI: +(\S+)", self.terminal)[1]
        self.server = Server(f"{self.ui}/api", self.home)

    def stop(self, how):
        """The processes that it had."""
        family = self.process.children(recursive=True)
        self.process.send_signal(how)
        self.process.wait(300)
        return family

    @property
    def terminal(self):
        return (self.folder / "terminal").read_text()

    def deployment(self, flow="replan"):
        return self.server.call("GET", f"/deployments/name/{flow}/pads")

    def runs(self, *states):
        return self.server.read("flow_runs", flow_runs={"state": {"type": {"any_": states}}})

    def ended(self, identifier):
        def read():
            run = self.server.call("GET", f"/flow_runs/{identifier}")
            return run["state_type"] in FINAL and run

        return eventually(read)


@pytest.fixture(scope="module")
def operator(tmp_path_factory, pytestconfig):
    operator = Operator(tmp_path_factory.mktemp("serve"))
    new_home(operator.home, pytestconfig)
    run_replan(Request(campaign=operator.campaign, out=operator.out), None)
    try:
        operator.start()
        install_obedient(operator.folder / "site")
        yield operator
    finally:
        if operator.process.poll() is None:
            operator.stop(signal.SIGTERM)


def test_it_schedules_two_at_night_on_loopback(operator):
    (schedule,) = operator.deployment()["schedules"]
    assert (schedule["schedule"]["cron"], schedule["schedule"]["timezone"]) == ("0 2 * * *", ZONE)
    assert operator.deployment("adopt")["parameters"] == {"out": str(operator.out)}
    assert operator.ui.startswith("http://127.0.0.1:")
    foreign = httpx.get(
        f"{operator.ui}/api/health", headers={"Origin": "http://other.invalid"}, trust_env=False
    )
    assert "access-control-allow-origin" not in foreign.headers


def test_the_form_is_described_and_offers_a_plugin_installed_since(operator):
    def fields(flow="replan"):
        return operator.deployment(flow)["parameter_openapi_schema"]["properties"]

    eventually(lambda: "obedient" in fields()["refiner"]["enum"])
    assert fields()["router"]["enum"][1:] == ["matching", "dispatch"]
    for flow in ("replan", "adopt", "scenarios"):
        assert all(field["description"] for field in fields(flow).values())


def test_chromium_starts_a_run_with_another_plugin_and_sees_its_artifacts(operator, page):
    quick_campaign(operator.campaign, AWKWARD_NAMES)
    page.set_default_timeout(PATIENCE)
    page.goto(operator.ui)
    page.get_by_role("link", name="Deployments").first.click()
    page.get_by_role("row").filter(has_text="replan").get_by_role("link", name="pads").click()
    page.get_by_role("button", name="Run", exact=True).click()
    page.get_by_text("Custom run").click()
    page.get_by_role("button", name="Select refiner").click()
    page.get_by_role("option", name="obedient").click()

    def submitted():
        with page.expect_response("**/create_flow_run") as answer:
            page.get_by_role("button", name="Submit").click()
        return answer.value.status != 503 and answer.value.json()  # SQLite may be busy.

    identifier = eventually(submitted)["id"]
    page.goto("about:blank")  # Without a graphics card, the run's live graph takes a whole core.
    assert operator.ended(identifier)["state_name"] == "Completed"
    page.goto(f"{operator.ui}/v2/runs/flow-run/{identifier}?tab=Artifacts")
    page.get_by_text("Completed", exact=True).first.wait_for()
    links = {
        key: page.get_by_role("link").filter(has=page.get_by_role("heading", name=key))
        for key in ("report", "plans", "changes", "warnings", "board")
    }
    links = {key: link.get_attribute("href") for key, link in links.items()}

    page.goto(operator.ui + links["warnings"])
    for name in AWKWARD_NAMES:
        page.get_by_text(f"Mind {name}", exact=True).wait_for()
    page.goto(operator.ui + links["changes"])
    for name in AWKWARD_NAMES:
        page.get_by_role("cell", name=name, exact=True).wait_for()
    logs = operator.server.logs({"id": identifier}).splitlines()
    assert {f"Mind {name}" for name in AWKWARD_NAMES} <= set(logs)
    run = StoredRun(operator.out / read_adopted(operator.out).run)
    assert run.record.plugins["refine"].name == "obedient"
    page.goto(operator.ui + links["board"])
    page.goto(page.get_by_role("link", name="Open on the board").get_attribute("href"))
    page.get_by_text("In force", exact=True).wait_for()


def test_killing_it_in_a_run_leaves_nothing_and_a_restart_tells_what_happened(operator):
    adopted, searching = read_adopted(operator.out), operator.folder / "searching"
    parameters = {"refiner": "obedient", "settings": [f"refine.wait={searching}"]}
    path = f"/deployments/{operator.deployment()['id']}/create_flow_run"
    run = operator.server.call("POST", path, parameters=parameters)
    eventually(searching.exists)
    eventually(lambda: "refine" in operator.server.tasks(run, 7))
    nights = eventually(lambda: operator.runs("SCHEDULED"))
    deployments = {found["id"] for found in operator.server.read("deployments")}

    family = operator.stop(signal.SIGKILL)

    assert int(searching.read_text()) in [process.pid for process in family]
    eventually(lambda: all(map(is_gone, family)))
    assert read_adopted(operator.out) == adopted
    # Five days go by.
    with closing(sqlite3.connect(operator.home / "prefect.db")) as database, database:
        earlier = "datetime(expected_start_time, '-5 days') || '.000000'"
        database.execute(
            f"update flow_run set expected_start_time = {earlier}, "
            f"next_scheduled_start_time = {earlier} where state_type = 'SCHEDULED'"
        )

    operator.start("--cron", "* * * * *")

    run = operator.ended(run["id"])
    assert run["state_name"] == operator.server.tasks(run, 8)["refine"] == "Crashed"
    assert "killed during refine" in run["state"]["message"]
    assert {operator.ended(night["id"])["state_name"] for night in nights} == {"Missed"}
    assert {found["id"] for found in operator.server.read("deployments")} == deployments
    assert [s["schedule"]["cron"] for s in operator.deployment()["schedules"]] == ["* * * * *"]


def test_the_schedule_fires_a_run(operator):
    before = read_adopted(operator.out)
    started = eventually(
        lambda: [run for run in operator.runs("RUNNING", *FINAL[:2]) if run["auto_scheduled"]]
    )
    operator.server.call("POST", f"/deployments/{operator.deployment()['id']}/pause_deployment")
    run = operator.ended(started[0]["id"])

    assert run["state_name"] == "Completed"
    artifacts = {"board", "report", "plans", "changes", "warnings"}
    assert set(operator.server.artifacts(run)) == artifacts
    assert read_adopted(operator.out).run != before.run


def test_ctrl_c_leaves_no_process_and_no_traceback(operator):
    family = operator.stop(signal.SIGINT)
    assert family
    assert all(map(is_gone, family))
    assert operator.process.returncode == 0
    assert operator.terminal.endswith("Stopped.\n")
    assert "Traceback" not in operator.terminal

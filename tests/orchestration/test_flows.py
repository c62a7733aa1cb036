"""Flows in this process, against a real server."""

import errno
import json
import logging
import re
import socket
from datetime import UTC, date, datetime, timedelta
from functools import partialmethod
from uuid import UUID

import httpx
import pytest

from spudplan import InputError, NoPlanError, PluginError, SpudplanError
from spudplan.orchestration import plan_with_prefect, replan_with_prefect
from spudplan.request import Request
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.store import Store
from spudplan_stages.runs.adopted import read_adopted
from spudplan_stages.runs.durable import write_atomically
from spudplan_stages.runs.history import read_history
from spudplan_stages.runs.lock import holding
from support.nightly import AWKWARD_NAMES, install_obedient, quick_campaign
from support.prefect_server import eventually

pytestmark = pytest.mark.usefixtures("server")
STAGES = [stage for stage in [*KINDS, "assess"] if stage != "value"]


@pytest.fixture
def asked(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(install_obedient(tmp_path / "site"))
    monkeypatch.setattr("spudplan.orchestration.tasks.RETRY_SECONDS", [0.01, 0.01])
    campaign = quick_campaign(tmp_path / "pads")
    return lambda **settings: Request(campaign=campaign, out=tmp_path / "out", settings=settings)


def failing_writes(monkeypatch, code, times):
    attempts, put = [], Store.put

    def failing_put(store, key, *stored):
        attempts.append(key)
        if len(attempts) <= times:
            raise OSError(code, errno.errorcode[code], key)
        put(store, key, *stored)

    monkeypatch.setattr(Store, "put", failing_put)
    return attempts


def test_stages_are_named_tasks_and_hits_show_as_cached(server, asked, capfd):
    plan_with_prefect(asked())
    first = server.tasks(server.latest_run(), 10)
    run = plan_with_prefect(asked(**{"refine.plugin": "obedient"}))
    recorded = server.latest_run()
    second = server.tasks(recorded, 10)

    assert list(first) == ["intake", *STAGES, "publish"]
    assert set(first.values()) == {"Completed"}
    assert [name for name, state in second.items() if state == "Cached"] == STAGES[:6]
    assert recorded["name"] == "pads"
    assert re.search(r"partition +greedy +cached", server.logs(recorded))
    artifacts = server.artifacts(recorded)
    assert str(run.path / "report.html") in artifacts["report"]["data"].replace("\\", "")
    assert [row["Cost"] for row in json.loads(artifacts["plans"]["data"])] == [
        f"{cost:,.0f}" for cost in run.plans["cost"].to_pylist()
    ]
    assert capfd.readouterr() == ("", "")


def test_with_money_on_the_wells_are_valued_in_a_task(server, asked):
    plan_with_prefect(asked(**{"economics.price": 50}))
    tasks = server.tasks(server.latest_run(), 11)
    assert list(tasks)[2:5] == ["moves", "value", "partition"]


def test_a_failing_plugin_is_raised_as_it_was_and_shown_with_its_cause(server, asked):
    with pytest.raises(PluginError, match=r"obedient.*as ordered"):
        replan_with_prefect(asked(**{"refine.plugin": "obedient", "refine.fail": True}), None)

    recorded = server.latest_run()
    assert recorded["state_name"] == "Failed"
    assert "as ordered" in recorded["state"]["message"]
    assert server.tasks(recorded, 8)["refine"] == "Failed"
    assert "as ordered" in server.artifacts(recorded)["failure"]["data"]
    assert not re.search("Traceback|Retry", server.logs(recorded))


def test_impossible_rules_keep_their_exit_status(asked):
    with pytest.raises(NoPlanError) as raised:
        plan_with_prefect(asked(**{"limits.finish_day": 1}))
    assert raised.value.proved


def test_a_transient_error_is_retried(server, asked, monkeypatch):
    attempts = failing_writes(monkeypatch, errno.ESTALE, times=2)
    plan_with_prefect(asked())

    assert attempts[0] == attempts[2] != attempts[3]
    assert server.latest_run()["state_name"] == "Completed"


@pytest.mark.parametrize(("code", "tries"), [(errno.ENOSPC, 1), (errno.EIO, 3)])
def test_a_lasting_error_fails_the_run(server, asked, monkeypatch, code, tries):
    attempts = failing_writes(monkeypatch, code, times=99)
    with pytest.raises(OSError, match=errno.errorcode[code]):
        plan_with_prefect(asked())

    assert len(attempts) == tries
    assert errno.errorcode[code] in server.latest_run()["state"]["message"]


def test_bad_input_is_refused_before_a_run_is_made(server, asked):
    before, request = len(server.read("flow_runs")), asked(**{"route.plugin": "dispach"})
    with pytest.raises(InputError, match='did you mean "dispatch"'):
        plan_with_prefect(request)
    (request.campaign / "progress.csv").write_text("well,crew,rig,spudded,finished\nW1,C1,R1,9,3\n")
    with pytest.raises(InputError, match=r"progress\.csv, row 2"):
        replan_with_prefect(asked(), date(2100, 2, 1))
    assert len(server.read("flow_runs")) == before
    assert not request.out.exists()


def test_bad_input_at_night_fails_in_the_ui_and_is_not_retried(server, asked, caplog):
    from prefect.flow_engine import run_flow

    from spudplan.orchestration.deployed import replan

    request = asked()
    (request.campaign / "crews.csv").write_text("crew,ready\nC1,\x1b[2Jsoon\n")
    with pytest.raises(InputError):
        # As a deployed run's process calls it.
        parameters = {"campaign": str(request.campaign), "out": str(request.out)}
        run_flow(replan, parameters=parameters, error_logger=logging.getLogger("prefect.flow_runs"))

    recorded = server.latest_run()
    assert "crews.csv, row 2" in recorded["state"]["message"]
    assert server.tasks(recorded, 1) == {"intake": "Failed"}
    logs = eventually(lambda: "Finished in state" in (text := server.logs(recorded)) and text)
    assert not re.search("Traceback|Retry|\x1b", logs + caplog.text)
    assert not request.out.exists()


def test_a_night_starts_from_the_plan_adopted_in_the_ui_and_then_prunes(server, asked):
    from spudplan.orchestration.deployed import adopt, replan

    request = asked()
    night = {"campaign": str(request.campaign), "out": str(request.out)}
    first = replan(**night)
    adopt(night["out"], first.path.name, first.plans.num_rows)
    assert read_adopted(request.out).plan == first.plans.num_rows
    with pytest.raises(InputError, match="no plan 99"):
        adopt(night["out"], plan=99)

    quick_campaign(request.campaign, AWKWARD_NAMES)
    second = replan(**night, settings=["prune.keep_runs=1", "prune.keep_days=0"])

    changes = server.artifacts(server.latest_run())["changes"]["data"]
    assert changes.count("| new |") == len(AWKWARD_NAMES)
    assert [run.path for run in read_history(request.out).runs] == [second.path]
    assert second._record.replan.adopted_plan == first.plans.num_rows


def test_a_trial_from_the_form_adopts_nothing_and_says_so(server, asked):
    from spudplan.orchestration.deployed import replan

    request = asked()
    run = replan(campaign=str(request.campaign), out=str(request.out), trial=True)
    assert (run.path.parent, read_adopted(request.out)) == (request.out, None)
    assert "nothing is adopted" in server.artifacts(server.latest_run())["report"]["data"]


def test_the_scenarios_form_says_what_it_needs(server, asked):
    from spudplan.orchestration.deployed import scenarios

    with pytest.raises(InputError, match="Say what to compare"):
        scenarios(str(asked().campaign), crews=" ", out=str(asked().out))
    assert "Say what to compare" in server.latest_run()["state"]["message"]


def test_a_night_whose_successor_is_due_is_skipped(server, asked):
    from prefect import get_client
    from prefect.flow_engine import run_flow

    from spudplan.orchestration.deployed import replan

    request = asked()
    flow = server.call("POST", "/flows/", name="replan")
    parameters = {"campaign": str(request.campaign), "out": str(request.out)}
    deployment = server.call("POST", "/deployments/", name="asleep", flow_id=flow["id"])
    dues = [(datetime.now(UTC) - timedelta(days=ago)).isoformat() for ago in (2, 1)]
    older, _ = (
        server.call(
            "POST",
            f"/deployments/{deployment['id']}/create_flow_run",
            tags=["auto-scheduled"],
            state={"type": "SCHEDULED", "state_details": {"scheduled_time": due}},
        )
        for due in dues
    )
    with get_client(sync_client=True) as client:
        flow_run = client.read_flow_run(UUID(older["id"]))
    state = run_flow(replan, flow_run=flow_run, parameters=parameters, return_type="state")

    assert state.name == "Missed"
    assert not request.out.exists()


@pytest.fixture
def deploy(server, tmp_path):
    """Deploys a campaign as `serve` does, and returns its nightly deployment."""
    from prefect import get_client

    from spudplan.orchestration.deployments import deployment_name, describe_deployments

    def deployed(campaign, out):
        campaign, out = tmp_path / campaign, tmp_path / out
        parameters = {"campaign": str(campaign), "out": str(out)}
        with get_client(sync_client=True) as client:
            name = deployment_name(client, campaign, out)
            nightly, *_ = describe_deployments(client, name, parameters, "0 2 * * *", "UTC")
        return server.call("GET", f"/deployments/{nightly.apply()}")

    return deployed


@pytest.mark.parametrize("name", ["Pad #3", "Pad?4", "pad.py"])
def test_a_restart_leaves_a_schedule_off_whatever_the_name(server, deploy, name):
    bystander = deploy(re.split("[#?.]", name)[0], "other")
    first = deploy(name, "out")
    path = f"/deployments/{first['id']}"
    server.call("PATCH", f"{path}/schedules/{first['schedules'][0]['id']}", active=False)
    again = deploy(name, "out")
    assert again["id"] == first["id"] != bystander["id"]
    assert [schedule["active"] for schedule in again["schedules"]] == [False]


def test_campaigns_with_one_folder_name_keep_apart(deploy, tmp_path):
    from spudplan.orchestration.deployments import serve_lock

    north, south = deploy("north/wells", "a"), deploy("south/wells", "b")
    assert (north["name"], south["name"]) == ("wells", "wells (south)")
    assert deploy("south/wells", "b")["id"] == south["id"]
    assert deploy("north/wells", "moved")["id"] == north["id"]
    with holding(serve_lock(tmp_path / "moved")):
        assert deploy("north/wells", "twice")["name"] == "wells (north)"


def test_offering_the_same_plugins_again_keeps_the_coming_night(server, deploy):
    from prefect import get_client

    from spudplan.orchestration.deployed import plugin_choices
    from spudplan.orchestration.deployments import offer_plugins

    deployment = deploy("steady", "steady")
    nightly, fields = deployment["id"], deployment["parameter_openapi_schema"]["properties"]
    offered = {field: fields[field]["enum"] for field in plugin_choices()}
    server.call("POST", f"/deployments/{nightly}/schedule")
    nights = server.read("flow_runs", deployments={"id": {"any_": [nightly]}})
    with get_client(sync_client=True) as client:
        offer_plugins(client, UUID(nightly), offered)
    assert server.read("flow_runs", deployments={"id": {"any_": [nightly]}}) == nights != []


def test_every_task_of_a_killed_run_is_marked_as_crashed(server, monkeypatch):
    from prefect.client.orchestration import SyncPrefectClient

    from spudplan.orchestration import killed

    # Pages of 2 in place of the server's 200.
    read = partialmethod(SyncPrefectClient.read_task_runs, limit=2)
    monkeypatch.setattr(SyncPrefectClient, "read_task_runs", read)
    running = {"state": {"type": "RUNNING"}}
    flow = server.call("POST", "/flows/", name="killed")
    run = server.call("POST", "/flow_runs/", flow_id=flow["id"], **running)
    for key in "abcde":
        task = {"name": key, "task_key": key, "dynamic_key": "0", "flow_run_id": run["id"]}
        server.call("POST", "/task_runs/", **task, **running)
    write_atomically(killed._marks() / f"{run['id']}.run", b"")
    killed.report_killed_runs()
    tasks = server.read("task_runs", flow_runs={"id": {"any_": [run["id"]]}})
    assert [task["state_name"] for task in tasks] == ["Crashed"] * 5


@pytest.mark.parametrize("status", [429, 503])
def test_a_busy_server_is_asked_again(server, monkeypatch, status):
    from spudplan.orchestration.connection import prefect_server

    refusals, send = [status], httpx.HTTPTransport.handle_request

    def busy(transport, request):
        if refusals and request.url.path.endswith("/flows/filter"):
            return httpx.Response(refusals.pop(), headers={"Retry-After": "0"})
        return send(transport, request)

    monkeypatch.setattr(httpx.HTTPTransport, "handle_request", busy)
    with prefect_server():
        assert not refusals
    refusals += [status] * 99
    with pytest.raises(SpudplanError, match=f"answered {status}. It is busy"), prefect_server():
        pass


def test_a_configured_server_that_is_not_there_is_said_plainly(server, asked):
    from prefect.settings import PREFECT_API_URL, temporary_settings

    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/api"
        with (
            temporary_settings({PREFECT_API_URL: url}),
            pytest.raises(SpudplanError, match=f"{url} can't be reached.*--direct"),
        ):
            plan_with_prefect(asked())
    with (
        temporary_settings({PREFECT_API_URL: server.api_url.removesuffix("/api")}),
        pytest.raises(SpudplanError, match="usually ends in /api"),
    ):
        plan_with_prefect(asked())

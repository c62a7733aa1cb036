"""Who may reach the board, and what it will serve."""

import socket
import subprocess
import sys

import httpx
import pytest
from starlette.datastructures import Headers

from spudplan.board import uploads
from spudplan.board.guards import PASSWORD, PUBLIC_URL, Access
from spudplan.cli import run
from spudplan_stages.errors import InputError
from support.boards import served


@pytest.mark.parametrize("password", [None, "", ":"])
def test_beyond_loopback_needs_a_password(password, monkeypatch):
    with pytest.raises(InputError, match=PASSWORD):
        Access.of("0.0.0.0", password)
    assert Access.of(None, password) == Access("127.0.0.1")
    monkeypatch.setenv(PUBLIC_URL, "https://plans.invalid")
    with pytest.raises(InputError, match=PASSWORD):
        Access.of(None, password)


def test_every_address_asks_for_the_password(board):
    with served(board.request, Access.of(None, "ann:пароль")) as guarded:
        for path in ("", "api/runs", f"runs/{board.draft()['base']['run']}/plan.xlsx"):
            answers = [
                guarded.client.get(path, auth=auth).status_code
                for auth in (None, ("ann", "wrong"), ("ann", "пароль"))
            ]
            assert answers == [401, 401, 200]


def test_foreign_hosts_and_origins_are_refused(board):
    def status(**headers):
        return board.client.post("api/show", json=board.draft(), headers=headers).status_code

    assert status(origin=board.url.rstrip("/")) == status(host="localhost:8000") == 200
    for host in ("other.invalid", "127.0.0.1.other.invalid", "192.0.2.1", "[", ""):
        assert status(host=host) == 403
    for origin in ("http://other.invalid", "http://127.0.0.1:1", "null"):
        assert status(origin=origin) == 403
    assert board.client.get("").headers["x-frame-options"] == "DENY"


def test_beyond_loopback_it_answers_to_addresses_and_its_own_names():
    access = Access("0.0.0.0", None, "https://plans.invalid/board")

    def allows(**headers):
        return access.refusal(Headers(headers)) is None

    assert all(allows(host=h) for h in ("192.0.2.1:4201", socket.gethostname(), "plans.invalid"))
    assert allows(host="127.0.0.1:4201", origin="https://plans.invalid")
    assert not allows(host="other.invalid")


def test_only_the_reports_and_workbooks_of_its_runs_are_served(board):
    out, name = board.request.runs_folder, board.draft()["base"]["run"]
    elsewhere = out.parent / "elsewhere"
    elsewhere.mkdir()
    for file in ("run.json", "report.html", "plan.xlsx"):
        (elsewhere / file).write_text("private")
    (out / "linked").symlink_to(elsewhere)
    (out / name / "plan.xlsx").unlink()
    (out / name / "plan.xlsx").symlink_to(elsewhere / "plan.xlsx")
    assert board.client.get(f"runs/{name}/report.html").status_code == 200
    for path in (
        f"{name}/run.json",
        f"{name}/plan.xlsx",
        "linked/report.html",
        "..%2Felsewhere/report.html",
        f"{name}/..%2Fadopted.json",
    ):
        assert board.client.get(f"runs/{path}").status_code == 404, path
    assert (
        "no such run" in board.call("show", 422, base={"run": "../elsewhere", "plan": 1})["error"]
    )
    board.call("show", 400, **board.draft(edit="../../elsewhere/plan"))


def test_uploads_are_capped_and_must_be_plainly_named_tables(board, monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES", 100)
    assert board.upload("wells.csv", b"x" * 101).status_code == 413
    assert board.upload("wells.csv", iter([b"x" * 60] * 2)).status_code == 413
    for name in ("../wells.csv", "..\\wells.csv", ".wells.csv", "plan.toml", "a\n.csv", ""):
        assert board.upload(name, b"well\n").status_code == 422, name
    assert not list(board.request.runs_folder.glob(".board/uploads/*"))
    upload = board.upload("wells.csv", b"well\n").json()
    board.call("understand", 400, **upload | {"settings": {"refine.plugin": "none"}})
    board.call("understand", 400, **upload | {"table": "../wells"})
    assert board.client.post("api/show", content=b" " * 3 * 2**20).status_code == 413


def test_a_port_that_is_taken_is_named(board, capsys):
    command = ["board", str(board.request.campaign), "--out", str(board.request.out)]
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert run([*command, "--port", port]) == 2
    assert f"port {port}" in capsys.readouterr().err


def test_the_command_serves_on_loopback_without_prefect_until_it_is_stopped(board):
    script = (
        "import sys; from spudplan.cli import run; status = run(sys.argv[1:]);"
        "sys.exit(status or 'prefect' in sys.modules)"
    )
    command = [sys.executable, "-c", script, "board", "pads", "--out", "runs", "--port", "0"]
    folder = board.request.campaign.parent
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = process.stdout.readline().split()[-1]
            assert url.startswith("http://127.0.0.1:")
            assert "Improve the rest" in httpx.get(url, trust_env=False, timeout=300).text
        finally:
            process.terminate()
        assert process.wait(300) == 0

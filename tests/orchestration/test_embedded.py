"""`spudplan plan` for a user who has never heard of Prefect."""

import json
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

import psutil

from support.nightly import install_obedient, is_gone, quick_campaign, with_site
from support.prefect_server import environment_for, eventually


def server_of(run):
    """Its other child, where nothing is compiled yet, compiles the search."""
    return eventually(lambda: [c for c in run.children() if "server_process" in command_of(c)])[0]


def command_of(process):
    with suppress(psutil.NoSuchProcess):
        return " ".join(process.cmdline())
    return ""


def test_two_first_runs_at_once_one_of_which_is_interrupted(tmp_path):
    home, searching = tmp_path / "home", tmp_path / "searching"
    environment = with_site(environment_for(home), install_obedient(tmp_path / "site"))

    def start(name, *flags):
        command = ["plan", quick_campaign(tmp_path / name), "--out", tmp_path / "out", *flags]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return psutil.Popen([sys.executable, "-m", "spudplan", *command], env=environment, **pipes)

    whole = start("whole", "--json")
    cut = start("cut", "--set", "refine.plugin=obedient", "--set", f"refine.wait={searching}")
    try:
        servers = [server_of(run) for run in (whole, cut)]
        eventually(lambda: searching.exists() or cut.poll() is not None)
        listening = [c for c in servers[1].net_connections() if c.status == psutil.CONN_LISTEN]
        analytics = servers[1].environ()["PREFECT_SERVER_ANALYTICS_ENABLED"]
        cut.send_signal(signal.SIGINT)
        (printed, progress), (_, farewell) = (run.communicate(timeout=300) for run in (whole, cut))
    finally:
        for run in (whole, cut):
            if run.poll() is None:
                run.kill()

    assert (whole.returncode, cut.returncode) == (0, 130), progress + farewell
    assert json.loads(printed)["plans"]
    assert farewell.endswith("Stopped.\n")
    assert not [word for word in ("Traceback", " | ", "http") if word in progress + farewell]
    assert [connection.laddr.ip for connection in listening] == ["127.0.0.1"]
    assert analytics == "false"
    assert all(map(is_gone, servers))
    assert "Traceback" not in (home / "spudplan" / "server.log").read_text()
    with closing(sqlite3.connect(home / "prefect.db")) as database:
        recorded = database.execute(
            "select f.name, f.state_type, t.state_type, count(*) from task_run t "
            "join flow_run f on f.id = t.flow_run_id group by 1, 2, 3 order by 1, 2, 3"
        ).fetchall()
    assert recorded == [
        ("cut", "CRASHED", "COMPLETED", 7),
        ("cut", "CRASHED", "CRASHED", 1),
        ("whole", "COMPLETED", "COMPLETED", 10),
    ]


def test_neither_direct_nor_bad_input_imports_prefect(tmp_path):
    campaign, out = str(quick_campaign(tmp_path / "pads")), str(tmp_path / "out")
    script = f"""
import sys
from spudplan.cli import run
assert run(["plan", {campaign!r}, "--out", {out!r}, "--direct"]) == 0
assert run(["plan", {campaign!r}, "--set", "efort=2"]) == 2
assert run(["serve", {campaign!r}, "--port", "0", "--timezone", "Mars/Olympus"]) == 2
assert run(["runs", {out!r}, "--prune"]) == 0
assert "prefect" not in sys.modules
"""
    environment = environment_for(tmp_path / "home")
    subprocess.run([sys.executable, "-c", script], env=environment, cwd=tmp_path, check=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "pads"]

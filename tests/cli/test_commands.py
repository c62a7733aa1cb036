import subprocess
import sys
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from support.campaigns import FIELD_10
from support.commands import spudplan

SCHEDULE = FIELD_10.with_name("field-10-schedule.csv")
QUICK = ["--direct", "--effort", "0.02", "--set", "risk.draws=20", "--set", "partition.keep=4"]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return tmp_path_factory.mktemp("out")


@pytest.fixture(scope="module")
def run(out):
    return Path(spudplan("plan", FIELD_10, *QUICK, "--out", out, "--json").json["run"])


def test_plan_shows_the_plans_the_proof_and_the_files(out):
    done = spudplan("plan", FIELD_10, *QUICK, "--out", out)
    assert done.status == 0
    assert all(word in done.out for word in ("recommended", "paper's baseline", "report.html"))
    assert "proved optimal" in done.err
    assert "T_Y" not in done.err + done.out
    assert "Production is counted to 2027-" in done.out


@pytest.mark.parametrize(
    ("due", "draws", "is_told"), [(10, 200, True), (30, 200, False), (10, 0, False)]
)
def test_plan_tells_of_a_due_date_that_is_at_risk(tmp_path, due, draws, is_told):
    (tmp_path / "wells.csv").write_text(f"well,days,due\nA,10,{due}\n")
    (tmp_path / "rigs.csv").write_text("rig\nR1\n")
    done = spudplan(
        "plan", tmp_path, *QUICK[:3], "--set", f"risk.draws={draws}", "--out", tmp_path / "out"
    )
    assert done.status == 0
    assert ("Due dates at risk, with the chance of meeting each: A" in done.out) == is_told


def test_a_run_holds_its_results_and_a_copy_of_its_inputs(run):
    names = {"plans.parquet", "schedule.parquet", "report.html", "plan.xlsx", "run.json"}
    assert names <= {file.name for file in run.iterdir()}
    assert (run / "inputs" / "wells.csv").read_bytes() == (FIELD_10 / "wells.csv").read_bytes()


def test_bad_input_is_told_all_at_once_and_nothing_is_written(tmp_path):
    (tmp_path / "wells.csv").write_text("well,days,crew\nA,-1,\nA,inf,\nB,3,\x1b[31m[red]Z\n")
    (tmp_path / "crews.csv").write_text("crew\nC\n")
    done = spudplan("plan", tmp_path, "--out", tmp_path / "out", "--json")
    assert done.status == 2
    assert {(p["row"], p["column"]) for p in done.json["problems"]} == {
        (2, "days"),
        (3, "days"),
        (3, "well"),
        (4, "crew"),
    }
    assert "\x1b" not in done.err
    assert "[red]Z" in done.err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["--set", "route.plugin=dispach"], 'did you mean "dispatch"?'),
        (["--set", "route.wating=false"], 'did you mean "route.waiting"?'),
        (["--set", "effort"], "expected KEY=VALUE"),
        (["--effort", "-1"], "effort"),
        (["--rerun", "routes"], 'did you mean "route"?'),
        (["--config", "nowhere.toml"], "no such file"),
        (["--no-such-flag"], "--no-such-flag"),
    ],
)
def test_a_slip_in_the_command_exits_2(arguments, told, tmp_path):
    done = spudplan("plan", FIELD_10, "--direct", "--out", tmp_path / "out", *arguments)
    assert (done.status, done.out) == (2, "")
    assert told in done.err
    assert not (tmp_path / "out").exists()


def test_impossible_rules_exit_1(tmp_path):
    (tmp_path / "wells.csv").write_text("well,days,after\nW3,5,W5\nW5,5,W3\n")
    (tmp_path / "crews.csv").write_text("crew\nC\n")
    for command in (["check"], ["plan", "--direct", "--out", tmp_path / "out"]):
        done = spudplan(*command, tmp_path, "--json")
        assert (done.status, done.json["proved"]) == (1, True)
        assert "cycle" in done.err


def test_check_prints_indicators_and_exits_1_on_a_violation(tmp_path):
    done = spudplan("check", FIELD_10, SCHEDULE)
    assert done.status == 0
    assert "86,868.589" in done.out
    early = tmp_path / "early.csv"
    early.write_text(SCHEDULE.read_text().replace("W8,C3,R4,9.7", "W8,C3,R4,8.7"))
    done = spudplan("check", FIELD_10, early, "--json")
    assert done.status == 1
    assert [(v["file"], v["row"]) for v in done.json["violations"]] == [("early.csv", 2)]


def test_stage_reruns_one_stage_and_leaves_the_run_alone(run):
    before = {file: file.read_bytes() for file in run.rglob("*") if file.is_file()}
    assert spudplan("stage", "order", run, "--json").json["unchanged"]
    other = spudplan("stage", "order", run, "--set", "order.plugin=shortest_first", "--json").json
    assert not other["unchanged"]
    assert pq.read_table(other["table"]).num_rows == other["rows"] > 0
    assert before == {file: file.read_bytes() for file in run.rglob("*") if file.is_file()}


def test_compare_shows_each_plugin_on_the_same_input(out):
    arguments = ["plugins", "compare", "orderer", FIELD_10, "--effort", "0.02", "--out", out]
    trials = spudplan(*arguments, "--json").json["plugins"]
    deferred = {t["plugin"]: t["quality"]["least deferred production"] for t in trials}
    assert deferred["production"] < deferred["shortest_first"]
    assert "seconds" in spudplan(*arguments).out


def test_help_loads_none_of_the_heavy_libraries():
    script = (
        "import sys; from spudplan.cli import run; run(['--help']); "
        "assert not {'pyarrow', 'numpy', 'prefect', 'pydantic'} & sys.modules.keys()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_stage_drops_the_options_of_the_plugin_that_it_replaces(out):
    learning = ["--set=estimate.plugin=history", "--set=estimate.prior_wells=5"]
    run = spudplan("plan", FIELD_10, *QUICK, *learning, "--out", out, "--json").json["run"]
    assert spudplan("stage", "estimate", run, "--set=estimate.plugin=multiplicative").status == 0

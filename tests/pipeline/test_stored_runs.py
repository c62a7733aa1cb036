"""What users stored with the first release opens in this one."""

import json
import shutil

import pytest

import spudplan
from support.commands import spudplan as command
from support.paths import ROOT


@pytest.fixture
def stored(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "tests" / "data" / "format-1", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return sorted(tmp_path.glob("runs/2*"))


def test_a_run_opens_whole(stored):
    run = spudplan.Run(stored[0])
    assert [round(cost) for cost in run.plans["cost"].to_pylist()] == [21192, 21726, 25566]
    assert (run.schedule.num_rows, run.warnings) == (15, [])
    assert "=1+1" in run.schedule["note"].to_pylist()
    assert len(command("runs", "runs", "--json").json["runs"]) == 2


def test_its_schedules_can_be_checked_and_its_stages_rerun(stored):
    for run in stored:
        assert command("check", "field", run / "schedule.parquet").status == 0
        assert command("check", "field", run / "plan.xlsx").status == 0
        assert command("stage", "order", run, "--json").json["rows"] > 0


def test_a_replan_starts_from_the_adopted_plan(stored):
    done = command(
        "replan", "field", "--direct", "--out", "runs", "--as-of", "2027-01-23", "--json"
    )
    replan = spudplan.Run(done.json["run"])._record.replan
    assert (replan.adopted_run, replan.adopted_plan) == (stored[1].name, 2)


def test_a_later_format_is_refused_in_words(stored):
    record = stored[0] / "run.json"
    record.write_text(json.dumps(json.loads(record.read_text()) | {"format_version": 99}))
    with pytest.raises(spudplan.InputError, match="later spudplan"):
        spudplan.Run(stored[0])

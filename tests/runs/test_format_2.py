"""What users stored in run format 2 opens in this one: steps, money, a replan and a lock."""

import shutil

import pyarrow.parquet as pq
import pytest

import spudplan
from spudplan_stages.runs.run import StoredRun
from support.commands import spudplan as command
from support.paths import ROOT


@pytest.fixture
def stored(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "tests" / "data" / "format-2", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return sorted(tmp_path.glob("runs/2*"))


def test_every_table_keeps_what_it_held(stored):
    assert [round(spudplan.Run(run).plans["npv"][0].as_py()) for run in stored] == [
        94_616_590,
        94_541_962,
    ]
    for folder in stored:
        run = StoredRun(folder)
        for file in folder.rglob("*.parquet"):
            held = pq.read_table(file)
            table = getattr(run, file.stem) if file.parent == folder else run.table(file.stem)
            assert table.select(held.column_names).to_pylist() == held.to_pylist()


def test_its_workbooks_can_be_checked(stored):
    assert [command("check", "field", run / "plan.xlsx").status for run in stored] == [0, 0]


def test_a_replan_starts_from_the_adopted_plan_and_keeps_its_lock(stored):
    done = command(
        "replan", "field", "--direct", "--out=runs", "--as-of=2027-01-21", "--effort=0.02", "--json"
    )
    assert StoredRun(done.json["run"]).record.replan.adopted_run == stored[1].name
    assert "B1" in command("lock", "field", "--out=runs").out

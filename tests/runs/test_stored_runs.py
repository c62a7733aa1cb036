"""What users stored with the first release opens in this one."""

import json
import shutil
import subprocess
import sys

import pyarrow.parquet as pq
import pytest

import spudplan
from spudplan_stages.runs.migrations import STORED, read_table
from spudplan_stages.runs.run import StoredRun
from support.commands import spudplan as command
from support.paths import ROOT

REPLAN = [
    "replan",
    "field",
    "--direct",
    "--out=runs",
    "--as-of=2027-01-23",
    "--effort=0.02",
    "--json",
]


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
    done = command(*REPLAN)
    replan = spudplan.Run(done.json["run"])._record.replan
    assert (replan.adopted_run, replan.adopted_plan) == (stored[1].name, 2)


def test_a_later_format_is_refused_in_words(stored):
    record = stored[0] / "run.json"
    record.write_text(json.dumps(json.loads(record.read_text()) | {"format_version": 99}))
    with pytest.raises(spudplan.InputError, match="later spudplan"):
        spudplan.Run(stored[0])


def test_every_table_has_todays_columns_and_keeps_what_it_held(stored):
    for folder in stored:
        run = StoredRun(folder)
        for file in folder.rglob("*.parquet"):
            name, held = file.relative_to(folder).with_suffix("").as_posix(), pq.read_table(file)
            table = run.table(file.stem) if "/" in name else getattr(run, name)
            columns = list(STORED[name].shape.columns)
            assert table.column_names[: len(columns)] == columns
            assert table.select(held.column_names).to_pylist() == held.to_pylist()


def test_tables_that_came_later_are_empty(stored):
    run = StoredRun(stored[0])
    later = [run.activities, run.left_out, run.table("value"), run.campaign.steps]
    assert [table.num_rows for table in later] == [0, 0, 0, 0]
    assert run.left_out.column_names == ["plan", "well", "reason"]


@pytest.mark.parametrize(
    ("version", "name"), [(1, "tables/blackouts"), (1, "plans"), (2, "tables/steps")]
)
def test_a_missing_table_is_an_error(stored, version, name):
    (stored[0] / f"{name}.parquet").unlink(missing_ok=True)
    with pytest.raises(spudplan.InputError, match=f"{name}.parquet: missing"):
        read_table(stored[0], name, version)


@pytest.mark.parametrize("name", ["changes", "tables/remaining_wells"])
def test_so_is_one_that_only_a_replan_has(stored, name):
    (stored[1] / f"{name}.parquet").unlink()
    run = StoredRun(stored[1])
    with pytest.raises(spudplan.InputError, match=f"{name}.parquet: missing"):
        _ = run.changes, run.remaining


def test_one_more_column_in_wells_does_not_break_a_replan(stored):
    program = (
        "from spudplan_stages.model import tables; "
        "tables.WELLS.columns['mud'] = tables.text(nullable=True); "
        "vars(tables.WELLS).pop('schema', None); "
        "from spudplan.cli import main; main()"
    )
    done = subprocess.run([sys.executable, "-c", program, *REPLAN], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    run = StoredRun(json.loads(done.stdout)["run"])
    assert run.record.replan.adopted_run == stored[1].name
    assert "mud" in run.table("wells").column_names

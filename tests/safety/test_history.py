"""`spudplan runs`, and pruning."""

import json
import os
import shutil
import threading
import time
from datetime import UTC, datetime, timedelta

import pytest

from spudplan import InputError, Run, cli, plan
from spudplan_stages.model.settings.retention import Prune
from spudplan_stages.runs.adopted import POINTER, adopt
from spudplan_stages.runs.durable import partial_in
from spudplan_stages.runs.history import read_history
from spudplan_stages.runs.lock import is_held, locked
from spudplan_stages.runs.prune import prune
from spudplan_stages.runs.seal import seal
from support.nightly import contents, quick_campaign

AGES = [0, 10, 20, 30, 40]
EVERYTHING = Prune(keep_runs=1, keep_days=0, cache_mb=0)


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planned")
    return plan(quick_campaign(folder / "pads"), out=folder / "out")


@pytest.fixture
def out(planned, tmp_path, monkeypatch):
    """runs/pads, with a run of each of AGES, in days."""
    monkeypatch.chdir(tmp_path)
    out = tmp_path / "runs" / "pads"
    shutil.copytree(planned.path.parent / ".cache", out / ".cache")
    for age in AGES:
        created = datetime.now(UTC) - timedelta(days=age)
        folder = shutil.copytree(planned.path, out / f"{created:%Y%m%dT%H%M%SZ}-{age:04}")
        record = planned._record.model_copy(update={"created": created})
        (folder / "run.json").write_text(record.model_dump_json())
        seal(folder)
    adopt(Run(aged(out, 0)), 1)
    return out


def aged(out, days):
    return next(out.glob(f"*-{days:04}"))


def ages(out):
    return [(datetime.now(UTC) - run.record.created).days for run in read_history(out).runs]


def make_old(path, seconds):
    os.utime(path, (time.time() - seconds,) * 2)


@pytest.mark.parametrize(
    ("policy", "kept"),
    [
        (Prune(), AGES),
        (Prune(keep_runs=1, keep_days=25), [0, 10, 20]),
        (Prune(keep_runs=4, keep_days=5), [0, 10, 20, 30]),
    ],
)
def test_a_run_goes_only_if_it_is_both_old_and_one_too_many(out, policy, kept):
    prune(out, policy)
    assert ages(out) == kept
    assert not list(out.glob("*.partial"))


def test_the_adopted_run_stays_however_old(out):
    adopt(Run(aged(out, 40)), 1)
    prune(out, EVERYTHING)
    assert ages(out) == [0, 40]


def test_nothing_goes_while_the_adopted_run_is_unknown(out):
    (out / POINTER).write_text("{")
    with pytest.raises(InputError, match="damaged"):
        prune(out, EVERYTHING)
    assert ages(out) == AGES


def test_what_a_person_wrote_or_renamed_stays(out):
    (aged(out, 10) / "notes.txt").write_text("for the board")
    (aged(out, 20) / "plan.xlsx").write_text("edited")
    aged(out, 30).rename(out / "budget")
    (aged(out, 40) / ".DS_Store").touch()
    (out / "stages").mkdir()
    theirs = [out / ".draft.partial", out / ".cache" / "mine.parquet", out / "stages" / "a.parquet"]
    for file in theirs:
        file.write_text("mine")
        make_old(file, 10**8)

    pruned = prune(out, EVERYTHING)

    assert ages(out) == [0, 10, 20, 30]
    assert all(file.exists() for file in theirs)
    assert pruned.spared == [aged(out, 10).name, aged(out, 20).name]


def test_the_cache_keeps_what_was_used_last(out, planned):
    cached = list((out / ".cache").iterdir())
    for file in cached:
        make_old(file, 1000)
    (out / "stages").mkdir()
    unused = [folder / f"route-{'0' * 32}.parquet" for folder in (out / ".cache", out / "stages")]
    for file in unused:
        file.write_bytes(bytes(1000))
        make_old(file, 500)
    plan(planned.path / "inputs", out=out)

    pruned = prune(out, Prune(cache_mb=(sum(f.stat().st_size for f in cached) + 1) / 1e6))

    assert (pruned.cache_files, pruned.freed_bytes) == (2, 2000)
    assert set(out.glob("[.s]*/*-*.parquet")) == set(cached)


def test_debris_goes_once_no_run_can_be_writing_it(out):
    abandoned, in_hand, file = partial_in(out), partial_in(out), partial_in(out / ".cache")
    for folder in (abandoned, in_hand):
        shutil.copytree(aged(out, 0), folder)
    file.touch()
    make_old(abandoned, 100_000)
    make_old(file, 100_000)
    prune(out, Prune())
    assert list(out.rglob("*.partial")) == [in_hand]
    assert ages(out) == AGES


def test_pruning_waits_for_whoever_is_adopting(out):
    pruning = threading.Thread(target=prune, args=(out, EVERYTHING))
    with locked(out):
        pruning.start()
        pruning.join(0.3)
        adopt(Run(aged(out, 30)), 1)
        assert is_held(out / ".lock")
    pruning.join()
    assert ages(out) == [0, 30]
    assert not is_held(out / ".lock")


@pytest.mark.parametrize("where", [[], ["pads"], ["runs"], ["runs/pads"], ["--out", "runs/pads"]])
def test_runs_are_listed_latest_first_and_left_alone(out, planned, capsys, tmp_path, where):
    quick_campaign(tmp_path / "pads")
    before = contents(out)
    assert cli.run(["runs", *where, "--json"]) == 0
    listed = json.loads(capsys.readouterr().out)["runs"]
    assert [row["run"] for row in listed] == [str(aged(out, age)) for age in AGES]
    assert [row["adopted_plan"] for row in listed] == [1, None, None, None, None]
    assert listed[0]["cost"] == planned.plans["cost"][0].as_py()
    assert contents(out) == before


def test_a_damaged_run_is_named_and_the_rest_are_listed_and_pruned(out, capsys):
    (aged(out, 20) / "run.json").write_text("{")
    assert (
        cli.run(["runs", "--prune", "--set", "prune.keep_runs=2", "--set=prune.keep_days=0"]) == 0
    )
    printed, warned = capsys.readouterr()
    assert "Pruned 2 runs" in printed
    assert aged(out, 10).name in printed
    assert f"{aged(out, 20).name}/run.json: damaged" in warned


def test_no_runs_and_no_such_place(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.run(["runs", "--prune"]) == 0
    assert "No runs yet" in capsys.readouterr().out
    assert cli.run(["runs", "nowhere"]) == 2
    assert not list(tmp_path.iterdir())

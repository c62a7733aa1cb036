"""Whenever a replan dies, yesterday's plan stays whole and the next run resumes from the cache."""

import errno
import multiprocessing
import os
import shutil
import signal
from dataclasses import replace
from pathlib import Path

import pytest

from spudplan.planning import run_plan
from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan_stages.model.settings.retention import Prune
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.runs.adopted import POINTER, read_adopted
from spudplan_stages.runs.history import read_history
from spudplan_stages.runs.prune import prune
from spudplan_stages.runs.seal import is_untouched
from support.nightly import contents, quick_campaign

# A fork costs nothing, where a new interpreter would load the kernels again for each kill.
pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
STAGES = [stage for stage in [*KINDS, "assess"] if stage != "value"]


@pytest.fixture(scope="module")
def yesterday(tmp_path_factory):
    """A run that is adopted, and a campaign that has had a well added since."""
    folder = tmp_path_factory.mktemp("yesterday")
    request = Request(campaign=quick_campaign(folder / "pads"), out=folder / "out")
    run_replan(request, None)
    shutil.rmtree(request.out / ".cache")
    quick_campaign(request.campaign, ["W-new"])
    return request


@pytest.fixture
def tonight(yesterday, tmp_path):
    return replace(yesterday, out=shutil.copytree(yesterday.out, tmp_path / "out"))


def started(work):
    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    return process


def exit_code(process):
    process.join(300)
    return process.exitcode


def die_at_rename(of):
    """From now on, kill this process just before it moves into place a path that `of` accepts."""

    def dying(rename):
        def instead(source, target):
            if of(Path(target)):
                os.kill(os.getpid(), signal.SIGKILL)
            return rename(source, target)

        return instead

    Path.rename, Path.replace = dying(Path.rename), dying(Path.replace)


def assert_resumes(tonight, yesterday, cached):
    assert contents(yesterday.out).items() <= contents(tonight.out).items()
    history = read_history(tonight.out)
    assert not history.unreadable
    assert all(is_untouched(run.path) for run in history.runs)

    run = run_replan(tonight, None)
    assert [stage for stage in STAGES if run.record.stages[stage].cached] == cached
    assert read_adopted(tonight.out).run == run.path.name


@pytest.mark.parametrize("stage", STAGES)
def test_killed_as_a_stage_saves_its_output(tonight, yesterday, stage):
    def night():
        die_at_rename(lambda target: target.name.startswith(f"{stage}-"))
        run_replan(tonight, None)

    assert exit_code(started(night)) == -signal.SIGKILL
    assert_resumes(tonight, yesterday, cached=STAGES[: STAGES.index(stage)])


@pytest.mark.parametrize(("moment", "runs"), [("publishing", 1), ("adopting", 2)])
def test_killed_at_the_end(tonight, yesterday, moment, runs):
    def night():
        pointer = moment == "adopting"
        die_at_rename(lambda to: to.parent == tonight.out and (to.name == POINTER) == pointer)
        run_replan(tonight, None)

    assert exit_code(started(night)) == -signal.SIGKILL
    assert len(read_history(tonight.out).runs) == runs
    assert_resumes(tonight, yesterday, cached=STAGES)


@pytest.mark.parametrize(("writes", "cached"), [(0, []), (12, STAGES)])
def test_a_full_disk_is_named_and_leaves_no_debris(tonight, yesterday, monkeypatch, writes, cached):
    room = iter(range(writes))

    def fsync(descriptor):
        is_file = os.fstat(descriptor).st_mode & 0o100000
        if is_file and next(room, None) is None:
            raise OSError(errno.ENOSPC, "full")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        with pytest.raises(OSError, match=f"No space left on device.*{tonight.out}"):
            run_replan(tonight, None)

    assert not list(tonight.out.rglob("*.partial"))
    assert_resumes(tonight, yesterday, cached)


def test_replans_a_plan_and_pruning_at_once(tonight):
    first = read_adopted(tonight.out).run

    def prune_the_cache():
        for _ in range(20):
            prune(tonight.out, Prune(cache_mb=0))

    def replan():
        run_replan(tonight, None)

    processes = [started(w) for w in (replan, replan, lambda: run_plan(tonight), prune_the_cache)]
    assert list(map(exit_code, processes)) == [0, 0, 0, 0]

    runs = read_history(tonight.out).runs
    assert len(runs) == 4
    assert all(is_untouched(run.path) for run in runs)
    assert read_adopted(tonight.out).run in {run.path.name for run in runs} - {first}
    baselines = [run.record.replan.adopted_run for run in runs if run.record.replan]
    assert len(set(baselines)) == 3, "the replans took turns"

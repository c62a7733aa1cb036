import numpy as np
import pytest

from spudplan_plugins.search.goal import Goal
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.objective import FAULT_WEIGHT
from spudplan_plugins.search.run import HOT, Run
from spudplan_plugins.search.searcher import Searcher
from spudplan_plugins.search.starts import richest_first
from spudplan_plugins.threads import finish
from spudplan_stages import Job, Model, Schedule
from spudplan_stages.devkit.generator import generate
from spudplan_stages.pipeline.assess.changes import well_changes
from support.oilfields import oilfield
from support.refining import judged, small_field, solver_field


def started(model, adopted=None, threads=1, hires=2):
    instance = Instance(model, adopted)
    goal, job = Goal(hires=hires, most_hires=hires), Job(threads=threads)
    return Run(instance, goal, richest_first(instance), job, "test")


@pytest.mark.parametrize("seed", range(40))
def test_after_any_moves_the_running_dates_and_cost_are_the_checkers(seed, monkeypatch):
    monkeypatch.setattr("spudplan_plugins.search.run.SLICE", 500_000)
    size = (5, 14, 30)[seed % 3]
    campaign = small_field(seed, size, crews=2 + seed % 4, rules=(0, 0.03, 0.1, 0.2)[seed % 4])
    model = Model(campaign)
    run = started(model)
    if not run.possible:
        assert np.isinf(model.days_table.min(axis=1)).any()
        return
    first = run.best.schedule
    adopted = [first] if seed % 5 == 0 and not len(first.hires(model)) else []
    run = started(model, *adopted)
    s = run.state
    s.rebuild_share = 0.3
    for _ in run.anneal_queues(4_000_000, 10 * HOT, bands=3 if size == 30 and seed % 2 else 1):
        plan = s.schedule()
        table = Schedule.table(model, [plan])
        judgement = judged(campaign, table)
        figures = judgement.indicators
        if s.fault.any():
            # A well that misses its pin is dated at it, and may fit between the others there.
            pins = model.activities.pin[s.fault[:size] > 0]
            assert judgement.violations or np.isfinite(pins).all()
        else:
            assert not judgement.violations
            late = np.maximum(0, s.end[:size] - model.activities.due)
            penalties = s.penalty[:size] @ (late + FAULT_WEIGHT * s.fault[:size])
            cost = figures["cost"] - figures["hired_rigs"] * (campaign.prices.hired_rig or 0)
            cost += campaign.prices.change * len(
                well_changes(Schedule.table(model, adopted), table)
            )
            surcharge = s.move_surcharge * s.move.sum()
            assert s.charge.sum() - penalties - surcharge == pytest.approx(cost)
            assert s.idle_days == pytest.approx(figures["idle_days"], abs=1e-6)


def test_a_plan_keeps_its_hires_whatever_their_numbers():
    wells = [{"well": f"W{n}", "site": f"P{n}", "days": 10} for n in range(6)]
    crews = [{"crew": "A"}, {"crew": "B"}]
    model = Model(oilfield(wells, crews, [{"rig": "R", "site": "P0", "until": 1}]))
    rig = model.resources.first_hire + np.array([3, 5, 5, 3, 3, 5])
    given = Schedule(np.arange(6) % 2, rig, 100.0 * np.arange(6))
    run = Searcher(Instance(model), Job()).start(Goal(hires=2, most_hires=2), [given])
    assert (run.best.schedule.rig - model.resources.first_hire).tolist() == [0, 1, 1, 0, 0, 1]


def annealed(model, work, bands, threads=1):
    run = started(model, threads=threads, hires=0)
    finish(run.anneal_queues(work, HOT, bands))
    return run.best


@pytest.fixture(scope="module")
def pads():
    return Model(solver_field(generate(130, 10, 13, seed=1)))


@pytest.mark.parametrize("rules", [0, 0.05])
def test_bands_give_the_same_plan_on_any_number_of_threads(rules):
    model = Model(small_field(2, 130, crews=6, rules=rules))
    one, *others = (annealed(model, 5e7, 4, threads) for threads in (1, 2, 7))
    assert one.score < started(model, hires=0).best.score
    for other in others:
        assert other.score == one.score
        assert np.array_equal(other.schedule.start, one.schedule.start)


def test_bands_gain_nearly_as_much_as_one_thread_with_all_their_work(pads):
    first = started(pads, hires=0).best.score.cost
    alone, in_bands = (first - annealed(pads, 2e8, bands).score.cost for bands in (1, 4))
    assert in_bands > 0.9 * alone > 0


def test_only_a_run_that_would_keep_threads_waiting_is_shared(pads, monkeypatch):
    counts = []
    monkeypatch.setattr(Run, "anneal_queues", lambda *call: counts.append(call[-1]) or iter(()))
    searcher = Searcher(Instance(pads), Job())
    for share in (0.05, 0.65):
        start = [richest_first(searcher.instance)]
        finish(searcher.improve(Goal(), start, share * searcher.work, HOT, ""))
    assert counts == [1, 4]

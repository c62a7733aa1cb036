import numpy as np
import pytest

from spudplan_plugins.search.goal import Goal
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.objective import FAULT_WEIGHT
from spudplan_plugins.search.run import HOT, Run
from spudplan_plugins.search.searcher import Searcher
from spudplan_plugins.search.starts import richest_first
from spudplan_stages import Job, Model, Schedule
from spudplan_stages.pipeline.assess.changes import well_changes
from support.oilfields import oilfield
from support.refining import judged, small_field


def started(model, adopted=None):
    instance = Instance(model, adopted)
    return Run(instance, Goal(hires=2, most_hires=2), richest_first(instance), Job(), "test")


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
    for _ in run.anneal_queues(4_000_000, 10 * HOT):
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
            assert s.charge.sum() - penalties == pytest.approx(cost)
            assert s.idle_days == pytest.approx(figures["idle_days"], abs=1e-6)


def test_a_plan_keeps_its_hires_whatever_their_numbers():
    wells = [{"well": f"W{n}", "site": f"P{n}", "days": 10} for n in range(6)]
    crews = [{"crew": "A"}, {"crew": "B"}]
    model = Model(oilfield(wells, crews, [{"rig": "R", "site": "P0", "until": 1}]))
    rig = model.resources.first_hire + np.array([3, 5, 5, 3, 3, 5])
    given = Schedule(np.arange(6) % 2, rig, 100.0 * np.arange(6))
    run = Searcher(Instance(model), Job()).start(Goal(hires=2, most_hires=2), [given])
    assert (run.best.schedule.rig - model.resources.first_hire).tolist() == [0, 1, 1, 0, 0, 1]

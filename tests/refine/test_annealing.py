import numpy as np
import pytest

from spudplan_plugins.field import Plan, plans_table, read_field
from spudplan_plugins.field.moves import read_moves
from spudplan_plugins.refiners.annealing import anneal
from spudplan_plugins.refiners.dispatch import dispatch_plan
from spudplan_plugins.refiners.goal import Goal
from spudplan_plugins.refiners.pace import Pace
from spudplan_plugins.refiners.problem import Problem
from spudplan_plugins.refiners.run import Run
from spudplan_plugins.refiners.state import FAULT_WEIGHT
from spudplan_stages import Job
from spudplan_stages.pipeline.assess.changes import well_changes
from support.refining import NO_PLANS, judged, small_field


def started(field, adopted=NO_PLANS):
    problem = Problem(field, adopted)
    run = Run(problem, Goal(hires=2), Pace(Job(), problem.wells), "test")
    return run, run.load(dispatch_plan(problem)).plan


@pytest.mark.parametrize("seed", range(40))
def test_after_any_moves_the_running_dates_and_cost_are_the_checkers(seed):
    size = (5, 14, 30)[seed % 3]
    oilfield = small_field(seed, size, crews=2 + seed % 4, rules=(0, 0.03, 0.1, 0.2)[seed % 4])
    field = read_field(oilfield)
    if not Problem(field, NO_PLANS).can_drill(Goal(hires=2)):
        pytest.skip("a well has no rig")
    adopted = NO_PLANS
    if seed % 5 == 0:
        first = started(field)[1]
        adopted = plans_table(field, [first]) if first.rig.max() < field.fleet else NO_PLANS
    run, _ = started(field, adopted)
    s = run.state
    s.budget, s.first_heat, s.last_heat = 4_000_000, 300.0, 3.0
    for _ in range(8):
        anneal(s, s.work + 500_000)
        plan = Plan(s.crew[:size].copy(), s.rig[:size].copy(), s.start[:size].copy())
        table = plans_table(field, [plan])
        judgement = judged(oilfield, table)
        figures = judgement.indicators
        if s.fault.any():
            # A pinned well may be out of turn in its queue and yet fit between the other dates.
            assert judgement.violations or np.isfinite(field.wells.latest[s.fault[:size] > 0]).all()
        else:
            assert not judgement.violations
            late = np.maximum(0, s.end[:size] - field.wells.due)
            penalties = s.penalty[:size] @ (late + FAULT_WEIGHT * s.fault[:size])
            cost = figures["cost"] - figures["hired_rigs"] * (oilfield.prices.hired_rig or 0)
            cost += oilfield.prices.change * len(well_changes(adopted, table))
            assert s.cost.sum() - penalties == pytest.approx(cost)
            assert s.idle == pytest.approx(figures["idle_days"], abs=1e-6)
            assert started(field)[0].load(plan).plan.start == pytest.approx(plan.start)


def test_moves_worked_out_on_demand_date_a_plan_as_the_table_of_moves_does():
    oilfield = small_field(1, 20, crews=3)
    field = read_field(oilfield)
    plan = started(field)[1]
    moves = read_moves(oilfield.sites, oilfield.moves, dense_sites=0)
    run, _ = started(type(field)(**vars(field) | {"moves": moves}))
    assert run.load(plan).plan.start == pytest.approx(plan.start)

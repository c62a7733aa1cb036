import pytest

from spudplan_plugins.search.goal import Goal
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.run import Run
from spudplan_plugins.search.starts import richest_first
from spudplan_plugins.threads import finish
from spudplan_stages import Job, Model, Schedule
from spudplan_stages.devkit.generator import generate, plant_rules, shale
from support.oilfields import oilfield
from support.planting import plant_wider_rules
from support.refining import judged, solver_field


def resolved(field, goal=None, start=None):
    """The start's score, the plan with its overlaps resolved, and the work that was left."""
    instance = Instance(Model(field))
    run = Run(instance, goal or Goal(), start or richest_first(instance), Job(), "test")
    before = run.best.score
    left = finish(run.resolve_overlaps(2e8))
    return before, Schedule.table(instance.model, [run.state.schedule()]), left


def assert_on_time_on_the_fleet(field, plan):
    judgement = judged(field, plan)
    assert judgement.violations == []
    assert (judgement.indicators["late_days"], judgement.indicators["hired_rigs"]) == (0, 0)


@pytest.mark.parametrize("seed", range(3))
def test_dense_rules_are_kept_on_time_with_no_hire(seed):
    tables, _ = plant_rules(generate(60, 8, 11, seed), seed, 0.6)
    field = solver_field(tables, {"one_rig_per_site": True})
    before, plan, _ = resolved(field)
    assert before.faults
    assert_on_time_on_the_fleet(field, plan)


def test_so_are_those_of_tied_rigs_and_steps():
    (tables, toml), _ = plant_wider_rules(shale(25, 1, rigs=3), 1, 0.3)
    field = solver_field(tables, toml=toml)
    before, plan, _ = resolved(field)
    assert before.faults or before.late_days
    assert_on_time_on_the_fleet(field, plan)


@pytest.mark.parametrize("first_due", [40, 5])
def test_a_well_leaves_an_unwanted_hire_though_another_must_be_late(first_due):
    dues = [40, 40, first_due]
    wells = [{"well": f"W{n}", "site": "P", "days": 10, "due": due} for n, due in enumerate(dues)]
    field = oilfield(wells, [{"crew": "A"}], [{"rig": "R", "site": "P"}])
    model = Model(field)
    start = Schedule.open(model)
    start.start[:], start.rig[1] = [20, 10, 0], model.resources.first_hire
    before, plan, left = resolved(field, Goal(most_hires=1), start)
    figures = judged(field, plan).indicators
    assert (before.hires, figures["hired_rigs"]) == (1, 0)
    assert figures["late_days"] == before.late_days == max(0, 10 - first_due)
    assert plan.sort_by("start_day")["well"].to_pylist() == ["W2", "W1", "W0"]
    assert left > 1e8

from dataclasses import replace
from itertools import repeat

import pytest

from spudplan_plugins.refiners.none import none
from spudplan_plugins.threads import results_of
from spudplan_stages import SCHEDULES, Job, Limits
from spudplan_stages.devkit.generator import generate, plant_rules
from spudplan_stages.pipeline.assess.changes import well_changes
from support.oilfields import oilfield
from support.refining import best_rank, judged, refined, solver_field


def quick(**settings):
    return Job(effort=0.05, **settings)


@pytest.fixture(scope="module")
def pads():
    return solver_field(generate(30, 4, 6, seed=3))


@pytest.fixture(scope="module")
def choices(pads):
    """The refined plans by what they were refined for."""
    plans = refined(pads, job=Job(effort=0.3))
    return {plan["origin"][0].as_py().split(" for ")[1].split(" from ")[0]: plan for plan in plans}


def test_none_adds_no_plan():
    assert none(None).num_rows == 0


def test_each_choice_is_valid_and_best_at_its_aim(pads, choices):
    judgements = {aim: judged(pads, plan) for aim, plan in choices.items()}
    assert not any(one.violations for one in judgements.values())
    figures = {aim: one.indicators for aim, one in judgements.items()}
    continuous = figures.pop("continuous work")
    assert continuous["idle_days"] == pytest.approx(0, abs=1e-6)
    assert len(choices["continuous work"]["crew"].unique()) == 4
    for aim, name in [
        ("cost", "cost"),
        ("an early finish", "finish_day"),
        ("few move days", "move_days"),
    ]:
        assert min(figures, key=lambda key: figures[key][name]) == aim
    assert max(figures, key=lambda key: figures[key]["min_slack_days"]) == "slack"
    assert all(one["hired_rigs"] == 0 for one in figures.values())
    assert all(one["cost"] < 1.1 * figures["cost"]["cost"] for one in figures.values())


def test_threads_change_nothing_but_the_seed_does(pads):
    one, two, other = (refined(pads, job=job) for job in (quick(), quick(threads=2), quick(seed=1)))
    assert one == two != other


def test_with_no_time_at_all_it_returns_a_valid_plan(pads):
    job = Job(_deadline=0.0)
    assert best_rank(pads, refined(pads, job=job))
    assert job.findings.cut_short


def test_cut_short_it_offers_no_broken_plan_beside_the_given_ones():
    wells = [{"well": f"W{n}", "site": "A", "days": 10} for n in range(3)]
    field = oilfield(wells, [{"crew": "C"}], [{"rig": "R", "site": "A", "until": 15}])
    hiring = refined(field)[0]
    assert not judged(field, hiring).violations
    plans = refined(field, plans=hiring, job=Job(_deadline=0.0))
    assert not any(judged(field, plan).violations for plan in plans)


def test_an_interrupt_stops_the_other_threads():
    def interrupt(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        results_of([repeat(None)] * 3, Job(threads=2, _on_progress=interrupt), (0, 1))


def test_it_returns_no_worse_than_it_was_given(pads, choices):
    plans = refined(pads, plans=choices["cost"], job=Job(effort=1e-4))
    assert best_rank(pads, plans)[2] <= best_rank(pads, [choices["cost"]])[2] + 1e-6


def test_every_plan_keeps_within_the_limits(pads, choices):
    finish = judged(pads, choices["an early finish"]).indicators["finish_day"] + 15
    limits = Limits(finish_day=finish, idle_days=30, min_slack_days=1, hired_rigs=0)
    plans = refined(pads, limits=limits, job=quick())
    assert plans
    for plan in plans:
        figures = judged(pads, plan).indicators
        assert figures["finish_day"] <= finish + 1e-6
        assert figures["idle_days"] <= 30 + 1e-6
        assert figures["min_slack_days"] >= 1 - 1e-6
        assert figures["hired_rigs"] == 0


def test_limits_out_of_reach_still_leave_valid_plans():
    field = solver_field(generate(8, 2, 3))
    assert best_rank(field, refined(field, limits=Limits(finish_day=1), job=quick()))


def test_cheap_hires_are_taken_and_dear_ones_are_not():
    field = solver_field(generate(12, 4, 2))

    def hires(price):
        priced = replace(field, prices=replace(field.prices, hired_rig=price))
        figures = [judged(priced, plan).indicators for plan in refined(priced, job=quick())]
        return min(figures, key=lambda one: one["cost"])["hired_rigs"]

    assert hires(3000.0) >= 2
    assert hires(1e9) == 0


def test_a_replan_changes_little_after_a_small_disturbance(pads, choices):
    adopted = choices["cost"]
    crews = pads.crews.to_pylist()
    crews[0]["ready"] += 0.5
    field = replace(pads, crews=pads.crews.from_pylist(crews, pads.crews.schema))
    plan = refined(field, plans=adopted, adopted=adopted, job=quick())[0]
    assert not judged(field, plan).violations
    assert len(well_changes(adopted, plan)) <= 2


def test_a_replan_fits_in_a_new_well_at_the_least_change_if_changes_are_dear(pads, choices):
    adopted = choices["cost"].slice(1)
    field = replace(pads, prices=replace(pads.prices, change=1e6))
    plan = refined(field, plans=adopted, adopted=adopted, job=quick())[0]
    assert not judged(field, plan).violations
    assert not well_changes(adopted, plan)


@pytest.mark.parametrize(
    ("size", "share", "seed"),
    [((15, 3, 4), 0.5, 0), ((30, 4, 3), 0.6, 1), ((60, 8, 11), 0.3, 2), ((200, 20, 26), 0.15, 3)],
)
def test_planted_rules_are_kept_with_no_plan_to_start_from(size, share, seed):
    tables, _ = plant_rules(generate(*size, seed), seed, share)
    field = solver_field(tables, {"one_rig_per_site": True})
    plans = refined(field, job=Job(effort=0.03))
    assert not any(judged(field, plan).violations for plan in plans)
    assert plans


def test_with_everything_pinned_no_move_is_tried(monkeypatch):
    tables, schedule = plant_rules(generate(40, 5, 6), rules=())
    booked = {row["well"]: row for row in schedule}
    for well in tables["wells"]:
        row = booked[well["well"]]
        well |= {"crew": row["crew"], "rig": row["rig"], "start": row["start_day"]}
    field = solver_field(tables)
    monkeypatch.setattr("spudplan_plugins.search.run.SLICE", None)
    (plan,) = refined(field)
    assert not judged(field, plan).violations


def test_with_no_valid_plan_the_least_broken_is_returned():
    wells = [{"well": f"W{n}", "site": "A", "days": 10} for n in range(3)]
    field = oilfield(wells, [{"crew": "C", "until": 25}], [{"rig": "R", "site": "A"}])
    (plan,) = refined(field)
    assert len(judged(field, plan).violations) == 1


@pytest.mark.parametrize(
    ("wells", "crews", "rigs", "cells"),
    [
        (1, 1, 1, {}),
        (2, 5, 6, {}),
        (9, 1, 1, {}),
        (9, 4, 1, {}),
        (9, 2, 3, {"rate": 0}),
        (9, 2, 3, {"crew": "C1"}),
        (9, 2, 3, {"due": "9999-12-31"}),
    ],
)
def test_edge_campaigns_get_valid_plans(wells, crews, rigs, cells):
    tables = generate(wells, crews, rigs)
    tables["wells"] = [well | cells for well in tables["wells"]]
    field = solver_field(tables)
    plans = refined(field, job=quick())
    assert best_rank(field, plans)[:2] == (0, 0)
    assert not any(judged(field, plan).violations for plan in plans)


def test_no_wells_give_no_plans():
    field = oilfield([], [{"crew": "C"}], [{"rig": "R", "site": "A"}])
    assert refined(field, plans=SCHEDULES.table({})) == []


def test_with_no_rig_to_spare_free_crews_do_better_than_tied_ones():
    tables = generate(60, 6, 6, seed=1)
    free = solver_field(tables)
    for crew, rig in zip(tables["crews"], tables["rigs"], strict=True):
        crew["rig"] = rig["rig"]
    tied = solver_field(tables)
    # At a lower effort the gain from handing rigs over is no larger than the seeds' spread.
    free_rank, tied_rank = (best_rank(f, refined(f, job=Job(effort=0.2))) for f in (free, tied))
    assert free_rank < tied_rank

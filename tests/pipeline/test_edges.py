import pytest

import spudplan
from spudplan_stages.devkit.cases import BY_NAME
from spudplan_stages.devkit.generator import generate, write_campaign
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from support.campaigns import FIELD_10, campaign_of, state_of
from support.paths import DATA, SHARED, needs_shared

QUICK = {"effort": 0.02, "partition.keep": 4, "order.keep": 2, "risk.draws": 20}
PAPER = {"refine.plugin": "none", "route.waiting": False, "horizon": "first-free"}


def assert_checked(campaign, run, settings):
    """Each plan passes `check` from the published file, with the published cost."""
    assert run.plans["rank"].to_pylist() == list(range(1, run.plans.num_rows + 1))
    for plan in run.plans.to_pylist():
        file = run.path / "schedule.parquet"
        verdict = spudplan.check(campaign, file, plan=plan["plan"], settings=settings)
        assert verdict.violations == []
        assert verdict.indicators["cost"] == pytest.approx(plan["cost"])


@pytest.mark.parametrize("case", BY_NAME)
def test_every_edge_case_plans(case, tmp_path):
    campaign = write_campaign(BY_NAME[case].build(), tmp_path / "campaign")
    settings = {**QUICK, **BY_NAME[case].settings, "keep": 2}
    assert_checked(campaign, spudplan.plan(campaign, out=tmp_path, settings=settings), settings)


@pytest.mark.parametrize("settings", [{}, PAPER])
def test_no_wells_give_one_empty_plan(settings, tmp_path):
    campaign = write_campaign(generate(0, 2, 2), tmp_path / "campaign")
    run = spudplan.plan(campaign, out=tmp_path, settings=settings)
    assert (run.plans["cost"].to_pylist(), run.schedule.num_rows) == ([0.0], 0)


@pytest.mark.parametrize(
    "laid_up",
    [
        {"rigs": [{"rig": "R1", "ready": "9999-12-31"}]},
        {"rigs": [{"rig": "R1"}], "blackouts": [{"target": "R1", "from": 0, "to": "9999-12-31"}]},
    ],
)
def test_no_solver_waits_for_a_rig_that_is_laid_up_for_good(laid_up):
    tables = {"wells": [{"well": "W1", "days": 10}], "crews": [{"crew": "C1"}], **laid_up}
    pipeline = Pipeline(RunState(campaign_of(tables, {**QUICK, "risk.draws": 0})))
    pipeline.estimate_times()
    result = pipeline.solve()
    assert (result.schedule["rig"].to_pylist(), result.warnings) == (["hire-1"], [])


@pytest.mark.parametrize("name", ["pads-60", "field-rules", "workovers"])
def test_the_examples_plan_on_their_own_fleet(name, tmp_path):
    run = spudplan.plan(DATA / name, out=tmp_path, settings={**QUICK, "effort": 0.05, "keep": 3})
    assert_checked(DATA / name, run, {})
    assert 0 in run.plans["hired_rigs"].to_pylist()


@needs_shared
def test_a_real_campaign_of_tied_crews_gives_different_plans(tmp_path):
    campaign = SHARED / "campaigns" / "north-sea"
    run = spudplan.plan(campaign, out=tmp_path, settings={**QUICK, "keep": 3})
    assert_checked(campaign, run, {})
    assert len(set(run.plans["cost"].to_pylist())) >= 3


def test_the_papers_method_gives_the_exact_values_of_field_10(tmp_path):
    run = spudplan.plan(FIELD_10, out=tmp_path, settings=PAPER)
    (baseline,) = (plan for plan in run.plans.to_pylist() if plan["baseline"])
    exact = {"horizon_day": 141.438136, "move_days": 35.1219, "min_slack_days": 5.7756}
    assert {name: baseline[name] for name in exact} == pytest.approx(exact, abs=1e-4)
    assert (baseline["hired_rigs"], round(baseline["production"], 2)) == (2, 28649.76)
    assert min(run.plans["plan_days"].to_pylist()) == pytest.approx(135.2317, abs=1e-4)
    assert run.record.stages["partition"].proved
    assert_checked(FIELD_10, run, PAPER)


@pytest.mark.parametrize("horizon", [None, 100])
def test_no_filter_drops_the_quickest_partition_or_the_papers(horizon, tmp_path):
    strict = {"clones.wells": 10, "order.drop_below": 1, "horizon": horizon}
    run = spudplan.plan(FIELD_10, out=tmp_path, settings={**strict, "refine.plugin": "none"})
    assert min(run.plans["plan_days"].to_pylist()) == pytest.approx(135.2317, abs=1e-4)
    assert any(run.plans["baseline"].to_pylist())


def test_partitions_that_produce_too_little_are_dropped():
    def kept(share):
        state = state_of(FIELD_10, {**PAPER, "order.drop_below": share}, through="clones")
        return len(Pipeline(state).run("order")["partition"].unique())

    assert kept(0) >= 20 > kept(0.99) >= kept(1) >= 1


def test_one_seed_gives_the_same_plans_on_one_thread_and_on_two(tmp_path):
    first, second = (
        spudplan.plan(DATA / "pads-60", out=tmp_path / str(n), settings={**QUICK, "threads": n})
        for n in (1, 2)
    )
    assert first.schedule.equals(second.schedule)


def test_a_planners_own_schedule_is_never_lost_to_a_worse_one(tmp_path):
    own = FIELD_10.with_name("field-10-schedule.csv")
    run = spudplan.plan(
        FIELD_10, out=tmp_path, start_from=own, settings=QUICK | {"refine.plugin": "none"}
    )
    best = run.plans.to_pylist()[0]
    assert (best["origin"], round(best["cost"], 2)) == ("your schedule", 86868.59)


def test_a_broken_own_schedule_is_only_a_starting_point(tmp_path):
    own = tmp_path / "own.csv"
    own.write_text("well,crew,rig,start_day\nW1,C1,R1,0\nW2,C1,R1,0\nW2,C2,R2,90\n")
    run = spudplan.plan(FIELD_10, out=tmp_path, start_from=own, settings=QUICK)
    assert any("own.csv is only a starting point" in warning for warning in run.warnings)
    assert "your schedule" not in run.plans["origin"].to_pylist()

"""Campaigns whose rules were planted around a known schedule."""

import pytest

from spudplan_stages import Limits
from spudplan_stages.devkit.generator import (
    PLAN_TOML,
    Generated,
    generate,
    offshore,
    shale,
)
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.verify.checker import Checker
from spudplan_stages.verify.conflicts import find_conflicts
from support.campaigns import campaign_of
from support.planting import plant_wider_rules

KINDS = {
    "shale": lambda wells, seed: shale(wells, seed, rigs=3),
    "shale with money": lambda wells, seed: shale(wells, seed, money=True, rigs=3),
    "offshore": offshore,
    "crews": lambda wells, seed: Generated(generate(wells, 3, 4, seed), PLAN_TOML),
}


def planted(kind, wells, seed, share):
    (tables, toml), schedule = plant_wider_rules(KINDS[kind](wells, seed), seed, share)
    pipeline = Pipeline(RunState(campaign_of(tables, {"effort": 0.02, "risk.draws": 0}, toml)))
    pipeline.estimate_times()
    return pipeline, schedule


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("wells", "seed", "share"), [(3, 0, 0.9), (25, 1, 0.7)])
def test_the_known_schedule_is_valid_and_nothing_is_proved_against_it(kind, wells, seed, share):
    pipeline, schedule = planted(kind, wells, seed, share)
    oilfield, start = pipeline.state.oilfield, pipeline.state.campaign.settings.start
    judgement = Checker(oilfield, start).judge(schedule)
    assert (judgement.violations, judgement.indicators["late_days"]) == ([], 0)
    names = ("finish_day", "idle_days", "min_slack_days", "hired_rigs", "capex")
    tightest = Limits(**{name: judgement.indicators[name] for name in names})
    assert find_conflicts(oilfield, tightest, start, {}) == []


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("wells", "seed", "share"), [(8, 2, 0.3), (50, 3, 0.15)])
def test_it_gets_a_plan_and_the_search_breaks_no_rule(kind, wells, seed, share):
    pipeline, _ = planted(kind, wells, seed, share)
    assessment = pipeline.solve()
    assert assessment.plans.num_rows
    assert [warning for warning in assessment.warnings if "from The refiner" in warning] == []

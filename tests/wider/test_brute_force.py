"""Rank 1 of the whole pipeline is as good as the best plan that brute force finds."""

import pytest

from spudplan_stages.model.tables import GIVEN_SCHEDULE
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.verify.checker import Checker
from support.brute_force import TOML, every_plan, tiny_campaign
from support.campaigns import campaign_of

QUICK = {"effort": 0.1, "risk.draws": 0}


def solved(seed, money):
    """The indicators of rank 1, and of all the plans within the budget."""
    tables, settings = tiny_campaign(seed, money)
    pipeline = Pipeline(RunState(campaign_of(tables, settings | QUICK, TOML)))
    pipeline.estimate_times()
    checker = Checker(pipeline.state.oilfield, pipeline.state.campaign.settings.start)
    judgements = [checker.judge(GIVEN_SCHEDULE.from_rows(plan)) for plan in every_plan(tables)]
    assert not [violation for judgement in judgements for violation in judgement.violations]
    plans = [judgement.indicators for judgement in judgements]
    plans = [plan for plan in plans if not money or plan["capex"] <= settings["limits.capex"]]
    return pipeline.solve().plans.to_pylist()[0], plans


@pytest.mark.parametrize("seed", range(8))
def test_the_least_cost_with_steps_pauses_and_capabilities(seed):
    found, plans = solved(seed, money=False)
    best = min(plans, key=lambda plan: (round(plan["late_days"], 6), plan["cost"]))
    assert (found["late_days"], found["cost"]) == pytest.approx((best["late_days"], best["cost"]))


@pytest.mark.parametrize("seed", range(8, 16))
def test_the_most_npv_with_optional_wells_and_a_budget(seed):
    found, plans = solved(seed, money=True)
    best = min(plans, key=lambda plan: (round(plan["late_days"], 6), -plan["npv"]))
    assert found["late_days"] == pytest.approx(best["late_days"])
    # Starting later can pay, and brute force doesn't try it.
    assert found["npv"] >= best["npv"] - 0.01

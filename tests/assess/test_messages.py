import pytest

from spudplan_stages import Limits
from spudplan_stages.errors import NoPlanError
from support.assessing import assessed
from support.judging import tiny

WAITING = "W1 C1 R1 2, W2 C2 R2 2, W3 C1 R1 14"
HIRING = "W1 C1 hire-1 0, W2 C2 hire-2 0, W3 C1 R1 10"
RUSHED = "W1 C1 R1 0, W2 C2 R2 0, W3 C1 R1 10"


def refusal(field, *plans, **others):
    with pytest.raises(NoPlanError) as raised:
        assessed(field, dict(zip("abc", plans, strict=False)), **others)
    assert not raised.value.proved
    assert "--effort" in str(raised.value)
    return str(raised.value)


def test_a_plan_that_breaks_a_rule_is_dropped_and_its_plugin_named():
    result = assessed(tiny(), {"good": WAITING}, {"cheap": RUSHED})
    assert result.plans["origin"].to_pylist() == ["good"]
    (warning,) = result.warnings
    assert 'refiner "b"' in warning and "rig R1 is 2 days late" in warning


def test_where_plans_are_repaired_only_the_loss_of_all_of_a_plugins_is_told():
    field = tiny(W3={"after": ["W1"], "after_days": 1})
    (warning,) = assessed(field, {"good": WAITING, "bad": HIRING}, {"cheap": RUSHED}).warnings
    assert 'refiner "b"' in warning


def test_nobody_is_blamed_for_a_broken_plan_that_was_given():
    given = {"rushed": RUSHED, "partial": "W1 C1 R1 2"}
    assert assessed(tiny(), {"good": WAITING}, refined=given, given=given).warnings == []


def test_a_router_is_blamed_for_missing_a_frozen_crew_but_not_a_frozen_date():
    def warnings(routed):
        field, unfrozen = tiny(W3={"start": 14, "crew": "C1"}), {"wells": tiny().wells}
        return assessed(field, {"good": WAITING, "bad": routed}, unfrozen=unfrozen).warnings

    assert warnings(HIRING) == []
    (warning,) = warnings("W1 C1 R1 2, W2 C2 R2 2, W3 C2 R2 15")
    assert "W3 is given to C2" in warning


def test_each_late_well_of_the_recommended_plan_is_named():
    result = assessed(tiny(W1={"due": 11}, W2={"due": 12}, W3={"due": 20.5}), {"only": WAITING})
    summary, *causes = result.warnings
    assert summary == "The recommended plan has 2 wells late: W3 by 3.5 days; W1 by 1 day"
    assert causes[0].startswith("W3 is late, as it waits for rig R1") and len(causes) == 2


def test_with_no_valid_plan_the_least_broken_one_is_explained():
    said = refusal(tiny(C1={"until": 22}), RUSHED, WAITING)
    assert "breaks 1 rule:" in said and "crews.csv, row 2: W3 ends on 25 January 2027" in said


def test_with_no_plan_at_all_the_plugins_are_named():
    assert 'Neither router "a" nor refiner "b"' in refusal(tiny())


@pytest.mark.parametrize(
    ("name", "kept", "missed", "said"),
    [
        (
            "finish_day",
            20,
            19,
            "the nearest plan found runs to the end of 20 January 2027 (day 20)",
        ),
        ("idle_days", 0, None, None),
        ("min_slack_days", 8, 9, "limits.min_slack_days is 9, but the nearest plan found has 8"),
    ],
)
def test_a_limit_filters_plans_or_is_told_with_the_nearest_value(name, kept, missed, said):
    result = assessed(tiny(), {"waiting": WAITING, "hiring": HIRING}, limits=Limits(**{name: kept}))
    assert result.plans["origin"].to_pylist() == ["hiring"]
    if missed:
        assert said in refusal(tiny(), WAITING, HIRING, limits=Limits(**{name: missed}))


def test_limits_that_are_met_only_one_at_a_time():
    said = refusal(tiny(), WAITING, HIRING, limits=Limits(idle_days=0, hired_rigs=0))
    assert "limits.hired_rigs is 0, but the nearest plan that keeps the other limits has 2" in said


def test_the_gap_is_from_the_bound_and_a_false_bound_is_left_out():
    plan = assessed(tiny(), {"only": WAITING}, cost_bound=100.0).plans.to_pylist()[0]
    assert plan["cost_gap"] == pytest.approx(plan["cost"] / 100 - 1)
    result = assessed(tiny(), {"only": WAITING}, cost_bound=1e6)
    assert result.plans["cost_bound"].to_pylist() == [None]
    assert "lower bound" in result.warnings[0]


def test_the_fleets_bound_is_published_only_where_rank_1_hires_nothing():
    plan = assessed(tiny(), {"only": WAITING}, fleet_bound=100.0).plans.to_pylist()[0]
    assert plan["fleet_cost_gap"] == pytest.approx(plan["cost"] / 100 - 1)
    result = assessed(tiny(), {"only": HIRING}, fleet_bound=1e6)
    assert (result.plans["fleet_cost_bound"].to_pylist(), result.warnings) == ([None], [])


def test_a_budget_with_money_off_is_not_passed_over_in_silence():
    (warning,) = assessed(tiny(), {"only": WAITING}, limits=Limits(capex=5)).warnings
    assert warning.startswith("limits.capex is not applied")

import pytest

import spudplan
from spudplan_stages import Limits
from spudplan_stages.verify.checker import Checker
from spudplan_stages.verify.delays import late_causes, pause_hints
from spudplan_stages.verify.left_out import left_out_reasons, losing_wells
from support.judging import SOURCES, START, blackout, judge, tiny, with_money, with_steps
from support.paths import ROOT


def judged(field, plan):
    judgement = judge(field, plan)
    assert judgement.violations == []
    return Checker(field, START, SOURCES), judgement


@pytest.mark.parametrize(
    ("well", "limits", "reason"),
    [
        ({"needs": ["hpht"]}, {}, "no rig suits it"),
        ({"after": ["W3"]}, {}, "follows one left out"),
        ({"capex": 1001}, {"capex": 5}, "does not pay"),
        ({"capex": 500}, {"capex": 599}, "no budget"),
        ({"capex": 500}, {"capex": 600}, "not chosen"),
        ({"due": 5, "capex": 500}, {"capex": 5}, "no time"),
        ({"earliest": 100}, {"finish_day": 105}, "no time"),
        ({"crew": "C1"}, {"finish_day": 21}, "no time"),
        ({"crew": "C1"}, {"finish_day": 22}, "not chosen"),
    ],
)
def test_a_well_that_is_left_out_has_its_reason(well, limits, reason):
    optional = {"optional": True}
    field = with_money(tiny(W1={"capex": 100}, W2=optional | well, W3=optional))
    assert left_out_reasons(*judged(field, "W1 C1 R1 2"), Limits(**limits))["W2"] == reason


@pytest.mark.parametrize(("permit", "reason"), [(90, "not chosen"), (110, "does not pay")])
def test_a_well_must_also_pay_for_the_wait_of_its_rig(permit, reason):
    well = {"optional": True, "rig": "R1", "earliest": permit}
    field = with_money(tiny(2, W2=well, R1={"day_rate": 10}))
    assert left_out_reasons(*judged(field, "W1 C1 R1 2"), Limits()) == {"W2": reason}


def test_a_required_well_that_loses_money_is_pointed_out():
    dear = {"capex": 950}
    field = with_money(tiny(W1=dear, W2=dear, W3=dear | {"optional": True}, R1={"day_rate": 10}))
    plan = "W1 C1 R1 2, W2 C2 R2 2, W3 C1 R1 14"
    (warning,) = losing_wells(*judged(field, plan))
    assert warning.startswith("Costs exceed earnings for 1 required well: W1 by 50.")
    assert losing_wells(*judged(with_money(field, worth=0), plan)) == []


def cause(field, plan):
    (said,) = late_causes(*judged(field, plan), Limits()).values()
    return said


def test_a_date_that_no_plan_can_meet_is_traced_to_its_root():
    field = tiny(2, W1={"earliest": 31}, W2={"after": ["W1"], "due": 45})
    said = cause(field, "W1 C1 R1 31, W2 C2 R2 41")
    assert said.startswith("no plan can meet the date: it follows W1, which waits for its permit")
    assert said.endswith("so it can't end before 21 February 2027 (day 51)")
    assert "; in this plan it waits for rig R1" in cause(field, "W1 C1 R1 31, W2 C2 R1 43")


def test_a_spud_that_no_plan_can_make_in_time():
    said = cause(tiny(1, W1={"latest": 3, "earliest": 8}), "W1 C1 R1 8")
    assert said == "no plan can meet the date: its earliest date is 9 January 2027 (day 8)"


@pytest.mark.parametrize(
    ("plan", "said"),
    [
        (
            "W1 C1 R1 2, W2 C1 R2 12",
            "it waits for crew C1, which drills W1 first, until 13 January",
        ),
        ("W1 C1 R1 2, W2 C2 R1 14", "it waits for rig R1, which drills W1 first, until 15 January"),
        ("W1 C1 R1 2, W2 C2 R2 50", "the plan puts it off until"),
    ],
)
def test_otherwise_a_late_well_names_what_it_waits_for_in_this_plan(plan, said):
    assert cause(tiny(2, W2={"due": 15}), plan).startswith(said)


def test_a_late_well_may_wait_for_its_pad():
    field = with_steps(tiny(1, W1={"due": 15}), {"pad": {"per": "site"}, "drill": {}})
    assert cause(field, "pad P1 - 10, W1 C1 R1 13").startswith("it waits for the pad of P1")


def test_a_long_wait_behind_short_blackouts_suggests_a_pause():
    stops = [blackout("C1", day, day + 2) for day in (50, 102, 154, 206)]
    (hint,) = pause_hints(*judged(tiny(1, stops, W1={"days": 80}), "W1 C1 hire-1 208"))
    assert hint.startswith("W1 waits 208 days for an unbroken 80 days, behind 4 blackouts of 8")
    assert hint.endswith("to pause: it could then end on 24 March 2027 (day 82).")
    assert pause_hints(*judged(tiny(1, [blackout("C1", 5, 200)]), "W1 C1 hire-1 200")) == []


@pytest.mark.parametrize(
    ("case", "said"),
    [
        (
            "late-cause-not-named",
            "no plan can meet the date: it follows K1, which waits for its permit",
        ),
        ("well-cannot-pause", "to pause: it could then end on 24 March 2027 (day 82)"),
    ],
)
def test_a_run_tells_the_planner(case, said, tmp_path):
    quick = {"refine.plugin": "none", "risk.draws": 0}
    run = spudplan.plan(ROOT / "tests" / "data" / "cases" / case, out=tmp_path, settings=quick)
    assert [said in warning for warning in run.warnings].count(True) == 1

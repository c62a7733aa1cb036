from dataclasses import replace

import pyarrow as pa
import pytest

from spudplan_stages.model.tables import SITES, WELLS
from spudplan_stages.verify.checker import Checker
from support.judging import START, blackout, causes, judge, rows_of, tiny, with_steps

FRAC = {"needs": "frac", "per": "site", "site_days": 2, "lag": 1}
DRILLING = "W1 C1 R1 2, W2 C1 R1 12, W3 C2 R2 2"
PLAN = f"{DRILLING}, frac P3 U1 13, frac P1 U1 23"


def pads(unit=(), steps=(), own=(), **edits):
    """W1 and W2 share P1, whose frac takes 8 days; that of P3 takes 5."""
    edits["W2"] = {"site": "P1"} | edits.get("W2", {})
    units = {"U1": dict(unit), "U2": {"kind": "other"}}
    return with_steps(tiny(**edits), steps or {"frac": FRAC}, units, own)


def test_a_site_has_one_activity_and_its_wells_come_onstream_after_it():
    judgement = judge(pads(W1={"testing_days": 4}), PLAN)
    assert judgement.violations == []
    names = ("well", "site", "end_day", "move_days", "wait_days", "wait_reason")
    assert [tuple(row.values()) for row in judgement.activities.select(names).to_pylist()] == [
        (None, "P3", 18, 0, 13, "step"),
        (None, "P1", 31, 1, 5, "step"),
    ]
    assert {this.name: this.onstream for this in judgement.wells} == {"W1": 35, "W2": 31, "W3": 18}
    assert judgement.indicators["finish_day"] == 31


def test_the_last_day_has_its_price():
    field = pads()
    priced = replace(field, prices=replace(field.prices, finish_day=10))
    assert judge(priced, PLAN).indicators["cost"] == judge(field, PLAN).indicators["cost"] + 310


@pytest.mark.parametrize(
    ("activities", "said"),
    [
        ("frac P3 U1 13, frac P1 U1 22.9", "the drilling of W2 ends on 23 January 2027 (day 22)"),
        ("frac P3 U1 18, frac P1 U1 23", "unit U1 is 1 day late for the frac of P1"),
        ("frac P3 U1 19, frac P1 U1 23", "unit U1 is double-booked"),
        ("frac P3 U2 13, frac P1 U1 23", "needs a unit of kind frac, but is given to U2, of kind"),
        ("frac P3 - 13, frac P1 U1 23", "needs a unit of kind frac, but names none"),
        ("frac P3 U11 13, frac P1 U1 23", 'U11, which is no unit; did you mean "U1"?'),
        ("frac P3 U1 13", "the frac of P1 is missing from the activities"),
        ("frac P3 U1 13, frac P1 U1 23, frac P1 U1 50", "is in the activities more than once"),
        ("frac P3 U1 13, frac W1 U1 23, frac W2 U1 24", "is in the activities more than once"),
        ("frac P3 U1 13, frac P1 U1 23, frak P1 U1 50", "frak is not a step of this campaign; did"),
        ("frac P3 U1 13, frac P1 U1 23, frac P9 U1 50", "each site, and P9 is none of this"),
        ("frac P3 U1 13, frac P1 U1 23, frac P1/b U1 50", "matches no batch of that site"),
    ],
)
def test_a_fault_among_the_activities_is_named(activities, said):
    (cause,) = causes(pads(), f"{DRILLING}, {activities}")
    assert said in cause


def test_a_sites_activity_may_be_written_out_well_by_well():
    assert causes(pads(), f"{DRILLING}, frac W3 U1 13, frac W1 U1 23, frac W2 U1 23") == []


@pytest.mark.parametrize(
    ("kept", "broken", "said"),
    [
        ({"ready": 13}, {"ready": 14}, "1 day before unit U1 is ready"),
        ({"ready": 12, "site": "Y"}, {"ready": 13, "site": "Y"}, "unit U1 is 1 day late"),
        ({"until": 31}, {"until": 30}, "1 day after the contract of unit U1"),
    ],
)
def test_a_unit_keeps_its_contract(kept, broken, said):
    assert causes(pads(kept), PLAN) == []
    (cause,) = causes(pads(broken), PLAN)
    assert said in cause


@pytest.mark.parametrize("target", ["U1", "P1", "*"])
def test_blackouts_and_pauses_apply_only_to_steps_that_hold_a_unit(target):
    def judged(*row):
        steps = {"frac": FRAC, "test": {}}
        field = pads(
            steps=steps,
            own={("W2", "test"): None, ("W3", "test"): None},
            blackouts=[blackout(*row)],
        )
        return judge(field, f"{PLAN}, test W1 - 40")

    assert "has a blackout" in judged(target, 30, 32, "work").violations[0].cause
    assert judged(target, 31, 99, "work").violations == []
    assert [step.end for step in judged(target, 30, 50, "pause", 0.5).steps] == [18, 32, 43]
    assert "nothing starts" in judged(target, 23, 24, "pause").violations[0].cause


def test_a_units_move_waits_out_a_blackout():
    (cause,) = causes(pads(blackouts=[blackout("U1", 18.5, 22.5, "moves")]), PLAN)
    assert "unit U1 is 0.5 days late" in cause


def test_a_well_that_skips_a_step_neither_lengthens_nor_holds_it_up():
    judgement = judge(pads(own={("W2", "frac"): None}), f"{DRILLING}, frac P1 U1 13, frac P3 U1 19")
    assert judgement.violations == []
    assert [this.wait_reason for this in judgement.steps] == ["step", "move"]
    assert [this.onstream for this in judgement.wells] == [18, 24, 22]
    (cause,) = causes(pads(own={("W3", "frac"): None}), PLAN)
    assert "the frac of P3 is not needed" in cause


def test_batches_split_a_site_only_after_drilling_and_drilling_waits_for_its_pad():
    steps = {"pad": {"per": "site", "days": 0.5}, "drill": {"lag": 1}, "frac": FRAC}
    field = pads(steps=steps, W1={"batch": "a"})
    plan = f"{DRILLING}, pad P3 - 0, frac P1/a U1 13, frac P1 U1 23, frac P3 U1 29"
    assert causes(field, f"{plan}, pad P1 - 0") == []
    (cause,) = causes(field, f"{plan}, pad P1 - 0.5")
    assert "W1 starts on 3 January 2027 (day 2), 0.5 days before it may: the pad of P1" in cause
    assert "before the campaign starts" in causes(field, f"{plan}, pad P1 - -1")[0]


@pytest.mark.parametrize(
    ("position", "near"),
    [({"x_km": 3, "y_km": 4}, True), ({"x_km": 3.1, "y_km": 4}, False), ({}, False)],
)
def test_no_well_is_drilled_near_a_step_that_asks_for_clearance(position, near):
    field = pads(steps={"frac": FRAC | {"clear_km": 5}})
    places = {"P1": {"x_km": 0, "y_km": 0}, "P3": position, "Y": {}}
    field = replace(field, sites=SITES.from_rows({"site": n} | p for n, p in places.items()))
    plan = "W1 C1 hire-1 2, W2 C1 hire-1 12, W3 C2 hire-2 2, frac P1 U1 40, frac P3 U1"
    found = causes(field, f"{plan} 13")
    assert ["W2 is drilled" in cause and "the frac of P3" in cause for cause in found] == [
        True
    ] * near
    later = judge(field, f"{plan} 22")
    assert (later.violations, later.steps[0].wait_reason) == ([], "clearance" if near else "step")


def test_dates_alone_put_short_steps_in_their_order_within_the_day():
    field = with_steps(tiny(1, W1={"days": 10.25}), {"log": {"days": 0.5}, "test": {}})
    rows = rows_of("test W1 - 12, log W1 - 12, W1 C1 R1 2")
    judgement = judge(field, [row | {"any_time": True} for row in rows])
    assert (judgement.violations, [this.start for this in judgement.steps]) == ([], [12.25, 12.75])


def test_a_well_drilled_before_a_replan_has_only_its_steps_left():
    spudded = {"well": "W9", "site": "P1", "rate": 100, "testing_days": 1, "after": []}
    field = replace(tiny(1), drilled=WELLS.from_rows([spudded]), horizon=40.0)
    own = {("W9", "frac"): {"earliest": 20, "unit": "U1"}}
    field = with_steps(field, {"frac": FRAC}, {"U1": {}, "U2": {}}, own)
    judgement = judge(field, "W1 C1 R1 2, frac P1 U1 20")
    assert (judgement.violations, judgement.indicators["production"]) == ([], 12 + 100 * 11)
    assert "before its earliest date" in causes(field, "W1 C1 R1 2, frac P1 U1 19")[0]
    assert "must be done by U1" in causes(field, "W1 C1 R1 2, frac P1 U2 20")[0]


def test_history_is_taken_as_it_happened():
    rows = rows_of(f"{DRILLING}, frac W1 U1 9, frac P3 U1 13, frac P1 U1 23")
    facts = {0: {"end_day": 8.0, "move_days": 1.5}, 3: {"end_day": 11.0}}
    columns = dict.fromkeys(("step", "site", "unit", "end_day", "move_days"))
    table = pa.Table.from_pylist([columns | row | facts.get(n, {}) for n, row in enumerate(rows)])
    account = Checker(pads(), START).account(table)
    assert {this.name: this.onstream for this in account.wells} == {"W1": 11, "W2": 28, "W3": 18}
    assert (account.indicators["plan_days"], account.indicators["move_days"]) == (16, 3.5)


def test_a_step_that_a_replan_has_pinned_starts_exactly_then():
    field = with_steps(tiny(1), {"frac": {}})
    shares = field.well_steps.to_pylist()
    field = replace(field, well_steps=pa.Table.from_pylist([shares[0] | {"start": 20.0}]))
    assert judge(field, "W1 C1 R1 2, frac W1 - 20").steps[0].wait_reason == "pinned"
    (problem,) = judge(field, "W1 C1 R1 2, frac W1 - 21").violations
    assert problem.cause.startswith("the frac of W1 is pinned to 21 January 2027 (day 20), but")

from dataclasses import replace

import pytest
from scipy.integrate import quad

from spudplan_stages.model.tables import VALUES
from spudplan_stages.verify.checker import Checker
from support.judging import START, causes, judge, tiny, with_money, with_steps


def factor(day):
    return 1.5 ** (-day / 365.25)


def test_npv_is_the_sum_of_the_payments_in_the_formula():
    field = tiny(2, W1={"capex": 70}, R1={"day_rate": 3}, R2={"day_rate": 4}, C2={"wage": 2})
    units = {"U1": {"day_rate": 5, "site": "Y"}, "U2": {"day_rate": 999}}
    field = with_steps(field, {"frac": {"needs": "frac", "cost": 11}}, units)
    field = with_money(field, discount=0.5, move_day=6, crew_day=7)
    field = replace(field, prices=replace(field.prices, hired_rig=80, finish_day=0.5))
    judgement = judge(field, "W1 C1 R1 5, W2 C2 hire-1 9, frac W1 U1 20, frac W2 U1 30")
    expected = {
        "revenue": 1000 * (factor(23) + factor(33)),
        "capex": -70 * factor(5),
        "steps": -11 * (factor(20) + factor(30)),
        "rigs": -3 * quad(factor, 3, 15)[0] - 4 * quad(factor, 9, 19)[0],
        "units": -5 * quad(factor, 19, 33)[0],
        "crews": -7 * (quad(factor, 0, 15)[0] + 2 * quad(factor, 0, 19)[0]),
        "moves": -6 * 2 * factor(5),
        "hires": -80 * factor(9),
        "finish": -0.5 * 33,
    }
    paid = Checker(field, START).payments(judgement)
    by_part = {part: sum(p.discounted for p in paid if p.part == part) for part in expected}
    assert by_part == pytest.approx(expected)
    assert judgement.indicators["npv"] == pytest.approx(sum(expected.values()))
    assert judgement.indicators["capex"] == 92


def test_a_rig_on_hire_is_paid_from_when_it_is_ready_but_only_if_it_is_used():
    rig = {"day_rate": 10, "on_hire": True, "ready": 1}
    assert judge(with_money(tiny(1, R1=rig, R2=rig)), "W1 C1 R1 20").indicators["npv"] == 710


def test_a_hired_rig_costs_as_much_as_the_dearest_rig_that_suits_its_wells():
    field = tiny(1, W1={"needs": ["a"]}, R1={"day_rate": 10, "has": ["a"]}, R2={"day_rate": 50})
    assert judge(with_money(field), "W1 C1 hire-1 0").indicators["npv"] == 900


@pytest.mark.parametrize(("spud", "worth"), [(2, 100), (25, 150), (99, 300)])
def test_worth_runs_straight_between_its_rows_and_level_beyond(spud, worth):
    values = VALUES.table({"well": ["W1", "W1"], "day": [50, 30], "worth": [300, 100]})
    assert judge(with_money(tiny(1), values=values), f"W1 C1 R1 {spud}").indicators["npv"] == worth


def test_an_optional_well_may_be_left_out_but_only_with_those_after_it_and_with_money_on():
    optional = {"optional": True}
    field = tiny(W2=optional, W3=optional | {"after": ["W2"]})
    judgement = judge(with_money(field), "W1 C1 R1 2")
    assert (judgement.violations, judgement.left_out) == ([], ["W2", "W3"])
    assert judgement.indicators["wells_left_out"] == 2
    assert causes(with_money(field), "W1 C1 R1 2, W3 C2 R2 2") == [
        "W3 comes after W2, which is left out"
    ]
    assert causes(field, "W1 C1 R1 2, W2 C2 R2 2") == ["W3 is missing from the schedule"]


def test_production_declines_only_with_money_on():
    field = replace(tiny(1, W1={"rate": 5000, "decline": 0.7}), horizon=12 + 5 * 365.25)
    assert judge(field, "W1 C1 R1 2").indicators["production"] == 5000 * 5 * 365.25
    production = judge(with_money(field), "W1 C1 R1 2").indicators["production"]
    assert production == pytest.approx(1_513_167.246)

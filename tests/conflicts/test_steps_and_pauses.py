"""Reasons name the unit or the pause that is to blame."""

import pytest

from spudplan_stages import Limits
from spudplan_stages.verify.checker import Checker
from spudplan_stages.verify.checker.wording import Wording, rated
from spudplan_stages.verify.conflicts import find_conflicts
from spudplan_stages.verify.left_out import left_out_reasons
from support.judging import SOURCES, START, blackout, judge, tiny, with_money, with_steps

FRAC = {"frac": {"needs": "frac"}}


@pytest.mark.parametrize(("until", "reason"), [(18, "no time"), (40, "not chosen")])
def test_a_well_for_which_no_unit_has_time_is_not_said_to_lose_money(until, reason):
    field = with_money(with_steps(tiny(2, W2={"optional": True}), FRAC, {"U1": {"until": until}}))
    judgement = judge(field, "W1 C1 R1 2, frac W1 U1 12")
    assert judgement.violations == []
    assert left_out_reasons(Checker(field, START, SOURCES), judgement, Limits()) == {"W2": reason}


@pytest.mark.parametrize(("target", "subject"), [("U1", "unit U1"), ("P1", "site P1")])
def test_a_pause_without_end_is_named(target, subject):
    pause = blackout(target, 5, Wording(START, SOURCES).never, stops="pause")
    field = with_steps(tiny(1, [pause]), FRAC, {"U1": {}})
    (conflict,) = find_conflicts(field, Limits(), START, SOURCES)
    assert f"it meets the pause of {subject} from 6 January 2027" in conflict.cause
    assert "blackouts.csv, row 2" in conflict.cause


@pytest.mark.parametrize("header", ["water_depth_m", "water depth (m)", "water depth, m"])
def test_a_rating_reads_the_same_whatever_its_header(header):
    assert rated(header, 398) == "a rating for 398 m of water depth"

from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from spudplan_stages import Limits
from spudplan_stages.devkit.generator import generate, plant_rules
from spudplan_stages.verify.conflicts import allowed_durations, find_conflicts
from support.campaigns import state_of
from support.judging import SOURCES, START, judge, tight, tiny


def assert_no_proof(field, schedule):
    judgement = judge(field, schedule)
    assert judgement.violations == []
    names = ("finish_day", "idle_days", "min_slack_days", "hired_rigs")
    for limits in (Limits(), Limits(**{name: judgement.indicators[name] for name in names})):
        assert find_conflicts(field, limits, START, SOURCES) == []


@settings(max_examples=150)
@given(st.integers(0, 10**9))
def test_no_proof_against_rules_and_limits_that_a_schedule_only_just_keeps(seed):
    assert_no_proof(*tight(seed))


@settings(max_examples=4)
@given(st.integers(1, 200), st.sampled_from([0.15, 0.9]), st.integers(0, 999))
def test_no_proof_against_a_planted_campaign(wells, share, seed):
    tables, schedule = plant_rules(generate(wells, 6, 8, seed), seed, share)
    assert_no_proof(state_of(tables, {"one_rig_per_site": True}).oilfield, schedule)


def test_a_pair_is_allowed_exactly_when_the_checker_accepts_it_with_some_rig():
    choices = [None, "R1", "R2"], [None, 200, 250, 320], [None, "R1"], [None, "R2"], [None, 250]
    for rig, needs, first_tie, second_tie, largest in product(*choices):
        field = tiny(
            1,
            W1={"rig": rig, "rig_class": needs},
            C1={"rig": first_tie},
            C2={"rig": second_tie},
            R1={"rig_class": 200},
            R2={"rig_class": largest},
        )
        accepted = {
            crew
            for crew, name in product(("C1", "C2"), ("R1", "R2", "hire-1"))
            if not judge(field, f"W1 {crew} {name} 5").violations
        }
        assert set(allowed_durations(field)["crew"].to_pylist()) == accepted

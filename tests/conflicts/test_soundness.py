import random
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from spudplan_stages import Limits
from spudplan_stages.devkit.generator import generate, plant_rules
from spudplan_stages.model.eligibility import allowed_pairs
from spudplan_stages.model.tables import GIVEN_SCHEDULE
from spudplan_stages.verify.checker import Checker
from spudplan_stages.verify.conflicts import find_conflicts
from spudplan_stages.verify.conflicts.premises import Premises
from support.campaigns import state_of
from support.judging import SOURCES, START, judge, rows_of, tight, tiny, with_ratings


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


def test_the_model_and_the_proofs_allow_a_crew_exactly_when_the_checker_does_with_some_rig():
    for seed in range(150):
        field = fussy(random.Random(seed))
        checker = Checker(field, START)
        valid = {
            (crew, rig)
            for crew, rig in product(("C1", "C2"), ("R1", "R2", "hire-1"))
            if not checker.judge(GIVEN_SCHEDULE.from_rows(rows_of(f"W1 {crew} {rig} 5"))).violations
        }
        for hires in (["hire-1"], []):
            rigs = ["R1", "R2", *hires]
            accepted = [any((crew, rig) in valid for rig in rigs) for crew in ("C1", "C2")]
            assert allowed_pairs(field, bool(hires)).tolist() == [accepted], seed
            given = Premises(checker, Limits(hired_rigs=len(hires)))
            assert given.by_crew.tolist() == [accepted], seed
            assert bool(find_conflicts(field, given.limits, START, SOURCES)) != any(accepted), seed


def fussy(draw):
    """One well, with some of everything that narrows the choice of crew and rig."""

    def some(**choices):
        return {name: draw.choice(of) for name, of in choices.items() if draw.random() < 0.4}

    def rig():
        return some(rig_class=[200, 250], rig_type=["a", "b"], has=[["x"], ["x", "y"]])

    well = some(rig=["R1", "R2"], rig_class=[200, 250, 320], listed_crews=[["C1"], ["C1", "C2"]])
    well |= some(listed_rigs=[["R1"], ["R1", "R2"]], rig_types=[["a", "b"]], needs=[["x"]])
    field = tiny(1, W1=well, C1=some(rig=["R1"]), C2=some(rig=["R2"]), R1=rig(), R2=rig())
    return with_ratings(field, some(W1=[50, 150]), some(R1=[(None, 100)], R2=[(100, None)]))

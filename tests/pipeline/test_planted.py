from hypothesis import example, given, settings
from hypothesis import strategies as st

from spudplan_stages.devkit.generator import generate, plant_rules
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.quality import judge_plans
from spudplan_stages.pipeline.state import RunState
from support.campaigns import campaign_of


@settings(max_examples=6)
@given(
    wells=st.integers(1, 80),
    crews=st.integers(1, 20),
    rigs=st.integers(1, 26),
    share=st.sampled_from([0.1, 0.2]),
    one_rig=st.booleans(),
    seed=st.integers(0, 10_000),
)
@example(wells=200, crews=20, rigs=26, share=0.2, one_rig=True, seed=7)
def test_rules_planted_around_a_schedule_get_valid_plans(wells, crews, rigs, share, one_rig, seed):
    tables, _ = plant_rules(generate(wells, crews, rigs, seed), seed, share)
    quick = {"effort": 0.02, "partition.keep": 3, "risk.draws": 0, "one_rig_per_site": one_rig}
    pipeline = Pipeline(RunState(campaign_of(tables, quick)))
    pipeline.estimate_times()
    schedule = pipeline.solve().schedule
    judgements = judge_plans(pipeline.state, schedule)
    assert judgements
    assert [judgement.violations for judgement in judgements] == [[]] * len(judgements)

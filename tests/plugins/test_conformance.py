import itertools

import pytest

from spudplan_stages import SCHEDULES, Options, PartitionInput, RefineInput, plugin
from spudplan_stages.devkit.scaffold.starters.partitioner import starter
from spudplan_stages.pipeline.catalogue import catalogue
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import load
from spudplan_stages.testing import CASES, check_plugin

BUILT_IN = [
    (e["stage"], e["name"]) for e in catalogue() if e.get("package", "spudplan") == "spudplan"
]


@pytest.mark.parametrize(("stage", "name"), BUILT_IN)
def test_the_built_ins_pass_the_kit(stage, name):
    built_in = load(KINDS[stage], name).plugin
    tables = [check_plugin(built_in, case) for case in CASES]
    assert all(table.schema in (KINDS[stage].shape.schema, SCHEDULES.schema) for table in tables)


def test_the_kit_catches_chance():
    seeds = itertools.count()

    @plugin(contract=1)
    def unseeded(inputs: PartitionInput, options: Options):
        inputs.job.seed = next(seeds)
        return starter(inputs)

    with pytest.raises(AssertionError, match="two different tables"):
        check_plugin(unseeded, "pads")


def test_the_kit_catches_a_false_bound():
    @plugin(contract=1)
    def boastful(inputs: PartitionInput, options: Options):
        inputs.job.bound(1e6)
        return starter(inputs)

    with pytest.raises(AssertionError, match="lower bound"):
        check_plugin(boastful, "pads")


def test_the_kit_catches_an_impossible_plan():
    @plugin(contract=1)
    def all_at_once(inputs: RefineInput, options: Options):
        return SCHEDULES.from_rows({**row, "start_day": 0} for row in inputs.plans.to_pylist())

    with pytest.raises(AssertionError, match="breaks the rules"):
        check_plugin(all_at_once, "pads")

import itertools
import re
from dataclasses import fields

import pytest

from spudplan_stages import SCHEDULES, Oilfield, Options, PartitionInput, RefineInput, plugin
from spudplan_stages.devkit.scaffold.starters import refiner
from spudplan_stages.devkit.scaffold.starters.partitioner import starter
from spudplan_stages.pipeline.catalogue import catalogue
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import load
from spudplan_stages.pipeline.views import DRILLING_COLUMNS
from spudplan_stages.testing import CASES, check_plugin
from support.paths import ROOT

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


def test_the_starter_refiner_plans_every_step():
    assert "frac" in check_plugin(refiner.starter, "whole well")["step"].to_pylist()
    assert len(check_plugin(refiner.starter, "pads", options={"tries": 1})) == 8


def test_the_manual_lists_every_field_of_every_input():
    lines = (ROOT / "docs" / "plugins.md").read_text("utf-8").splitlines()
    for stage, kind in KINDS.items():
        (line,) = (line for line in lines if line.startswith(f"| {stage} |"))
        names = {field.name for field in fields(kind.input_type)} - {"job"}
        assert names <= set(re.findall(r"`(\w+)`", line)), stage
    parts = " ".join(line for line in lines if re.match(r"\| `(full_)?oilfield`", line))
    assert {field.name for field in fields(Oilfield)} <= set(re.findall(r"`(\w+)`", parts))
    for table, columns in DRILLING_COLUMNS.items():
        assert f"`{table}` ({', '.join(columns)})" in parts

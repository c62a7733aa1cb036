"""The partitioners against brute force, and against the known values of the example fields."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from spudplan_plugins.partitioners import exact as exact_module
from spudplan_plugins.partitioners import highs_model
from spudplan_plugins.partitioners.auto import auto
from spudplan_plugins.partitioners.exact import exact
from spudplan_plugins.partitioners.greedy import greedy
from spudplan_plugins.partitioners.milp import milp
from spudplan_plugins.partitioners.search import search
from spudplan_stages import Job
from support.campaigns import FIELD_10, FIELD_20, state_of
from support.partitions import answer, brute_force, partition_input, small_inputs

SIX_LEAST = [269.4392, 269.5301, 269.5967, 269.6241, 269.7091, 269.7238]


def assert_true_best(partitioner, inputs):
    values, quickest = brute_force(inputs)
    found = answer(partitioner, inputs)
    assert found.values[: inputs.keep] == pytest.approx(values[: inputs.keep], abs=1e-6)
    assert found.quickest == pytest.approx(quickest, abs=1e-6)
    assert found.findings.proved
    assert found.findings.bound == pytest.approx(values[0], abs=1e-6)


def assert_honest(found, least):
    assert found.findings.bound <= least + 1e-9
    assert not found.findings.proved or found.values[0] == pytest.approx(least, abs=1e-9)


@settings(max_examples=100)
@given(small_inputs())
def test_exact_gives_the_true_best_and_quickest(inputs):
    assert_true_best(exact, inputs)


@settings(max_examples=20)
@given(small_inputs(most_wells=5))
def test_milp_gives_the_true_best_and_quickest(inputs):
    assert_true_best(milp, replace(inputs, keep=min(inputs.keep, 3)))


@settings(max_examples=25)
@given(small_inputs(effort=0.2))
def test_search_finds_the_best_and_quickest_of_small_campaigns(inputs):
    values, quickest = brute_force(inputs)
    found = answer(search, inputs)
    assert found.values[0] == pytest.approx(values[0])
    assert found.quickest == pytest.approx(quickest)
    assert_honest(found, values[0])


@given(small_inputs())
def test_greedy_never_claims_too_much(inputs):
    assert_honest(answer(greedy, inputs), brute_force(inputs)[0][0])


@pytest.mark.parametrize("partitioner", [auto, exact, search, milp, greedy])
@settings(max_examples=8)
@given(small_inputs(_deadline=0))
def test_with_no_time_at_all_the_answer_and_its_bound_are_valid(partitioner, inputs):
    assert_honest(answer(partitioner, inputs), brute_force(inputs)[0][0])


@pytest.mark.parametrize(("partitioner", "keep"), [(auto, 6), (exact, 6), (milp, 3)])
def test_field_10(partitioner, keep):
    inputs = state_of(FIELD_10, {"partition.keep": keep}).plain_input("partition", Job())
    found = answer(partitioner, inputs)
    assert found.values == pytest.approx(SIX_LEAST[:keep], abs=5e-5)
    assert found.quickest[0] == pytest.approx(135.2317, abs=5e-5)
    assert found.findings.proved


def test_auto_proves_field_20_and_says_how():
    found = answer(auto, state_of(FIELD_20).plain_input("partition", Job()))
    assert found.values[0] == pytest.approx(359.303, abs=5e-4)
    assert (found.findings.proved, found.findings.notes) == (True, ["chose exact"])


def test_exact_stops_on_a_large_campaign_and_says_so(monkeypatch):
    monkeypatch.setattr(exact_module, "LEAST_NODES", 1000)
    days = np.random.default_rng(0).uniform(20, 30, (200, 12))
    found = answer(exact, partition_input(days, effort=0.001))
    assert not found.findings.proved
    assert "stopped before it proved" in found.findings.warnings[0]


def test_milp_stops_at_the_same_point_every_time_and_says_so():
    days = np.random.default_rng(0).uniform(20, 30, (60, 8))
    first, second = (answer(milp, partition_input(days, effort=0.002)) for _ in range(2))
    assert np.array_equal(first.crews, second.crews)
    assert not first.findings.proved
    assert "stopped before it proved" in first.findings.warnings[0]


@settings(max_examples=10)
@given(small_inputs(most_wells=6))
def test_milp_stays_honest_when_it_leaves_pairs_out(inputs):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(highs_model, "MOST_PAIRS", 2)
        assert_honest(answer(milp, replace(inputs, keep=1)), brute_force(inputs)[0][0])


@pytest.mark.parametrize("partitioner", [auto, exact, search, milp, greedy])
def test_no_wells_give_an_empty_table(partitioner):
    assert partitioner(partition_input(np.ones((0, 2)))).num_rows == 0

import numpy as np
import pytest
from hypothesis import assume, given, settings
from scipy.optimize import linprog

from spudplan_plugins.partitioners.packing import cannot_fit
from spudplan_plugins.partitioners.prices import price
from spudplan_plugins.partitioners.problem import PartitionProblem
from spudplan_stages import Job
from support.partitions import brute_force, partition_input, small_inputs


def lp_value(problem):
    well, crew = np.nonzero(np.isfinite(problem.days))
    days = problem.days[well, crew]
    once = np.arange(problem.wells)[:, None] == well
    loads = (np.arange(problem.crews)[:, None] == crew) * days
    return linprog(
        np.append(days * problem.labour[crew], 1),
        A_ub=np.c_[loads, -np.ones(problem.crews)],
        b_ub=-problem.head,
        A_eq=np.c_[once, np.zeros(problem.wells)],
        b_eq=np.ones(problem.wells),
        bounds=[(0, None)] * len(days) + [(None, None)],
    ).fun


@settings(max_examples=60)
@given(small_inputs(most_wells=30))
def test_the_prices_reach_the_value_of_the_lp(inputs):
    problem = PartitionProblem.of(inputs)
    assert price(problem, Job()).lp_bound == pytest.approx(lp_value(problem), rel=1e-5, abs=1e-5)


@settings(max_examples=40)
@given(small_inputs())
def test_a_peak_that_can_be_met_is_never_ruled_out(inputs):
    problem = PartitionProblem.of(inputs).without_labour()
    assume(problem.grain)
    least_peak = brute_force(inputs)[1][0]
    assert not cannot_fit(price(problem, Job()), least_peak, 3e6, Job())


def test_knapsacks_rule_out_a_peak_that_split_wells_would_meet():
    quick = price(
        PartitionProblem.of(partition_input([[5, 5], [5, 6], [6, 5]], labour_weight=0)), Job()
    )
    assert quick.lp_bound == pytest.approx(7.5)
    assert cannot_fit(quick, 9, 1e8, Job())


@pytest.mark.parametrize(
    ("days", "ready", "grain"),
    [([4, 6], 0, 2), ([4, 6], 0.5, 0.5), ([30.1, 2.7], 0, 0.1), ([1, 2**0.5], 0, 0)],
)
def test_the_grain_divides_every_possible_peak(days, ready, grain):
    inputs = partition_input([days], ready=ready, balance="finish")
    assert PartitionProblem.of(inputs).grain == pytest.approx(grain)

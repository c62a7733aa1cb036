from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spudplan_plugins.orderers import choices, envelopes
from spudplan_plugins.orderers import production as production_module
from spudplan_plugins.orderers.production import production
from spudplan_plugins.orderers.shortest_first import shortest_first
from spudplan_stages import DURATIONS, PARTITIONS, Job, OrderInput
from spudplan_stages.pipeline.orders import settle_orders
from support.campaigns import FIELD_10, state_of


def order_input(wells, horizon, keep=3, ready=(0, 0), copies=1, **job):
    """A well is (crew, days, rate, testing days), and is named by its index."""
    names = [str(index) for index in range(len(wells))]
    crew, days, rate, testing = np.array(wells, float).reshape(-1, 4).T
    crews = [str(int(one)) for one in crew]
    return OrderInput(
        wells=pa.table(
            {"well": pa.array(names, pa.string()), "rate": rate, "testing_days": testing}
        ),
        crews=pa.table({"crew": ["0", "1"], "ready": np.array(ready, float)}),
        durations=DURATIONS.table({"well": names, "crew": crews, "days": days}),
        partitions=PARTITIONS.table(
            {
                "partition": np.repeat(np.arange(copies) + 1, len(wells)),
                "well": names * copies,
                "crew": crews * copies,
            }
        ),
        horizon=horizon,
        keep=keep,
        job=Job(**job),
    )


def queues_of(inputs, orderer=production):
    """For each order, each crew's queue."""
    orders = {}
    for row in settle_orders(inputs, orderer(inputs)).sort_by("position").to_pylist():
        orders.setdefault(row["order"], ([], []))[int(row["crew"])].append(int(row["well"]))
    return [orders[number] for number in sorted(orders)]


def judged(wells, queues, horizon, ready=(0, 0)):
    """Minus the production, and the deferral; exact if the numbers are fractions."""
    produced = deferral = 0
    for day, queue in zip(ready, queues, strict=True):
        for _, days, rate, testing in (wells[well] for well in queue):
            day += days
            deferral += rate * (day + testing)
            produced += 0 if horizon is None else rate * max(0, horizon - day - testing)
    return -produced, deferral


def in_steps(step, least, most):
    return st.integers(least, most).map(lambda count: count * Fraction(step))


TIED = st.tuples(st.sampled_from([0, 0, 0, 1]), *[st.integers(n, n + 2) for n in (1, 0, 0)])
VARIED = st.tuples(
    st.sampled_from([0, 0, 0, 1]),
    in_steps("0.01", 1, 500),
    in_steps("0.1", 0, 99),
    in_steps("0.1", 0, 60),
)


@settings(max_examples=150)
@given(
    wells=st.lists(TIED, min_size=3, max_size=6) | st.lists(VARIED, min_size=3, max_size=5),
    horizon=st.one_of(st.integers(3, 10), in_steps("0.1", 0, 200), st.none()),
    ready=st.tuples(st.integers(0, 2), in_steps("0.1", 0, 30)),
    keep=st.sampled_from([1, 3, 10, 40]),
)
def test_orders_are_the_true_best_in_turn(wells, horizon, ready, keep):
    lists = [[i for i, well in enumerate(wells) if well[0] == crew] for crew in (0, 1)]
    every = sorted(judged(wells, q, horizon, ready) for q in product(*map(permutations, lists)))
    inputs = order_input(wells, None if horizon is None else float(horizon), keep, ready)
    found = queues_of(inputs)
    assert [judged(wells, queues, horizon, ready) for queues in found] == every[:keep]
    assert len(set(map(str, found))) == len(found)
    assert not inputs.job.findings.warnings


def test_field_10_best_order_and_its_production():
    state = state_of(FIELD_10, {"horizon": "first-free"}, through="order")
    inputs = state.plain_input("order", Job())
    assert inputs.horizon == pytest.approx(141.438136, abs=1e-6)
    rows = state.outputs["order"].sort_by("position").to_pylist()
    wells = {row["well"]: row for row in inputs.wells.to_pylist()}
    days = {(row["well"], row["crew"]): row["days"] for row in inputs.durations.to_pylist()}
    day = {row["crew"]: row["ready"] for row in inputs.crews.to_pylist()}
    queues, produced = {}, 0
    for row in (row for row in rows if row["order"] == 1):
        queues.setdefault(row["crew"], []).append(row["well"])
        day[row["crew"]] += days[row["well"], row["crew"]]
        well = wells[row["well"]]
        produced += well["rate"] * max(0, inputs.horizon - day[row["crew"]] - well["testing_days"])
    assert queues == {
        "C1": ["W8", "W6", "W9"],
        "C2": ["W5", "W7", "W3", "W4"],
        "C3": ["W2", "W10", "W1"],
    }
    assert produced == pytest.approx(28649.76, abs=0.005)


def test_a_rich_well_that_tests_too_long_gives_way():
    wells = [(0, 10, 100, 30), (0, 10, 5, 0)]
    assert queues_of(order_input(wells, None))[0][0] == [0, 1]
    assert queues_of(order_input(wells, 35))[0][0] == [1, 0]


def hundred_wells():
    random = np.random.default_rng(0)
    return [(0, *map(int, row)) for row in random.integers([5, 1, 0], [60, 200, 90], (100, 3))]


def test_a_hundred_wells_produce_what_a_day_by_day_table_finds():
    wells, horizon = hundred_wells(), 1500
    by_end = np.full(horizon + 1, -np.inf)
    by_end[0] = 0
    for _, days, rate, testing in sorted(wells, key=lambda well: well[1] / well[2]):
        taken = by_end[:-days] + rate * (horizon - testing - np.arange(days, horizon + 1))
        by_end[days:] = np.maximum(by_end[days:], taken)
    assert -judged(wells, queues_of(order_input(wells, horizon))[0], horizon)[0] == by_end.max()


def test_a_hundred_like_wells_tie_without_being_enumerated():
    inputs = order_input([(0, 30.1, 7.3, 5)] * 100, 1500)
    assert len(set(map(str, queues_of(inputs)))) == 3
    assert not inputs.job.findings.warnings


@pytest.mark.parametrize(
    ("module", "limit", "value"), [(envelopes, "MOST_LINES", 300), (choices, "MOST_STEPS", -2990)]
)
def test_giving_up_exactness_is_told(monkeypatch, module, limit, value):
    monkeypatch.setattr(module, limit, value)
    inputs = order_input(hundred_wells(), 1500)
    assert len(queues_of(inputs)) == 3
    assert "not proved" in inputs.job.findings.warnings[0]


def test_a_recurring_list_is_solved_once(monkeypatch):
    calls, real = [], production_module.best_queues
    monkeypatch.setattr(
        production_module, "best_queues", lambda *a, **k: calls.append(a) or real(*a, **k)
    )
    orders = queues_of(order_input([(0, 1, 1, 0), (1, 2, 1, 0)], 2, copies=5))
    assert (len(orders), len(calls)) == (5, 2)


def test_when_time_is_up_a_large_campaign_is_still_ordered(monkeypatch):
    monkeypatch.setattr(production_module, "ALWAYS_EXACT", 50)
    inputs = order_input(hundred_wells(), 1500, _deadline=0)
    assert len(queues_of(inputs)) == 3
    assert inputs.job.findings.cut_short


def test_shortest_first_ignores_rates():
    wells = [(0, 9, 100, 0), (1, 5, 1, 0), (0, 2, 1, 0), (1, 3, 0, 0)]
    assert queues_of(order_input(wells, None), shortest_first) == [([2, 0], [3, 1])]


@pytest.mark.parametrize("orderer", [production, shortest_first])
def test_no_wells_give_no_orders(orderer):
    assert orderer(order_input([], 10)).num_rows == 0

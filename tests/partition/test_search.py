import csv
import signal
import threading
import time
from itertools import combinations

import numpy as np
import pytest

from spudplan_plugins.partitioners.auto import auto
from spudplan_plugins.partitioners.beliefs import pack
from spudplan_plugins.partitioners.prices import price
from spudplan_plugins.partitioners.problem import PartitionProblem
from spudplan_plugins.partitioners.search import search
from spudplan_plugins.threads import in_parallel
from spudplan_stages import Job
from support.campaigns import FIELD_60, state_of
from support.partitions import answer, partition_input
from support.paths import SHARED, needs_shared


def tender(wells, crews):
    return np.random.default_rng(0).integers(1, 101, (wells, crews))


def test_field_60_comes_near_its_lp_bound_with_real_alternatives():
    found = answer(auto, state_of(FIELD_60).plain_input("partition", Job(effort=0.5)))
    assert found.findings.bound == pytest.approx(599.043, abs=1e-3)
    assert found.findings.notes == ["chose search"]
    assert len(found.values) >= 20
    assert found.values[19] <= 599.043 * 1.0015
    assert min((a != b).sum() for a, b in combinations(found.crews[:20], 2)) > 1


def test_like_crews_and_whole_days_are_proved_by_rounding_the_bound_up():
    days = np.random.default_rng(0).integers(5, 90, 80)
    found = answer(auto, partition_input(np.tile(days[:, None], 7)))
    assert found.quickest[0] == np.ceil(days.sum() / 7)
    assert found.findings.proved


@pytest.mark.parametrize("days", [tender(80, 8), tender(80, 8) * 2**0.5])
def test_the_thread_count_changes_nothing_but_the_seed_does(days):
    one, three, other = (
        answer(search, partition_input(days, effort=0.05, threads=threads, seed=seed)).crews
        for threads, seed in [(1, 0), (3, 0), (1, 1)]
    )
    assert np.array_equal(one, three)
    assert not np.array_equal(one, other)


def test_progress_only_rises():
    shares = []
    search(partition_input(tender(80, 8), effort=0.05, _on_progress=shares.append))
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] <= 1


def test_beliefs_pack_wells_to_within_a_day_of_the_lp_bound():
    problem = PartitionProblem.of(partition_input(tender(1000, 20), labour_weight=0))
    quick = price(problem, Job())
    peak = np.ceil(quick.lp_bound + 0.4)
    found, _ = pack(quick, 1e9, peak, peak - quick.lp_bound, [0])
    assert problem.peak_and_value(found)[0] <= peak


@needs_shared
@pytest.mark.parametrize("name", ["makespan-111", "makespan-131", "makespan-531", "makespan-1011"])
def test_published_optima_are_met(name):
    with (SHARED / "benchmarks" / "optima.csv").open() as file:
        optima = {row["campaign"]: float(row["optimum"]) for row in csv.DictReader(file)}
    inputs = state_of(SHARED / "benchmarks" / name).plain_input("partition", Job(effort=0.5))
    found = answer(auto, inputs)
    assert found.findings.bound <= optima[name] == found.values[0]


def test_lanes_return_results_in_the_order_of_the_pieces():
    waits = [0.03, 0.0, 0.01]
    assert in_parallel(lambda wait: time.sleep(wait) or wait, waits, Job(threads=3)) == waits


def test_pieces_may_have_pieces_of_their_own():
    job = Job(threads=2)

    def total(count):
        return sum(in_parallel(lambda n: time.sleep(0.001) or n, range(count), job))

    assert in_parallel(total, range(6), job) == [0, 0, 1, 3, 6, 10]


def test_an_error_on_another_thread_reaches_the_caller():
    both = threading.Barrier(2, timeout=30)

    def work(_):
        both.wait()
        if threading.current_thread() is not threading.main_thread():
            raise IndexError("in a piece")

    with pytest.raises(IndexError, match="in a piece"):
        in_parallel(work, range(2), Job(threads=2))


def test_ctrl_c_drops_the_pieces_not_yet_begun():
    begun = []

    def work(piece):
        begun.append(piece)
        if piece == 4:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        time.sleep(0.02)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            in_parallel(work, range(500), Job(threads=2))
    finally:
        signal.signal(signal.SIGINT, before)
    assert len(begun) < 500

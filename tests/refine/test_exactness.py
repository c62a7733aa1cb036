import csv
import random

import pytest

from spudplan_stages import Job
from support.campaigns import FIELD_10, FIELD_20
from support.oilfields import oilfield
from support.paths import SHARED, needs_shared
from support.refining import BruteForce, best_rank, refined, small_field, solver_field


@pytest.mark.parametrize("seed", range(48))
def test_small_campaigns_match_brute_force_and_the_bound_holds(seed):
    field = small_field(seed, size=4, rules=(0, 0.15, 0.3)[seed % 3])
    truth, job = BruteForce(field), Job(effort=0.25 if seed % 8 else 1)
    found = best_rank(field, refined(field, job=job))
    assert found == (truth.best and pytest.approx(truth.best))
    if found:
        assert job.findings.bound <= truth.least_cost
        assert not job.findings.proved or found[2] == pytest.approx(truth.least_cost)


@pytest.mark.parametrize("seed", range(6))
def test_forced_crews_take_their_turns_on_one_rig_in_the_best_order(seed):
    draw = random.Random(seed)
    wells = [
        {"well": f"W{n}", "site": f"P{n % 2}", "crew": f"C{n % 3}", "rig": "R"}
        | {"days": draw.randint(3, 30), "rate": draw.randint(1, 90)}
        for n in range(7)
    ]
    wells[0]["start"], wells[1]["start"] = 25, 80
    field = oilfield(wells, [{"crew": f"C{n}"} for n in range(3)], [{"rig": "R", "site": "P0"}])
    assert best_rank(field, refined(field)) == pytest.approx(BruteForce(field).best)


@pytest.mark.parametrize(("campaign", "known"), [(FIELD_10, 86868.59), (FIELD_20, 261855.92)])
def test_pad_fields_cost_no_more_than_the_best_known(campaign, known):
    field = solver_field(campaign)
    late, hires, cost = best_rank(field, refined(field, job=Job(effort=0.5)))
    assert (late, hires) == (0, 0)
    assert cost <= known


@needs_shared
@pytest.mark.parametrize("name", ["deferral-4-40-1", "deferral-8-100-1"])
def test_published_optima_lie_closely_between_the_bound_and_the_plan(name):
    with (SHARED / "benchmarks" / "optima.csv").open() as file:
        optimum = next(int(row["optimum"]) for row in csv.DictReader(file) if name in row.values())
    field, job = solver_field(SHARED / "benchmarks" / name), Job(effort=0.1)
    cost = best_rank(field, refined(field, job=job))[2]
    assert 0.995 * optimum <= job.findings.bound <= optimum <= cost <= 1.002 * optimum

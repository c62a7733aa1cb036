import random
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pyarrow.csv
import pytest

from spudplan_plugins.bounds import lower_bounds
from spudplan_plugins.threads import finish
from spudplan_stages import Model, Schedule, dispatch
from support.campaigns import FIELD_60, state_of
from support.oilfields import PRICES, oilfield
from support.paths import SHARED, needs_shared
from support.refining import BruteForce, judged, small_field


class OnPresentFleet(BruteForce):
    def _choices(self, ends, stands):
        fleet = {rig["rig"] for rig in self.rigs}
        return super()._choices(ends, {rig: stands[rig] for rig in fleet})


def bounds_of(campaign, work=2e7, known=None):
    """With no cost to stop at, so that a bound that is too high can't hide behind it."""
    model = Model(campaign)
    known = Schedule.read(model, known)[0] if known else dispatch(model, Schedule.open(model))
    return finish(lower_bounds(model, known, np.inf, work))


@pytest.mark.parametrize("seed", range(36))
def test_no_valid_plan_costs_less_than_its_bound(seed):
    campaign = small_field(seed, rules=(0, 0.15, 0.3)[seed % 3])
    if (least := BruteForce(campaign).least_cost) is not None:
        bounds = bounds_of(campaign)
        assert 0 < bounds.any_fleet <= least
        assert bounds.any_fleet <= bounds.present_fleet
        assert bounds.present_fleet <= (OnPresentFleet(campaign).least_cost or np.inf)


def long_moves(seed):
    """Tied or scarce rigs, skids, and one-way moves that a detour may beat."""
    draw = random.Random(seed)
    sites, rigs = [f"P{n}" for n in range(draw.choice([2, 4, 8]))], draw.choice([1, 1, 2])
    wells = [
        {"well": f"W{n}", "site": draw.choice(sites), "days": draw.uniform(0.5, 6)}
        | {"rate": draw.choice([draw.uniform(1, 9)] * 9 + [0.1]), "testing_days": n % 3}
        for n in range(7 - rigs)
    ]
    fleet = [{"rig": f"R{n}", "site": sites[n], "ready": draw.randint(0, 9)} for n in range(rigs)]
    crews = [
        {"crew": f"C{n}", "rig": f"R{n}" if seed % 4 else None, "ready": draw.randint(0, 9)}
        for n in range(rigs)
    ]
    used = sorted({row["site"] for row in wells + fleet})
    moves = [
        {"from": a, "to": b, "days": draw.uniform(0, 2 if a == b else 20)}
        for a, b in product(used, used)
    ]
    campaign = oilfield(wells, crews, fleet, moves=moves)
    prices = replace(PRICES, crew_day=draw.choice([0, 6]))
    return replace(campaign, prices=prices, horizon=draw.choice([None, None, None, 30.0]))


def test_long_moves_are_counted_closely_and_never_too_high():
    campaigns = [long_moves(seed) for seed in range(24)]
    shares = [bounds_of(one).present_fleet / OnPresentFleet(one).least_cost for one in campaigns]
    assert max(shares) <= 1
    assert np.median(shares) > 0.95


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_holds_with_steps_pauses_lags_and_a_price_on_the_finish(seed):
    draw = random.Random(seed)
    tables = {
        "wells": [
            {"well": f"W{n}", "site": f"P{n % 2}", "days": draw.randint(2, 9)}
            | {"rate": draw.randint(1, 9), "frac_days": draw.randint(1, 9)}
            | ({"after": "W0", "after_days": 3} if n == 2 and seed % 2 else {})
            for n in range(3)
        ],
        "rigs": [{"rig": "R", "site": "P0"}],
        "steps": [
            {"step": "survey", "days": 2},
            {"step": "drill", "lag": 1},
            {"step": "frac", "needs": "frac", "lag": 2, "per": draw.choice(["well", "site"])},
        ],
        "units": [{"unit": "F", "kind": "frac"}],
        "blackouts": [{"target": "*", "from": 12, "to": 14, "stops": "pause", "pace": 0.5}],
    }
    campaign = state_of(tables, {"costs.finish_day": draw.choice([0, 50])}).oilfield
    model, costs = Model(campaign), []
    fracs = np.flatnonzero(model.activities.step == 2)
    for drilling, fracking in product(permutations(range(3)), permutations(fracs)):
        order = Schedule.open(model)
        order.start[[*drilling, *fracking]] = range(3 + len(fracs))
        plan = Schedule.table(model, [dispatch(model, order)])
        costs.append(judged(campaign, plan).indicators["cost"])
    assert 0.6 * min(costs) < bounds_of(campaign).present_fleet <= min(costs)


def test_the_present_fleets_moves_close_most_of_the_gap_on_pads():
    known = pyarrow.csv.read_csv(FIELD_60.with_name("field-60-schedule.csv"))
    campaign = state_of(FIELD_60).oilfield
    cost = judged(campaign, known).indicators["cost"]
    bounds = bounds_of(campaign, 1e8, known.append_column("plan", [[1] * 60]))
    assert cost / 1.045 < bounds.any_fleet < cost / 1.02 < bounds.present_fleet < cost


@pytest.mark.parametrize("most_sites", [0, 100])
def test_each_site_is_entered_however_many_there_are(most_sites, monkeypatch):
    monkeypatch.setattr("spudplan_plugins.bounds.moves.MOST_TABULATED_SITES", most_sites)
    wells = [{"well": f"W{n}", "site": f"P{n}", "days": 1, "rate": 0} for n in range(5)]
    campaign = oilfield(wells, [{"crew": "C"}], [{"rig": "R", "site": "Yard"}])
    bounds = bounds_of(replace(campaign, prices=replace(PRICES, crew_day=0)))
    assert bounds == pytest.approx((0, 5 * 2 * PRICES.move_day), abs=1e-3)


def richest_nearby_first(model):
    """The first free rig goes to the well with the most rate for its days and its move."""
    resources, order = model.resources, Schedule.open(model)
    free, site = np.zeros(resources.crews), resources.site[resources.fleet].copy()
    while np.isnan(order.start).any():
        crew = free.argmin()
        days = model.travel.between(site[[crew]], model.activities.site)[0]
        days += model.days_table[:, crew]
        well = (np.isnan(order.start) * model.value.rate / days).argmax()
        order.crew[well], order.start[well] = crew, free[crew]
        free[crew], site[crew] = free[crew] + days[well], model.activities.site[well]
    return Schedule.table(model, [dispatch(model, order)])


@needs_shared
@pytest.mark.parametrize(
    ("name", "best"), [("benchmarks/latency-st70", 21630), ("campaigns/workovers-80", 68606)]
)
def test_the_best_known_plans_of_tied_fleets_are_near_the_bound(name, best):
    campaign = state_of(SHARED / name).oilfield
    bounds = bounds_of(campaign, 3e8, richest_nearby_first(Model(campaign)))
    assert best / 1.08 < bounds.any_fleet <= best

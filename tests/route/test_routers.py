"""What the routers offer: waiting plans, tied crews, edges, and the same answer every time."""

from dataclasses import replace
from functools import partial

import pytest

from spudplan_plugins.routers.dispatch import dispatch
from spudplan_plugins.routers.matching import matching
from spudplan_stages import Job, Prices
from spudplan_stages.devkit.generator import generate, offshore, plant_rules, shale
from support.campaigns import FIELD_60, state_of
from support.oilfields import oilfield
from support.routing import dealt, routed

both = pytest.mark.parametrize("router", [matching, dispatch], ids=["matching", "dispatch"])
WELLS = [{"well": f"W{n}", "site": site, "days": 10} for n, site in enumerate("ABCD", 1)]
QUEUES = {"C1": ["W1", "W2"], "C2": ["W3", "W4"]}
RIGS = [{"rig": "R1", "site": "A"}, {"rig": "R2", "site": "C"}]
FREE, TIED = (
    [{"crew": "C1"}, {"crew": "C2"}],
    [{"crew": "C1", "rig": "R1"}, {"crew": "C2", "rig": "R2"}],
)


@pytest.fixture(scope="module")
def field_60():
    return state_of(FIELD_60).oilfield


@both
def test_crews_wait_for_the_present_fleet_only_if_that_is_asked_for(router):
    field = oilfield(WELLS, FREE, RIGS)
    continuous, waiting = routed(field, QUEUES, router=router)
    assert (continuous["hired_rigs"], continuous["idle_days"]) == (2, 0)
    assert waiting["start"] == {"W1": 0, "W3": 0, "W2": 12, "W4": 12}
    assert routed(field, QUEUES, router=router, waiting=False) == [continuous]


@both
@pytest.mark.parametrize("waiting", [True, False])
def test_tied_crews_wait_for_their_own_rigs_and_nothing_is_hired(router, waiting):
    field = oilfield(WELLS, TIED, [*RIGS, {"rig": "spare", "site": "B"}])
    (plan,) = routed(field, QUEUES, router=router, waiting=waiting)
    assert plan["rig"] == {"W1": "R1", "W2": "R1", "W3": "R2", "W4": "R2"}
    assert (plan["idle_days"], plan["origin"]) == (4, "staged, crews wait")


@both
def test_in_a_mix_rigs_are_hired_for_the_free_crew_alone(router):
    hiring, waiting = routed(oilfield(WELLS, [TIED[0], FREE[1]], RIGS), QUEUES, router=router)
    assert hiring["rig"] == {"W1": "R1", "W2": "R1", "W3": "R2", "W4": "hire-1"}
    assert hiring["start"] == {"W1": 0, "W2": 12, "W3": 0, "W4": 10}
    assert (waiting["rig"]["W4"], waiting["start"]["W4"]) == ("R2", 12)


@both
def test_with_fewer_rigs_than_crews_they_take_turns(router):
    *_, waiting = routed(oilfield(WELLS, FREE, RIGS[:1]), QUEUES, router=router)
    assert sorted(waiting["start"].values()) == [0, 12, 24, 36]


@both
def test_no_wells_give_no_plans_and_one_well_gives_one(router):
    assert routed(oilfield([], FREE, RIGS), router=router) == []
    (plan,) = routed(oilfield(WELLS[:1], FREE, RIGS), {"C2": ["W1"]}, router=router)
    assert (plan["rig"], plan["start"]) == ({"W1": "R1"}, {"W1": 0})


@both
def test_when_nothing_costs_anything_no_crew_waits_longer_than_it_must(router):
    free = Prices(production=0, move_day=0, crew_day=0, hired_rig=None, change=0)
    field = replace(oilfield([well | {"rate": 0} for well in WELLS], FREE, RIGS), prices=free)
    assert routed(field, QUEUES, router=router)[-1]["idle_days"] == 4


def test_the_baseline_comes_first_even_when_dominated_and_other_dominated_plans_go():
    wells = [
        well | {"site": "A", "rate": rate} for well, rate in zip(WELLS, (1, 2, 3), strict=False)
    ]
    worst, middling, best = ["W1", "W2", "W3"], ["W2", "W1", "W3"], ["W3", "W2", "W1"]
    plans = routed(oilfield(wells, FREE, RIGS), {"C1": worst}, {"C1": middling}, {"C1": best})
    assert [list(plan["start"]) for plan in plans] == [worst, best]


def test_matching_beats_dispatch_on_the_same_queues(field_60):
    queues = dealt(field_60)
    exact, quick = (routed(field_60, queues, router=router) for router in (matching, dispatch))
    assert exact[0]["start"] == quick[0]["start"]
    assert (exact[0]["hired_rigs"], exact[0]["move_days"]) < (
        quick[0]["hired_rigs"],
        quick[0]["move_days"],
    )
    assert exact[-1]["cost"] < quick[-1]["cost"]
    assert (exact[-1]["origin"], exact[-1]["waits"]) == ("staged, crews wait", {"rig"})


def test_a_free_crew_with_no_rig_to_wait_for_hands_its_wells_to_a_tied_one():
    field = oilfield(WELLS, [TIED[0], FREE[1]], RIGS[:1])
    on_fleet = [plan for plan in routed(field, QUEUES) if not plan["hired_rigs"]]
    assert [set(plan["crew"].values()) for plan in on_fleet] == [{"C1"}]


def test_a_well_as_short_as_the_tolerance_does_not_follow_itself():
    field = oilfield([WELLS[0], {**WELLS[1], "days": 2e-6}, *WELLS[2:]], FREE[:1], RIGS[:1])
    waiting = routed(field, {"C1": ["W1", "W2", "W3", "W4"]})[-1]
    assert set(waiting["rig"].values()) == {"R1"}


def test_one_seed_gives_the_same_plans_on_any_number_of_threads():
    field = state_of(plant_rules(generate(20, 4, 5))[0]).oilfield
    queues = [dealt(field, shift) for shift in range(5)]
    one, three = (routed(field, *queues, job=Job(effort=0.3, threads=n)) for n in (1, 3))
    assert one == three != []


@both
def test_with_no_time_at_all_there_is_still_a_plan(router, field_60):
    job = Job(_deadline=0)
    plans = routed(field_60, dealt(field_60), dealt(field_60, 1), router=router, job=job)
    assert [plan["origin"] for plan in plans] == ["staged, continuous", "staged, crews wait"]
    assert job.findings.cut_short


@both
@pytest.mark.parametrize("make", [partial(shale, money=True), offshore], ids=["shale", "offshore"])
def test_with_steps_capabilities_and_money_the_plans_are_whole_and_valid(router, make):
    tables, toml = make(12, 0)
    field = state_of(tables, toml=toml, through="value").oilfield
    plans = routed(field, dealt(field), router=router, job=Job(effort=0.02))
    assert min(plan["hired_rigs"] for plan in plans) == 0
    assert all(plan["npv"] is not None for plan in plans)


@both
def test_an_optional_well_that_would_outlast_the_contracts_is_left_out(router):
    wells = [
        {"well": name, "site": "A", "days": 10, "rate": 100, "optional": name == "W3"}
        for name in ("W1", "W2", "W3")
    ]
    tables = {"wells": wells, "crews": [{"crew": "C1", "until": 25}]}
    money = {"economics.price": 50, "economics.discount": 0.1}
    field = state_of(tables, money, through="value").oilfield
    (plan,) = routed(field, {"C1": ["W1", "W2", "W3"]}, router=router)
    assert (plan["start"], plan["origin"]) == ({"W1": 0, "W2": 10}, "staged, continuous")

"""Both routers under each rule of the field. `routed` has the checker judge every plan."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spudplan_plugins.routers.dispatch import dispatch
from spudplan_plugins.routers.matching import matching
from spudplan_stages import Job
from spudplan_stages.devkit.generator import generate, plant_rules
from support.campaigns import state_of
from support.oilfields import oilfield
from support.routing import dealt, routed

both = pytest.mark.parametrize("router", [matching, dispatch], ids=["matching", "dispatch"])
QUEUES = {"C1": ["W1", "W2"], "C2": ["W3", "W4"]}


def two_pads(blackouts=(), one_rig_per_site=False, **changes):
    """Each crew has two ten-day wells on its own pad, where a rig stands. A move takes 2 days."""

    def rows(key, names, **columns):
        return [
            {key: name, **{column: values[n] for column, values in columns.items()}}
            | changes.get(name, {})
            for n, name in enumerate(names)
        ]

    wells = rows("well", ["W1", "W2", "W3", "W4"], site="AABB", days=[10] * 4)
    rigs = rows("rig", ["R1", "R2"], site="AB")
    return oilfield(wells, rows("crew", ["C1", "C2"]), rigs, (), (), blackouts, one_rig_per_site)


def starts(plan):
    return [plan["start"][well] for well in ("W1", "W2", "W3", "W4")]


def closed(kind, target, begins, ends, stops="both"):
    return {
        "blackouts": [{"kind": kind, "target": target, "from": begins, "to": ends, "stops": stops}]
    }


@both
@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({"W1": {"earliest": 4}}, [4, 14, 0, 10]),
        ({"W2": {"start": 13}}, [0, 13, 0, 10]),
        ({"W3": {"after": ["W2"]}}, [0, 10, 20, 30]),
        (closed("crew", "C1", 15, 18), [0, 18, 0, 10]),
        (closed("site", "B", 10, 11), [0, 10, 0, 11]),
        (closed("all", "*", 20, 30), [0, 10, 0, 10]),
        ({"W3": {"site": "A"}, "one_rig_per_site": True}, [0, 20, 10, 20]),
        ({"W2": {"due": 3}, "W4": {"due": 2.9e6}}, [0, 10, 0, 10]),
    ],
    ids=str,
)
def test_rules_on_dates_delay_wells_and_keep_the_queues(router, rules, expected):
    (plan, *_) = routed(two_pads(**rules), QUEUES, router=router, waiting=False)
    assert starts(plan) == expected
    assert plan["origin"] != "staged, queues repaired"


@both
@pytest.mark.parametrize(
    "rules",
    [
        {"R1": {"until": 15}},
        {"R1": {"rig_class": 1}, "R2": {"rig_class": 2}, "W2": {"rig_class": 2}},
        closed("rig", "R1", 12, 50),
    ],
    ids=str,
)
def test_a_rig_that_may_not_drill_a_well_means_a_hire_or_a_wait(router, rules):
    continuous, waiting = routed(two_pads(**rules), QUEUES, router=router)
    assert (starts(continuous), continuous["hired_rigs"]) == ([0, 10, 0, 10], 1)
    assert (waiting["rig"]["W2"], waiting["hired_rigs"]) == ("R2", 0)
    assert waiting["idle_days"] > 0


def test_only_a_search_is_called_best_found():
    for rules, note in (({}, "proved"), ({"R1": {"until": 15}}, "best found")):
        job = Job()
        routed(two_pads(**rules), QUEUES, job=job)
        assert note in job.findings.notes[0]


@both
def test_a_forced_rig_is_kept_free_for_its_well(router):
    plan, *_ = routed(two_pads(W2={"rig": "R2"}), QUEUES, router=router, waiting=False)
    assert (starts(plan), plan["rig"]["W2"]) == ([0, 10, 0, 10], "R2")


@both
def test_a_move_waits_for_the_thaw_to_end(router):
    field = two_pads(W2={"site": "C"}, **closed("all", "*", 11, 40, "moves"))
    continuous, *_, waiting = routed(field, QUEUES, router=router)
    assert (continuous["hired_rigs"], continuous["start"]["W2"]) == (1, 10)
    assert (waiting["hired_rigs"], waiting["start"]["W2"]) == (0, 42)


@both
@pytest.mark.parametrize(
    ("rules", "expected", "crew_of_w2"),
    [
        ({"W2": {"start": 5}}, [15, 5, 0, 10], "C1"),
        ({"W1": {"after": ["W2"]}}, [10, 0, 0, 10], "C1"),
        ({"W1": {"after": ["W4"]}, "W3": {"after": ["W2"]}}, [10, 20, 30, 0], "C1"),
        ({"C1": {"until": 15}}, [0, 10, 0, 20], "C2"),
        ({"W1": {"start": 30}, "W2": {"start": 35}}, [30, 35, 0, 10], "C1"),
    ],
    ids=str,
)
def test_queues_that_cannot_be_kept_are_repaired(router, rules, expected, crew_of_w2):
    plan, *_ = routed(two_pads(**rules), QUEUES, router=router, waiting=False)
    assert plan["origin"] == "staged, queues repaired"
    assert (starts(plan), plan["crew"]["W2"]) == (expected, crew_of_w2)


@both
@pytest.mark.parametrize(
    "rules",
    [
        {"W1": {"after": ["W3"]}, "W3": {"after": ["W1"]}},
        {"W1": {"start": 0, "rig": "R1"}, "W3": {"start": 5, "rig": "R1"}},
        {"C1": {"until": 15}, "C2": {"until": 25}},
    ],
    ids=str,
)
def test_rules_that_cannot_be_met_give_no_plan(router, rules):
    assert routed(two_pads(**rules), QUEUES, router=router) == []


@settings(max_examples=8)
@given(
    st.sampled_from([(8, 2, 3), (25, 4, 4), (60, 6, 8), (100, 10, 13)]),
    st.integers(0, 999),
    st.booleans(),
)
def test_rules_planted_around_a_schedule_get_a_plan_on_the_present_fleet(size, seed, one_rig):
    tables, _ = plant_rules(generate(*size, seed), seed)
    field = state_of(tables, {"one_rig_per_site": one_rig}).oilfield
    plans = routed(field, *(dealt(field, shift) for shift in range(3)), job=Job(effort=0.1))
    assert min(plan["hired_rigs"] for plan in plans) == 0


@both
def test_with_everything_pinned_the_plan_is_the_pinned_one(router):
    tables, schedule = plant_rules(generate(30, 4, 5), share=3, rules=("crew", "rig", "start"))
    field = state_of(tables).oilfield
    (plan,) = routed(field, dealt(field), router=router)
    assert plan["start"] == {row["well"]: row["start_day"] for row in schedule}
    assert plan["rig"] == {row["well"]: row["rig"] for row in schedule}


def test_when_no_order_fits_the_rules_the_search_gives_up_the_queues():
    field = state_of(plant_rules(generate(30, 5, 4, seed=0), 0, share=0.8)[0]).oilfield
    plans = routed(field, dealt(field), router=dispatch)
    assert {plan["origin"] for plan in plans} == {"staged, queues repaired"}

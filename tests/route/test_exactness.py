"""The matching against the full enumeration of field-10, brute force, and a dense solver."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from spudplan_plugins.routers import dating
from spudplan_plugins.routers.arcs import Arcs
from spudplan_plugins.routers.matcher import Matcher
from spudplan_plugins.threads import finish
from spudplan_stages import Job, Model, MoveTimes, Schedule
from support.campaigns import FIELD_10, state_of
from support.oilfields import oilfield
from support.routing import dealt, routed


def test_field_10_takes_two_hires_to_keep_its_best_order_continuous():
    queues = {"C1": ["W8", "W6", "W9"], "C2": ["W5", "W7", "W3", "W4"], "C3": ["W2", "W10", "W1"]}
    baseline, *_, waiting = routed(state_of(FIELD_10).oilfield, queues)
    assert (baseline["origin"], baseline["hired_rigs"]) == ("staged, continuous", 2)
    assert baseline["idle_days"] == 0
    assert baseline["move_days"] == pytest.approx(35.1219, abs=5e-5)
    assert baseline["min_slack_days"] == pytest.approx(5.7756, abs=5e-5)
    assert (waiting["origin"], waiting["hired_rigs"]) == ("staged, crews wait", 0)
    assert waiting["waits"] == {"rig"}


@st.composite
def small_oilfields(draw, particular=False):
    """Whole days, so that ties and moves that end just in time are common."""
    site, day = st.sampled_from("ABCD"), st.integers(0, 6)
    wells = [
        {"well": f"W{n}", "site": draw(site), "days": draw(st.integers(1, 7))}
        for n in range(draw(st.integers(1, 6)))
    ]
    crews = [{"crew": f"C{n}", "ready": draw(day)} for n in range(draw(st.integers(1, 3)))]
    rigs = [
        {"rig": f"R{n}", "site": draw(site), "ready": draw(day) - 3}
        for n in range(draw(st.integers(1, 3)))
    ]
    moves = [
        {"from": a, "to": b, "days": draw(day) // (3 if a == b else 1)}
        for a in "ABCD"
        for b in "ABCD"
    ]
    closed = draw(st.integers(0, 15))
    stop = {
        "kind": "site",
        "target": wells[0]["site"],
        "from": closed,
        "to": closed + 2,
        "stops": "moves",
    }
    if particular:
        for rig in rigs:
            rig |= {"rig_class": draw(st.integers(1, 2)), "until": draw(st.integers(5, 30))}
        for well in wells:
            well["rig_class"] = draw(st.integers(1, max(rig["rig_class"] for rig in rigs)))
        stop |= {"kind": "rig", "target": "R0"}
    return oilfield(wells, crews, rigs, moves=moves, blackouts=[stop] * draw(st.integers(0, 1)))


def every_routing(field, start):
    """(hires, move days, least slack) of every valid way to give the wells rigs."""
    times, stops = MoveTimes(field.sites, field.moves), field.blackouts.to_pylist()
    wells = sorted(field.wells.to_pylist(), key=lambda well: start[well["well"]])

    def leg(rig, well):
        days, leaves = times.days(rig["site"], well["site"]), rig["ready"]
        for stop in stops:
            applies = days and stop["target"] in (rig["rig"], rig["site"], well["site"])
            if applies and leaves < stop["to"] and leaves + days > stop["from"]:
                leaves = stop["to"]
        return days, start[well["well"]] - leaves - days

    def extend(wells, rigs, hires, moved, slack):
        if not wells:
            yield hires, moved, slack
            return
        well = wells[0]
        there = {"site": well["site"], "ready": start[well["well"]] + well["days"]}
        hired = {"rig": None, "until": None, "rig_class": None} | there
        yield from extend(wells[1:], [*rigs, hired], hires + 1, moved, slack)
        for rig in rigs:
            days, spare = leg(rig, well)
            able = (rig["rig_class"] or 9) >= (well["rig_class"] or 0)
            if spare >= 0 and able and there["ready"] <= (rig["until"] or 99):
                after = [other | there if other is rig else other for other in rigs]
                least = slack if rig["site"] == well["site"] else min(slack, spare)
                yield from extend(wells[1:], after, hires, moved + days, least)

    return set(extend(wells, field.rigs.to_pylist(), 0, 0, math.inf))


def point(plan):
    slack = plan["min_slack_days"]
    return plan["hired_rigs"], plan["move_days"], math.inf if slack is None else slack


@settings(max_examples=100)
@given(small_oilfields())
def test_the_front_at_the_fewest_hires_equals_brute_force(field):
    plans = routed(field, dealt(field), waiting=False)
    assert {plan["idle_days"] for plan in plans} == {0}
    everything = every_routing(field, plans[0]["start"])
    fewest = {p for p in everything if p[0] == min(everything)[0]}
    front = [p for p in fewest if not any(q != p and q[1] <= p[1] and q[2] >= p[2] for q in fewest)]
    assert [point(plan) for plan in plans] == sorted(front)


@settings(max_examples=60)
@given(small_oilfields(particular=True))
def test_the_search_for_particular_rigs_equals_brute_force_when_small(field):
    best, *_ = routed(field, dealt(field), waiting=False)
    assert point(best)[:2] == min(every_routing(field, best["start"]))[:2]


def scattered(count, pads, rigs, seed):
    random = np.random.default_rng(seed)
    sites = [
        {"site": f"P{n}", "x_km": x, "y_km": y}
        for n, (x, y) in enumerate(random.uniform(0, 6, (pads, 2)))
    ]
    return oilfield(
        [
            {"well": f"W{n}", "site": f"P{random.integers(pads)}", "days": random.uniform(5, 30)}
            for n in range(count)
        ],
        [{"crew": f"C{n}", "ready": random.uniform(0, 20)} for n in range(12)],
        [{"rig": f"R{n}", "site": f"P{random.integers(pads)}"} for n in range(rigs)],
        sites,
    )


@pytest.mark.parametrize("least_slack", [0.0, 3.0])
@pytest.mark.parametrize(("pads", "rigs"), [(1, 9), (5, 14), (80, 3), (80, 16), (300, 60)])
def test_priced_arcs_reach_the_optimum_of_the_dense_table(pads, rigs, least_slack):
    count, hire = 300, 1e5
    model = Model(scattered(count, pads, rigs, seed=pads))
    resources, crew, days = model.resources, np.arange(count) % 12, model.days_table[:, 0]
    end = (resources.ready[:12] + days.reshape(-1, 12).cumsum(axis=0)).ravel()
    start, site = end - days, model.activities.site

    origin = np.append(site, resources.site[resources.fleet])
    free = np.append(end, resources.ready[resources.fleet])
    move = model.travel.between(origin, site).T
    needed = free + move + least_slack * (origin != site[:, None])
    table = np.where(needed <= start[:, None] + 1e-6, move, np.inf)
    table = np.hstack([table, np.full((count, count), hire)])
    optimum = table[linear_sum_assignment(table)].sum()

    dated = dating.with_rigs_at_hand(model, Schedule(crew, np.full(count, -1), start))
    matcher = Matcher(Arcs(model, dated))
    finish(matcher.solve())
    plan = dating.on_fixed_dates(model, dated.schedule, finish(matcher.solve(least_slack)))
    assert plan.schedule.start == pytest.approx(start)
    assert plan.slack.min() >= least_slack - 1e-6
    found = hire * plan.scores.hired_rigs + plan.scores.move_days
    assert found == pytest.approx(optimum, abs=1e-5)


def test_a_thinned_front_keeps_both_ends_of_the_whole_one_and_says_so():
    field = scattered(96, 60, 30, seed=2)
    whole_job, thin_job = Job(), Job(effort=0.001)
    whole, thin = (
        [point(plan) for plan in routed(field, dealt(field), waiting=False, job=job)]
        for job in (whole_job, thin_job)
    )
    assert 2 < len(thin) < len(whole)
    assert (thin[0], thin[-1]) == (pytest.approx(whole[0]), pytest.approx(whole[-1]))
    assert whole_job.findings.notes == ["fewest hires and move days proved"]
    assert "front thinned" in thin_job.findings.notes

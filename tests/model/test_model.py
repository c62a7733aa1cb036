from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spudplan_stages import STEP_SCHEDULES, Model, MoveTimes, Schedule, dispatch, kernel
from spudplan_stages.model.dispatch import Dispatcher
from spudplan_stages.model.tables import RIG_RATINGS, WELL_RATINGS
from spudplan_stages.model.timing import Timetable
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from support.brute_force import TOML, every_plan, tiny_campaign
from support.campaigns import campaign_of
from support.oilfields import oilfield
from support.refining import judged, small_field

WELLS = [
    {"well": "W1", "site": "A", "days": 3, "start": 4, "rig": "R"},
    {"well": "W2", "site": "B", "days": 3, "after": ["W3", "W1"], "earliest": 2},
    {"well": "W3", "site": "B", "days": 3, "after": ["W1"]},
]
CREWS = [{"crew": "C"}]
RIGS = [{"rig": "R", "site": "A"}, {"rig": "hire-1", "site": "A"}]
CREW, RIG, HIRE = 0, 2, 4


@pytest.mark.parametrize("most_sites", [0, 100])
def test_move_days_agree_with_the_plain_reading_of_the_table(most_sites, monkeypatch):
    monkeypatch.setattr("spudplan_stages.model.travel.MOST_TABULATED_SITES", most_sites)
    campaign = oilfield(
        WELLS,
        CREWS,
        RIGS,
        sites=[
            {"site": "A", "latitude": 61.3, "longitude": 2.1},
            {"site": "B", "latitude": -8.8, "longitude": 250.5},
            {"site": "C", "x_km": 3, "y_km": 4},
            {"site": "D", "x_km": -30, "y_km": 1},
            {"site": "E"},
        ],
        moves=[
            {"from": "C", "days": 7, "days_per_km": 0.5},
            {"from": "D", "to": "E", "days": 9},
            {"from": "D", "to": "C", "days": 1, "days_per_km": 3},
            {"from": "D", "to": "D", "days": 0.25},
        ],
    )
    travel, plain = Model(campaign).travel, MoveTimes(campaign.sites, campaign.moves)
    for a, origin in enumerate("ABCDE"):
        for b, target in enumerate("ABCDE"):
            assert travel.days(RIG, a, b) == pytest.approx(plain.days(origin, target), abs=1e-9)


TARGETS = [("crew", "C"), ("rig", "R"), ("site", "A"), ("site", "B"), ("all", "*")]
BLACKOUT = st.tuples(
    st.sampled_from(TARGETS),
    st.integers(0, 20),
    st.integers(1, 5),
    st.sampled_from(["work", "moves", "both", "pause", "pause"]),
    st.sampled_from([None, 0.5]),
)


@given(st.lists(BLACKOUT, max_size=10), st.integers(1, 5))
def test_the_calendar_agrees_with_counting_half_days(drawn, work):
    rows = [
        {"kind": kind, "target": name, "from": day, "to": day + days, "stops": stops, "pace": pace}
        for (kind, name), day, days, stops, pace in drawn
    ]
    calendar = Model(oilfield(WELLS, CREWS, RIGS, blackouts=rows)).calendar

    def hit(start, end, targets, *stops):
        found = [row for row in rows if row["target"] in targets and row["stops"] in stops]
        return [row for row in found if start < row["to"] and end > row["from"]]

    def pace(day, targets):
        return min((row["pace"] or 0 for row in hit(day, day + 0.5, targets, "pause")), default=1)

    def end(day, targets):
        left = work
        while left > pace(day, targets):
            day, left = day + 1, left - pace(day, targets)
        return day + left / pace(day, targets)

    def start(day, targets):
        while not pace(day, targets) or hit(day, end(day, targets), targets, "work", "both"):
            day += 1
        return day

    def departure(day, targets):
        return (
            departure(day + 1, targets) if hit(day, day + work, targets, "moves", "both") else day
        )

    for day in range(0, 20, 3):
        assert calendar.finish(CREW, RIG, 1, day, work) == end(day, "CRB*")
        assert calendar.window(CREW, RIG, 1, day, work) == start(day, "CRB*")
        assert calendar.window(CREW, HIRE, 0, day, work) == start(day, "CA*")
        assert calendar.departure(RIG, 0, 1, day, work) == departure(day, "RAB*")
        assert calendar.departure(HIRE, 1, 1, day, work) == departure(day, "B*")
        assert calendar.departure(RIG, 0, 1, day, 0.0) == day


def test_a_rig_must_have_all_that_a_well_asks_for_and_a_hire_is_like_one_rig():
    wells = [
        {"well": "any"},
        {"well": "deep"},
        {"well": "hot", "needs": ["hpht", "mpd"]},
        {"well": "typed", "rig_types": ["semi", "ship"]},
        {"well": "listed", "listed_rigs": ["R1", "R3"]},
    ]
    rigs = [
        {"rig": "R1", "has": ["hpht", "mpd"], "rig_type": "jackup"},
        {"rig": "R2", "has": ["hpht"], "rig_type": "semi"},
        {"rig": "R3"},
    ]
    site = {"site": "A"}
    campaign = replace(
        oilfield([w | site | {"days": 1} for w in wells], CREWS, [r | site for r in rigs]),
        well_ratings=WELL_RATINGS.from_rows([{"well": "deep", "rating": "depth", "value": 398}]),
        rig_ratings=RIG_RATINGS.from_rows([{"rig": "R1", "rating": "depth", "most": 150}]),
    )
    model = Model(campaign)
    suited = [[w["well"] for n, w in enumerate(wells) if model.may_do(r, n)] for r in range(2, 7)]
    assert suited == [
        ["any", "hot", "listed"],
        ["any", "deep", "typed"],
        ["any", "deep", "listed"],
        ["any", "hot"],
        ["any", "deep", "typed"],
    ]


def test_plans_survive_the_table_and_hires_are_named_by_their_first_wells():
    model = Model(oilfield(WELLS, CREWS, RIGS))
    plan = Schedule(np.zeros(3, int), np.array([3, 4, 6]), np.array([0.0, 6.0, 3.0]), "by hand")
    table = Schedule.table(model, [plan])
    assert table["rig"].to_pylist() == ["hire-1", "hire-3", "hire-2"]
    (read,) = Schedule.read(model, table)
    assert (read.rig.tolist(), read.start.tolist()) == ([3, 5, 4], [0, 6, 3])
    assert read.origin == "by hand"
    assert Schedule.read(model, table.slice(1))[0].crew.tolist() == [-1, 0, 0]
    assert Schedule.read(model, Schedule.table(model, [])) == []


@pytest.mark.parametrize("seed", range(30))
def test_a_dispatched_plan_keeps_the_rules_and_costs_what_the_checker_says(seed):
    campaign = small_field(seed, 12, crews=3, rules=0.2)
    model = Model(campaign)
    timetable = Timetable(model, hires=1)
    if not Dispatcher(timetable).load(Schedule.open(model)):
        assert np.isinf(model.days_table.min(axis=1)).any()
        return
    plan = timetable.schedule()
    judgement = judged(campaign, Schedule.table(model, [plan]))
    bookings = zip(range(12), plan.crew, plan.rig, plan.start, timetable.end, strict=False)
    assert bool(judgement.violations) == any(timetable.overrun(*one) for one in bookings)
    assert sum(map(timetable.cost, range(12))) == pytest.approx(judgement.indicators["cost"])
    assert dispatch(model, plan).start == pytest.approx(plan.start)


@kernel
def move_of(model, rig):
    return model.travel.days(rig, 0, 1) if model.may_do(rig, 0) else -1.0


def test_a_plugins_kernel_can_use_the_model():
    model = Model(oilfield(WELLS, CREWS, RIGS))
    assert (move_of(model, RIG), move_of(model, HIRE)) == (2, -1)


def test_a_well_that_is_left_out_holds_back_no_step_of_its_site():
    tables, settings = tiny_campaign(15, money=True)
    pipeline = Pipeline(RunState(campaign_of(tables, settings, TOML)))
    pipeline.estimate_times()
    model = Model(pipeline.state.oilfield)
    for rows in every_plan(tables):
        (plan,) = Schedule.read(model, STEP_SCHEDULES.from_rows(r | {"plan": 1} for r in rows))
        assert dispatch(model, plan).start == pytest.approx(np.fmin(plan.start, np.inf))


@pytest.mark.parametrize(
    "slip", [{"crew": np.full(3, 10**7)}, {"rig": np.full(3, -2)}, {"start": np.zeros(2)}]
)
def test_a_schedule_that_does_not_fit_the_model_is_refused(slip):
    model = Model(oilfield(WELLS, CREWS, RIGS))
    schedule = dispatch(model, Schedule.open(model))._replace(**slip)
    with pytest.raises(ValueError, match="a schedule"):
        dispatch(model, schedule)
    with pytest.raises(ValueError, match="a schedule"):
        Schedule.table(model, [schedule])

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spudplan_plugins.field import (
    Plan,
    move_days,
    move_window,
    plans_table,
    read_field,
    read_plans,
    work_window,
)
from spudplan_plugins.field.moves import read_moves
from spudplan_stages import MoveTimes
from support.oilfields import oilfield

WELLS = [
    {"well": "W1", "site": "A", "days": 3, "start": 4, "rig": "R"},
    {"well": "W2", "site": "B", "days": 3, "after": ["W3", "W1"], "earliest": 2},
    {"well": "W3", "site": "B", "days": 3, "after": ["W1"]},
]
CREWS = [{"crew": "C"}]
RIGS = [{"rig": "R", "site": "A"}, {"rig": "hire-1", "site": "A"}]


@pytest.mark.parametrize("dense_sites", [0, 100])
def test_move_days_agree_with_the_plain_reading_of_the_table(dense_sites):
    given = oilfield(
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
    moves, plain = (
        read_moves(given.sites, given.moves, dense_sites),
        MoveTimes(given.sites, given.moves),
    )
    for a, origin in enumerate("ABCDE"):
        for b, target in enumerate("ABCDE"):
            assert move_days(moves, a, b) == pytest.approx(plain.days(origin, target), abs=1e-9)


TARGETS = [("crew", "C"), ("rig", "R"), ("site", "A"), ("site", "B"), ("all", "*")]
BLACKOUT = st.tuples(
    st.sampled_from(TARGETS),
    st.integers(0, 20),
    st.integers(1, 5),
    st.sampled_from(["work", "moves", "both"]),
)


@given(st.lists(BLACKOUT, max_size=10), st.integers(1, 5))
def test_windows_are_the_first_days_that_no_blackout_overlaps(drawn, days):
    rows = [
        {"kind": kind, "target": target, "from": day, "to": day + length, "stops": stops}
        for (kind, target), day, length, stops in drawn
    ]
    blackouts = read_field(oilfield(WELLS, CREWS, RIGS, blackouts=rows)).blackouts

    def first_day(earliest, targets, spared):
        spans = [row for row in rows if row["target"] in targets and row["stops"] != spared]
        return next(
            day
            for day in range(earliest, 99)
            if not any(day < row["to"] and day + days > row["from"] for row in spans)
        )

    for day in range(0, 20, 3):
        span = float(day), float(days)
        assert work_window(blackouts, 0, 0, 1, *span) == first_day(day, "CRB*", "moves")
        assert work_window(blackouts, 0, 7, 0, *span) == first_day(day, "CA*", "moves")
        assert move_window(blackouts, 0, 0, 1, *span) == first_day(day, "RAB*", "work")
        assert move_window(blackouts, -1, 1, 1, *span) == first_day(day, "B*", "work")
        assert move_window(blackouts, 0, 0, 1, float(day), 0.0) == day


def test_rules_are_read_by_index_with_no_empty_values():
    wells = read_field(oilfield(WELLS, CREWS, RIGS)).wells
    assert wells.rig.tolist() == [0, -1, -1]
    assert wells.earliest.tolist() == [4, 2, -np.inf]
    assert wells.latest.tolist() == [4, np.inf, np.inf]
    assert (wells.after_first.tolist(), wells.after.tolist()) == ([0, 0, 2, 3], [2, 0, 0])


def test_plans_survive_the_table_and_hires_are_named_by_their_first_wells():
    field = read_field(oilfield(WELLS, CREWS, RIGS))
    plan = Plan(np.zeros(3, int), np.array([1, 4, 9]), np.array([0.0, 6.0, 3.0]), "by hand")
    table = plans_table(field, [plan])
    assert table["rig"].to_pylist() == ["hire-1", "hire-3", "hire-2"]
    (read,) = read_plans(field, table)
    assert (read.rig.tolist(), read.start.tolist(), read.origin) == (
        [1, 3, 2],
        [0, 6, 3],
        "by hand",
    )
    assert read_plans(field, table.slice(1))[0].crew.tolist() == [-1, 0, 0]
    assert read_plans(field, plans_table(field, [])) == []

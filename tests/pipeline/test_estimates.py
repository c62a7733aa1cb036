import pytest

from spudplan_stages import MoveTimes
from spudplan_stages.pipeline.graph import Pipeline
from support.campaigns import state_of

TOML = "start = 2027-01-01\n"
CREWS = [{"crew": "fast", "productivity": 1.2}, {"crew": "slow", "productivity": 0.8}]


def moves_of(wells, settings=None, **tables):
    wells = [{"well": f"W{n}", "days": 10, **well} for n, well in enumerate(wells)]
    state = state_of({"wells": wells, "crews": CREWS, **tables}, settings, TOML)
    pipeline = Pipeline(state, only=["moves"])
    pipeline.run("moves")
    return MoveTimes(state.oilfield.sites, state.oilfield.moves).days, pipeline.warnings


def test_the_formula_holds_except_where_there_is_a_tender():
    wells = [{"well": name, "days": 10, "complexity": 0.5} for name in "AB"]
    tender = [{"well": "B", "crew": "slow", "days": 3}]
    durations = state_of({"wells": wells, "crews": CREWS, "durations": tender}).oilfield.durations
    found = {(row["well"], row["crew"]): row["days"] for row in durations.to_pylist()}
    assert found == pytest.approx({("A", "fast"): 9, ("A", "slow"): 11, ("B", "slow"): 3})


def test_a_move_follows_the_first_rule_that_applies():
    wells = [{"site": s, "x_km": x, "y_km": 0} for s, x in zip("ABC", (0, 100, 250), strict=True)]
    legs = [("A", "B", 1), ("B", "A", 2), ("C", "B", 3)]
    days, warnings = moves_of(
        wells,
        {"moves.skid_days": 0.5},
        moves=[{"from": a, "to": b, "days": d} for a, b, d in legs],
        rigs=[{"rig": "R"}],
    )
    pairs = ["AB", "BA", "BC", "RC", "AA", "AC"]
    assert [days(*pair) for pair in pairs] == pytest.approx([1, 2, 3, 0, 0.5, 5 + 250 / 50])
    assert warnings == []


def test_distance_on_the_globe_is_by_great_circle():
    days, _ = moves_of(
        [{"site": s, "latitude": 0, "longitude": e} for s, e in (("A", 0), ("B", 90))]
    )
    assert days("A", "B") == pytest.approx(5 + 10007.557 / 50)


def test_a_missing_position_takes_the_base_days_with_a_warning():
    days, warnings = moves_of([{"site": "A", "x_km": 0, "y_km": 0}, {"site": "B"}])
    assert days("A", "B") == 5
    assert any("No position is given for B" in warning for warning in warnings)


def test_with_no_places_at_all_moves_take_no_time():
    days, warnings = moves_of([{}, {}])
    assert (days("W0", "W1"), warnings) == (0, [])

import re
from dataclasses import replace

import pytest

from spudplan.request import Request
from spudplan.scenarios.study import SweepRequest, read_study
from spudplan_stages.devkit.cases import WHOLE_WELL_SETTINGS, whole_well
from spudplan_stages.devkit.generator import generate, write_campaign
from spudplan_stages.errors import InputError, NoPlanError
from spudplan_stages.model.move_times import MoveTimes
from spudplan_stages.model.tables import BLACKOUTS
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.scenarios.definition import Scenario, grid, read_scenarios
from spudplan_stages.scenarios.nesting import next_smaller
from spudplan_stages.scenarios.variant import mistakes, variant
from support.campaigns import campaign_of
from support.paths import ROOT

WHOLE_WELL = ROOT / "tests" / "data" / "whole-well"


def changed(tables, **overrides):
    return variant(campaign_of(tables), Scenario(**overrides), "test")


def names(campaign):
    return campaign.crews["crew"].to_pylist(), campaign.rigs["rig"].to_pylist()


def test_the_last_rows_are_dropped_first_unless_a_well_needs_them():
    tables = generate(4, 3, 4)
    assert names(changed(tables, crews=2, rigs=2)) == (["C1", "C2"], ["R1", "R2"])
    tables["wells"][0] |= {"crew": "C3", "rig": "R4"}
    assert names(changed(tables, crews=2, rigs=2)) == (["C1", "C3"], ["R1", "R4"])


def test_an_added_crew_is_average_and_prices_hold_still():
    base = campaign_of(generate(4, 3, 4))
    more = variant(base, Scenario(add_crews=1, drop_crews=["C1"], add_rigs=2), "more")
    assert names(more) == (
        ["C2", "C3", "extra-crew-1"],
        [*names(base)[1], "extra-rig-1", "extra-rig-2"],
    )
    assert more.crews["wage"].to_pylist() == pytest.approx([*base.crews["wage"].to_pylist()[1:], 1])
    assert more.prices == base.prices


def test_a_tied_crew_comes_and_goes_with_its_rig():
    tables = {"wells": [{"well": "W", "days": 5}], "crews": [{"crew": "A"}, {"crew": "B"}]}
    assert names(changed(tables, drop_rigs=["A"])) == (["B"], ["B"])
    assert names(changed(tables, crews=3, rigs=1)) == (["A"], ["A"])
    assert changed(tables, crews=3).crews["rig"].to_pylist() == ["A", "B", "extra-rig-1"]


def test_an_added_rig_brings_its_crew_and_the_best_rigs_capabilities_and_day_rate():
    more = variant(campaign_of(WHOLE_WELL), Scenario(add_rigs=1), "more")
    assert names(more) == (["R1", "R2", "extra-rig-1"],) * 2
    added = more.rigs.to_pylist()[-1]
    assert (added["has"], added["day_rate"]) == (["HPHT"], 45_000)
    assert more.rig_ratings.select(["rig", "most"]).to_pylist()[-1] == {
        "rig": "extra-rig-1",
        "most": 300,
    }


def test_the_only_rig_that_suits_a_well_is_the_last_to_go():
    fewer = variant(campaign_of(WHOLE_WELL), Scenario(rigs=1), "fewer")
    assert names(fewer) == (["R2"], ["R2"])
    assert fewer.rig_ratings["rig"].to_pylist() == ["R2"]


def test_units_are_counted_by_kind_and_take_their_blackouts_with_them():
    base = campaign_of(WHOLE_WELL)
    stop = {"kind": "unit", "target": "Spread", "from": 1, "to": 2, "stops": "work"}
    base = replace(base, blackouts=BLACKOUTS.from_rows([stop]))
    other = variant(base, Scenario(units={"Frac": 2}, drop_units=["Spread"]), "other")
    assert [(unit["unit"], unit["day_rate"]) for unit in other.units.to_pylist()] == [
        ("Gang", 5000),
        ("extra-frac-unit-1", 80_000),
        ("extra-frac-unit-2", 80_000),
    ]
    assert other.blackouts.num_rows == 0
    assert variant(base, Scenario(add_units={"frac": 1}), "more").blackouts.num_rows == 1
    smaller = next_smaller(base, grid(None, None, ["frac=1..3"]))
    assert smaller["3 frac units"] == ["2 frac units"]


def test_a_price_or_a_whole_deck_is_scaled():
    base, cheap = campaign_of(WHOLE_WELL), Scenario(scale_prices=0.5)
    assert variant(base, cheap, "cheap").prices_in_force["price"].to_pylist() == [125]
    tables = generate(2, 2, 2) | {"prices": [{"from": 0, "price": 60}, {"from": 90, "price": 80}]}
    decked = campaign_of(tables, {"economics.discount": 0.1})
    assert variant(decked, cheap, "cheap").prices_in_force["price"].to_pylist() == [30, 40]


def test_an_optional_well_whose_rig_leaves_has_no_other():
    tables = generate(2, 2, 2)
    tables["wells"][0] |= {"rig": "R2", "optional": "yes"}
    base = campaign_of(tables, {"economics.price": 50})
    well = variant(base, Scenario(drop_rigs=["R2"]), "fewer").wells.to_pylist()[0]
    assert (well["rig"], well["listed_rigs"]) == (None, ["R2"])


def test_delays_and_scaling_reach_wells_and_tenders():
    tables = generate(2, 2, 2)
    tables["durations"] = [{"well": "W2", "crew": f"C{n}", "days": 10 * n} for n in (1, 2)]
    campaign = changed(tables, scale_durations=2, earliest={"W1": "2027-02-01"}, add_crews=1)
    assert campaign.wells["earliest"].to_pylist() == [31, None]
    assert campaign.wells["days"][0].as_py() == 2 * tables["wells"][0]["days"]
    assert campaign.tenders["days"].to_pylist() == [20, 40, 30]


def test_dropping_a_crew_that_a_well_needs_is_impossible():
    tables = generate(2, 2, 2)
    tables["wells"][1]["crew"] = "C2"
    with pytest.raises(NoPlanError, match="row 3: W2 is forced to crew C2"):
        changed(tables, drop_crews=["C2"])


def test_a_fleet_starts_from_the_largest_ones_within_it():
    scenarios = grid("2..3", "3..4") | {"slow": Scenario(scale_durations=2)}
    smaller = next_smaller(campaign_of(generate(4, 3, 4)), scenarios)
    assert sorted(smaller["3 crews, 4 rigs"]) == ["2 crews, 4 rigs", "3 crews, 3 rigs"]
    assert smaller["2 crews, 3 rigs"] == smaller["slow"] == []


@pytest.mark.parametrize("text", ["0..3", "5..2", "six", "1..9999", ""])
def test_a_bad_range_is_refused(text):
    with pytest.raises(InputError, match="--crews"):
        grid(text, None)


@pytest.mark.parametrize("units", [["1..3"], ["frac=0"], ["frac=1", "Frac=2"]])
def test_bad_counts_of_units_are_refused(units):
    with pytest.raises(InputError, match="--units"):
        grid(None, None, units)


def test_units_and_money_that_the_campaign_lacks_are_refused():
    slips = Scenario(units={"frac": 2}, settings={"economics": {"price": 40}})
    found = [problem.cause for problem in mistakes(campaign_of(generate(2, 2, 2)), slips, "here")]
    assert ["no units table" in found[0], "no economics" in found[1]] == [True, True]


def test_slips_in_a_file_name_their_scenario(tmp_path):
    file = tmp_path / "what-if.toml"
    file.write_text("[a]\ndrop_rig = ['R1']\n[b]\nscale_durations = 0\n")
    with pytest.raises(InputError, match=r'(?s)scenario "a".*"drop_rigs".*scenario "b"'):
        read_scenarios(file)
    slips = Scenario(drop_rigs=["R11"], settings={"horizon": 5, "kep": 1})
    assert len(mistakes(campaign_of(generate(2, 2, 2)), slips, "here")) == 3


def test_ranges_and_names_may_be_written_as_planners_write_them(tmp_path):
    assert grid("2-4", None) == grid("2..4", None)
    file = tmp_path / "what-if.toml"
    file.write_text("[a]\ndrop_crews = 'C1'\ndrop_rigs = [7, 'R2']\n")
    assert read_scenarios(file)["a"] == Scenario(drop_crews=["C1"], drop_rigs=["7", "R2"])
    file.write_text("[a]\nearliest = {W1 = '15.03.2027'}\n")
    with pytest.raises(InputError, match="W1 = 2027-03-15"):
        read_scenarios(file)


PADS = [{"well": f"W{x}", "site": f"P{x}", "days": 9, "x_km": x, "y_km": 0} for x in (0, 50, 200)]
UNPLACED = [{"well": well["well"], "days": 9} for well in PADS]


@pytest.mark.parametrize(
    ("tables", "days"),
    [
        ({"wells": PADS}, [6, 5, 8]),
        ({"wells": PADS, "rigs": [{"rig": "R1"}, {"rig": "R2", "site": "P0"}]}, [0, 6, 9]),
        ({"wells": [well | {"site": "midfield"} for well in UNPLACED]}, [5, 5, 5]),
        ({"wells": UNPLACED, "moves": [{"from": "R1", "to": "W0", "days": 2}]}, [2, 0, 0]),
        ({"wells": UNPLACED}, [0, 0, 0]),
    ],
)
def test_an_added_rig_makes_a_first_move_wherever_moves_take_time(tables, days):
    base = campaign_of({"rigs": [{"rig": "R1"}]} | tables, toml="start = 2027-01-01")
    campaign = variant(base, Scenario(add_rigs=1), "more")
    moves = Pipeline(RunState(campaign), only=["moves"]).run("moves")
    times, origin = MoveTimes(campaign.sites, moves), campaign.rigs["site"][-1].as_py()
    assert [times.days(origin, site) for site in campaign.wells["site"].to_pylist()] == days


def test_an_added_unit_starts_in_the_middle_of_the_field_if_its_kind_has_no_site():
    steps, units = [{"step": "frac", "needs": "frac", "days": 2}], [{"unit": "U", "kind": "frac"}]
    tables = {"wells": PADS, "rigs": [{"rig": "R1"}], "steps": steps, "units": units}
    campaign = changed(tables, add_units={"frac": 1})
    assert campaign.units["site"].to_pylist() == [None, "midfield"]
    assert campaign.sites.select(["site", "x_km"]).to_pylist()[-1] == {
        "site": "midfield",
        "x_km": 50,
    }


@pytest.mark.parametrize(("site", "warned"), [(None, ["rigs", "frac units"]), ("Yard", [])])
def test_the_first_move_that_is_assumed_is_told(site, warned, tmp_path):
    tables = whole_well()
    tables["rigs"] = [{"rig": "R1", "site": site, "has": "HPHT", "day_rate": 9}]
    tables["units"] = [unit | {"site": site} for unit in tables["units"]]
    request = Request(campaign=write_campaign(tables, tmp_path), settings=WHOLE_WELL_SETTINGS)
    study = read_study(SweepRequest(request=request, crews="1..2", units=("Frac=1..2",)))
    assert re.findall(r"The ([\w ]+) have no site", " ".join(study.campaign.warnings)) == warned

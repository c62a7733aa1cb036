"""Small campaigns in the shapes of public files, each of which was once misread."""

import shutil

import pytest

import spudplan
from spudplan_stages.errors import InputError, NoPlanError
from spudplan_stages.intake import read_campaign
from spudplan_stages.model.settings.layers import Layer
from support.paths import ROOT

CASES = ROOT / "tests" / "data" / "cases"
QUICK = {"refine.plugin": "none", "effort": 0.02}
pytestmark = pytest.mark.usefixtures("desk")


def read(case, **settings):
    return read_campaign(CASES / case, [Layer("test", settings)])


def refusal(case):
    with pytest.raises(InputError) as error:
        read(case)
    return str(error.value)


@pytest.mark.parametrize(
    ("case", "table", "columns"),
    [
        (
            "rule-columns-ignored",
            "wells",
            {
                "rate": [10, 900, 20],
                "earliest": [59, None, None],
                "due": [None, None, 32],
                "after": [["K3"], [], []],
            },
        ),
        ("rule-columns-ignored", "blackouts", {"target": ["C1", "C1"], "to": [2, 2]}),
        ("contract-start-ignored", "rigs", {"ready": [0, 151], "until": [366, 366]}),
        ("foreign-unit-read-as-days", "wells", {"days": [2, 3]}),
        ("class-units-snake-case", "rigs", {"rig_class": [457.2]}),
        ("rated-depth-one-sided", "well_ratings", {"rating": ["Depth (m)"], "value": [4500]}),
        ("rated-depth-one-sided", "rig_ratings", {"rating": ["Depth (m)"], "most": [2000]}),
        ("table-totals-row", "wells", {"well": ["A", "B"]}),
        ("rigs-but-no-crews", "crews", {"rig": ["Cheap", "Dear"], "wage": [0.2, 1.8]}),
        (
            "rig-type-and-lists",
            "wells",
            {
                "rig_types": [["jackup"], ["floater"], None],
                "listed_rigs": [None, None, ["R1", "R2"]],
            },
        ),
        ("rig-type-and-lists", "rigs", {"rig_type": ["jackup", "floater", "floater"]}),
        ("blackout-rig-header", "blackouts", {"from": [1, 1], "to": [5, 5]}),
        ("infinity-due", "wells", {"due": [None, 12]}),
        ("same-header-twice", "crews", {"crew": ["U1"], "rig": ["U1"]}),
    ],
)
def test_what_is_read_without_a_word(case, table, columns):
    campaign = read(case)
    assert getattr(campaign, table).select(list(columns)).to_pydict() == columns
    assert campaign.warnings == ()


def planned(path, out):
    run = spudplan.plan(path, out=out, settings=QUICK)
    return {row["well"]: row for row in run.schedule.to_pylist() if row["plan"] == 1}


def test_rules_in_other_words_bind_the_plan(tmp_path):
    wells = planned(CASES / "rule-columns-ignored", tmp_path)
    assert wells["K1"]["start_day"] >= max(59, wells["K3"]["end_day"])
    assert min(well["start_day"] for well in wells.values()) >= 2


@pytest.mark.parametrize(
    ("case", "depth"), [("class-units-snake-case", "1,?200"), ("rated-depth-one-sided", "4,?500")]
)
def test_no_rig_can_drill_that_deep(case, depth, tmp_path):
    with pytest.raises(NoPlanError, match=depth):
        planned(CASES / case, tmp_path)


def test_dms_colons():
    site = read("dms-colons").sites.to_pylist()[0]
    assert (site["latitude"], site["longitude"]) == pytest.approx((-7.172361, -37.341736))


def test_old_start_dates_pin():
    pins, end = read("old-start-dates-pin").warnings
    assert "column Start Date: pins 3 of 3 wells" in pins and 'columns.wells.start = ""' in pins
    assert "column End Date: not used" in end
    freed = read("old-start-dates-pin", **{"columns.wells.start": "", "input.own": ["End Date"]})
    assert (freed.wells["start"].null_count, freed.warnings) == (3, ())


def test_start_end_no_days():
    campaign = read("start-end-no-days")
    assert campaign.wells["days"].to_pylist() == pytest.approx([6.5, 3])
    assert campaign.wells["start"].null_count == 2
    assert 'takes from "Start" to "End"' in campaign.warnings[0]


def test_well_cannot_pause(tmp_path):
    waiting = spudplan.plan(CASES / "well-cannot-pause", out=tmp_path / "runs", settings=QUICK)
    assert any("pause" in warning for warning in waiting.warnings)
    folder = shutil.copytree(CASES / "well-cannot-pause", tmp_path / "paused")
    header, *stops = (folder / "blackouts.csv").read_text().split()
    (folder / "blackouts.csv").write_text(f"{header},stops\n" + ",pause\n".join([*stops, ""]))
    assert planned(folder, tmp_path / "runs")["K1"]["end_day"] == pytest.approx(82)


@pytest.mark.parametrize("path", ["", "/programme.xlsx"])
def test_workbook_plus_crews_csv(path):
    campaign = read(f"workbook-plus-crews-csv{path}")
    assert (campaign.wells["well"].to_pylist(), campaign.crews["crew"].to_pylist()) == (
        ["K1"],
        ["C1"],
    )
    assert campaign.files.keys() == {"programme.xlsx", "crews.csv"}


def test_wrong_hints():
    campaign = read("wrong-hints")
    assert campaign.wells.select(["rate", "latest", "start"]).to_pylist() == [
        {"rate": 1, "latest": 121, "start": None}
    ]
    assert sorted(warning.split(":")[0] for warning in campaign.warnings) == [
        "wells.csv, column Rig Release Date",
        "wells.csv, column TERMINO",
    ]
    assert not any("did you mean" in warning for warning in campaign.warnings)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("past-spud-dates", ["column Spud Date", 'columns.wells.start = ""']),
        ("repeated-well", ["row 4", "two jobs on one well"]),
        ("header-row-missed", ["row 1", "the header has time taken in days, Output in barrels"]),
    ],
)
def test_what_is_refused_with_the_way_out(case, words):
    assert all(part in refusal(case) for part in words)


def test_a_column_with_no_header_can_be_mapped():
    campaign = read("header-row-missed", **{"columns.wells.well": "column A"})
    assert campaign.wells.select(["well", "days", "rate"]).to_pylist()[0] == {
        "well": "0",
        "days": 14,
        "rate": 90,
    }

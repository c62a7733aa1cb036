from datetime import date, datetime

import pytest

from spudplan_stages.errors import InputError
from spudplan_stages.intake import read_schedule
from support.spreadsheets import parquet_bytes, workbook_bytes


@pytest.fixture
def read(desk):
    campaign = desk.read(
        crews="crew,rig\nC1,\nC2,R2\n", rigs="rig\nR1\nR2\n", progress="well\nW0\n"
    )

    def read(content, plan=None):
        table = read_schedule(desk.folder({"given": content}) / "given", campaign, plan)
        table = table.select(["well", "crew", "rig", "start_day", "any_time"])
        return [tuple(row.values()) for row in table.to_pylist()]

    return read


def test_days_dates_hires_and_tied_rigs(read):
    text = "Well;Crew;Rig;Spud date;start_day\nW1;C1;hire-2;03.01.2027;\nW2;C2;;;2,5\n"
    assert read(text) == [("W1", "C1", "hire-2", 2, True), ("W2", "C2", "R2", 2.5, False)]


@pytest.mark.parametrize(
    ("when", "day"),
    [("2027-01-03", 2.9), ("2027-01-03", 1.999999), ("2027-01-03 12:00", 2.5005)],
)
def test_a_date_that_agrees_leaves_the_day_number_in_force(read, when, day):
    assert read(f"well,crew,rig,start,start_day\nW1,C1,R1,{when},{day}\n")[0][3:] == (day, False)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("W1,C1,R1,2027-01-03,3", "day 3 is 2027-01-04 00:00 .* empty the one"),
        ("W1,C1,R1,2027-01-03 12:00,2.51", "disagrees"),
        ("W1,C1,R1,,", "expected a start day or a start date"),
        ("W1,C1,r1,,1", 'no such rig; did you mean "R1"'),
        ("W1,C1,,,1", "column rig: empty"),
    ],
)
def test_mistakes(read, row, message):
    with pytest.raises(InputError, match=message):
        read(f"well,crew,rig,start,start_day\n{row}\n")


def test_a_runs_parquet(read):
    header = ["plan", "well", "crew", "rig", "start_day", "move_start_day", "start_date", "Rig"]
    data = parquet_bytes(
        [
            header,
            [1, "W0", "C0", "R0", -9.0, 0.0, datetime(2026, 12, 23), "finished and gone"],
            [1, "W1", "C1", "R1", 1.125, 0.0, datetime(2027, 1, 2, 3), "old"],
            [2, "W1", "C2", "R2", 0.0, 0.0, datetime(2027, 1, 1), "old"],
        ]
    )
    assert read(data) == [("W1", "C1", "R1", 1.125, False)]
    assert read(data, 2) == [("W1", "C2", "R2", 0, False)]
    with pytest.raises(InputError, match="has no plan 3; its plans are 1, 2"):
        read(data, 3)


def test_a_runs_workbook_as_a_planner_edited_it(read):
    header = ["Well", "Crew", "Rig", "Start", "Start day", "End", "Move start", "plan", "start_day"]
    sheets = {
        "Summary": [["Plan", "Cost"]],
        "План 1": [header, ["W1", "C1", "R1", datetime(2027, 1, 2, 3), 1.125, 9, 0, "A", "x"]],
        "План 2": [header, ["W1", "C2", "R2", date(2027, 1, 5), None, 9, 0, "A", "x"]],
    }
    assert read(workbook_bytes(sheets)) == [("W1", "C1", "R1", 1.125, False)]
    assert read(workbook_bytes(sheets), 2) == [("W1", "C2", "R2", 4, True)]


@pytest.mark.parametrize(
    ("title", "wells"),
    [("Steps (in 2: Activities, Activities (2))", ["W1", "W2"]), ("Steps", ["W1"])],
)
def test_activities_go_on_in_the_sheets_that_their_title_lists(desk, title, wells):
    campaign, head = desk.read(steps="step,days\nfrac,3\n"), ["step", "well", "start_day"]
    sheets = {
        "Plan 1": [["well", "crew", "start_day"], ["W1", "C1", 0]],
        "Activities": [[title], head, ["frac", "W1", 30]],
        "Activities (2)": [[title], head, ["frac", "W2", 40]],
    }
    path = desk.folder({"given": workbook_bytes(sheets)}) / "given"
    assert read_schedule(path, campaign)["well"].to_pylist()[1:] == wells

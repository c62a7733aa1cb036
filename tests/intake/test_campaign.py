"""What the tables mean together."""

from datetime import date

import pytest

from support.spreadsheets import workbook_bytes

SITED = "well,site,days\nW1,A,30\nW2,B,40\nW3,C,5\n"


def rows(table):
    return sorted(tuple(row.values()) for row in table.to_pylist())


def test_defaults(desk):
    campaign = desk.read(
        wells="well,site,days,rate\nC1,,3,0\nW2,C2,4,0\n",
        crews="crew,wage,ready\nC1,100,2\nC2,300,\n",
    )
    assert campaign.crews.select(["wage", "rig"]).to_pydict() == {
        "wage": [0.5, 1.5],
        "rig": ["C1", "C2"],
    }
    assert rows(campaign.rigs.select(range(6))) == [
        ("C1", "C1 (rig)", 2, None, None, None),
        ("C2", "C2 (rig)", 0, None, None, None),
    ]
    assert campaign.sites["kind"].to_pylist() == ["well", "named", "rig", "rig"]
    assert (campaign.wells["after"].to_pylist(), campaign.mean_rate) == ([[], []], 1)


def test_no_wells_is_fine_but_no_crews_is_not(desk):
    assert desk.read(wells="well\n").wells.num_rows == 0
    assert "no crews" in desk.error(crews="crew\n")


def test_a_missing_start_is_today(desk):
    assert f"day 0 is today, {date.today()}" in desk.warning({"plan.toml": None})


def test_settings_come_from_the_file_then_the_sheet_then_the_caller(desk):
    sheet = [
        ["Our settings"],
        ["Start", "02/03/2027"],
        ["input.date_order", "dmy"],
        ["moves.base_days", "6,5"],
        ["one_rig_per_site", "да"],
        ["seed", 2],
    ]
    book = workbook_bytes({"wells": [["well"]], "crews": [["crew"], ["C1"]], "Settings": sheet})
    settings = desk.read({"plan.toml": "keep = 3"}, {"seed": 5}, book).settings
    assert (settings.start, settings.moves.base_days) == (date(2027, 3, 2), 6.5)
    assert (settings.keep, settings.seed, settings.one_rig_per_site) == (3, 5, True)


def test_a_misnamed_setting_above_the_first_known_one_is_not_lost_quietly(desk):
    assert "taken for a title" in desk.warning({"settings.csv": "Base days,6\nkeep,3\n"})


def test_a_wrong_setting_is_traced_to_its_row(desk):
    error = desk.error(settings=None, files={"settings.csv": "setting,value\nkeep,3\nefort,2\n"})
    assert error == 'settings.csv, row 3: unknown setting efort; did you mean "effort"?'


def test_a_cyrillic_letter_in_a_latin_name_is_pointed_out(desk):
    error = desk.error(wells="well,days,crew\nW1,3,С1\n")
    assert 'did you mean "C1"? ("С1" has a Cyrillic С, "C1" a Latin C)' in error
    assert "counts as another site" in desk.warning(wells="well,days,site\nW1,3,P1\nW2,3,Р1\n")


def test_predecessors(desk):
    text = 'well,days,after\nW1,3,\nW2,3,W1\nW3,3," W1; W2;"\nW4,3,"W2, W3"\n'
    assert desk.wells(text, "after") == [[], ["W1"], ["W1", "W2"], ["W2", "W3"]]
    assert 'no such well: "w1"; did you mean "W1"?' in desk.error(
        wells="well,days,after\nW1,3,w1\n"
    )


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"wells": "well,days\nW1,3\nW1,4\n"},
            'row 3, column well, value "W1": this well is in row 2',
        ),
        ({"wells": "well,days,rig\nW1,3,R9\n"}, "no such rig"),
        (
            {"wells": "well,days,complexity\nW1,3,1\n", "crews": "crew,productivity\nC1,2\n"},
            "crew C1, whose productivity is 2 (crews.csv, row 2), would take 0 days",
        ),
        ({"crews": "crew,rig\nC1,R1\nC2,R1\n", "rigs": "rig\nR1\n"}, "tied to the crew in row 2"),
        ({"durations": "well,C1,C2\nW1,-,-\nW2,3,4\n"}, "no crew may drill this well"),
        (
            {"wells": "well,crew\nW1,C2\n", "durations": "well,crew,days\nW1,C1,3\n"},
            "durations.csv has days only for C1",
        ),
        (
            {"wells": "well\nW1\nW2\n", "durations": "well,crew,days\nW1,C1,3\n"},
            "row 3, column days",
        ),
        ({"durations": "well,crew,days\nW1,C1,3\nW1,C1,4\n"}, "has its days in row 2"),
        ({"durations": "well,days\nW1,3\n"}, "the column crew is missing"),
        ({"durations": "well,C1,C2\nW3,3,4\n"}, 'row 2, column well, value "W3": no such well'),
        ({"durations": "well,C1,C3\nW1,3,4\n"}, 'column C, value "C3": no such crew'),
        ({"durations": "well,C1,C2\nW1,3,x\n"}, 'row 2, column C2, value "x"'),
        ({"wells": "well,days,lat,lon\nW1,3,61,\n"}, "a position needs both"),
        ({"wells": "well,days,lat,lon\nW1,3,129,61\n"}, "swapped"),
        ({"wells": "well,days,X,Y\nW1,3,400,6700000\n"}, "too large for kilometres"),
        (
            {"wells": "well,days,lat,lon\nW1,3,61,2\n", "rigs": "rig,x_km,y_km\nR1,1,1\n"},
            "use one kind",
        ),
        (
            {
                "wells": "well,days,Hook load (tonnes)\nW1,3,1\n",
                "rigs": "rig,Hook load (psi)\nR1,1\n",
            },
            "its unit can't be compared",
        ),
        ({"crews": "crew,ready\nC1,-2\n"}, "0 or more"),
        ({"blackouts": "target,from,to\nC3,1,2\n"}, "expected a crew, a rig, a unit, a site or *"),
        ({"blackouts": "target,from,to\n*,2,1\n"}, "an end after the start"),
        ({"blackouts": "target,from,to,stops\n*,1,2,rain\n"}, "work, moves, both or pause"),
        ({"blackouts": "target,from,to\nC1,1,2\n", "rigs": "rig\nC1\n"}, '"crew: C1" or "rig: C1"'),
        ({"progress": "well,spudded\nW1,1\nW1,2\n"}, "this well is in row 2"),
    ],
)
def test_one_slip_gives_one_error(desk, tables, message):
    assert message in desk.error(**tables)


def positions(*points):
    lines = (f"W{n},3,{north},{east}\n" for n, (north, east) in enumerate(points))
    return "well,days,latitude,longitude\n" + "".join(lines)


NEAR = [(61, 2), (61.1, 2.1), (61.2, 2)]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"wells": positions(*NEAR, (2, 61))}, "are latitude and longitude swapped?"),
        ({"wells": positions(*NEAR, (16, 2))}, "far from all the other wells"),
        (
            {"wells": "well,site,days,x_km,y_km\nW1,A,3,0,0\nW2,A,3,30,40\n"},
            "50 km from the site's",
        ),
        ({"wells": "well,site,days\nW1,A,3\nW2,,3\nW3,B,3\n"}, "repeat that name"),
        ({"wells": "well,days,rate\nW1,3,80\nW2,3,\n"}, "empty, so 1 is used"),
        ({"wells": "well,days,rig_class\nW1,3,250\n"}, "may drill any well: C1, C2"),
        ({"crews": "crew,productivity\nC1,1.1\nC2,1.1\n"}, "the mean is 1.1"),
        ({"crews": "crew,ready\nC1,2026-12-01\n"}, "ready on day 0"),
        ({"rigs": "rig,site\n"}, "each crew has a rig of its own"),
    ],
)
def test_likely_slips_are_warned_about(desk, tables, message):
    assert message in desk.warning(**tables)


@pytest.mark.parametrize(
    "text",
    [
        "well,crew,days\nW1,C1,1\nW1,C2,2\nW2,C1,\nW2,C2,3\n",
        "well,C1,C2\nW1,1,2\nW2,-,3\n",
        "Tender 2027\n\n№;;C2;C1;Min\n1;W1;2;1;1\n2;W2;3;;3\n;Total;5;1;\n",
        "c2,c1,WELL\n2,1,W1\n3,,W2\n",
        "crew \\ well,W1,W2\nC1,1,\nC2,2,3\n",
        '"Well, hours",C1,C2\nW1,24,48\nW2,,72\n',
        "well,C1 (h),C2\nW1,24,2\nW2,,3\n",
        "well,C1,C2\n,hours,hours\nW1,24,48\nW2,,72\n",
    ],
)
def test_durations_as_a_list_or_a_matrix(desk, text):
    assert rows(desk.read(durations=text).tenders) == [
        ("W1", "C1", 1),
        ("W1", "C2", 2),
        ("W2", "C2", 3),
    ]


def test_a_matrix_whose_names_are_all_numbers(desk):
    campaign = desk.read(
        wells="well\n1\n2\n", crews="crew\n1\n2\n", durations=",1,2\n1,2,1\n2,5,6\n"
    )
    assert rows(campaign.tenders) == [("1", "1", 2), ("1", "2", 1), ("2", "1", 5), ("2", "2", 6)]


@pytest.mark.parametrize(
    "text",
    [
        "Откуда;Куда;Сутки\nA;B;1\nB;A;2\nB;C;3\n",
        ",A,B,C\nA,-,1,\nB,2,-,3\n",
        "from \\ to,A,B,C\nA,,1,\nB,2,,3\n",
        "to \\ from,A,B\nA,,2\nB,1,\nC,,3\n",
    ],
)
def test_moves_as_a_list_or_a_matrix(desk, text):
    moves = desk.read(wells=SITED, moves=text).listed_moves
    assert rows(moves) == [("A", "B", 1), ("B", "A", 2), ("B", "C", 3)]


def test_blackout_targets(desk):
    text = "target,from,to,stops\n*,2027-01-02,2027-01-02,Moves\nC1,1,2,\nsite: A,1,2,бурение\n"
    assert rows(desk.read(wells=SITED, blackouts=text).blackouts.drop_columns("pace")) == [
        ("all", "*", 1, 2, "moves", 2),
        ("crew", "C1", 1, 2, "both", 3),
        ("rig", "C1", 1, 2, "both", 3),
        ("site", "A", 1, 2, "work", 4),
    ]


def test_names_that_only_progress_has_are_no_mistake(desk):
    campaign = desk.read(
        wells="well,after\nW1,W0\n",
        durations="well,C0,C1\nW0,1,2\nW1,3,4\n",
        blackouts="target,from,to\nC0,1,2\n",
        progress="well,crew,rig,spudded,finished\nW0,C0,hire-1,2026-12-30,2027-01-02\n",
    )
    assert rows(campaign.progress) == [("W0", "C0", "hire-1", None, -2, 1, None, 2)]
    assert rows(campaign.tenders) == [("W1", "C1", 4)]
    assert (campaign.wells["after"].to_pylist(), campaign.blackouts.num_rows) == ([[]], 0)

"""Headers, units, and the rows around the data."""

import pytest

from spudplan_stages.intake.columns import TABLES
from spudplan_stages.intake.headers import field_headers
from spudplan_stages.intake.spelling import key


@pytest.mark.parametrize(
    ("header", "typed", "column", "value"),
    [
        ("Rate, t/day", "50", "rate", 50),
        ("Дебит, т/сут", "50", "rate", 50),
        ("ДЕБИТ НЕФТИ т/сут", "50", "rate", 50),
        ("Rate (m3/h)", "2", "rate", 48),
        ("rate_t_month", "304,375", "rate", 10),
        ("Testing [hours]", "36", "testing_days", 1.5),
        ("Освоение, нед.", "2", "testing_days", 14),
        ("TestingDays", "36 h", "testing_days", 1.5),
        ("Cложность, %", "35", "complexity", 0.35),
        ("Complexity (0-1)", "35%", "complexity", 0.35),
        ("Due date (dd.mm.yyyy)", "02.01.2027", "due", 2),
        ("Due (MM/DD/YYYY)", "02/01/2027", "due", 32),
        ("Hook load, t", "320", "rig_class", 320),
        ("№ куста", "12", "site", "12"),
    ],
)
def test_synonyms_and_units(desk, header, typed, column, value):
    text = f"Well name;Duration;{header}\nW1;3,5;{typed}\n"
    assert desk.wells(text, column) == [pytest.approx(value) if column != "site" else value]


@pytest.mark.parametrize("header", ["Duration, months", "Days (shifts)", "Duration [fortnights]"])
def test_a_unit_that_cant_be_converted_is_refused(desk, header):
    error = str(desk.problems(wells=f"well;{header}\nW1;3\n")[0])
    assert f"column {header}: " in error and "expected days, hours or weeks" in error


@pytest.mark.parametrize(
    "text",
    [
        "well,Hours\nW1,36\n",
        "well,days\n,hours\nW1,36\n",
        "well,duration\n-,(h)\nW1,36\n",
        "Well,Drilling time\nWell,h\nW1,36\n",
        "All times in hours\nwell,duration\nW1,36\n",
        "Скважина;Время бурения, ч;Примечание\n1;2;3\nW1;36;\n",
    ],
)
def test_hours_are_never_taken_for_days(desk, text):
    assert desk.wells(text, "days") == [1.5]


def test_a_first_row_is_not_lost_to_the_header(desk):
    assert desk.read(crews="crew,ready\nNorth,-\nEast,2\n").crews.num_rows == 2
    assert "row 2: skipped" in desk.warning(wells="Скважина;Дни;Дебит\n1;2;3\n4;5;6\n")


def test_a_column_of_units_is_refused(desk):
    assert "put the unit in the header" in desk.error(wells="well,duration,unit\nW1,36,hours\n")


def test_a_header_of_two_rows(desk):
    campaign = desk.read(wells='Well,"Coordinates, m",,Days\n,X,Y,\nW1,1500,2500,3\n')
    assert campaign.sites.select(["x_km", "y_km"]).to_pylist()[0] == {"x_km": 1.5, "y_km": 2.5}
    assert campaign.wells["days"].to_pylist() == [3]


def test_titles_gaps_totals_and_footnotes_are_passed_over(desk):
    text = (
        "Wells\nExported:;2026-12-01\n\n; Well ;;Pad;Days;Operator\n;W1;;P1;30;Total\n;;;;;\n"
        ";W2;;P1;40;-\n;;;P1 Total;70;\n; Well ;;Pad;Days;Operator\n;W3;;n/a;5;\n;Итого;;;75;\n\n"
        ";Prepared by: planning\n"
    )
    campaign = desk.read(wells=text)
    assert campaign.wells.select(["well", "site", "row"]).to_pydict() == {
        "well": ["W1", "W2", "W3"],
        "site": ["P1", "P1", "W3"],
        "row": [5, 7, 10],
    }
    assert campaign.extras.to_pydict() == {
        "well": ["W1", "W2", "W3"],
        "Operator": ["Total", "-", None],
    }
    assert "wells.csv: skipped as totals: row 8, 11" in campaign.notes


def test_the_figures_tell_a_total_from_a_name(desk):
    assert desk.wells("well,days\nW1,3\nTotal,9\nTotal-2,4\n", "well") == ["W1", "Total", "Total-2"]
    assert desk.wells("well,days\nW1,3\nW2,4\n,7\n", "well") == ["W1", "W2"]
    assert "row 4, column well: empty" in desk.error(wells="well,days\nW1,3\nW2,4\n,8\n")
    assert "skipped as a totals row" in desk.warning(crews="crew\nC1\nC2\nTotal\n")


def test_rows_that_only_start_like_footnotes_are_data(desk):
    period = "2027-02-01,2027-02-02"
    text = f"target,from,to\nC1,{period}\n*,{period}\n\ncrew: C2,{period}\n"
    assert desk.read(blackouts=text).blackouts["row"].to_pylist() == [2, 2, 3, 5]
    crews = desk.read(crews="crew,wage\nC1,1\nC2,1\nTotal Drilling,2\nSource One,\n").crews
    assert crews.num_rows == 4


def test_a_vague_header_is_owned_up_to(desk):
    assert "taken to mean crew" in desk.warning(wells="well,days,Crew (2026)\nW1,3,C1\n")
    _, reason = desk.problems(
        wells="well,days,Class\nW1,3,2\nW2,3,-1\n", crews=None, rigs="rig\nR1\n"
    )
    assert 'set columns.wells.rig_class = ""' in reason.cause


def test_mapped_columns(desk):
    mapping = 'well = "wlbWellboreName"\ndays = "dur_hrs"\nstart = ""'
    toml = f"start = 2027-01-01\n[columns.wells]\n{mapping}"
    wells = "well,wlbWellboreName,dur_hrs,start\n15/9-F,15/9-F-1,48,soon\n"
    campaign = desk.read({"plan.toml": toml}, wells=wells)
    assert campaign.wells.select(["well", "days", "start"]).to_pylist() == [
        {"well": "15/9-F-1", "days": 2, "start": None}
    ]
    assert campaign.extras.column_names == ["well", "well (2)", "start (2)"]


def test_mistakes_in_the_mapping(desk):
    assert 'did you mean "days"?' in desk.error(settings={"columns.wells.days": "dayz"})
    assert 'did you mean "wells.rate"?' in desk.error(settings={"columns.wells.rat": "q"})


def test_two_columns_for_one(desk):
    assert "both mean site" in desk.error(wells="well,days,pad,cluster\nW1,3,A,B\n")
    assert "not used, since" in desk.warning(wells="well,days,site,pad\nW1,3,A,B\n")


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("complexty", "complexity"),
        ("rtae", "rate"),
        ("Дебет", "rate"),
        ("Wellhead oil rate", "rate"),
    ],
)
def test_a_misspelt_column_is_warned_about(desk, header, meant):
    assert f'did you mean "{meant}"?' in desk.warning(wells=f"well,days,{header}\nW1,3,1\n")


def test_ordinary_extra_columns_raise_no_warning(desk):
    assert desk.read(wells="№,well,days,Depth,Field,Comment,Type\n1,W1,3,9,F,x,y\n").warnings == ()


def test_a_missing_column(desk):
    assert 'the column well is missing; is it "wel"?' in desk.error(wells="wel,days\nW1,3\n")
    assert "the column days is missing" in desk.error(wells="well,rate\nW1,3\n")


def test_notes_say_how_columns_were_understood(desk):
    notes = desk.read(wells="Скважина;Бурение, ч;Дебит\nW1;36;\n").notes
    assert notes[0] == "wells.csv: 1 row, from UTF-8 text with semicolons"
    assert "Бурение, ч: read as days (a number of days, after dividing by 24)" in notes[2]
    assert "1 empty: 1" in notes[3] and "complexity (0)" in notes[4]


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.name)
def test_no_header_means_two_columns_equally_surely(table):
    meant = {}
    for field in table.fields:
        for text, rank in field_headers(table, field):
            assert meant.setdefault((key(text), rank), field.name) == field.name, text


def test_notes_take_one_line_for_the_columns_that_need_no_explaining(desk):
    notes = desk.read(wells="Well,days,due,crew\nW1,3,9,\nW2,4,,\n").notes
    assert notes[1:3] == (
        "wells.csv: read as named: well, days, due",
        "wells.csv, column due: 1 empty: no due date",
    )
    assert "crew (any crew)" in notes[3]


def test_a_productivity_that_lacks_its_percent_sign_is_blamed_and_not_the_wells(desk):
    error = desk.error(
        wells="well,days,complexity\nW1,3,0.5\nW2,4,0.5\n", crews="crew,productivity\nC1,110\n"
    )
    assert error.startswith("crews.csv, row 2, column productivity") and "write 110%" in error
    assert "wells.csv" not in error

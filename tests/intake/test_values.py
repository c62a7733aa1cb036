"""Names, numbers and dates."""

import pytest


def column(desk, name, *typed, separator=";", **more):
    rows = [f'W{n}{separator}1{separator}"{text}"' for n, text in enumerate(typed)]
    return desk.wells("\n".join([separator.join(["well", "days", name]), *rows]), name, **more)


def test_names_stay_text_but_lose_stray_spaces(desk):
    typed = ["007", "7", "1E5", "12-3", "15/9-F-1", "=1+1", "NaN", " A\u00a0 1\u200b", "e\u0301"]
    text = "well,days\n" + "".join(f"{name},1\n" for name in typed)
    assert desk.wells(text, "well") == [*typed[:-2], "A 1", "é"]


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        (["12,5", "1 234,5", "1\u00a0234", "1\u202f000\u202f000"], [12.5, 1234.5, 1234, 1e6]),
        (["1,234", "12,5"], [1.234, 12.5]),
        (["1,234", "0,500"], [1.234, 0.5]),
        (["1,234", "2,000.5"], [1234, 2000.5]),
        (["1.234", "2.000,5"], [1234, 2000.5]),
        (["1.234", "1e3", "+5", ".5", "１２"], [1.234, 1000, 5, 0.5, 12]),
        (["-", "N/A", "н/д", ""], [1, 1, 1, 1]),
    ],
)
def test_numbers(desk, typed, values):
    assert column(desk, "rate", *typed) == values


def test_an_ambiguous_number_names_its_setting(desk):
    text = 'well,days,rate\nW1,3.5,"1,234"\n'
    assert 'row 2, column rate, value "1,234"' in desk.error(wells=text)
    assert "input.decimal" in desk.error(wells=text)
    assert desk.wells(text, "rate", settings={"input.decimal": "."}) == [1234]
    assert desk.wells(text, "rate", settings={"input.decimal": ","}) == [1.234]
    assert desk.wells("well;days;rate\nW1;3,5;1,234\n", "rate") == [1.234]
    assert "input.decimal" in desk.error(wells="well;days;rate\nW1;3,5;1.234\n")


@pytest.mark.parametrize(
    "typed", ["-3", "0", "NaN", "inf", "1e999", "1e9", "about 5", "1 2", "1,2,3", "5 kg", "TRUE"]
)
def test_what_is_no_duration(desk, typed):
    (problem,) = desk.problems(wells=f"well;days\nW1;3\nW2;{typed}\n")
    assert (problem.file, problem.row, problem.column, problem.value) == (
        "wells.csv",
        3,
        "days",
        typed,
    )
    assert problem.cause.startswith("expected a number of days above 0")


def test_a_percentage_without_its_sign(desk):
    assert "write 35%" in desk.error(wells="well,days,complexity\nW1,3,35\n")


def test_degrees_minutes_and_seconds(desk):
    sites = desk.read(wells="well;days;lat;lon\nW1;3;61°30'36\"N;2°15'W\n").sites
    assert (sites["latitude"][0].as_py(), sites["longitude"][0].as_py()) == (61.51, -2.25)


def test_dates_in_every_form(desk):
    forms = [
        *("2027-12-31", "2027/12/31", "31.12.2027", "31.12.27", "31 Dec 2027", "31-Dec-27"),
        *("December 31, 2027", "31 декабря 2027 г.", "31/12/2027", "46752", "20271231", "364"),
    ]
    assert column(desk, "earliest", *forms) == [364] * len(forms)
    timed = ["2027-01-02T18:00", "02.01.2027 18:00:00", "2 Jan 2027 6:00 PM", "2027-01-02T15:00Z"]
    assert column(desk, "due", *timed, settings={"timezone": "Europe/Moscow"}) == [1.75] * 4


def test_a_date_alone_ends_with_its_day_where_it_is_a_limit(desk):
    assert column(desk, "due", "2027-01-01", "10", "9999-12-31") == [1, 10, 2_912_078]
    assert column(desk, "start", "2027-01-01") == [0]
    crews = desk.read(crews="crew,ready,until\nC1,2027-01-03,2027-01-03\n").crews
    assert crews.select(["ready", "until"]).to_pylist() == [{"ready": 2, "until": 3}]
    assert "give the date alone" in desk.warning(wells="well,days,due\nW1,3,2027-01-09 00:00\n")


def test_slash_dates_are_resolved_across_the_column(desk):
    assert column(desk, "earliest", "02/01/2027", "13/01/2027") == [1, 12]
    assert column(desk, "earliest", "02/01/2027", "1/13/2027") == [31, 12]
    assert column(desk, "earliest", "02/01/2027", settings={"input.date_order": "mdy"}) == [31]
    assert "input.date_order" in desk.error(wells="well,days,due\nW1,3,02/01/2027\n")
    mixed = "well,days,due\nW1,3,13/01/2027\nW2,3,01/13/2027\n"
    assert "row 3" in desk.error(wells=mixed) and "one way" in desk.error(wells=mixed)


@pytest.mark.parametrize("typed", ["31.02.2027", "12.31.2027", "Dec 27", "03.2027", "soon"])
def test_what_is_no_date(desk, typed):
    assert f'column due, value "{typed}"' in desk.error(wells=f"well,days,due\nW1,3,{typed}\n")


def test_every_problem_comes_at_once_and_repeats_are_counted(desk):
    problems = desk.problems(
        {"plan.toml": "start = 2027-01-01\nkep = 3\n"},
        wells="well,days,crew\nW1,-1,C9\nW1,2,\n",
        crews="crew,productivity\nC1,fast\n",
        moves="from,to,days\n" + "".join(f"A{n},W1,1\n" for n in range(100)),
    )
    places = [(problem.file, problem.row, problem.column) for problem in problems]
    assert places[:5] == [
        ("plan.toml", None, None),
        ("wells.csv", 2, "days"),
        ("wells.csv", 2, "crew"),
        ("wells.csv", 3, "well"),
        ("crews.csv", 2, "productivity"),
    ]
    assert len(problems) == 31 and "74 more" in problems[-1].cause

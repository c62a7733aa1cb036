"""Fleets, steps and money that would be planned otherwise than their author meant."""

from datetime import date

import pytest

from spudplan_stages.intake.proposal import propose_campaign

MONEY = {"economics.price": 10}


def test_a_rating_is_held_to_the_decimal_mark_of_its_table(desk):
    tables = {
        "crews": None,
        "wells": "well;days;water_depth_m\nW1;7,5;1.900\n",
        "rigs": "rig;max_water_depth_m\nR1;400\n",
    }
    assert "may mark a fraction or group thousands" in desk.error(**tables)
    campaign = desk.read(settings={"input.decimal": ","}, **tables)
    assert campaign.well_ratings["value"].to_pylist() == [1900]


def test_init_asks_for_a_decimal_mark_that_is_only_doubtful(tmp_path):
    (tmp_path / "wells.csv").write_text("well;days;rate\nW1;7;1.900\n")
    left = propose_campaign(tmp_path / "new", [tmp_path / "wells.csv"], rigs=1)
    assert 'Which is the decimal mark? One value is "1.900".' in left


@pytest.mark.parametrize(
    ("header", "value", "stops"),
    [("Tipo", "pausa", "pause"), ("Type", "Pause", "pause"), ("Type", "repair", "both")],
)
def test_a_blackouts_type_is_read_only_if_it_says_pause(desk, header, value, stops):
    campaign = desk.read(blackouts=f"target,from,to,{header}\n*,3,9,{value}\n")
    assert campaign.blackouts["stops"].to_pylist() == [stops]


@pytest.mark.parametrize("name", ["Drill well", "Spud to TD", "Perforación del pozo"])
def test_a_step_that_may_be_the_drilling_is_pointed_out(desk, name):
    assert "name it drill" in desk.warning(steps=f"step,days\npad,5\n{name},20\n")
    assert desk.read(steps=f"step,days\ndrill,\n{name},2\n").warnings == ()


@pytest.mark.parametrize("steps", ["frac,4,well", "pad,4,site\ndrill,,"])
def test_batches_that_no_step_uses(desk, steps):
    wells = "well,site,days,batch\nW1,A,3,x\nW2,A,3,y\n"
    assert "per = site" in desk.warning(wells=wells, steps=f"step,days,per\n{steps}\n")


@pytest.mark.parametrize(
    ("capex", "currency", "mixed"),
    [("MUSD", "USD", False), ("MUSD", "$", False), ("EUR", "", True), ("USD", "NOK", True)],
)
def test_sums_in_two_currencies(desk, capex, currency, mixed):
    campaign = desk.read(
        settings=MONEY | {"economics.currency": currency},
        wells=f"well,days,rate,capex ({capex})\nW1,3,5,7\n",
        rigs="rig,day rate (USD)\nR1,4\n",
    )
    assert any("currencies are not converted" in text for text in campaign.warnings) == mixed


def test_one_kind_of_position_leaves_the_other_unmentioned(desk):
    notes = desk.read(wells="well,days,x_km,y_km\nW1,3,0,0\n").notes
    (defaults,) = (note for note in notes if note.startswith("wells.csv: not given"))
    assert "complexity" in defaults and "latitude" not in defaults


@pytest.mark.parametrize(
    ("header", "capex", "twice"),
    [("VPL (US$ mi)", 3, True), ("NPV10", 3, True), ("NPV", "", False), ("value", 3, False)],
)
def test_a_net_value_beside_its_capex(desk, header, capex, twice):
    campaign = desk.read(settings=MONEY, wells=f"well,days,{header},capex\nW1,3,9,{capex}\n")
    assert any("count twice" in text for text in campaign.warnings) == twice


@pytest.mark.parametrize(("per", "mixed"), [("USD/bbl", True), ("USD/m3", False), ("USD", False)])
def test_a_price_for_another_unit_than_the_rate(desk, per, mixed):
    tables = {"wells": "well,days,Caudal (m3/d)\nW1,3,9\n", "prices": f"from,price ({per})\n0,60\n"}
    warnings = desk.read(settings={"economics.discount": 0.1}, **tables).warnings
    assert ["in m3, but prices.csv has prices per bbl" in w for w in warnings] == [True] * mixed


@pytest.mark.parametrize(
    ("header", "cells", "days"),
    [
        ("Year", "2027 2028", [0, 365]),
        ("from", "2027 2028", [0, 365]),
        ("from", "0 2028", [0, 2028]),
        ("Mes", "ene-27 2027-02", [0, 31]),
        ("Период", "янв.27 03.2027", [0, 59]),
        ("Quarter", "1Q27 Q2-2027", [0, 90]),
    ],
)
def test_a_price_holds_from_the_start_of_its_period(desk, header, cells, days):
    prices = f"{header},price\n" + "".join(f"{cell},60\n" for cell in cells.split())
    assert desk.read(prices=prices).price_deck["from"].to_pylist() == days


@pytest.mark.parametrize(
    ("texts", "first", "last"),
    [
        (["Q2 2027", "2027-Q2", "2027Q2", "2Q27", "Q2'27", "II кв. 2027 г."], "04-01", "06-30"),
        (["Feb 2027", "2027-02", "02/2027", "febrero de 2027"], "02-01", "02-28"),
        (["H2 2027", "2S27"], "07-01", "12-31"),
    ],
)
def test_a_period_gives_its_first_day_to_a_permit_and_its_last_to_a_due_date(
    desk, texts, first, last
):
    rows = "".join(f"W{n},9,{text},{text}\n" for n, text in enumerate(texts))
    campaign = desk.read(wells=f"well,days,earliest,Deadline quarter\n{rows}W,9,5,\n")
    dates = [date.fromisoformat(f"2027-{day}") for day in (first, last)]
    assert set(campaign.wells["earliest"].to_pylist()) == {5, campaign.settings.day(dates[0])}
    assert set(campaign.wells["due"].to_pylist()) == {None, campaign.settings.day(dates[1]) + 1}
    assert f"{dates[0]}, the first day" in campaign.warnings[0]
    assert f"{dates[1]}, the last day" in campaign.warnings[1]


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("start", "Q2 2027", "a month or a quarter is not enough"),
        ("due", "Jun 27", "expected a date"),
        ("due", "Q5 2027", "expected a date"),
        ("due", "Q2 FY27", "expected a date"),
    ],
)
def test_a_period_with_no_one_reading_is_refused(desk, column, text, cause):
    assert cause in desk.error(wells=f"well,days,{column}\nW1,9,{text}\n")


def test_an_unused_column_of_quarters_may_be_a_rule(desk):
    assert "though it holds dates" in desk.warning(wells="well,days,Zeitraum\nW1,9,Q2 2027\n")


def test_counted_months_are_not_read_as_days(desk):
    assert "can't be converted" in desk.error(settings=MONEY, prices="Month,price\n1,60\n2,61\n")


@pytest.mark.parametrize(
    ("header", "kept", "free"),
    [("Obrigatório?", "Sim", "Não"), ("Firm", "Y", "N"), ("optional", "Firm", "Contingent")],
)
def test_a_column_that_says_which_wells_must_be_drilled(desk, header, kept, free):
    wells = f"well,days,rate,{header}\nW1,3,5,{kept}\nW2,3,5,{free}\nW3,3,5,\n"
    assert desk.wells(wells, "optional", settings=MONEY) == [None, True, None]


@pytest.mark.parametrize(
    ("columns", "values", "said"),
    [
        ("Rate (k bbl/d)", "2", "in thousands"),
        ("rate,capex", "900,8.5", "if it is in millions"),
        ("value,capex", "4e7,8.5", "if it is in millions"),
    ],
)
def test_figures_that_are_off_by_thousands(desk, columns, values, said):
    assert said in desk.warning(settings=MONEY, wells=f"well,days,{columns}\nW1,3,{values}\n")

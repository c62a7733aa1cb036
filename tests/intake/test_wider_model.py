"""Fleets, steps and money."""

import pytest

from spudplan_stages.errors import InputError
from spudplan_stages.intake import read_campaign, read_schedule
from support.paths import DATA
from support.spreadsheets import parquet_bytes, workbook_bytes

STEPS = "step,needs,per,days,cost\npad,,site,1,\nDrill,,,,\nfrac,Frac,site,5,9\nflow,,,2,\n"
WHOLE = {
    "crews": None,
    "rigs": "rig\nR1\n",
    "wells": "well,site,days,Frac (h),frac_cost,batch\nW1,A,3,,,x\nW2,A,3,48,7,y\nW3,A,3,0,,\n",
    "steps": STEPS,
    "units": "unit,kind,km_per_day\nF1,frac,80\n",
}
MONEY = {"economics.price": 10}
EARNING = "well,days,rate,{}\nW1,3,5,{}\n"


def rows(table, *columns):
    return [tuple(row.values()) for row in table.select(list(columns)).to_pylist()]


def test_steps_and_each_wells_own_days_and_cost(desk):
    campaign = desk.read(**WHOLE)
    assert rows(campaign.steps, "step", "needs") == [
        ("pad", None),
        ("drill", None),
        ("frac", "frac"),
        ("flow", None),
    ]
    fracs = [r for r in rows(campaign.well_steps, "step", "well", "days", "cost") if r[0] == "frac"]
    assert fracs == [("frac", "W1", 5, 9), ("frac", "W2", 2, 7)]
    assert rows(campaign.units, "site", "base_days", "km_per_day") == [(None, 5, 80)]
    assert campaign.warnings == ()
    assert desk.read(steps="step,days\nfrac,2\n").steps["step"].to_pylist() == ["drill", "frac"]


def test_with_no_sites_at_all_a_unit_moves_in_no_time(desk):
    campaign = desk.read(steps=STEPS, units="unit,kind,base_days\nF1,frac,\nF2,frac,2\n")
    assert campaign.units["base_days"].to_pylist() == [0, 2]


@pytest.mark.parametrize(
    ("asked", "offered", "value", "most"),
    [
        ("water_depth_m", "max_water_depth_ft", 1000, 304.8),
        ("Lâmina d'água (m)", "LDA máxima (km)", 2, 2000),
        ("TD (ft)", "Drilling depth capacity (m)", 304.8, 1000),
        ("Temperature (°F)", "Max temperature (°C)", 100, 212),
        ("slots", "max_slots", 4, 4),
    ],
)
def test_ratings_are_in_the_wells_unit(desk, asked, offered, value, most):
    campaign = desk.read(wells=f"well,days,{asked}\nW1,3,7\n", rigs=f"rig,{offered}\nR1,{value}\n")
    assert rows(campaign.well_ratings, "well", "rating", "value") == [("W1", asked, 7)]
    assert rows(campaign.rig_ratings, "rating", "least", "most") == [(asked, None, most)]
    assert (campaign.warnings, campaign.extras.column_names) == ((), ["well", asked])


def test_lists_and_words(desk):
    campaign = desk.read(
        wells="well,days,rig,crew,needs\nW1,3,R1;2,C1; C2,HPHT; mpd\n",
        rigs="rig,has\nR1;2,Hpht\n",
    )
    assert rows(campaign.wells, "rig", "crew", "listed_crews", "needs") == [
        ("R1;2", None, ["C1", "C2"], ["HPHT", "mpd"])
    ]


@pytest.mark.parametrize(
    ("header", "typed", "column", "value"),
    [
        ("Capex ($MM)", "2.5", "capex", 2.5e6),
        ("Well cost (kUSD)", "300", "capex", 3e5),
        ("capex", '"$1,200,000"', "capex", 1.2e6),
        ("Decline (%/yr)", "70", "decline", 0.7),
        ("Optional (y/n)", "Sí", "optional", True),
    ],
)
def test_money_columns(desk, header, typed, column, value):
    assert desk.wells(EARNING.format(header, typed), column, settings=MONEY) == [value]


def test_prices_and_curves(desk):
    campaign = desk.read(
        settings={"economics.discount": 0.1},
        wells="well,days,curve\nW1,3,A\n",
        prices="from,price\n2027-02-01,50\n0,60\n",
        curves="curve,month,rate\nA,2,80\nA,1,100\n",
    )
    assert rows(campaign.price_deck, "from", "price") == [(0, 60), (31, 50)]
    assert rows(campaign.curves, "month", "rate") == [(1, 100), (2, 80)]
    assert (campaign.wells["rate"].to_pylist(), campaign.warnings) == ([100], ())
    assert any(note.startswith("assumed for npv: life_years = 20") for note in campaign.notes)


def test_a_required_well_makes_its_predecessors_required(desk):
    wells = "well,days,rate,after,optional\nA,1,1,,yes\nB,1,1,A,yes\nC,1,1,B,no\nD,1,1,C,yes\n"
    assert desk.wells(wells, "optional", settings=MONEY) == [None, None, None, True]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"steps": STEPS + "FRAC,,,1,\n"},
            'row 6, column step, value "FRAC": this step is in row 4',
        ),
        ({"steps": STEPS + "testing,,,1,\n"}, "no step may be named testing"),
        ({"steps": STEPS + "tie,,field,1,\n"}, "expected well or site"),
        (
            {"steps": STEPS + "tie,frak,,1,\n"},
            'no unit of kind frak in units.csv; did you mean "frac"',
        ),
        (
            {"steps": "step\n" + "".join(f"s{n}\n" for n in range(21))},
            "the limit for this table is 20",
        ),
        ({"steps": "step\nГРП\n".encode() + b"\xe9\n"}, "row 3: the file is UTF-8"),
        ({"units": "unit,kind\nF1,frac\nF1,frac\n"}, "this unit is in row 2"),
        ({"blackouts": "target,from,to,stops,pace\nF1,1,2,pause,1.5\n"}, "row 2, column pace"),
        ({"rigs": "rig\n" + "".join(f"R{n}\n" for n in range(501))}, "the limit is 500 crews"),
        ({"rigs": "rig,rig_type\nR1,a;b\n"}, "a rig has one type"),
        ({"wells": "well,days,rig\nW1,3,R1;R9\n"}, 'no such rig: "R9"'),
        *(
            (
                {"wells": "well,days,depth_m\nW1,3,5\n", "rigs": f"rig,max_depth_{unit}\nR1,9\n"},
                f'row 2, column max_depth_{unit}, value "9": its unit can\'t be compared',
            )
            for unit in ("psi", "fathoms")
        ),
        ({"wells": EARNING.format("decline", 70)}, "write 70%"),
        ({"wells": EARNING.format("decline", 1)}, "less than 100%"),
        ({"wells": EARNING.format("optional", "maybe")}, "expected yes or no"),
        ({"wells": EARNING.format("curve", "A"), "settings": MONEY}, "no such curve"),
        ({"settings": {"economics.discount": 10}}, "such as 0.1 for 10%"),
        ({"curves": "curve,month,rate\nA,1,5\nA,3,4\n"}, "month 2 is missing"),
        ({"curves": "curve,month,rate\nA,1,5\nA,1,4\n"}, "this month in row 2"),
        ({"prices": "from,price\n0,5\n2027-01-01,6\n"}, "its price in row 2"),
        ({"progress": "well,step\nW1,frak\n"}, "no such step"),
        ({"progress": "well,step\nW3,frac\n"}, "skips this step"),
        ({"progress": "well,step,unit\nW1,flow,F1\n"}, "the step needs none"),
    ],
)
def test_one_slip_gives_one_error(desk, tables, message):
    assert message in desk.error(**WHOLE | tables)


def test_a_pause_makes_a_bad_pace_an_error_in_any_campaign(desk):
    assert "column pace" in desk.error(blackouts="target,from,to,stops,pace\n*,1,2,pause,-1\n")


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"settings": MONEY}, "give a rate, a curve or a value"),
        ({"wells": EARNING.format("optional", "yes")}, "every well is drilled, since money is off"),
        ({"prices": "from,price\n0,5\n"}, "prices.csv: not used, since money is off"),
        ({"wells": EARNING.format("x", ""), "settings": {"economics.discount": 0}}, "no price"),
        (
            {"wells": EARNING.format("x", ""), "crews": "crew,wage\nC1,5\n", "settings": MONEY},
            "until costs.crew_day",
        ),
        ({"wells": EARNING.format("Capex ($M)", 2), "settings": MONEY}, "M is read as millions"),
        ({"steps": "step\nfrac\n"}, "takes no time"),
        ({"steps": "step,days\ndrill,5\n"}, "takes only a lag"),
        ({"units": "unit,kind\nF1,frac\n"}, "no step needs this kind"),
    ],
)
def test_likely_slips_are_warned_about(desk, tables, message):
    assert message in desk.warning(**tables)


def test_progress_of_steps_where_a_site_stands_for_its_wells(desk):
    text = "well,step,rig,unit,started,finished\nW1,,R1,,0,3\nA,frac,,F1,9,\nW2,Frac,,F1,8,9\n"
    campaign = desk.read(**WHOLE, progress=text)
    assert rows(campaign.progress, "well", "crew") == [("W1", "R1")]
    assert rows(campaign.step_progress, "well", "started") == [("W1", 9), ("W2", 8)]


ACTIVITIES = [
    ["plan", "step", "well", "site", "batch", "unit", "start_day"],
    [1, "frac", None, "A", "x", "F1", 9.0],
    [1, "frac", "W2", None, None, "F1", 14.0],
    [1, "flow", "W1", "A", None, None, 20.0],
    [2, "flow", "W1", "A", None, None, 30.0],
]
DRILLING = [["well", "rig", "start_day"], ["W1", "R1", 1.0]]


@pytest.mark.parametrize("form", ["run", "workbook", "argument"])
def test_a_schedule_has_the_other_steps_too(desk, form):
    folder = desk.folder(
        {
            "schedule.parquet": parquet_bytes(DRILLING),
            "activities.parquet" if form == "run" else "mine": parquet_bytes(ACTIVITIES),
            "plan.xlsx": workbook_bytes({"Plan 1": DRILLING, "Activities": ACTIVITIES}),
        }
    )
    path = folder / ("plan.xlsx" if form == "workbook" else "schedule.parquet")
    own = folder / "mine" if form == "argument" else None
    given = read_schedule(path, desk.read(**WHOLE), activities=own)
    assert rows(given, "step", "well", "site", "batch", "crew", "unit", "start_day") == [
        (None, "W1", None, None, "R1", None, 1),
        ("frac", None, "A", "x", None, "F1", 9),
        ("frac", None, "A", "y", None, "F1", 14),
        ("flow", "W1", None, None, None, None, 20),
    ]


def test_a_schedule_may_lack_dates_only_if_asked(desk):
    campaign = desk.read()
    path = desk.folder({"given": "well,crew,start_day\nW2,C1,\nW1,C1,4\n"}) / "given"
    given = read_schedule(path, campaign, undated=True)
    assert rows(given, "well", "start_day") == [("W2", None), ("W1", 4)]
    with pytest.raises(InputError, match="expected a start day"):
        read_schedule(path, campaign)


@pytest.mark.parametrize("name", ["shale", "offshore"])
def test_the_examples_raise_no_warning(name):
    campaign = read_campaign(DATA / name)
    assert campaign.settings.money_is_on and campaign.warnings == ()

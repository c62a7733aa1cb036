"""`init --from`"""

import pytest

from spudplan_stages.errors import InputError
from spudplan_stages.intake import read_campaign
from spudplan_stages.intake.proposal import propose_campaign

GERMAN = (
    "Bohrung;Platz;Dauer;Förderung;Genehmigt;Vorgänger;Erfasst\n"
    "A1;Nord;48;100;03/04/2037;;01.01.2026\nA2;Nord;24;50;;A1;\n"
)


@pytest.fixture
def propose(desk, tmp_path):
    def propose(files, rigs=None, answers=None):
        def ask(question, options):
            return next((a for part, a in (answers or {}).items() if part in question), None)

        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return propose_campaign(tmp_path / "new", [tmp_path / name for name in files], rigs, ask)

    return propose


def test_a_lone_list_of_wells_and_a_number_of_rigs(propose, tmp_path):
    wells = "Nome do poço;Duração (horas);Início\nP1;48;14/02/2021\nP2;24;15/02/2021\n"
    (question,) = propose({"carteira 2027.csv": wells}, rigs=3)
    campaign = read_campaign(tmp_path / "new")
    assert campaign.wells.select(["days", "start"]).to_pydict() == {
        "days": [2, 1],
        "start": [None] * 2,
    }
    assert (campaign.rigs.num_rows, campaign.warnings) == (3, ())
    assert '"Início"' in question
    assert '# columns.wells.start = "Início"' in (tmp_path / "new" / "plan.toml").read_text("utf-8")


def test_a_field_is_offered_once_as_the_site_and_not_taken(propose, tmp_path):
    (question,) = propose({"wells.csv": "well,days,Field\nW1,3,North\nW2,4,North\n"}, rigs=1)
    assert question.startswith("Which column of the wells is site")
    assert '# columns.wells.site = "Field"' in (tmp_path / "new" / "plan.toml").read_text("utf-8")


def test_only_a_value_that_reads_two_ways_raises_the_question_of_the_decimal_mark(propose):
    wells = 'well,days,input.date_order\nW1,"1,234",2027-03-01\n'
    asked = [q for q in propose({"wells.csv": wells}, rigs=1) if q.startswith("Which")]
    assert asked == ['Which is the decimal mark? One value is "1,234".']


def test_what_cant_be_told_is_asked(propose, tmp_path):
    answers = {
        "lists the wells": "Plan.csv",
        "Ausfall.csv": "blackouts",
        "is days": "Dauer",
        "unit of": "hours",
        "is site": "Platz",
        "is rate": "Förderung",
        "How many rigs": "2",
        "Genehmigt": "earliest",
        "Vorgänger": "after",
        "Erfasst": "none of these",
        "comes first": "the day",
    }
    stops = "Anlage,Von,Bis\nRig 2,2037-02-01,2037-02-05\n"
    left = propose({"Plan.csv": GERMAN, "Ausfall.csv": stops}, answers=answers)
    campaign = read_campaign(tmp_path / "new")
    assert all("Taken: " in question for question in left) and campaign.warnings == ()
    assert campaign.wells.select(["well", "site", "days", "rate", "after"]).to_pylist()[1] == {
        "well": "A2",
        "site": "Nord",
        "days": 1,
        "rate": 50,
        "after": ["A1"],
    }
    assert campaign.settings.moment(campaign.wells["earliest"][0].as_py()).month == 4
    assert set(campaign.blackouts["target"].to_pylist()) == {"Rig 2"}


def test_with_nobody_to_ask_the_choices_stay_open(propose, tmp_path):
    left = " ".join(propose({"Plan.csv": GERMAN}))
    assert all(part in left for part in ("is days", "How many rigs", "Genehmigt", "Vorgänger"))
    assert '# columns.wells.days = "Dauer"' in (tmp_path / "new" / "plan.toml").read_text("utf-8")


def test_odd_headers_leave_the_toml_valid(propose, tmp_path):
    propose({"list.csv": '"a ""b"" \\ \x01",days\nW1,3\n'})
    assert read_campaign(tmp_path / "new").wells["well"].to_pylist() == ["W1"]


def test_files_stay_where_they_are_and_nothing_is_overwritten(desk):
    folder = desk.folder({"plan.toml": None})
    assert propose_campaign(folder, [folder]) == []
    assert sorted(path.name for path in folder.iterdir()) == ["crews.csv", "plan.toml", "wells.csv"]
    with pytest.raises(InputError, match="exists already"):
        propose_campaign(folder, [folder])


def test_fracs_and_prices_are_planned_from_the_files_as_they_are(propose, tmp_path):
    files = {
        "Q3.csv": "Well,Lateral (ft),Hole time (d),Frac days,IP30\nW1,9000,20,6,900\n",
        "Frac crews.csv": "Spread,Type\nF1,Frac\n",
        "Strip.csv": "Month,WTI ($/bbl)\nJan-37,70\n",
    }
    propose(files, rigs=1)
    campaign = read_campaign(tmp_path / "new")
    assert campaign.settings.money_is_on and campaign.warnings == ()
    assert campaign.wells["days"].to_pylist() == [20]
    assert campaign.steps["needs"].to_pylist() == [None, "Frac"]
    assert campaign.well_steps["days"].to_pylist() == [6]
    assert campaign.price_deck["price"].to_pylist() == [70]


def test_the_proposed_steps_may_be_declined(propose, tmp_path):
    propose({"wells.csv": "well,days,Frac days\nW1,20,6\n"}, rigs=1, answers={"steps.csv": "no"})
    assert read_campaign(tmp_path / "new").steps.num_rows == 0


def test_units_and_day_rates_tell_what_the_headers_dont(propose, tmp_path):
    wells = "Poço;Tiefe (m);Pico (bbl/d);Bohren (d)\nP1;3000;400;20\nP2;3100;300;21\n"
    propose({"a.csv": wells, "b.csv": "Plataforma;Taxa diária\nS1;9\n"})
    campaign = read_campaign(tmp_path / "new")
    assert campaign.wells.select(["days", "rate"]).to_pylist()[0] == {"days": 20, "rate": 400}
    assert campaign.rigs["rig"].to_pylist() == ["S1"]

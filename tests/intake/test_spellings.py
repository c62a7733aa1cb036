"""One thing typed in two ways."""

import pytest

from spudplan_stages.intake import read_campaign
from spudplan_stages.intake.proposal import propose_campaign


@pytest.mark.parametrize("column", ["site", "batch"])
@pytest.mark.parametrize(
    ("one", "other"), [("Yard", "Yard."), ("Pad 7", "pad-07"), ("Pad7", "Pad 7"), ("Año", "Ano")]
)
def test_a_group_that_differs_only_in_punctuation_is_pointed_out(desk, column, one, other):
    warnings = desk.read(wells=f"well,days,{column}\nW1,3,{one}\nW2,3,{other}\n").warnings
    assert any(f'counts as another {column} than "{one}"' in warning for warning in warnings)


@pytest.mark.parametrize(("one", "other"), [("P1-11", "P11-1"), ("P10", "P1"), ("+", "*")])
def test_sites_that_really_differ_are_not(desk, one, other):
    assert desk.read(wells=f"well,days,site\nW1,3,{one}\nW2,3,{other}\n").warnings == ()


def test_needs_and_types_keep_the_spelling_first_typed(desk):
    campaign = desk.read(
        wells="well,days,needs,rig_type\nW1,3,HPHT;H2S Kit,Semi\nW2,3,hpht,\n",
        rigs="rig,has,rig_type\nR1,Hpht;DP,SEMI\n",
    )
    assert campaign.wells["needs"].to_pylist() == [["HPHT", "H2S Kit"], ["HPHT"]]
    assert campaign.rigs.select(["has", "rig_type"]).to_pylist() == [
        {"has": ["HPHT", "DP"], "rig_type": "Semi"}
    ]


@pytest.mark.parametrize(
    ("priced", "answer", "money"),
    [(True, None, True), (True, "no", False), (False, None, False), (False, "yes", True)],
)
def test_init_asks_whether_files_about_money_are_planned_in_money(tmp_path, priced, answer, money):
    files = {"pozos.csv": "Pozo,Días,Caudal,Inversión (MUSD)\nP1,20,100,8.5\n"}
    files |= {"precios.csv": "Desde,Precio\n2037-01-01,300\n"} if priced else {}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    paths = [tmp_path / name for name in files]
    left = propose_campaign(tmp_path / "new", paths, 1, lambda q, _: answer if "NPV" in q else None)
    campaign = read_campaign(tmp_path / "new")
    assert campaign.settings.money_is_on == money
    assert campaign.wells["capex"].to_pylist() == [8.5e6 if money else None]
    assert any("NPV" in question for question in left) == (answer is None)

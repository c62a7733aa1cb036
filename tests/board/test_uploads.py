"""How an upload is understood, and where it goes."""

import io
import tomllib

import openpyxl
import pytest

from spudplan.board.plan_file import with_settings
from spudplan.board.searches import trial
from spudplan.board.uploads import Upload, install
from spudplan.request import Request
from spudplan_stages.model.settings.layers import Layer
from support.boards import PADS, QUICK, served
from support.nightly import contents


def workbook(tables):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in tables.items():
        sheet, columns = book.create_sheet(name), list({c: None for row in rows for c in row})
        for cells in [columns, *([row.get(column) for column in columns] for row in rows)]:
            sheet.append(cells)
    book.save(data)
    return data.getvalue()


def test_answers_settle_the_reading_and_are_kept_in_plan_toml(board):
    campaign, before = board.request.campaign, contents(board.request.campaign)
    data = b"well,site,Quux,due\nA1,A,10,03/04/2100\nA2,B,12,05/06/2100\n"
    upload = board.upload("wells.txt", data).json()
    read = board.call("understand", **upload)
    assert (read["file"], read["replaced"]) == ("wells.txt", ["wells.csv"])
    columns = read["tables"][0]["columns"]
    assert [column["field"] for column in columns] == ["well", "site", None, "due"]
    assert [column["values"] for column in columns if column["doubtful"]] == [["10", "12"]]
    assert read["dialects"] == {"input.date_order": ["dmy", "mdy"]}
    upload["settings"] = {"columns.wells.days": "Quux", "input.date_order": "dmy"}
    assert board.call("understand", **upload)["problems"] == []
    assert contents(campaign) == before

    install(Upload(**upload), board.request)
    assert board.request.read().wells["days"].to_pylist() == [10, 12]
    assert (campaign / "plan.toml").read_text().endswith(QUICK)
    [earlier] = board.request.runs_folder.glob("earlier-files/*")
    assert contents(earlier) == {name: before[name] for name in ("wells.csv", "plan.toml")}


@pytest.mark.parametrize(
    "toml",
    [
        'columns.wells.days = "Old"\nstart = 2100-01-01\ncolumns.rigs.rig = "rig"\n',
        '[columns.wells]\ndays = "Old"\n[moves]\nbase_days = 1\n[columns.rigs]\nrig = "rig"\n',
        'columns = { wells = { days = "Old" }, rigs = { rig = "rig" } }\n',
    ],
)
def test_answers_go_into_a_plan_toml_of_any_layout(toml):
    def flat(text):
        return Layer("", tomllib.loads(text)).flat()

    answers = {"columns.wells.days": 'Qu"ux', "columns.crews.crew": "crew", "input.own": ["x"]}
    written = with_settings(f"# Mine\n{toml}".encode(), answers).decode()
    assert flat(written) == flat(toml) | answers
    assert ("# Mine" in written) == ("{" not in toml)


def test_a_workbook_takes_the_place_of_the_tables_that_it_has(board):
    upload = board.upload("March.xlsx", workbook({n: PADS[n] for n in ("wells", "rigs")})).json()
    read = board.call("understand", **upload)
    assert (read["replaced"], read["problems"]) == (["rigs.csv", "wells.csv"], [])
    install(Upload(**upload), board.request)
    assert contents(board.request.campaign).keys() == {"March.xlsx", "crews.csv", "plan.toml"}


def test_a_campaign_that_is_one_workbook_gets_its_first_plan_from_a_new_one(tmp_path):
    (tmp_path / "plan.toml").write_text(QUICK)
    (tmp_path / "pads.xlsx").write_bytes(workbook(PADS))
    request = Request(campaign=tmp_path / "pads.xlsx", out=tmp_path / "runs")
    with served(request) as board:
        assert '"base":null' in board.client.get("").text
        table = board.upload("progress.csv", b"well,spudded\n").json()
        assert "upload all of it" in board.call("understand", 422, **table)["error"]
        upload = board.upload("new.xlsx", workbook(PADS | {"wells": PADS["wells"][:4]})).json()
        base = {"run": trial(request, Upload(**upload), None)["run"], "plan": 1}
        assert len(request.read().wells) == 6
        assert board.call("adopt", draft={"base": base}, replacing=None)["adopted"]
    assert len(request.read().wells) == 4

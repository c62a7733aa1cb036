from datetime import datetime, timedelta

import openpyxl
import pytest

from spudplan import InputError, api
from spudplan_stages.report import write_workbook
from support.campaigns import FIELD_10
from support.report_campaigns import AWKWARD, AWKWARD_SITE, RULED, planned, table


def opened(run):
    return openpyxl.load_workbook(run.path / "plan.xlsx")


def assert_close(moment, expected):
    assert abs(moment - expected) < timedelta(seconds=1)


def test_sheets_have_frozen_headers_and_room_for_their_dates(field_run):
    book = opened(field_run)
    plans = [f"Plan {plan}" for plan in field_run.plans["plan"].to_pylist()]
    assert book.sheetnames == [
        "Summary",
        *plans,
        "Rig moves",
        "Utilisation",
        "Production by month",
        "Risk",
    ]
    assert {sheet.freeze_panes for sheet in book} == {"B4"}
    assert book["Plan 1"].column_dimensions["D"].width > len("2027-01-01 00:00")


def test_the_summary_equals_the_plans_table(field_run):
    rows = table(opened(field_run)["Summary"])
    for row, plan in zip(rows, field_run.plans.to_pylist(), strict=True):
        assert row["Total cost, units"] == pytest.approx(plan["cost"])
        assert row["Rig moves, days"] == pytest.approx(plan["move_days"])
        assert_close(row["Last well ends"], datetime(2027, 1, 1) + timedelta(plan["finish_day"]))


def test_schedules_and_moves_equal_the_schedule_table(field_run):
    book = opened(field_run)
    moves = {(row["Plan"], row["For well"]): row for row in table(book["Rig moves"])}
    for well in field_run.schedule.to_pylist():
        (row,) = (r for r in table(book[f"Plan {well['plan']}"]) if r["Well"] == well["well"])
        assert (row["Crew"], row["Rig"]) == (well["crew"], well["rig"])
        assert_close(row["Start"], well["start_date"])
        assert_close(row["End"], well["end_date"])
        if well["move_days"]:
            move = moves.pop((well["plan"], well["well"]))
            assert move["Move, days"] == pytest.approx(well["move_days"])
            assert_close(move["Move starts"], well["move_start_date"])
    assert not moves


@pytest.mark.parametrize("horizon", ["2027-03-15", "2028-01-31", "9999-12-31"])
def test_months_add_up_to_the_plans_production(tmp_path, horizon):
    wells = [{"well": "W1", "days": 20, "rate": 10}, {"well": "W2", "days": 21, "rate": 3}]
    run = planned({"wells": wells, "crews": [{"crew": "C1"}]}, tmp_path, {"horizon": horizon})
    *periods, total = (tuple(row.values()) for row in table(opened(run)["Production by month"]))
    assert periods[0][:2] == (datetime(2027, 1, 1), 11 * 10)
    assert periods[1][:2] == (datetime(2027, 2, 1), 28 * 10 + 18 * 3)
    assert len(periods) < 20
    assert (periods[-1][0] == "Later") == horizon.startswith("9999")
    assert total[1] == sum(period[1] for period in periods) == run.plans["production"][0].as_py()


def test_users_text_stays_text(ruled_run):
    book = opened(ruled_run)
    rows = {row["Well"]: row for row in table(book["Plan 1"])}
    assert rows.keys() == set(AWKWARD)
    assert rows[AWKWARD[1]]["Site"] == AWKWARD_SITE
    assert rows[AWKWARD[0]]["Operator"] == "=2+2"
    assert rows[AWKWARD[1]]["Own column: End"] == "early"
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def assert_checks_as_planned(run, campaign, plan):
    verdict = api.check(campaign, run.path / "plan.xlsx", plan=plan["plan"])
    assert verdict.violations == []
    for name in ("cost", "late_days", "move_days", "idle_days", "finish_day", "min_slack_days"):
        assert verdict.indicators[name] == pytest.approx(plan[name], abs=1e-6), name


def test_an_unedited_sheet_checks_with_the_same_figures(field_run, ruled_run, ruled_folder):
    for run, campaign in [(field_run, FIELD_10), (ruled_run, ruled_folder / "campaign")]:
        for plan in run.plans.to_pylist():
            assert_checks_as_planned(run, campaign, plan)


def test_a_well_is_moved_as_the_sheet_says(field_run, tmp_path):
    book = opened(field_run)
    sheet = book["Plan 1"]
    assert "clear its Start day" in sheet["A2"].value
    last = max(sheet.iter_rows(min_row=4), key=lambda row: row[5].value)
    days = (last[5].value - last[3].value) / timedelta(1)
    last[3].value = datetime(2028, 1, 1)
    book.save(tmp_path / "edited.xlsx")
    with pytest.raises(InputError):
        api.check(FIELD_10, tmp_path / "edited.xlsx")

    last[4].value = None
    book.save(tmp_path / "edited.xlsx")
    verdict = api.check(FIELD_10, tmp_path / "edited.xlsx")
    assert verdict.violations == []
    assert verdict.indicators["finish_day"] == pytest.approx(365 + days)


def test_a_campaign_with_no_wells_says_so_in_both_files(tmp_path):
    run = planned({"wells": [], "crews": RULED["crews"]}, tmp_path)
    words = "There are no wells to drill."
    assert words in (run.path / "report.html").read_text("utf-8")
    assert words in [cell.value for cell in opened(run)["Summary"]["A"]]


def test_rows_past_a_sheets_last_go_on_in_another(field_run, tmp_path, monkeypatch):
    moves = table(opened(field_run)["Rig moves"])
    monkeypatch.setattr("spudplan_stages.report.sheet.MOST_ROWS", len(moves) - 1)
    write_workbook(field_run, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert table(book["Rig moves"]) + table(book["Rig moves (2)"]) == moves
    assert "Rig moves (2)" in book["Rig moves"]["A1"].value

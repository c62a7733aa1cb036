"""The page after a replan, in Russian."""

import re
from datetime import date

import openpyxl
import pyarrow.compute as pc
import pytest

from spudplan.display import change_rows
from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan_stages.devkit.generator import write_campaign
from spudplan_stages.report import comparison, verdict
from spudplan_stages.report.language import Language
from spudplan_stages.report.view import RunView
from spudplan_stages.runs.run import StoredRun
from support.browser import opened_offline
from support.report_campaigns import QUICK

WELLS = [{"well": f"С{n}", "days": 10, "rate": 60 - 10 * n} for n in range(1, 6)]
DONE = {"well": "С1", "crew": "Б1", "spudded": "2027-01-01", "finished": "2027-01-11 00:00"}
OVERRUN = {"well": "С2", "crew": "Б1", "spudded": "2027-01-11"}


@pytest.fixture(scope="module")
def nights(tmp_path_factory):
    """The first plan; a night when nothing happened; one when С2 overran and С6 replaced С5."""
    folder = tmp_path_factory.mktemp("nights")
    request = Request(
        campaign=folder / "Приобское",
        out=folder / "runs",
        settings=QUICK | {"report.language": "ru"},
    )
    tables = {"wells": WELLS, "crews": [{"crew": "Б1"}]}
    write_campaign(tables, request.campaign)
    runs = [run_replan(request, date(2027, 1, 1)) for _ in range(2)]
    wells = [*WELLS[:4], {"well": "С6", "days": 12, "rate": 1}]
    write_campaign(tables | {"wells": wells, "progress": [DONE, OVERRUN]}, request.campaign)
    return [*runs, run_replan(request, date(2027, 1, 25))]


@pytest.fixture(scope="module")
def page(browser, nights):
    with opened_offline(browser, nights[-1].path / "report.html") as opened:
        yield opened


def test_the_page_itself_says_nothing_in_english(page):
    page.fill(".gantt input", "С3")
    said = page.evaluate(
        """() => {
            const copy = document.querySelector('main').cloneNode(true);
            copy.querySelectorAll('[lang=en]').forEach(node => node.remove());
            const hints = [...copy.querySelectorAll('[title], [aria-label]')];
            return copy.textContent + hints.map(hint => ` ${hint.title ?? ''} ${hint.ariaLabel ?? ''}`);
        }"""  # noqa: E501
    )
    assert set(re.findall("[A-Za-z]{2,}", said)) == {"spudplan", "plan", "xlsx", "Ctrl"}


def test_changes_are_summed_up_and_listed(page):
    summary = page.text_content(".verdict .findings")
    assert "новых — 1, отменено — 1, только сдвинуто по времени — 2" in summary
    listed = page.locator("#changes .list tbody tr").all_inner_texts()
    assert sorted(row.split()[0] for row in listed) == ["С3", "С4", "С5", "С6"]
    assert "21 янв 2027 → 26 янв 2027\t+5,0" in next(row for row in listed if "С3" in row)
    assert "+7,0\u00a0сут" in page.inner_text("#effect")


def test_the_news_and_each_changes_reason_are_shown(page, nights):
    run = nights[-1]
    reasons = run.changes.filter(pc.field("plan") == 1)["reason"].to_pylist()
    assert all(reasons)
    assert sorted(page.locator("#changes .list [lang=en]").all_text_contents()) == sorted(reasons)
    assert [row["Reason"] for row in change_rows(run)] == reasons
    assert page.locator("#news li").all_text_contents() == run.record.replan.news
    assert run.record.replan.news[0] in page.text_content(".verdict")


def test_the_gain_over_shifting_dates_is_stated(nights):
    view = RunView(StoredRun(nights[-1].path), Language("en"))
    view.record.replan.gain = {"value": view.plans[0]["cost"] / 4, "late_days": 3, "hired_rigs": 0}
    assert comparison.against_shifting(view).endswith(
        "it costs 20.0% less, cuts lateness by 3 days."
    )


def test_history_and_today_are_drawn(page):
    assert page.locator(".gantt .on-light").all_text_contents() == ["С1"]
    legend = page.locator(".gantt .legend li").all_text_contents()
    assert {"Выполнено", "Бурится", "Сегодня"} <= set(legend)
    assert "С2\u00a0(25 янв 2027)" in page.text_content("#assumed")


def test_with_no_coordinates_there_is_no_map(page):
    assert not page.is_visible("#map")
    assert "карты нет" in page.text_content("#routes")


def test_a_republished_plan_is_not_passed_off_as_a_search(nights):
    view = RunView(nights[1], Language("en"))
    assert "the adopted plan stands" in verdict.why_recommended(view)[0]
    assert verdict.changes(view, view.plans[0]) == "No well has changed since the adopted plan"


def test_the_workbook_has_the_changes_and_each_wells_status(nights):
    book = openpyxl.load_workbook(nights[-1].path / "plan.xlsx")
    changes = {row[1]: row[2] for row in book["Changes"].iter_rows(min_row=4, values_only=True)}
    assert changes == {"С3": "date", "С4": "date", "С5": "cancelled", "С6": "new"}
    statuses = [row[-1] for row in book["Plan 1"].iter_rows(min_row=4, values_only=True)]
    assert statuses == ["finished", "drilling", "planned", "planned", "planned"]

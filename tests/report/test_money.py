"""A campaign with steps and money, in the terminal, the page and the workbook."""

import re

import openpyxl
import pytest

from spudplan import api
from spudplan.cli.show_run import show_run
from spudplan_stages.devkit.generator import write_campaign
from spudplan_stages.report import write_report
from spudplan_stages.report.assumptions import money_assumptions
from spudplan_stages.report.language import Language
from spudplan_stages.report.view import RunView
from spudplan_stages.runs.run import StoredRun
from support.browser import lanes, opened_offline, rows
from support.report_campaigns import FRAC, QUICK, SHALE, shale_well, table

MONEY = {"economics.price": 250, "economics.currency": "<b>NOK"}
DEEP = shale_well("Deep", "C", 10, 100, optional="yes", needs="HPHT")
SLOW = {
    "schedule": [
        {"well": well, "rig": "R1", "start_day": 100 + 50 * turn}
        for turn, well in enumerate(["A1", "A2", "A3", "C1"])
    ],
    "activities": [
        {"step": FRAC, "site": "A", "unit": "Spread", "start_day": 300},
        {"step": FRAC, "site": "C", "unit": "Spread", "start_day": 350},
        *({"step": "flowback", "well": w, "start_day": 400} for w in ("A1", "A2", "A3", "C1")),
    ],
}


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    tables = SHALE | {"wells": [*SHALE["wells"], DEEP]}
    return write_campaign(tables, tmp_path_factory.mktemp("money") / "shale")


@pytest.fixture(scope="module")
def run(campaign):
    own, book = campaign.parent / "own.xlsx", openpyxl.Workbook()
    for name, listed in SLOW.items():
        sheet, columns = book.create_sheet(name), list({key: 0 for row in listed for key in row})
        for cells in [columns, *([row.get(column) for column in columns] for row in listed)]:
            sheet.append(cells)
    book.save(own)
    planned = api.plan(
        campaign, out=campaign.parent / "runs", settings=QUICK | MONEY, start_from=own
    )
    return StoredRun(planned.path)


@pytest.fixture(scope="module")
def view(run):
    return RunView(run, Language("en"))


@pytest.fixture(scope="module")
def page(browser, run):
    with opened_offline(browser, run.path / "report.html") as opened:
        yield opened


def amount(text):
    return float(text.replace(",", "").replace("−", "-"))


def gain_text(view):
    return f"is worth {(view.plans[0]['npv'] - view.yours['npv']) / 1e6:.2f}M <b>NOK more"


def test_the_terminal_leads_with_npv(run, view, capsys):
    show_run(run, as_json=False)
    out = capsys.readouterr().out
    assert out.split("\n")[1] == f"Plan 1 has an NPV of {view.plans[0]['npv']:,.0f} <b>NOK."
    for words in ("P10", "step costs −2.", "Left out: Deep", gain_text(view), "discounted at 10%"):
        assert words in out
    assert re.search(r"\n2027 .*\n20\d\d", out)
    assert "Cost" not in out


def test_the_first_screen_leads_with_npv_and_the_gain_over_yours(page, view):
    first = page.locator(".verdict:visible .tiles b").first
    assert first.text_content() == f"{view.plans[0]['npv'] / 1e6:.1f}M <b>NOK"
    assert gain_text(view) in page.inner_text(".verdict:visible")
    assert rows(page, "#left_out") == [["Deep", "no rig suits it"]]


def test_the_pages_money_adds_up_for_each_plan(page, view):
    for plan in reversed(view.plans):
        page.select_option("#plan-choice", str(plan["plan"]))
        *parts, total = (amount(row[1]) for row in rows(page, "#parts"))
        assert sum(parts) == pytest.approx(total, abs=len(parts)) == plan["npv"]
        years = [list(map(amount, row)) for row in rows(page, "#years")]
        assert years[-1][-1] == pytest.approx(sum(y[3] - y[2] for y in years), abs=len(years))
        worths = view.table("worths", plan).sort_by([("delay_cost", "descending")]).to_pylist()
        listed = [(row[0], amount(row[-1])) for row in rows(page, "#worths")]
        assert listed == [(row["well"], round(row["delay_cost"])) for row in worths]
    for period, heading in [("year", r"20\d\d"), ("month", r"\w{3} 20\d\d")]:
        page.select_option("#cash-period", period)
        page.hover("#cash")
        assert re.match(rf"{heading}Revenue: [\d,]+Spending", page.text_content("#tip"))


def test_production_declines_and_meets_the_plans_figure(page, view):
    daily = page.evaluate("productionOf(DATA.plans[0], 'daily')")
    assert daily[-1] < 0.2 * max(daily)
    at_horizon = page.evaluate("DATA.plans[0].produced[DATA.productionDays.indexOf(DATA.horizon)]")
    assert at_horizon == pytest.approx(view.plans[0]["production"], abs=0.01)


def test_the_backlog_peaks_when_every_well_waits(page, view):
    page.select_option("#plan-choice", str(view.yours["plan"]))
    page.hover("#backlog", position={"x": 470, "y": 100})
    assert page.text_content("#tip").endswith("Wells: 4")
    assert lanes(page)["Spread"] == ["A", "C"]
    page.select_option("#plan-choice", "1")


def test_in_russian_only_names_are_in_english(browser, run, tmp_path):
    russian = StoredRun(run.path)
    russian.record.settings["report"]["language"] = "ru"
    russian.record.given_settings.append("report.language")
    write_report(russian, tmp_path / "report.html")
    with opened_offline(browser, tmp_path / "report.html") as page:
        page.evaluate("document.querySelectorAll('[lang=en]').forEach(node => node.remove())")
        said = set(re.findall("[A-Za-z]{2,}", page.inner_text("main")))
    assert said <= {
        "spudplan",
        "plan",
        "xlsx",
        "Ctrl",
        "NOK",
        "shale",
        "Deep",
        "Spread",
        "frac",
        "flowback",
    }


def test_the_workbooks_money_adds_up(run, view):
    book = openpyxl.load_workbook(run.path / "plan.xlsx")
    best = view.plans[0]
    assert list(table(book["Summary"])[0].items())[2] == ("NPV, <b>NOK", pytest.approx(best["npv"]))
    *parts, total = (row["Plan 1, <b>NOK"] for row in table(book["NPV"]))
    assert sum(parts) == pytest.approx(total) == best["npv"]
    months, years = (
        [row for row in table(book[f"Cash by {period}"]) if row["Plan"] == 1]
        for period in ("month", "year")
    )
    assert sum(row["Wells' capex"] + row["Step costs"] for row in years) == pytest.approx(
        best["capex"]
    )
    assert months[-1]["Cumulative cash"] == pytest.approx(years[-1]["Cumulative cash"])
    assert "Crew" not in table(book["Plan 1"])[0]
    assert table(book["Left out"])[0] == {
        "Plan": 1,
        "Left-out well": "Deep",
        "Reason": "no rig suits it",
    }


def test_the_workbook_is_read_back_with_its_activities(run, view, campaign):
    for plan in view.plans:
        verdict = api.check(campaign, run.path / "plan.xlsx", plan=plan["plan"], settings=MONEY)
        assert verdict.violations == []
        assert verdict.indicators["npv"] == pytest.approx(plan["npv"])


def test_what_money_rests_on_is_listed(view):
    assert money_assumptions(view) == [
        "Money is discounted at 10% a year.",
        "A well earns for 20 years.",
        "Wells with no b decline exponentially (5).",
        "A rig move costs only the rig's day rate.",
    ]


def test_with_every_well_left_out_the_reasons_are_given(tmp_path, capsys):
    campaign = write_campaign(SHALE | {"wells": [DEEP], "blackouts": []}, tmp_path / "deep")
    run = StoredRun(api.plan(campaign, out=tmp_path / "runs", settings=QUICK | MONEY).path)
    show_run(run, as_json=False)
    assert "Left out: Deep" in capsys.readouterr().out
    assert "Deep: no rig suits it" in (run.path / "report.html").read_text("utf-8")

import json
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from spudplan_stages.devkit.generator import generate, write_campaign
from spudplan_stages.model.results import PLANS
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.scenarios.comparison import summarise
from support.browser import browser, opened_offline  # noqa: F401
from support.commands import spudplan
from support.paths import ROOT
from support.third_party import install  # noqa: F401

GRID = ["--crews", "2..3", "--rigs", "2..4"]
QUICK = ["--direct", "--json", "--effort=0.01", "--set=partition.keep=2", "--set=risk.draws=10"]
ONE_WORKER = [*QUICK, "--set=threads=1"]  # Starting a worker takes longer than a scenario.
WHAT_IFS = """
["</script><b>slow"]
scale_durations = 1.5
[dispatch]
settings = { route.plugin = "dispatch" }
[stranded]
drop_crews = ["C1"]
[raises]
settings = { clones.plugin = "raises" }
[dies]
settings = { clones.plugin = "dies" }
"""


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    tables = generate(14, 3, 4, seed=2)
    tables["wells"][0]["crew"] = "C1"
    for well in tables["wells"]:
        well["due"] = 290
    return write_campaign(tables, tmp_path_factory.mktemp("sweep") / "campaign")


@pytest.fixture(scope="module")
def sweep(campaign):
    return spudplan("scenarios", campaign, *GRID, *QUICK, "--out", campaign.parent / "out").json


def computed(sweep, row):
    stages = json.loads((Path(sweep["run"]) / row["run"] / "run.json").read_text())["stages"]
    return [stage for stage, record in stages.items() if not record["cached"]]


def test_a_larger_fleet_never_looks_worse(sweep):
    for small in sweep["scenarios"]:
        for large in sweep["scenarios"]:
            if small["crews"] <= large["crews"] and small["rigs"] <= large["rigs"]:
                ranks = [(round(row["late_days"], 6), row["cost"]) for row in (large, small)]
                assert ranks[0] <= (ranks[1][0], ranks[1][1] + 1e-6)


def test_all_are_at_one_horizon_and_worth_is_the_next_ones_saving(sweep):
    rows = {(row["crews"], row["rigs"]): row for row in sweep["scenarios"]}
    (horizon,) = {row["horizon_day"] for row in rows.values()}
    last = rows[3, 4]
    own = StoredRun(Path(sweep["run"]) / last["run"])
    plan = own.plans.to_pylist()[last["plan"] - 1]
    later = (horizon - plan["horizon_day"]) * sum(own.campaign.wells["rate"].to_pylist())
    assert last["production"] == pytest.approx(plan["production"] + later)
    assert rows[3, 3]["worth_of_rig"] == rows[3, 3]["cost"] - last["cost"]
    assert rows[2, 4]["worth_of_crew"] == rows[2, 4]["cost"] - last["cost"]
    assert (rows[2, 2]["on_time"], last["on_time"]) == (False, True)


def test_scenarios_share_stages(sweep):
    assert computed(sweep, sweep["scenarios"][1]) == ["route", "refine", "assess"]


def test_a_sweep_resumes_from_the_scenarios_that_were_done(sweep, campaign):
    wider = ["--crews", "2..3", "--rigs", "2..5", "--out", campaign.parent / "out"]
    again = spudplan("scenarios", campaign, *wider, *ONE_WORKER).json
    assert [row["rigs"] for row in again["scenarios"] if computed(again, row)] == [5, 5]


def test_the_page_shows_the_table_and_links_to_each_report(sweep, browser):
    table = pq.read_table(Path(sweep["run"]) / "scenarios.parquet")
    with opened_offline(browser, Path(sweep["run"]) / "report.html") as page:
        costs = page.locator("#scenarios tbody td:nth-of-type(3)").all_inner_texts()
        assert costs == [f"{cost:,.0f}" for cost in table["cost"].to_pylist()]
        assert page.locator(".chart .series").count() == 4 * 2
        assert "3 crews" in page.inner_text("#answers")
        page.locator("#scenarios a").last.click()
        page.wait_for_url("**/006-3-crews-4-rigs/report.html")


def test_with_money_fleets_and_prices_are_compared_by_npv(tmp_path, browser):
    (tmp_path / "what-if.toml").write_text("[cheap]\nsettings = { economics.price = 100 }")
    asked = [ROOT / "tests" / "data" / "whole-well", tmp_path / "what-if.toml", "--out", tmp_path]
    sweep = spudplan(
        "scenarios", *asked, "--rigs", "1..2", "--units", "frac=1..2", *ONE_WORKER
    ).json
    base, cheap, one, _, two, more = sweep["scenarios"]
    assert (more["scenario"], more["frac_units"]) == ("2 rigs, 2 frac units", 2)
    assert cheap["gain_npv"] == cheap["npv"] - base["npv"] < -70e6
    assert one["worth_of_rig"] == two["npv"] - one["npv"] > 0
    assert two["worth_of_frac_unit"] == more["npv"] - two["npv"] >= 0
    plans = [StoredRun(Path(sweep["run"]) / row["run"]).plans for row in sweep["scenarios"]]
    own = [
        table.to_pylist()[row["plan"] - 1]
        for table, row in zip(plans, sweep["scenarios"], strict=True)
    ]
    latest = max(range(len(own)), key=lambda index: own[index]["horizon_day"])
    assert sweep["scenarios"][latest]["production"] == pytest.approx(own[latest]["production"])
    with opened_offline(browser, Path(sweep["run"]) / "report.html") as page:
        assert "Best fleet by NPV" in page.inner_text("#answers")
        assert "due dates" not in page.inner_text("#answers")
        assert page.locator("#warnings li").all_inner_texts() == sweep["warnings"] != []
        assert page.locator("#chart-npv .series").count() == 2
        assert page.locator("#grid-worth_of_rig a").first.inner_text().startswith("+")


def test_a_plan_that_breaks_a_limit_never_stands_for_its_scenario(sweep):
    run = StoredRun(Path(sweep["run"]) / sweep["scenarios"][-1]["run"])
    best = run.plans.to_pylist()[0] | {"late_days": 0.0}
    # As with limits.finish_day and priced hires: only a hire keeps the limit.
    baseline = {"plan": 2, "baseline": True, "best_at": "cost", "within_limits": False}
    run.plans = PLANS.from_rows([best | {"hired_rigs": 1}, best | baseline])
    figures = summarise(run).figures
    assert (figures["plan"], figures["on_time"], figures["crews_busy"]) == (1, False, False)


def test_one_bad_scenario_stops_no_other(campaign, tmp_path, install):
    for name, body in (("raises", "1 / 0"), ("dies", "__import__('os')._exit(1)")):
        source = f"@plugin(contract=1)\ndef run(inputs: ClonesInput, options: Options): {body}"
        install("clone_filters", name, source, package=f"acme_{name}")
    (tmp_path / "what-if.toml").write_text(WHAT_IFS)
    first_free = ["--set", "horizon=first-free", "--set", "report.language=ru"]
    done = spudplan(
        "scenarios",
        campaign,
        tmp_path / "what-if.toml",
        *ONE_WORKER,
        *first_free,
        "--out",
        tmp_path,
    )
    rows = done.json["scenarios"]
    assert done.status == 0
    assert [row["status"] for row in rows] == [*["planned"] * 3, "impossible", "failed", "failed"]
    assert "acme_raises" in rows[4]["message"]
    assert (
        len(
            {StoredRun(Path(done.json["run"]) / r["run"]).plans["horizon_day"][0] for r in rows[:3]}
        )
        == 1
    )
    assert "partition" not in computed(done.json, rows[2])
    assert "&lt;/script&gt;&lt;b&gt;slow" in (Path(done.json["run"]) / "report.html").read_text()

"""What a replan knows from the adopted plan's run when the tables have forgotten it."""

import shutil
from datetime import date

import pytest

from spudplan.replanning import run_replan
from spudplan_stages.devkit.generator import generate
from spudplan_stages.errors import InputError
from support.office import TOML, best, did, warned, wells_of

PAST = [did("W5", "C1", "R1", 5, 15), did("W2", "C2", "R2", 0, 11)]


def history(run):
    facts = ("well", "crew", "rig", "site", "start_day", "end_day", "move_days")
    rows = [row for row in wells_of(run).values() if row["status"] == "finished"]
    return [[row[name] for name in facts] for row in rows]


@pytest.mark.parametrize("with_rigs", [True, False])
def test_a_retired_crew_and_rig_keep_their_past_and_get_no_more(office, with_rigs):
    office.row("crew", "C1")["wage"] = 3
    past = PAST
    if not with_rigs:
        del office.tables["rigs"]
        past = [row | {"rig": None} for row in PAST]
    first = office.replan(16, past)
    office.delete("crew", "C1")
    if with_rigs:
        office.delete("rig", "R1")
    for day in (16, 17):
        run = office.replan(day)
        assert history(run) == history(first)
        assert warned(run, "No longer among the crews: C1") == (day == 16)
        ahead = [row for row in run.schedule.to_pylist() if row["status"] == "planned"]
        assert not {"C1", "R1"} & {row[name] for row in ahead for name in ("crew", "rig")}
        assert sorted(run.campaign.crews["wage"].to_pylist()) == pytest.approx([0.5, 1.5])


@pytest.mark.parametrize("tables", [["wells"], ["progress"], ["wells", "progress"]])
def test_a_finished_well_that_is_tidied_away_stays_history(office, tables):
    office.delete("well", "W6")
    first = office.replan(16, list(PAST))
    for name in tables:
        office.tables[name] = [row for row in office.tables[name] if row["well"] != "W5"]
    assert warned(office.replan(16), "W5")
    run = office.replan(16)
    assert history(run) == history(first)
    assert best(run)["cost"] == pytest.approx(best(first)["cost"])


def test_a_row_with_no_dates_takes_a_spud_back(office):
    office.replan(16, PAST)
    run = office.replan(16, [did("W5"), PAST[1]])
    assert wells_of(run)["W5"]["status"] == "planned"
    assert warned(run, "different past for W5")


def test_a_renamed_well_is_not_drilled_twice(office):
    office.replan(16, PAST)
    office.row("well", "W5")["well"] = "W5a"
    run = office.replan(16, [PAST[0] | {"well": "W5a"}, PAST[1]])
    assert [row[0] for row in history(run)] == ["W2", "W5a"]
    assert warned(run, "gone from the progress table: W5")


def test_progress_that_plan_ignored_is_no_history(office):
    office.tables["progress"] = PAST
    office.plan()
    assert history(office.replan(0, [])) == []


def test_a_rig_goes_on_to_the_site_of_a_cancelled_well(office):
    office.delete("well", "W6")
    office.row("well", "W2")["rig"] = "R2"
    office.replan(2, [did("W5", rig="R2", move_started=1)])
    office.delete("well", "W5")
    for day in (3, 4):
        run = office.replan(day)
        assert warned(run, "W5 is cancelled")
        assert min(r["start_day"] for r in wells_of(run).values() if r["rig"] == "R2") >= 11


def test_another_campaigns_plan_is_no_baseline(office):
    office.tables = generate(6, 2, 3, seed=1)
    office.plan()
    office.tables = generate(6, 2, 3, seed=2, pads=4)
    office.campaign = office.campaign.with_name("other")
    with pytest.raises(InputError, match='another campaign, "field"'):
        office.replan(0)


def test_a_renamed_campaign_keeps_its_plan(office):
    office.plan()
    office.campaign = office.campaign.with_name("field-copy")
    run = office.replan(0)
    assert run.record.replan.republished
    assert warned(run, 'made for "field"')


def test_the_adopted_plan_keeps_its_dates_when_start_moves(office):
    office.tables["crews"] = [crew | {"ready": "2027-01-01"} for crew in office.tables["crews"]]
    office.tables["prices"] = [{"from": "2027-01-01", "price": 60}]
    office.settings["costs.change"] = 1e6
    first = office.plan()
    office.toml = TOML.replace("2027-01-01", "2026-12-01")
    run = run_replan(office.request(), date(2027, 1, 1))
    assert (
        warned(run, "start was 2027-01-01") and "prices.csv changed" not in run.record.replan.news
    )
    assert run.changes.filter(run.changes["plan"].to_numpy() == 1).num_rows == 0
    assert best(run)["finish_day"] == best(first)["finish_day"] + 31


def test_a_missing_run_is_not_taken_for_no_plan(office):
    shutil.rmtree(office.plan().path)
    with pytest.raises(InputError, match="is gone"):
        office.replan(0)

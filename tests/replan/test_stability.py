import math

import pytest

from spudplan_stages.devkit.generator import generate
from spudplan_stages.runs.adopted import adopt
from support.office import (
    POOR,
    as_planned,
    best,
    changes,
    decisions,
    did,
    own_plan,
    warned,
    wells_of,
)


@pytest.mark.parametrize("told", [float, math.floor, lambda day: round(day * 1440) / 1440])
def test_a_plan_that_comes_true_is_republished(office, told):
    office.tables = generate(10, 3, 4, seed=1)
    first = office.plan()
    for day in (45, 70):
        run = office.replan(day, as_planned(first, day, told=told))
        assert run.record.replan.republished
        assert (run.plans.num_rows, run.changes.num_rows) == (1, 0)
        for well, row in wells_of(run).items():
            if row["status"] == "planned":
                assert decisions(run)[well] == pytest.approx(decisions(first)[well], abs=1e-3)
        if told is float:
            for name in ("cost", "production", "move_days", "idle_days", "min_slack_days"):
                assert best(run)[name] == pytest.approx(best(first)[name])


def test_a_changed_input_is_not_republished(office):
    office.plan()
    office.row("well", "W6")["rate"] = 11
    assert not office.replan(0).record.replan.republished


def test_the_plan_that_the_planner_picked_is_kept_hires_and_all(office):
    office.tables = generate(10, 3, 3, seed=2)
    first = office.plan()
    picked = next(plan for plan in first.plans.to_pylist() if plan["hired_rigs"])
    assert picked["rank"] > 1
    adopt(first, picked["plan"])
    assert decisions(office.replan(0)) == decisions(first, picked["plan"])
    office.settings |= {"costs.change": 1e6}
    run = office.replan(0)
    assert not run.record.replan.republished
    assert (best(run)["changed_wells"], best(run)["hired_rigs"]) == (0, picked["hired_rigs"])
    office.settings |= {"limits.hired_rigs": 0}
    assert best(office.replan(0))["hired_rigs"] == 0


@pytest.mark.parametrize(("freeze_days", "frozen"), [(14, {"W6", "W4", "W2"}), (0, set())])
def test_wells_about_to_spud_keep_their_crew_and_rig(office, freeze_days, frozen):
    old = wells_of(own_plan(office, *POOR))
    office.settings |= {"costs.change": 0, "replan.freeze_days": freeze_days}
    run = office.replan(0)
    forced = run.table("remaining_wells").to_pylist()
    assert {row["well"] for row in forced if row["crew"] and row["rig"]} == frozen
    for row in run.schedule.to_pylist():
        if row["well"] in frozen:
            assert (row["crew"], row["rig"]) == (old[row["well"]]["crew"], old[row["well"]]["rig"])
    assert best(run)["cost"] < run.record.replan.adopted_indicators["cost"]
    reassigned = [row for row in changes(run).values() if row["change"] != "date"]
    assert len(reassigned) == best(run)["changed_wells"] > 0


def test_a_change_must_pay_its_price(office):
    own_plan(office, *POOR)
    office.settings["costs.change"] = 1e6
    assert best(office.replan(0))["changed_wells"] == 0


def test_a_frozen_well_gives_up_only_what_has_become_impossible(office):
    own_plan(office, *POOR)
    office.delete("rig", "R1")
    office.row("crew", "C2")["until"] = 15
    run = office.replan(0)
    wells = wells_of(run)
    assert (wells["W6"]["crew"], wells["W4"]["crew"], wells["W2"]["crew"]) == ("C1", "C2", "C1")
    assert wells["W2"]["rig"] == wells["W4"]["rig"] == "R2"
    assert warned(run, "W6 can't keep rig R1", "no longer available")
    assert warned(run, "W2 can't keep crew C2")
    assert sum("can't keep" in warning for warning in run.warnings) == 2


def test_a_hold_is_released_when_only_the_search_shows_it_impossible(office, monkeypatch):
    for module in ("replan.freeze", "pipeline.graph"):
        monkeypatch.setattr(f"spudplan_stages.{module}.find_conflicts", lambda *_: [])
    own_plan(office, *POOR)
    office.row("crew", "C2")["until"] = 15
    run = office.replan(0)
    [released] = [warning for warning in run.warnings if "can't keep" in warning]
    assert "crew C2" in released
    assert [row["crew"] for row in wells_of(run).values()].count("C2") == 1


def test_new_and_cancelled_wells_are_among_the_changes(office):
    office.plan()
    office.delete("well", "W6")
    office.tables["wells"].append(office.row("well", "W1") | {"well": "W7"})
    found = changes(office.replan(0))
    assert (found["W6"]["change"], found["W6"]["new_crew"]) == ("cancelled", None)
    assert (found["W7"]["change"], found["W7"]["old_crew"]) == ("new", None)


def test_a_new_crew_is_paid_from_the_night_it_appears(office):
    office.tables["crews"] = [{"crew": "C1"}]
    office.settings |= {"replan.freeze_days": 0, "costs.change": 0}
    office.plan()
    office.tables["crews"].append({"crew": "C3"})
    progress = [did("W1", "C1", "R1", 0, expected_end=200)]
    for day in (100, 101):
        run = office.replan(day, progress)
        first = min(r["start_day"] for r in wells_of(run).values() if r["crew"] == "C3")
        assert first == day
        assert best(run)["idle_days"] < 10


def test_an_overrun_shows_in_the_dates_and_the_figures(office):
    own_plan(office, *POOR)
    office.settings["costs.change"] = 1e6
    run = office.replan(1, [did("W4", "C2", "R2", 0, expected_end=30)])
    assert (changes(run)["W2"]["change"], changes(run)["W2"]["new_start_day"]) == ("date", 30)
    assert best(run)["cost"] > run.record.replan.adopted_indicators["cost"]
    flowing = {well: best(run)["horizon_day"] - start - 10 for well, _, _, start in POOR}
    produced = sum(office.row("well", well)["rate"] * days for well, days in flowing.items())
    assert run.record.replan.adopted_indicators["production"] == pytest.approx(produced)
    assert changes(run)["W2"]["reason"] == "W4 is expected to finish 20 days late"


def test_it_warns_of_a_crew_that_will_soon_have_no_work(office):
    office.tables["wells"] = office.tables["wells"][:2]
    progress = [did("W1", "C1", "R1", 0), did("W2", "C2", "R2", 0, expected_end=90)]
    run = office.replan(1, progress)
    assert warned(run, "Crew C1 will run out of work on 11 January 2027")
    assert not warned(run, "C2")


def test_a_first_free_horizon_holds_still(office):
    office.settings["horizon"] = "first-free"
    first = office.plan()
    run = office.replan(5, [did("W1", "C1", "R1", 3)])
    assert best(run)["horizon_day"] == best(first)["horizon_day"]
    assert run.record.settings["horizon"] == "first-free"

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from spudplan.replanning import run_replan
from spudplan_stages.errors import InputError
from spudplan_stages.replan.history.progress import as_of_day
from spudplan_stages.runs.adopted import read_adopted
from support.office import START, best, did, warned, wells_of

UNDER_WAY = [did("W1", "C1", "R1", 0, 12), did("W2", "C2", "R2", 8)]


def planned(run):
    return [row for row in run.schedule.to_pylist() if row["status"] == "planned"]


def test_history_stays_and_the_rest_starts_from_the_as_of_date(office):
    run = office.replan(14, UNDER_WAY)
    for plan in run.plans["plan"].to_pylist():
        wells = wells_of(run, plan)
        facts = ("status", "crew", "rig", "start_day", "end_day")
        assert len(wells) == 6
        assert [wells["W1"][name] for name in facts] == ["finished", "C1", "R1", 0, 12]
        assert [wells["W2"][name] for name in facts] == ["drilling", "C2", "R2", 8, 18]
    for row in planned(run):
        assert row["start_day"] >= (18 if "2" in row["crew"] + row["rig"][:2] else 14)
        assert row["move_start_day"] is None or row["move_start_day"] >= 14
    assert wells_of(run)["W1"]["start_date"] == datetime(2027, 1, 1)


def test_a_rig_moves_on_from_its_last_well(office):
    office.row("well", "W3")["rig"] = "R1"
    office.tables["wells"] = [office.row("well", name) for name in ("W3", "W5")]
    well = wells_of(office.replan(20, [did("W5", "C1", "R1", 5, 15)]))["W3"]
    assert (well["from_site"], well["move_start_day"], well["start_day"]) == ("C", 20, 25)


@pytest.mark.parametrize("skid", [0, 1])
def test_a_move_under_way_keeps_its_progress(office, skid):
    office.settings["moves.skid_days"] = skid
    office.tables["wells"] = [office.row("well", "W5")]
    run = office.replan(13, [did("W5", rig="R2", move_started=10)])
    well = wells_of(run)["W5"]
    assert (well["rig"], well["from_site"], well["move_start_day"]) == ("R2", "B", 10)
    assert (well["move_days"], well["start_day"], best(run)["move_days"]) == (5, 15, 5)


def test_a_rig_may_drill_a_neighbour_of_the_well_it_set_off_for(office):
    run = office.replan(9, [did("W5", rig="R2", move_started=1), did("W6", "C1", "R2", 7)])
    assert wells_of(run)["W6"]["move_start_day"] == 1


@pytest.mark.parametrize(
    ("expected_end", "end", "overrun"), [(None, 16, True), (13, 16, True), (21, 21, False)]
)
def test_an_overrun_is_assumed_to_end_soon_unless_told(office, expected_end, end, overrun):
    run = office.replan(15, [did("W1", "C1", "R1", 0, expected_end=expected_end)])
    assert wells_of(run)["W1"]["end_day"] == end
    assert warned(run, "row 2", "W1 has overrun", "1 day more") == overrun


def test_a_well_being_drilled_holds_its_site_and_its_successors(office):
    office.settings["one_rig_per_site"] = True
    office.row("well", "W2")["after"] = "W1"
    wells = wells_of(office.replan(2, [did("W1", "C1", "R1", 0, expected_end=60)]))
    assert min(wells["W2"]["start_day"], wells["W3"]["start_day"]) >= 60


def test_the_past_may_have_broken_the_rules(office):
    office.row("well", "W1").update(crew="C2", earliest=50, start=55)
    office.row("well", "W2")["start"] = 3
    office.tables["blackouts"] = [{"target": "C1", "from": 0, "to": 20}]
    run = office.replan(5, [did("W1", "C1", "R1", 0)])
    assert wells_of(run)["W1"]["start_day"] == 0
    assert warned(run, "W1 runs into a blackout of crew C1")
    assert warned(run, "wells.csv, row 3", "W2 is pinned", "has passed")


def test_a_hired_rig_in_use_stays_and_still_counts(office):
    office.settings |= {"limits.hired_rigs": 1, "costs.hired_rig": 1}
    run = office.replan(12, [did("W5", "C1", "hire-1", 0, 10)])
    assert set(run.plans["hired_rigs"].to_pylist()[:1]) == {1}
    wells = wells_of(run)
    assert (wells["W5"]["move_days"], wells["W6"]["rig"]) == (0, "hire-1")


def test_with_every_well_finished_the_figures_are_those_of_the_past(office):
    office.tables["wells"] = office.tables["wells"][:2]
    office.settings["risk.draws"] = 10
    run = office.replan(99, [did("W1", "C1", "R1", 0, 12), did("W2", "C1", "R1", 18, 30)])
    assert not planned(run)
    # Deferral, then 5 move days and 30 crew days at twice the mean rate.
    assert best(run)["cost"] == 60 * 12 + 50 * 30 + 110 * (5 + 30)
    assert (best(run)["idle_days"], best(run)["finish_day"]) == (6, 30)
    assert not warned(run, "out of work")


def test_risk_leaves_the_past_certain_but_not_the_well_being_drilled(office):
    office.tables["wells"] = office.tables["wells"][:2]
    office.settings |= {"risk.draws": 200, "horizon": 100}
    figures = best(office.replan(14, UNDER_WAY))
    assert 14 < figures["finish_p10"] < 18 < figures["finish_p90"] < 20
    assert figures["production_p50"] == pytest.approx(figures["production"], rel=0.01)
    assert figures["expected_idle_days"] == pytest.approx(8)


def test_risk_with_no_uncertainty_is_the_plan(office):
    office.settings |= {"risk.draws": 2, "risk.uncertainty": 0, "risk.move_uncertainty": 0}
    for plan in office.replan(
        14, [*UNDER_WAY, did("W5", rig="R1", move_started=13)]
    ).plans.to_pylist():
        assert plan["finish_p90"] == pytest.approx(plan["finish_day"])
        assert plan["production_p10"] == pytest.approx(plan["production"])
        assert plan["expected_idle_days"] == pytest.approx(plan["idle_days"])
        assert (plan["cost_bound"] or 0) <= plan["cost"]


def test_a_crew_with_its_own_rig_needs_no_rig_column(office):
    del office.tables["rigs"]
    assert wells_of(office.replan(5, [did("W1", "C2", spudded=0)]))["W1"]["rig"] == "C2"


def test_a_crew_whose_contract_is_over_gets_no_work(office):
    office.row("crew", "C1")["until"] = 12
    assert {row["crew"] for row in planned(office.replan(14, UNDER_WAY))} == {"C2"}


@pytest.mark.parametrize(
    ("rows", "column", "words"),
    [
        ([did("W1", "C1", "R1", 5, 3)], "finished", "before spudded"),
        ([did("W1", "C1", "R1", None, 3)], "spudded", "needs the date"),
        ([did("W1", "C1", "R1", 5, 25)], "finished", "after the as-of date"),
        ([did("W1", "C1", "R1", 5, expected_end=4)], "expected_end", "before spudded"),
        ([did("W1", "C1", "R1", expected_end=4)], "spudded", "not spudded"),
        ([did("W1", "C1", "R1", 5, move_started=6)], "spudded", "before move_started"),
        ([did("W1", None, "R1", 5)], "crew", "needs its crew"),
        ([did("W1", move_started=5)], "rig", "needs its rig"),
        ([did("W11", "C1", "R1", 5)], "well", 'did you mean "W1"'),
        ([did("W1", "C1", "Nessie", 5)], "rig", 'no rig "Nessie"'),
        ([did("W1", "C1", "R1", 0), did("W2", "C1", "R2", 15)], "spudded", "no finished date"),
        ([did("W1", "C1", "R1", 0, 9), did("W3", "C2", "R1", 8)], "spudded", "W1 (row 2) until"),
        (
            [did("W1", "C1", "R1", 0), did("W2", None, "R1", move_started=5)],
            "move_started",
            "still",
        ),
        (
            [did("W2", None, "R1", move_started=1), did("W5", None, "R1", move_started=5)],
            "move_started",
            "moving both",
        ),
        (
            [did("W1", "C1", "R1", 2, 4), did("W2", "C1", "R1", 9, move_started=1)],
            "move_started",
            "on another site",
        ),
    ],
)
def test_a_contradiction_is_refused_by_row(office, rows, column, words):
    with pytest.raises(InputError) as refusal:
        office.replan(20, rows)
    [problem] = refusal.value.problems
    assert (problem.file, problem.row, problem.column) == ("progress.csv", len(rows) + 1, column)
    assert words in problem.cause
    assert read_adopted(office.out) is None


def test_all_contradictions_are_told_at_once(office):
    rows = [did("W1", "C9", "R1", 0), did("W2", "C2", "R2", 5, 1), did("W3", "C1", "R1", 4)]
    with pytest.raises(InputError) as refusal:
        office.replan(20, rows)
    assert [problem.row for problem in refusal.value.problems] == [2, 3, 4]


def test_replanning_needs_a_start(office):
    office.toml = ""
    with pytest.raises(InputError, match="Set start"):
        run_replan(office.request(), START)
    assert not office.out.exists()


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago"])
def test_today_is_that_of_the_campaigns_zone(office, zone):
    office.settings["timezone"] = zone
    campaign = office.request().read()
    before = datetime.now(ZoneInfo(zone)).date()
    today = START + timedelta(days=as_of_day(campaign, None))
    assert before <= today <= datetime.now(ZoneInfo(zone)).date()


def test_a_date_takes_in_what_has_happened_on_that_day(office):
    office.tables["progress"] = [did("W1", "C1", "R1", "2027-01-03 06:00")]
    campaign = office.request().read()
    assert as_of_day(campaign, date(2027, 1, 3)) == 2.25
    assert as_of_day(campaign, datetime(2027, 1, 3)) == 2


def test_plan_says_that_it_ignores_progress(office):
    office.tables["progress"] = UNDER_WAY
    assert warned(office.plan(), "progress.csv is ignored")

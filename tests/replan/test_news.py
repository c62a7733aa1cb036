"""A dispatcher reports dates, no times and no moves, and wants to hear only of what matters."""

import math
import re

import pytest

from spudplan_stages.devkit.generator import generate
from spudplan_stages.errors import InputError
from spudplan_stages.runs.adopted import read_adopted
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
from support.third_party import install  # noqa: F401

SPUDDED = [did("W4", "C2", "R2", 0)]


def test_nights_that_go_as_planned_change_nothing_and_cost_nothing(office):
    office.tables = generate(10, 3, 4, seed=1)
    first = office.plan()
    rows = wells_of(first).values()
    on_the_move = {math.ceil(row["move_start_day"]) + 1 for row in rows if row["move_days"]}
    for day in sorted(on_the_move | {math.floor(row["start_day"]) + 1 for row in rows})[:8]:
        run = office.replan(day, as_planned(first, day, told=math.floor, moves=False))
        assert run.record.replan.republished and not run.record.replan.news
        assert not warned(run, "overrun") and not warned(run, "Overdue")
        for well, planned in decisions(first).items():
            assert decisions(run)[well] == pytest.approx(planned)
        assert best(run)["cost"] == pytest.approx(best(first)["cost"])


@pytest.mark.parametrize(
    ("progress", "ready", "spud"),
    [([], 0, 5), ([did("W6", rig="R1", move_started=2)], 0, 7), ([], 4, 9)],
)
def test_a_move_is_on_plan_unless_the_tables_say_otherwise(office, progress, ready, spud):
    own_plan(office, *POOR)
    office.row("rig", "R1")["ready"] = ready
    office.settings["costs.change"] = 1e6
    assert wells_of(office.replan(3, SPUDDED + progress))["W6"]["start_day"] == spud


def test_a_date_alone_agrees_with_a_time_on_that_day(office):
    run = office.replan(12, [did("W1", "C1", "R1", 0, 10.5), did("W3", "C1", "R1", 10)])
    assert wells_of(run)["W3"]["start_day"] == 10.5


def test_small_news_only_shifts_dates_though_a_search_would_find_better(office):
    office.settings["replan.freeze_days"] = 0
    own_plan(office, *POOR)
    run = office.replan(1, [SPUDDED[0] | {"expected_end": 10.2}])
    assert run.record.replan.news == ["W4 is expected to finish 0.2 days late"]
    assert (best(run)["changed_wells"], wells_of(run)["W2"]["start_day"]) == (0, 10.2)
    asked = office.replan(1, rerun=("refine",))
    assert best(asked)["changed_wells"] > 0
    assert asked.record.replan.gain["value"] == pytest.approx(
        best(run)["cost"] - best(asked)["cost"]
    )


def test_big_news_gets_a_repair_with_its_reasons(office):
    own_plan(office, *POOR)
    run = office.replan(1, [SPUDDED[0] | {"expected_end": 90}])
    assert changes(run)["W3"]["new_crew"] == "C1"
    assert (
        changes(run)["W3"]["reason"]
        == "W4 is expected to finish 80 days late; the change lowers the cost"
    )


def test_an_overrun_that_goes_on_is_no_news_until_the_guess_has_passed(office):
    office.tables["wells"] = [office.row("well", "W1") | {"days": 30}, office.row("well", "W3")]
    office.tables["crews"] = [{"crew": "C1"}]
    office.replan(29, [did("W1", "C1", "R1", 0)])
    assert office.replan(31).record.replan.news == ["W1 is expected to finish 4 days late"]
    assert office.replan(33).record.replan.republished
    assert wells_of(office.replan(35))["W3"]["start_day"] == 38


@pytest.mark.parametrize(
    ("blackout", "end", "warning"),
    [({"stops": "pause"}, 25, False), ({"stops": "pause", "pace": 0.5}, 14, False), ({}, 25, True)],
)
def test_a_stop_in_the_middle_of_a_well_extends_it(office, blackout, end, warning):
    office.tables["blackouts"] = [{"target": "R2", "from": 6, "to": 21} | blackout]
    run = office.replan(7, SPUDDED)
    assert wells_of(run)["W4"]["end_day"] == end
    assert warned(run, "W4 is taken to stand still") == warning


def test_an_expected_end_that_is_there_is_not_asked_for(office):
    office.tables["blackouts"] = [{"target": "R2", "from": 6, "to": 21}]
    run = office.replan(7, [SPUDDED[0] | {"expected_end": 26}])
    assert warned(run, "W4 runs into a blackout of rig R2", "expected to end on 27 January")
    assert not warned(run, "expected_end")


def test_it_warns_of_a_spud_that_is_overdue_or_off_the_plan(office):
    own_plan(office, *POOR)
    run = office.replan(6, [did("W4", "C2", "R3", 0)])
    assert warned(run, "Overdue: W6 was to spud on 6 January")
    assert warned(run, "progress.csv, row 2", "W4 was spudded with R3, not R2")
    assert not warned(office.replan(6), "Off the plan")
    news = office.replan(1, [did("W4", "C2", "R1", 0, expected_end=12)]).record.replan.news[0]
    assert news == "W4 was spudded with R1, not R2, and is expected to finish 2 days late"


def test_the_freeze_holds_dates_and_says_what_that_costs(office):
    own_plan(office, *POOR)
    office.tables["wells"].append(office.row("well", "W2") | {"well": "Urgent", "due": 20})
    office.row("well", "Urgent")["crew"] = "C2"
    run = office.replan(1, SPUDDED, trial=True)
    wells = wells_of(run)
    assert [wells[name]["start_day"] for name in ("W6", "W2", "W5")] == [5, 10, 15]
    assert wells["Urgent"]["late_days"] == 10
    [advice] = [text for text in run.warnings if "The freeze costs 10 days of lateness" in text]
    office.settings["replan.unfreeze"] = re.search(r"unfreeze=([\w;]+)", advice)[1]
    lifted = office.replan(1)
    assert best(lifted)["late_days"] == 0
    assert lifted.record.replan.gain["late_days"] >= 10
    assert "Urgent" in changes(lifted)["W2"]["reason"]
    assert office.replan(1).record.replan.republished
    del office.settings["replan.unfreeze"]
    assert office.replan(1).record.replan.republished


def test_lateness_is_not_called_unavoidable_where_only_the_freeze_holds_a_well(office):
    office.row("well", "W2")["due"] = 21
    own_plan(office, *POOR)
    run = office.replan(1, [SPUDDED[0] | {"expected_end": 13}])
    assert warned(run, "W2 is late, as it")
    assert not warned(run, "no plan can meet")


def test_wells_that_slip_for_one_reason_share_a_warning(office):
    own_plan(office, *POOR)
    office.settings["costs.change"] = 1e6
    office.row("crew", "C1")["ready"] = 14
    assert warned(office.replan(1, SPUDDED), "frozen, W6 and W5 slip by up to 9 days: crew C1 was")


def test_rigs_with_no_crews_are_told_of_once_and_as_rigs(office):
    office.tables |= {"crews": [], "blackouts": [{"target": "R2", "from": 6, "to": 21}]}
    run = office.replan(7, [did("W4", None, "R2", 0)])
    assert sum("stand still" in text for text in run.warnings) == 1
    assert sum("run out of work" in text for text in run.warnings) == 1
    assert not warned(run, "rew")
    for wrong in (did("W2", None, "R2", 3), did("W2", None, "hire-1", 3), did("W2", spudded=3)):
        with pytest.raises(InputError) as refusal:
            office.replan(7, [did("W4", None, "R2", 0), wrong])
        [problem] = refusal.value.problems
        assert "rig" in problem.cause


def test_a_mistyped_year_is_pointed_out(office):
    assert warned(office.replan(1, [SPUDDED[0] | {"expected_end": 375}]), "row 2", "Is the year")
    assert not warned(office.replan(1, [SPUDDED[0] | {"expected_end": 90}]), "Is the year")
    with pytest.raises(InputError, match="2026-01-02, is before the campaign's start"):
        office.replan(-364, [*SPUDDED, did("W1", "C1", "R1", 0)])


def test_only_a_known_well_can_be_unfrozen(office):
    office.settings["replan.unfreeze"] = "W11"
    with pytest.raises(InputError, match='did you mean "W1"'):
        office.replan(0)


def test_a_frozen_well_that_is_pushed_far_is_told_of_and_holds_up_no_other(office):
    own_plan(office, *POOR)
    office.row("well", "W4")["earliest"] = 60
    run = office.replan(0)
    assert wells_of(run)["W4"]["start_day"] == 60 > wells_of(run)["W2"]["start_day"]
    assert warned(run, "Though frozen, W4 slips by 60 days: ", "W4 was edited (earliest)")


def test_a_plan_made_as_of_a_later_date_is_set_aside(office):
    first = office.plan()
    mistyped = office.replan(365)
    office.replan(366)
    run = office.replan(0)
    assert best(mistyped)["cost"] > best(run)["cost"] == pytest.approx(best(first)["cost"])
    assert (run.record.replan.adopted_run, run.record.replan.republished) == (first.path.name, True)
    assert warned(run, "was made as of 2028-01-02", "set aside")


def test_with_nothing_before_it_a_later_plan_leaves_none_to_keep_to(office):
    office.replan(365)
    run = office.replan(0)
    assert run.changes is None and min(run.schedule["start_day"].to_pylist()) == 0


def test_a_trial_adopts_nothing(office):
    office.plan()
    before = read_adopted(office.out)
    assert office.replan(1, SPUDDED, trial=True).path.is_dir()
    assert not warned(office.plan(trial=True), "replaces the plan in force")
    assert read_adopted(office.out) == before


def test_planning_in_mid_campaign_says_how_to_put_the_old_plan_back(office):
    assert not warned(office.plan(), "replaces")
    old = office.replan(1, SPUDDED)
    assert warned(office.plan(), "replaces the plan in force", f"spudplan adopt {old.path} 1")


def test_a_column_is_news_only_if_a_plugin_reads_it(office, install):
    source = """
    @plugin(contract=1, reads={"wells": ["risky"]})
    def run(inputs: EstimateInput, options: Options):
        return DURATIONS.from_rows(
            {"well": well["well"], "crew": crew, "days": 10 - (well["risky"] == "no")}
            for well in inputs.wells.to_pylist() for crew in inputs.crews["crew"].to_pylist()
        )
    """
    install("estimators", "wary", source)
    office.tables["wells"] = [w | {"risky": "yes", "remark": "-"} for w in office.tables["wells"]]
    office.settings["estimate.plugin"] = "wary"
    office.plan()
    office.row("well", "W1")["remark"] = "seen"
    office.settings["effort"] = 0.004
    assert office.replan(0).record.replan.republished
    office.row("well", "W1")["risky"] = "no"
    assert office.replan(0).record.replan.news == ["the wells' column risky changed"]


def test_a_change_is_put_down_to_the_greatest_news(office):
    own_plan(office, *POOR)
    office.tables["blackouts"] = [{"target": "C2", "from": 15, "to": 40}]
    run = office.replan(1, [SPUDDED[0] | {"expected_end": 10.2}])
    assert warned(run, "Though frozen, W2 slips by", "crew C2 has a new blackout")


def test_where_shifted_dates_break_a_rule_little_else_changes(office):
    office.settings["replan.freeze_days"] = 0
    office.row("crew", "C2")["until"] = 45
    own_plan(office, *POOR)
    run = office.replan(1, [SPUDDED[0] | {"expected_end": 10.2}])
    assert best(run)["changed_wells"] == 0
    run = office.replan(1, [SPUDDED[0] | {"expected_end": 26}])
    assert run.record.replan.gain == {} and wells_of(run)["W3"]["crew"] == "C1"
    assert warned(run, "Shifting dates was not enough", "W3", "C2")

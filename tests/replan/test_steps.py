"""Replanning whole wells, in money."""

import math

import pyarrow.compute as pc
import pytest

from spudplan.adopting import run_adopt
from spudplan.checking import run_check
from spudplan_stages.errors import InputError
from support.office import Office, as_planned, best, changes, decisions, did, warned, wells_of

SHALE = {
    "wells": [
        {"well": f"{site}{n}", "site": site, "x_km": x, "y_km": 0, "days": 10.3, "rate": rate}
        | {"capex": 1e6, "optional": site == "C"}
        for site, x, rate in (("A", 0, 300), ("B", 0.5, 200), ("C", 30, 100))
        for n in (1, 2)
    ],
    "rigs": [{"rig": name, "site": "A", "day_rate": 2e4} for name in ("R1", "R2")],
    "steps": [
        {"step": "pad", "needs": "gang", "per": "site", "days": 1, "site_days": 3, "cost": 1e5},
        {"step": "drill", "lag": 1},
        {"step": "frac", "needs": "frac", "per": "site", "days": 4, "lag": 2, "clear_km": 1},
        {"step": "flowback", "days": 3},
    ],
    "units": [
        {"unit": "Gang", "kind": "gang"},
        *({"unit": name, "kind": "frac", "day_rate": 5e4} for name in ("F1", "F2")),
    ],
}
DRILLED = [did("A1", None, "R1", 6, 16), did("A2", None, "R2", 6, 17)]


@pytest.fixture
def office(tmp_path, quick, archive):
    office = Office(tmp_path, SHALE, archive)
    office.settings["economics.price"] = 50
    return office


def step(name, well, unit, started, finished=None, **more):
    return did(well, None, None, started, finished, step=name, unit=unit, **more)


def steps_of(run):
    rows = run.activities.filter(pc.field("plan") == 1).to_pylist()
    return {(row["step"], row["well"] or row["site"]): row for row in rows}


def test_a_campaign_is_under_way_once_a_pad_is_begun(office):
    office.tables["progress"] = [step("pad", "A", "Gang", 0)]
    assert warned(run_check(office.request(), None, None), "progress.csv is not taken into account")


def test_whole_wells_that_go_as_planned_keep_their_npv(office):
    first = office.plan()
    for day in range(3, math.ceil(best(first)["finish_day"]) + 9, 9):
        progress = as_planned(first, day, told=math.floor, moves=False)
        for (name, owner), row in steps_of(first).items():
            start, end = (
                math.floor(row[c]) if row[c] <= day else None for c in ("start_day", "end_day")
            )
            progress += [step(name, owner, row["unit"], start, end)] * (start is not None)
        run = office.replan(day, progress)
        assert run.record.replan.republished, (day, run.record.replan.news)
        assert decisions(run) == decisions(first)
        assert best(run)["npv"] == pytest.approx(best(first)["npv"])
    assert set(run.activities["status"].to_pylist()) == {"finished"}


def test_what_has_begun_holds_back_the_steps_after_it_and_the_ground_near_it(office):
    progress = [
        step("pad", "A", "Gang", 0, 5),
        *DRILLED,
        step("frac", "A1", "F2", 19, expected_end=60),
    ]
    run = office.replan(20, progress)
    steps = steps_of(run)
    assert (steps["frac", "A"]["status"], steps["frac", "A"]["unit"]) == ("under way", "F2")
    assert min(steps["flowback", well]["start_day"] for well in ("A1", "A2")) >= 60
    assert min(wells_of(run)[well]["start_day"] for well in ("B1", "B2")) >= 60
    assert steps["pad", "B"]["start_day"] >= 20


def test_a_lag_counts_from_what_happened_and_a_skipped_row_is_assumed(office):
    run = office.replan(17, DRILLED)
    assert steps_of(run)["frac", "A"]["start_day"] >= 19
    assert steps_of(run)["pad", "A"]["status"] == "finished"
    assert warned(run, "taken as finished", "the pad of A")


def test_a_well_with_any_step_begun_stays_and_spending_counts_against_the_budget(office):
    office.settings["limits.capex"] = 5.6e6
    progress = [step("pad", "C1", "Gang", 0, 4), did("C1", None, "R1", 12)]
    office.row("well", "C1")["rate"] = 1
    run = office.replan(13, progress)
    assert "C1" in wells_of(run) and best(run)["capex"] == 5.5e6
    assert run.left_out.to_pylist()[0] == {"plan": 1, "well": "C2", "reason": "no budget"}


def test_dropping_a_well_is_a_change(office):
    assert "C2" in wells_of(office.plan())
    office.settings |= {"replan.freeze_days": 0}
    office.row("well", "C2")["capex"] = 1e9
    run = office.replan(0)
    assert (changes(run)["C2"]["change"], changes(run)["C2"]["reason"]) == (
        "dropped",
        "left out: does not pay",
    )


def test_a_frozen_step_keeps_its_unit_while_it_can(office):
    first = office.replan(17, DRILLED)
    unit = steps_of(first)["frac", "A"]["unit"]
    office.settings |= {"costs.change": 0, "replan.freeze_days": 100}
    office.row("unit", unit)["day_rate"] = 5e6
    assert steps_of(office.replan(17))["frac", "A"]["unit"] == unit
    office.delete("unit", unit)
    run = office.replan(17)
    assert warned(run, f"the frac of A can't keep unit {unit}")
    [row] = [
        r for r in run.changes.to_pylist() if (r["plan"], r["step"], r["site"]) == (1, "frac", "A")
    ]
    assert (row["old_unit"], row["reason"]) == (unit, f"unit {unit} has left")


def test_a_frozen_step_keeps_its_date_though_a_later_one_would_pay(office):
    office.settings |= {"replan.freeze_days": 0}
    before = steps_of(office.replan(0))["pad", "B"]["start_day"]
    for well in ("B1", "B2"):
        office.row("well", well)["earliest"] = 200
    office.settings |= {"costs.change": 0}
    assert steps_of(office.replan(0, trial=True))["pad", "B"]["start_day"] > before + 100
    office.settings |= {"replan.freeze_days": before + 1}
    assert steps_of(office.replan(0))["pad", "B"]["start_day"] == pytest.approx(before)


def test_no_router_is_blamed_for_missing_a_frozen_date(office):
    office.tables["wells"] = office.tables["wells"][:2]
    office.tables["steps"][-1] |= {"needs": "gang"}
    office.row("well", "A2")["rate"] *= 10  # So it flows back first; a router would take A1.
    office.settings |= {"replan.unfreeze": "A1", "replan.freeze_days": 30}
    office.replan(20, [*DRILLED, step("frac", "A", "F1", 19)])
    progress = [*DRILLED, step("frac", "A", "F1", 19, expected_end=40)]
    run = office.replan(21, progress, rerun=("refine",))
    assert steps_of(run)["flowback", "A2"]["start_day"] == 40
    assert not warned(run, "Dropped")


def test_with_only_steps_left_they_are_still_searched(office):
    office.tables["wells"] = office.tables["wells"][:2]
    office.settings |= {"replan.freeze_days": 0}
    unit = steps_of(office.replan(17, DRILLED))["frac", "A"]["unit"]
    office.row("unit", unit)["day_rate"] = 5e6
    run = office.replan(17)
    assert steps_of(run)["frac", "A"]["unit"] != unit
    assert any(note.startswith("tried") for note in run.record.stages["refine"].notes)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (step("frac", "A", None, 19), "needs its unit"),
        (step("frac", "A", "F3", 19), 'no unit "F3"'),
        (step("frac", "A", "F1", 19, 18), "before"),
        (step("frac", "A", "F1", 25), "after the as-of date"),
        (step("frac", "B1", "F1", 19), "B1 is not spudded"),
        (step("frac", "A", "F1", 12), "finished later"),
        (step("pad", "B", "Gang", 3), "is still on the pad"),
    ],
)
def test_a_step_that_cannot_be_true_is_refused_by_row(office, row, words):
    with pytest.raises(InputError) as refusal:
        office.replan(20, [step("pad", "A", "Gang", 0, 5), *DRILLED, row])
    assert {(problem.file, problem.row) for problem in refusal.value.problems} == {
        ("progress.csv", 5)
    }
    assert words in refusal.value.problems[0].cause


def test_a_workbook_with_steps_under_way_can_be_dated_anew(tmp_path):
    office = Office(tmp_path, SHALE)
    office.settings["economics.price"] = 50
    run = office.replan(20, [step("pad", "A", "Gang", 0, 5), *DRILLED, step("frac", "A", "F2", 19)])
    (run.path / "remarks.txt").write_text("so that the workbook is compared")
    assert run_adopt(run, 1) is None
    dated = run_adopt(run, 1, redate=True)
    assert steps_of(dated)["frac", "A"] == steps_of(run)["frac", "A"]
    assert steps_of(dated).keys() == steps_of(run).keys()
    assert best(dated)["finish_day"] <= best(run)["finish_day"] + 1e-6
    assert office.replan(20).record.replan.republished


def test_a_rig_with_its_own_crew_is_named_once(office):
    spud = wells_of(office.replan(0))["A1"]
    other = "R1" if spud["rig"] == "R2" else "R2"
    run = office.replan(9, [did("A1", None, other, 8)])
    assert f"A1 was spudded with {other}, not {spud['rig']}" in run.record.replan.news

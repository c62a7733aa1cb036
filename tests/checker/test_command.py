import openpyxl
import pytest

import spudplan as api
from support.campaigns import FIELD_10
from support.commands import spudplan
from support.paths import ROOT, SHARED, needs_shared

WHOLE_WELL = ROOT / "tests" / "data" / "whole-well"
SCHEDULE, ACTIVITIES = (
    WHOLE_WELL.with_name(f"whole-well-{name}.csv") for name in ("schedule", "activities")
)


def test_the_example_of_the_wider_model_has_its_exact_values():
    done = spudplan("check", WHOLE_WELL, SCHEDULE, "--activities", ACTIVITIES, "--json")
    assert done.status == 0
    exact = {"npv": 94_596_781, "capex": 19_100_000, "wells_left_out": 1}
    assert {name: round(done.json["indicators"][name]) for name in exact} == exact
    assert [done.json["indicators"][name] for name in ("finish_day", "move_days")] == [101.5, 13.5]
    assert "94,596,781" in spudplan("check", WHOLE_WELL, SCHEDULE, "--activities", ACTIVITIES).out


@pytest.mark.parametrize(
    ("file", "old", "new", "row", "said"),
    [
        (SCHEDULE, "B1,R2,R2", "B1,R1,R1", 4, "B1 needs HPHT, but R1 has no HPHT"),
        (ACTIVITIES, "Spread,70,84", "Spread,69,83", 4, "and 7 days must pass"),
        (ACTIVITIES, "Spread,86.5,97.5", "Spread,86,97", 5, "unit Spread is 0.5 days late"),
    ],
)
def test_each_of_its_faults_is_found_at_its_row(file, old, new, row, said, tmp_path):
    files = {SCHEDULE: SCHEDULE, ACTIVITIES: ACTIVITIES, file: tmp_path / "edited.csv"}
    files[file].write_text(file.read_text().replace(old, new))
    verdict = api.check(WHOLE_WELL, files[SCHEDULE], activities=files[ACTIVITIES])
    assert [(v.file, v.row) for v in verdict.violations if said in v.cause] == [("edited.csv", row)]


def test_a_schedule_without_its_activities_is_told_so_once():
    verdict = api.check(WHOLE_WELL, SCHEDULE)
    (violation,) = verdict.violations
    assert "all 8 activities of pad, frac and flowback are missing" in violation.cause
    assert "--activities" in verdict.warnings[-1]


@needs_shared
def test_the_npv_of_a_real_shale_campaign():
    plans = SHARED / "schedules"
    verdict = api.check(
        SHARED / "campaigns" / "vaca-muerta",
        plans / "vaca-muerta.csv",
        activities=plans / "vaca-muerta-activities.csv",
    )
    assert verdict.violations == []
    assert verdict.indicators["npv"] == pytest.approx(2_247_227_281, rel=1e-4)


def test_an_edited_workbook_is_set_beside_its_plan_at_the_runs_horizon(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = api.plan(FIELD_10, settings={"refine.plugin": "none", "risk.draws": 0, "effort": 0.02})
    assert api.check(FIELD_10, run.path / "plan.xlsx").comparison is None

    book = openpyxl.load_workbook(run.path / "plan.xlsx")
    _, _, headers, *rows = book["Plan 1"].iter_rows()
    last = max(
        ({header.value: cell for header, cell in zip(headers, row, strict=True)} for row in rows),
        key=lambda row: row["End"].value,
    )
    last["Start"].value = None
    last["Start day"].value += 30
    for file in (tmp_path / "mine.xlsx", run.path / "plan.xlsx"):
        book.save(file)
        comparison = api.check(FIELD_10, file).comparison
        published = run.plans.to_pylist()[0]
        for name in ("cost", "production", "horizon_day"):
            assert comparison.before[name] == pytest.approx(published[name])
        assert comparison.after["horizon_day"] == published["horizon_day"]
        assert comparison.after["production"] < published["production"]
    (line,) = (t for t in spudplan("check", FIELD_10, file).out.splitlines() if "Crews wait" in t)
    assert line.endswith("+30 days")

    monkeypatch.chdir(ROOT / "tests")
    done = spudplan("check", FIELD_10, tmp_path / "mine.xlsx", "--against", run.path, "--json")
    assert done.json["comparison"]["after"] == comparison.after

    last["Start day"].value = None
    book.save(file)
    assert spudplan("check", FIELD_10, file).status == 2
    done = spudplan("check", FIELD_10, file, "--redate", "--json")
    assert done.status == 0
    assert done.json["indicators"]["cost"] <= published["cost"] + 1e-6


def test_a_plan_that_a_run_lacks_is_a_mistake_of_input():
    stored = ROOT / "tests" / "data" / "format-1"
    for schedule in stored.glob("runs/2*/schedule.parquet"):  # of a plan, and of a replan
        done = spudplan("check", stored / "field", schedule, "--plan", 99)
        assert (done.status, "no plan 99" in done.err) == (2, True)

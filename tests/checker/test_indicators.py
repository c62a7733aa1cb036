import csv
from dataclasses import replace

import pytest

from spudplan_stages import Prices
from support.campaigns import FIELD_10, FIELD_60, state_of
from support.judging import judge, tiny
from support.paths import SHARED, needs_shared

FIELD = replace(
    tiny(W1={"rate": 3, "testing_days": 1.5}, W3={"due": 20, "testing_days": 0.5}, C2={"wage": 2}),
    prices=Prices(production=2, move_day=10, crew_day=100, hired_rig=1000, change=0),
)
PLAN = "W1 C1 R1 3, W2 C2 hire-1 0, W3 C1 R1 17"


def read(path):
    with path.open() as file:
        return [row | {"start_day": float(row["start_day"])} for row in csv.DictReader(file)]


def test_indicators_of_a_plan_worked_out_by_hand():
    assert judge(FIELD, PLAN).indicators == {
        "late_days": 7,
        "hired_rigs": 1,
        "cost": 2 * (3 * 14.5 + 10 + 27.5) + 10 * 4 + 100 * (27 + 2 * 10) + 1000,
        "production": 3 * 13.5 + 18 + 0.5,
        "plan_days": 20,
        "labour_days": (20 + 2 * 10) / 2,
        "move_days": 4,
        "min_slack_days": 1,
        "idle_days": 7,
        "finish_day": 27,
        "next_plan_day": 10,
        "reserve_days": 2 * 28 - 30,
        "horizon_day": 28,
    } | dict.fromkeys(("npv", "capex", "wells_left_out"))


def test_a_horizon_cuts_production_and_deferral_and_leaves_no_reserve():
    figures = judge(replace(FIELD, horizon=20.0), PLAN).indicators
    assert figures["production"] == 3 * 5.5 + 10
    assert figures["cost"] == judge(FIELD, PLAN).indicators["cost"] - 2 * 7.5
    assert figures["reserve_days"] is None


def test_a_crew_with_no_wells_neither_idles_nor_runs_out_of_work():
    figures = judge(tiny(1, C2={"ready": 1}), "W1 C1 hire-1 0").indicators
    assert (figures["idle_days"], figures["next_plan_day"]) == (0, 10)
    assert figures["min_slack_days"] is None


def test_a_real_schedule_passes_until_a_rig_is_late_or_a_crew_double_booked():
    field = state_of(FIELD_60).oilfield
    rows = read(FIELD_60.with_name("field-60-schedule.csv"))
    judgement = judge(field, rows)
    assert judgement.violations == []
    assert judgement.indicators["cost"] == pytest.approx(1063325.893, abs=1e-3)

    def said(name, edit):
        edited = [row | edit if row["well"] == name else row for row in rows]
        return " ".join(violation.cause for violation in judge(field, edited).violations)

    tight = next(this for this in judgement.wells if this.slack_days == 0)
    assert f"late for {tight.well.name}" in said(tight.well.name, {"start_day": tight.start - 0.01})
    assert "double-booked" in said(rows[20]["well"], {"crew": rows[19]["crew"]})


@needs_shared
@pytest.mark.parametrize(
    "name", [FIELD_10.name, "field-20", "field-200", "field-1000", "north-sea"]
)
def test_the_published_indicators_are_reproduced(name):
    with (SHARED / "schedules" / "indicators.csv").open() as file:
        published = next(row for row in csv.DictReader(file) if row.pop("campaign") == name)
    field = state_of(SHARED / "campaigns" / name).oilfield
    judgement = judge(field, read(SHARED / "schedules" / f"{name}.csv"))
    assert judgement.violations == []
    for column, value in published.items():
        assert judgement.indicators[column] == pytest.approx(float(value), abs=1e-3), column

"""Replans judged by the plain checker, which knows nothing of replanning."""

from dataclasses import replace

import numpy as np
import pytest
from benchmarks.nights import Simulation, first_plan

from spudplan_stages.devkit.generator import RULES, generate, plant_rules
from spudplan_stages.model.tables import DURATIONS, SCHEDULES
from spudplan_stages.pipeline.reopen import reopen
from spudplan_stages.replan.figures import rows_of
from spudplan_stages.verify.checker import Checker
from support.office import START, as_planned, warned

PAST = ("crew", "rig", "start_day", "end_day", "move_start_day", "move_days")


def judged(state, rows):
    """Against the whole campaign, with the days that its spudded wells have taken."""
    whole = replace(state, remaining={}).oilfield
    took = {
        row["well"]: row["end_day"] - row["start_day"] for row in rows if row["status"] != "planned"
    }
    durations = (
        row | {"days": took.get(row["well"], row["days"])} for row in whole.durations.to_pylist()
    )
    whole = replace(whole, durations=DURATIONS.from_rows(durations))
    return Checker(whole, START).judge(SCHEDULES.from_rows(rows))


def test_sixty_nights_of_overruns_give_valid_plans_and_never_rewrite_history(quick):
    simulation = Simulation(*first_plan(effort=0.002, first_effort=0.02), "spudplan", seed=0)
    history, yesterday = {}, rows_of(simulation.first.schedule, 1)
    for day, outcome in enumerate(simulation.nights(60), 1):
        rows = rows_of(outcome.schedule, 1)
        wells = {row["well"]: row for row in rows}
        judgement = judged(outcome.state, rows)
        assert judgement.violations == []
        assert judgement.indicators["cost"] == pytest.approx(outcome.plans["cost"][0].as_py())
        for actual in simulation.field.progress():
            row = wells[actual["well"]]
            assert (row["status"] != "planned") == ("spudded" in actual)
            assert row["rig"] == actual["rig"]
            assert row["start_day"] == actual.get("spudded", row["start_day"])
        for row in rows:
            assert row["status"] != "planned" or row["start_day"] >= day
            if row["status"] == "finished":
                history.setdefault(row["well"], [row[name] for name in PAST])
        assert {well: [wells[well][name] for name in PAST] for well in history} == history
        for old in yesterday:
            if old["start_day"] <= day + 14:
                new = wells[old["well"]]
                assert (new["crew"], new["rig"]) == (old["crew"], old["rig"])
        yesterday = rows
    assert len(history) >= 2
    assert simulation.changes.count(0) > 0 and sum(simulation.changes) < 3 * 60

    cost = simulation.final_cost()
    simulation.field.today = 1000.0
    assert simulation.replan().plans["cost"][0].as_py() == pytest.approx(cost)


@pytest.mark.parametrize("seed", [2, 3])
def test_the_rest_keeps_every_field_rule(office, seed):
    random = np.random.default_rng(seed)
    office.tables, _ = plant_rules(generate(14, 3, 4, seed), seed, 0.25, set(RULES) - {"start"})
    office.settings |= {"one_rig_per_site": True, "moves.skid_days": seed % 2, "horizon": 900}
    for table in ("crews", "rigs"):
        office.tables[table][0].pop("until", None)
    first = office.plan()
    day = int(random.integers(40, 120))
    office.settings["seed"] = 1
    run = office.replan(day, as_planned(first, day))
    assert not run.record.replan.republished
    for plan in run.plans.to_pylist():
        state = reopen(run, run.campaign.settings)
        judgement = judged(state, rows_of(run.schedule, plan["plan"]))
        assert judgement.violations == []
        for name in ("late_days", "idle_days", "hired_rigs", "production"):
            assert judgement.indicators[name] == pytest.approx(plan[name])
        # Only the replan knows of a move under way that a plan then makes no use of.
        detour = plan["move_days"] - judgement.indicators["move_days"]
        assert plan["rank"] > 1 or (abs(detour) > 1e-6) == warned(run, "sends it on")
        cost = judgement.indicators["cost"] + detour * state.campaign.prices.move_day
        assert cost == pytest.approx(plan["cost"])

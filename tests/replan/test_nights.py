"""Replans judged by the plain checker, which knows nothing of replanning."""

import math
from dataclasses import replace

import numpy as np
import pytest
from benchmarks.nights import Simulation, first_plan

from spudplan_stages.devkit.generator import RULES, generate, plant_rules
from spudplan_stages.model.tables import DURATIONS
from spudplan_stages.pipeline.reopen import reopen
from spudplan_stages.replan.adopted_plan import as_given, rows_of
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
    return Checker(whole, START).judge(as_given(rows))


def test_a_dispatchers_nights_give_valid_plans_that_hold_still_without_news(quick):
    simulation = Simulation(*first_plan(0.002, 0.02, wells=20), seed=0, from_scratch=False)
    history, yesterday, nights = {}, simulation.plan, []
    for day, night in enumerate(simulation.nights(45), 1):
        wells = {row["well"]: row for row in simulation.plan}
        nights.append(night)
        assert night.had_news or (night.outcome.record.replan.republished and not night.redated)
        for actual in simulation.field.progress(with_moves=False):
            row = wells[actual["well"]]
            assert (row["status"] == "finished") == ("finished" in actual)
            assert (row["rig"], math.floor(row["start_day"])) == (actual["rig"], actual["spudded"])
        for row in wells.values():
            assert row["status"] != "planned" or row["start_day"] >= day
            if row["status"] == "finished":
                history.setdefault(row["well"], [row[name] for name in PAST])
        assert {well: [wells[well][name] for name in PAST] for well in history} == history
        for old in yesterday:
            if old["status"] == "planned" and old["start_day"] <= day + 14:
                new = wells[old["well"]]
                assert (new["crew"], new["rig"]) == (old["crew"], old["rig"])
        assert all(night.outcome.changes["reason"].to_pylist())
        yesterday = simulation.plan
    assert history and "urgent" in wells and len(wells) == 20
    assert sum(not night.had_news for night in nights) > 20
    assert sum(night.changed for night in nights) < len(nights)


@pytest.mark.parametrize("seed", [2, 3])
def test_the_rest_keeps_every_field_rule(office, seed):
    random = np.random.default_rng(seed)
    office.tables, _ = plant_rules(generate(14, 3, 4, seed), seed, 0.25, set(RULES) - {"start"})
    office.settings |= {"one_rig_per_site": True, "moves.skid_days": seed % 2, "horizon": 900}
    for table in ("crews", "rigs"):
        office.tables[table][0].pop("until", None)
    first = office.plan()
    day = int(random.integers(40, 120))
    run = office.replan(day, as_planned(first, day), rerun=("refine",))
    assert not run.record.replan.republished
    for plan in run.plans.to_pylist():
        state = reopen(run, run.campaign.settings)
        judgement = judged(state, rows_of(plan["plan"], run.schedule))
        assert judgement.violations == []
        for name in ("late_days", "idle_days", "hired_rigs", "production"):
            assert judgement.indicators[name] == pytest.approx(plan[name])
        # Only the replan knows of a move under way that a plan then makes no use of.
        detour = plan["move_days"] - judgement.indicators["move_days"]
        assert plan["rank"] > 1 or (abs(detour) > 1e-6) == warned(run, "sends it on")
        cost = judgement.indicators["cost"] + detour * state.campaign.prices.move_day
        assert cost == pytest.approx(plan["cost"])

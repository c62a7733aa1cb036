import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from spudplan_stages import Model, Schedule, dispatch
from spudplan_stages.devkit.cases import WHOLE_WELL_SETTINGS, whole_well
from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.pipeline.risk import estimate_risk
from spudplan_stages.pipeline.risk.estimate import draw_factors
from spudplan_stages.pipeline.risk.playout import Playout
from spudplan_stages.verify.checker import Checker
from support.campaigns import state_of
from support.judging import FOR_GOOD, START, blackout, clear, judge, tight, tiny

NORMAL = NormalDist()
SIGMA = math.sqrt(math.log(1 + 0.3**2))
ONLY_WHERE_GIVEN = {"uncertainty": 0, "move_uncertainty": 0}
IN_A_ROW = "W1 C1 hire-1 0, W2 C1 hire-2 10, W3 C1 hire-3 20, W4 C1 hire-4 30"


def risks(field, *schedules, horizon=1000, seed=0, as_of=None, **settings):
    judgements = [judge(field, schedule) for schedule in schedules]
    assert not any(judgement.violations for judgement in judgements)
    checker = Checker(field, START)
    return estimate_risk(judgements, checker, horizon, Risk(**settings), seed, as_of)


def test_with_no_variation_every_figure_is_the_plans_own():
    for seed in range(60):
        field, schedule = tight(seed)
        plan = judge(field, schedule).indicators
        (risk,) = risks(field, schedule, horizon=plan["horizon_day"], draws=3, **ONLY_WHERE_GIVEN)
        expected = {"expected_idle_days": plan["idle_days"]}
        for share in (10, 50, 90):
            expected[f"finish_p{share}"] = plan["finish_day"]
            expected[f"production_p{share}"] = plan["production"]
        assert risk.of_plan == pytest.approx(expected, abs=1e-9)
        assert set(risk.of_wells["due_chance"]) <= {None, 1}
        assert set(risk.of_wells["delay_chance"]) == {0}


def test_one_well_follows_the_lognormal_law():
    field = tiny(1, W1={"uncertainty": 0.3, "due": 12, "rate": 2})
    (risk,) = risks(field, "W1 C1 hire-1 0", draws=100_000)
    for share in (10, 50, 90):
        days = 10 * math.exp(SIGMA * NORMAL.inv_cdf(share / 100) - SIGMA**2 / 2)
        assert risk.of_plan[f"finish_p{share}"] == pytest.approx(days, rel=0.005)
        assert risk.of_plan[f"production_p{100 - share}"] == pytest.approx(
            2 * (1000 - days), abs=0.15
        )
    on_time = NORMAL.cdf((math.log(1.2) + SIGMA**2 / 2) / SIGMA)
    assert risk.of_wells["due_chance"] == [pytest.approx(on_time, abs=0.005)]


def test_expected_idle_days_match_the_closed_form():
    """The crew waits for max(0, move - 2): the mean excess of a lognormal over its mean."""
    field = tiny(1, C1={"ready": 2})
    (risk,) = risks(field, "W1 C1 R1 2", move_uncertainty=0.3, draws=100_000)
    excess = 2 * (2 * NORMAL.cdf(SIGMA / 2) - 1)
    assert risk.of_plan["expected_idle_days"] == pytest.approx(excess, rel=0.02)


def test_a_well_that_only_passes_delay_on_is_not_blamed():
    (risk,) = risks(tiny(4, W2={"uncertainty": 0.3}), IN_A_ROW, draws=20_000, **ONLY_WHERE_GIVEN)
    margin = 0.3 * 10 / 4
    overruns = 1 - NORMAL.cdf((math.log(1 + margin / 10) + SIGMA**2 / 2) / SIGMA)
    assert risk.of_wells["delay_chance"] == [0, pytest.approx(overruns, abs=0.01), 0, 0]


def test_the_least_certain_well_is_blamed_most_and_the_last_never():
    (risk,) = risks(tiny(4, W3={"uncertainty": 0.6}), IN_A_ROW)
    first, second, uncertain, last = risk.of_wells["delay_chance"]
    assert uncertain > 1.5 * max(first, second) > 0 == last


def test_a_wait_absorbs_an_overrun():
    field = tiny(2, W2={"earliest": 40})
    (risk,) = risks(field, "W1 C1 hire-1 0, W2 C1 hire-2 40")
    assert risk.of_wells["delay_chance"] == [0, 0]


def test_a_well_that_no_longer_fits_waits_out_the_blackout():
    field = tiny(1, [blackout("*", 10, 100)])
    (risk,) = risks(field, "W1 C1 hire-1 0")
    assert risk.of_plan["finish_p10"] < 10 and risk.of_plan["finish_p90"] > 110


def test_a_blackout_that_never_lifts_is_not_waited_out():
    (risk,) = risks(tiny(1, [blackout("*", 10, FOR_GOOD)]), "W1 C1 hire-1 0")
    assert risk.of_plan["finish_p90"] < 15


def test_a_well_draws_the_same_days_in_every_plan_and_run_of_a_seed():
    plans = "W1 C1 hire-1 0, W2 C1 hire-2 10", "W2 C2 hire-1 0, W1 C2 hire-2 10"
    one, other = risks(tiny(2), *plans)
    assert one.of_plan["finish_p90"] == pytest.approx(other.of_plan["finish_p90"], abs=1e-9)
    assert risks(tiny(2), plans[0]) == [one] != risks(tiny(2), plans[0], seed=1)


def test_no_draws_give_no_figures():
    (risk,) = risks(tiny(4), IN_A_ROW, draws=0)
    assert risk.of_plan == risk.of_wells == {}


def test_the_past_is_certain_and_running_work_varies_in_the_days_left():
    field = tiny(3, **{name: {"uncertainty": 0.3} for name in ("W1", "W2")})
    plan = "W1 C1 hire-1 0, W2 C1 hire-2 10, W3 C1 hire-3 20"
    (risk,) = risks(field, plan, as_of=16, draws=50_000, **ONLY_WHERE_GIVEN)
    left = 4 * math.exp(SIGMA * NORMAL.inv_cdf(0.9) - SIGMA**2 / 2)
    assert risk.of_plan["finish_p90"] == pytest.approx(16 + left + 10, abs=0.05)
    assert risk.of_wells["delay_chance"][0] is None


def test_steps_pauses_and_money_are_played_out_as_the_checker_reckons_them():
    state = state_of(
        whole_well(), {**WHOLE_WELL_SETTINGS, "costs.finish_day": 1000}, through="value"
    )
    checker, model = Checker(state.oilfield, START), Model(state.oilfield)
    dispatched = dispatch(model, Schedule.open(model))
    plan = checker.judge(Schedule.table(model, [dispatched]))
    horizon = plan.indicators["horizon_day"]
    (certain,) = estimate_risk([plan], checker, horizon, Risk(draws=2, **ONLY_WHERE_GIVEN), 0)
    for name, figure in {"npv": "npv", "finish": "finish_day", "production": "production"}.items():
        assert certain.of_plan[f"{name}_p50"] == pytest.approx(plan.indicators[figure])

    # One draw against the same queues, dated and judged for a campaign that has the drawn days.
    factors = np.ones((2, 2, model.activities.count))
    factors[1, 0, : model.activities.drillings] = 1.25
    played = Playout(model, plan, -1e9, 1).play(factors)
    days = state.oilfield.durations
    longer = replace(
        state.oilfield, durations=days.set_column(2, "days", [days["days"].to_numpy() * 1.25])
    )
    slower = Checker(longer, START).judge(
        Schedule.table(model, [dispatch(Model(longer), dispatched)])
    )
    finish, planned_finish = slower.indicators["finish_day"], plan.indicators["finish_day"]
    assert played.ends[1].max() == pytest.approx(finish)
    lost = played.cost[1] - played.cost[0] + 1000 * (finish - planned_finish)
    assert lost == pytest.approx(plan.indicators["npv"] - slower.indicators["npv"])


def slow_ends(field, wells, stretch, stretch_move):
    blackouts, ends = field.blackouts.to_pylist(), {}
    for this in wells:
        well, crew, rig = this.well, this.crew.name, this.rig.name
        before = [other.well.name for other in (this.crew_before, this.site_before) if other]
        bounds = [this.crew.ready, well.earliest or 0, *(ends[n] for n in before + well.after)]
        if this.move:
            free = ends[this.rig_before.well.name] if this.rig_before else this.rig.ready
            move = this.move.days * stretch_move[well.index]
            bounds.append(
                clear(blackouts, "moves", {rig, this.move.origin, well.site}, free, move) + move
            )
        days = this.days * stretch[well.index]
        start = clear(
            blackouts, "work", {crew, rig, well.site}, max(*bounds, well.start or 0), days
        )
        ends[well.name] = start + days
    return ends


def test_the_kernel_equals_a_slow_playout_under_every_rule():
    compared = 0
    for seed in range(100):
        field, schedule = tight(seed)
        field = replace(field, one_rig_per_site=False)  # There, a well may pass a delayed one.
        plan = judge(field, schedule)
        wells, size = plan.wells, len(schedule)
        as_planned = slow_ends(field, wells, [1] * size, [1] * size)
        if any(abs(as_planned[this.well.name] - this.end) > 1e-9 for this in wells):
            continue  # It has waits by choice, which the slow playout doesn't know.
        (factors,) = draw_factors(np.full(size, 0.5), 0.5, 5, seed)
        outcomes = Playout(Model(field), plan, -1e9, 1).play(factors)
        for ends, draw in zip(outcomes.ends, factors, strict=True):
            slow = slow_ends(field, wells, *draw)
            assert ends == pytest.approx([slow[well] for well in field.wells["well"].to_pylist()])
        compared += 1
    assert compared > 30

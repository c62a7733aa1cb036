"""The time that the Monte Carlo draws take."""

import time
from statistics import median

from benchmarks.campaigns import estimated, field, on_disk
from benchmarks.measure import print_header, print_row
from spudplan_stages.pipeline.quality import judge_plans
from spudplan_stages.pipeline.risk import estimate_risk
from spudplan_stages.verify.checker import Checker

_PLANS = 8


def main(*, repeats: int = 5) -> None:
    """1,000 draws of 8 plans of 200 wells."""
    with on_disk(field(200), "pads-200") as campaign:
        pipeline = estimated(campaign, {"effort": 0.05, "risk.draws": 1000})
    assessment, state = pipeline.solve(), pipeline.state
    settings, horizon = state.campaign.settings, assessment.plans["horizon_day"][0].as_py()
    judged = judge_plans(state, assessment.schedule)
    plans, checker = (judged * _PLANS)[:_PLANS], Checker(state.oilfield, settings.start)
    seconds = []
    for seed in range(repeats):
        began = time.perf_counter()
        estimate_risk(plans, checker, horizon, settings.risk, seed)
        seconds.append(time.perf_counter() - began)
    print_header("Draws", "Plans", "Wells", "Seconds")
    print_row("1,000", _PLANS, 200, f"{median(seconds):.3f}")

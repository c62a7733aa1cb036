"""The cost of the whole plan: spudplan beside CP-SAT and a rule of thumb."""

import csv
import re
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import Any

import pyarrow as pa

from benchmarks.campaigns import REFERENCE, field, on_disk, or_default, solve, surveyed
from benchmarks.measure import isolated, print_header, print_row
from benchmarks.peers.cpsat_plan import PlanModel, Row
from benchmarks.peers.cpsat_rules import add_rules
from benchmarks.peers.dispatch import dispatch_rule
from spudplan_stages.devkit.generator import plant_rules
from spudplan_stages.model.eligibility import allowed_durations
from spudplan_stages.verify.checker import Checker

_HEADER = ("Campaign", "Solver", "Cost, mean", "Cost, worst", "Late days", "Move days")


def main(*campaigns: Path, seeds: int = 3, peer_seeds: int = 1, factor: float = 20) -> None:
    """Rank 1's cost. CP-SAT, with and without a hint, gets `factor` times the refiner's time."""
    print_header(*_HEADER, "Gap to bound", "Seconds", "Peak MB")
    for campaign in or_default(campaigns):
        hint = dispatch_rule(surveyed(campaign).state.oilfield)
        _show(campaign, "dispatch rule", [_judged(campaign, hint)])
        if (known := REFERENCE / "schedules" / f"{campaign.name}.csv").exists():
            rows = csv.DictReader(known.read_text(encoding="utf-8").splitlines())
            schedule = [{**row, "start_day": float(row["start_day"])} for row in rows]
            _show(campaign, "plain annealer", [_judged(campaign, schedule)])
        seconds = _spudplan(campaign, seeds)
        _cp_sat(campaign, factor * seconds, peer_seeds, hint)


def with_rules(*, seeds: int = 3, peer_seeds: int = 1, factor: float = 20) -> None:
    """200 wells without rules, and with every rule planted around a schedule (CP-SAT's hint)."""
    print_header(*_HEADER, "Gap to bound", "Seconds", "Peak MB")
    with on_disk(field(200), "pads-200") as campaign:
        _spudplan(campaign, seeds)
    tables, planted = plant_rules(field(200))
    with on_disk(tables, "rules-200") as campaign:
        _show(campaign, "planted schedule", [_judged(campaign, planted)])
        _cp_sat(campaign, factor * _spudplan(campaign, seeds), peer_seeds, planted)


def _spudplan(campaign: Path, seeds: int) -> float:
    runs = [isolated(solve, campaign, seed) for seed in range(seeds)]
    seconds = fmean(run.result.stages["refine"].seconds for run in runs)
    plans = [run.result.best for run in runs]
    notes = " ".join(note for run in runs for note in run.result.stages["refine"].notes)
    tried = sum(int(count.replace(",", "")) for count in re.findall(r"tried ([\d,]+)", notes))
    name = f"spudplan, {tried / seeds / seconds / 1e6:.1f} million changes a second"
    _show(campaign, name, plans, seconds, max(run.peak_mb for run in runs))
    return seconds


def _cp_sat(campaign: Path, seconds: float, seeds: int, hint: list[Row]) -> None:
    for name, start in (("CP-SAT", None), ("CP-SAT, hinted", hint)) if seeds else ():
        runs = [isolated(_solve_cp_sat, campaign, seconds, seed, start) for seed in range(seeds)]
        plans = [_judged(campaign, run.result) for run in runs if run.result]
        _show(campaign, name, plans, seconds, max(run.peak_mb for run in runs))


def _solve_cp_sat(
    campaign: Path, seconds: float, seed: int, hint: list[Row] | None
) -> list[Row] | None:
    oilfield = surveyed(campaign).state.oilfield
    model = PlanModel(replace(oilfield, durations=allowed_durations(oilfield)))
    add_rules(model)
    return model.solve(seconds, seed, hint)


def _judged(campaign: Path, schedule: list[Row]) -> dict[str, Any]:
    state = surveyed(campaign).state
    checker = Checker(state.oilfield, state.campaign.settings.start)
    judgement = checker.judge(pa.Table.from_pylist(schedule))
    if judgement.violations:
        raise ValueError(f"a peer's plan breaks the rules: {judgement.violations[0]}")
    return judgement.indicators


def _show(
    campaign: Path, solver: str, plans: list[dict[str, Any]], seconds: float = 0, mb: float = 0
) -> None:
    figures = ["no plan", "", "", "", ""]
    if plans:
        gaps = [plan["cost_gap"] for plan in plans if plan.get("cost_gap") is not None]
        figures = [
            f"{fmean(plan['cost'] for plan in plans):,.0f}",
            f"{max(plan['cost'] for plan in plans):,.0f}",
            f"{fmean(plan['late_days'] for plan in plans):.1f}",
            f"{fmean(plan['move_days'] for plan in plans):,.0f}",
            f"{fmean(gaps):.1%}" if gaps else "",
        ]
    if hired := max((plan["hired_rigs"] for plan in plans), default=0):
        solver += f" (hires {hired})"
    print_row(
        campaign.name, solver, *figures, *([f"{seconds:.1f}", f"{mb:.0f}"] if mb else ["", ""])
    )

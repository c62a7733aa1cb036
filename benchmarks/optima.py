"""spudplan against published optima."""

from collections import defaultdict
from pathlib import Path
from statistics import fmean

from benchmarks.campaigns import SHARED, rows_of, solve
from benchmarks.measure import isolated, print_header, print_row

_STAGES = {"plan_days": "partition", "cost": "refine"}


def main(folder: Path = SHARED / "benchmarks", *, seeds: int = 3) -> None:
    """FOLDER has campaigns and an optima.csv: campaign, indicator (plan_days or cost), optimum."""
    if not (folder / "optima.csv").exists():
        print(f"Skipped: there is no {folder / 'optima.csv'}.")
        return
    print_header("Campaign", "Optimum", "Found, by seed", "Mean gap", "Stage seconds", "Peak MB")
    gaps = defaultdict(list)
    for row in rows_of(folder / "optima.csv"):
        indicator, optimum = row["indicator"], float(row["optimum"])
        stage, campaign = _STAGES[indicator], folder / row["campaign"]
        runs = [isolated(solve, campaign, seed, stage == "partition") for seed in range(seeds)]
        found = [run.result.best[indicator] for run in runs]
        gaps[indicator].append(fmean(found) / optimum - 1)
        print_row(
            campaign.name,
            f"{optimum:g}",
            ", ".join(f"{value:g}" for value in found),
            f"{gaps[indicator][-1]:.3%}",
            f"{fmean(run.result.stages[stage].seconds for run in runs):.1f}",
            f"{max(run.peak_mb for run in runs):.0f}",
        )
    for indicator, found in gaps.items():
        print(f"\nMean gap in {indicator}: {fmean(found):.3%}")

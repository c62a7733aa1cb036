"""T_Y: spudplan's partitioner beside HiGHS and CP-SAT."""

from pathlib import Path
from statistics import fmean

from benchmarks.campaigns import FIELDS, each, solve
from benchmarks.measure import isolated, print_header, print_row
from benchmarks.peers import cpsat_partition, highs


def main(*campaigns: str, seeds: int = 3, peer_seeds: int = 1, factor: float = 20) -> None:
    """Least T_Y and its gap to the LP bound. The peers get `factor` times spudplan's time."""
    print_header("Campaign", "Solver", "T_Y, mean", "T_Y, worst", "Gap to LP", "Seconds", "Peak MB")
    for campaign in each(campaigns or FIELDS):
        bound = isolated(highs.lp_bound, campaign).result
        runs = [isolated(solve, campaign, seed, True) for seed in range(seeds)]
        records = [run.result.stages["partition"] for run in runs]
        seconds = fmean(record.seconds for record in records)
        name = "spudplan (proved)" if all(record.proved for record in records) else "spudplan"
        values = [record.value for record in records]
        _show(campaign, name, values, bound, seconds, max(run.peak_mb for run in runs))
        for name, peer in (("HiGHS", highs.least_t_y), ("CP-SAT", cpsat_partition.least_t_y)):
            tries = [isolated(peer, campaign, factor * seconds, seed) for seed in range(peer_seeds)]
            if tries:
                values, peak = [t.result for t in tries], max(t.peak_mb for t in tries)
                _show(campaign, name, values, bound, factor * seconds, peak)


def _show(
    campaign: Path, solver: str, values: list[float | None], bound: float, seconds: float, mb: float
) -> None:
    figures = ["no answer", "", ""]
    if found := [value for value in values if value is not None]:
        figures = [f"{fmean(found):.3f}", f"{max(found):.3f}", f"{fmean(found) / bound - 1:.3%}"]
    print_row(campaign.name, solver, *figures, f"{seconds:.1f}", f"{mb:.0f}")

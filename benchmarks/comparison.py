"""One table of whole plans: spudplan's rank 1 beside its peers', all judged by the checker."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

import pyarrow as pa
from cyclopts import Parameter

from benchmarks.campaigns import SHARED, each, estimated, rows_of, solve
from benchmarks.measure import isolated, print_header, print_row
from spudplan_stages import Oilfield
from spudplan_stages.intake import read_schedule
from spudplan_stages.verify.checker import Checker

Peer = Callable[[Oilfield, float, int], pa.Table | None]
"""A plan, if it finds one in so many seconds with that seed."""

_BEST_KNOWN = {row["campaign"]: row for row in rows_of(SHARED / "benchmarks" / "best-known.csv")}
_COLUMNS = ("Mean", "Worst", "To spudplan", "To best known", "Late days", "Hires", "Gap to bound")


@Parameter(name="*")
@dataclass(frozen=True)
class Options:
    """How much of a comparison to run."""

    seeds: int = 3
    peer_seeds: int = 1
    effort: float = 1
    factor: float | None = None
    """The peers get this many times spudplan's seconds, in place of the benchmark's own factor."""


class Comparison:
    """spudplan on one campaign, and then whatever is set beside it."""

    def __init__(self, campaign: Path, indicator: str, options: Options) -> None:
        known = _BEST_KNOWN.get(campaign.name, {})
        self.name, self.options = campaign.name, options
        self.indicator = known.get("indicator", indicator)
        self.best_known = float(known["best_known"]) if known else None
        self.state = estimated(campaign).state
        runs = [isolated(solve, campaign, s, False, options.effort) for s in range(options.seeds)]
        plans = [run.result.best for run in runs]
        self.mean = fmean(plan[self.indicator] for plan in plans)
        self.seconds = fmean(run.result.seconds for run in runs)
        self._show("spudplan", plans, self.seconds, max(run.peak_mb for run in runs))

    def add_plan(self, solver: str, plan: pa.Table) -> None:
        self._show(solver, [self._judged(plan)])

    def add_shared_schedule(self) -> None:
        schedule, steps = (
            SHARED / "schedules" / f"{self.name}{n}.csv" for n in ("", "-activities")
        )
        if schedule.exists():
            activities = steps if steps.exists() else None
            plan = read_schedule(schedule, self.state.campaign, activities=activities)
            self.add_plan("the shared schedule", plan)

    def add_peer(self, solver: str, peer: Peer, factor: float) -> None:
        """It gets `factor` times as long as spudplan took."""
        seconds, seeds = self.seconds * (self.options.factor or factor), self.options.peer_seeds
        if runs := [isolated(peer, self.state.oilfield, seconds, seed) for seed in range(seeds)]:
            plans = [self._judged(run.result) for run in runs if run.result]
            self._show(solver, plans, seconds, max(run.peak_mb for run in runs))

    def _judged(self, plan: pa.Table) -> Mapping[str, Any]:
        judgement = Checker(self.state.oilfield, self.state.campaign.settings.start).judge(plan)
        if judgement.violations:
            raise ValueError(f"a peer's plan breaks the rules: {judgement.violations[0]}")
        return judgement.indicators

    def _show(
        self, solver: str, plans: list[Any], seconds: float | None = None, mb: float | None = None
    ) -> None:
        figures = ["no plan"] + [""] * (len(_COLUMNS) - 1)
        if values := [plan[self.indicator] for plan in plans]:
            mean, worst = fmean(values), (min if self.indicator == "npv" else max)(values)
            gaps = [gap for plan in plans if (gap := plan.get("fleet_cost_gap")) is not None]
            figures = [
                *(f"{value:,.{1 if mean < 1e4 else 0}f}" for value in (mean, worst)),
                *(f"{mean / to - 1:+.2%}" if to else "" for to in (self.mean, self.best_known)),
                f"{max(plan['late_days'] for plan in plans):.1f}",
                str(max(plan["hired_rigs"] for plan in plans)),
                f"{fmean(gaps):.1%}" if gaps else "",
            ]
        spent = [f"{seconds:.1f}", f"{mb:.0f}"] if mb else ["", ""]
        print_row(self.name, solver, self.indicator, *figures, *spent)


def compare(names: Iterable[str], indicator: str, options: Options | None) -> Iterator[Comparison]:
    """The table ends with each family's mean gap to its best known values."""
    print_header("Campaign", "Solver", "Indicator", *_COLUMNS, "Seconds", "Peak MB")
    gaps = defaultdict(list)
    for campaign in each(names):
        yield (comparison := Comparison(campaign, indicator, options or Options()))
        if comparison.best_known:
            family = campaign.name.partition("-")[0]
            gaps[family].append(comparison.mean / comparison.best_known - 1)
    for family, found in gaps.items():
        print(f"\nMean gap to the best known on {family}-*: {fmean(found):+.2%}")

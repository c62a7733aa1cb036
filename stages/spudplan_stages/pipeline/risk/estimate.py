"""The Monte Carlo estimate: the same draws for every plan, summed up as the published columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.pipeline.risk.network import build_network
from spudplan_stages.verify.checker import Checker, TimedWell
from spudplan_stages.verify.checker.lookup import Lookup

# Draws are made and played a block at a time, which keeps memory small and Ctrl-C prompt.
_BLOCK_NUMBERS = 500_000


@dataclass(frozen=True)
class PlanRisk:
    of_plan: dict[str, float] = field(default_factory=dict)
    """The risk columns of PLANS."""
    of_wells: dict[str, list[Any]] = field(default_factory=dict)
    """Those of SCHEDULE, in the order of the plan's wells."""


def estimate_risk(
    plans: Sequence[list[TimedWell]], checker: Checker, horizon: float, settings: Risk, seed: int
) -> list[PlanRisk]:
    """For plans that keep the rules. With no draws or no wells, each result is empty."""
    lookup = checker.lookup
    if not settings.draws or not lookup.wells:
        return [PlanRisk() for _ in plans]
    # Here, so that a run with no draws never loads numba for this.
    from spudplan_stages.pipeline.risk import playout

    given = (well.uncertainty for well in lookup.wells.values())
    spreads = np.array([settings.uncertainty if spread is None else spread for spread in given])
    networks = [build_network(wells, checker) for wells in plans]
    margin = _margin(lookup, spreads)
    outcomes: list[list[NDArray[np.float64]]] = [[] for _ in plans]
    counts = np.zeros((len(plans), len(spreads), 2), dtype=np.int64)
    for factors in draw_factors(spreads, settings.move_uncertainty, settings.draws, seed):
        for index, network in enumerate(networks):
            block, block_counts = playout.play_out(network, factors, horizon, margin)
            outcomes[index].append(block)
            counts[index] += block_counts

    risks = []
    for wells, blocks, chances in zip(plans, outcomes, counts / settings.draws, strict=True):
        played = np.concatenate(blocks)
        of_plan = {
            **_percentiles("finish", played[:, playout.FINISH]),
            **_percentiles("production", played[:, playout.PRODUCTION]),
            "expected_idle_days": float(played[:, playout.IDLE].mean()),
        }
        on_time = zip(wells, chances[:, playout.ON_TIME].tolist(), strict=True)
        of_wells = {
            "due_chance": [None if this.well.due is None else chance for this, chance in on_time],
            "delay_chance": chances[:, playout.HELD_UP].tolist(),
        }
        risks.append(PlanRisk(of_plan, of_wells))
    return risks


def draw_factors(
    spreads: NDArray[np.float64], move_spread: float, draws: int, seed: int
) -> Iterator[NDArray[np.float64]]:
    """Blocks of [draw, well or its move, well]: lognormal, of mean 1 and the given deviation."""
    deviations = np.stack([spreads, np.full_like(spreads, move_spread)])
    sigma = np.sqrt(2 * np.log(np.hypot(1, deviations)))
    generator = np.random.default_rng(seed)
    size = max(1, _BLOCK_NUMBERS // sigma.size)
    for done in range(0, draws, size):
        normal = generator.standard_normal((min(size, draws - done), *sigma.shape))
        yield np.exp(sigma * normal - sigma**2 / 2)


def _margin(lookup: Lookup, spreads: NDArray[np.float64]) -> float:
    """The average well's standard deviation in days: the least delay that is worth a culprit.

    Any well overruns about half of the time, so counting every delay would single out none.
    """
    days = np.mean(lookup.durations, axis=1, where=np.isfinite(lookup.durations))
    return max(float(np.mean(days * spreads)), TOLERANCE)


def _percentiles(name: str, values: NDArray[np.float64]) -> dict[str, float]:
    return {f"{name}_p{share}": float(np.percentile(values, share)) for share in (10, 50, 90)}

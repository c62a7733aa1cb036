"""Simulated annealing in a fixed number of chains, which compare notes between rounds."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from spudplan_plugins.partitioners.exchanges import Candidates, Chain, trade
from spudplan_plugins.partitioners.prices import Duals
from spudplan_plugins.threads import in_parallel
from spudplan_stages import Job
from spudplan_stages.model.record import Integers

ROUND_WORK = 4e7
STEP_WORK = 2e6


class Cooling(NamedTuple):
    """How a chain anneals. Pairs give the value at the start and at the end of a cooling."""

    uphill: tuple[float, float]
    """The share of tries that should end in a worse trade; the heat is steered to hold it."""
    over: tuple[float, float]
    """The penalty for a day over the level, in units of the crew's pressure."""
    under: float
    """The penalty for a day under the level, in units of the crew's share."""
    press: float
    """How fast the penalty grows while a crew stays over."""
    relax: float
    """How fast it falls back."""


# No one cooling suits every kind of duration matrix, so each chain has its own.
FREE_LEVEL = (
    Cooling((0.3, 0.02), (0.5, 2), 1.0, 0.005, 0.002),
    Cooling((0.1, 0.005), (0.5, 2), 1.0, 0.02, 0.005),
    Cooling((0.05, 0.003), (1, 4), 1.0, 0.02, 0.005),
    Cooling((0.03, 0.001), (1, 4), 0.5, 0.02, 0.005),
)
HELD_LEVEL = (
    Cooling((0.03, 0.002), (1, 4), 0.1, 0.005, 0.0005),
    Cooling((0.03, 0.002), (2, 8), 0.3, 0.02, 0.005),
    Cooling((0.01, 0.0005), (1, 4), 0.3, 0.02, 0.005),
    Cooling((0.01, 0.0005), (0.5, 2), 0.6, 0.02, 0.002),
)
CHAINS = len(FREE_LEVEL)

Levels = tuple[float, float]
"""The lowest and the highest that a chain's level may be."""


class Annealer:
    """Chains that keep their partitions from one cooling to the next."""

    def __init__(self, duals: Duals, start: Integers, job: Job) -> None:
        self._duals, self._job = duals, job
        candidates = Candidates(duals)
        seeds = np.random.SeedSequence(job.seed).generate_state(CHAINS, np.uint64).view(np.int64)
        self._chains = [Chain(duals, candidates, start, seed) for seed in seeds]
        self.levels: list[Levels] = [(duals.problem.floor, math.inf)] * CHAINS
        """May be changed between rounds."""

    def cool(self, work: float) -> Iterator[tuple[list[Integers], float]]:
        """Heat and cool once. After each round, yield the partitions found and the work it took."""
        steps = max(8, math.ceil(work / CHAINS / STEP_WORK))
        step_work = max(1, int(work / CHAINS / steps))
        rounds = math.ceil(work / CHAINS / ROUND_WORK)
        for phases in np.array_split(np.linspace(0, 1, steps), rounds):
            if self._job.should_stop():
                return
            run = partial(self._run, phases.tolist(), step_work)
            found = in_parallel(run, range(CHAINS), self._job)
            yield [one for chain in found for one in chain], step_work * len(phases) * CHAINS

    def _run(self, phases: list[float], work: int, number: int) -> list[Integers]:
        """The best partition passed at each phase of a cooling, from 0 to 1, and the last."""
        chain, duals = self._chains[number], self._duals
        chain.lowest, chain.highest = self.levels[number]
        cooling = (HELD_LEVEL if chain.lowest == chain.highest else FREE_LEVEL)[number]
        chain.under = cooling.under * duals.shares
        chain.press, chain.relax = cooling.press, cooling.relax
        regret, found = chain.candidates.regret, []
        for phase in phases:
            chain.base_over = _between(cooling.over, phase) * duals.pressure
            chain.uphill = _between(cooling.uphill, phase)
            within_heat = int(regret.searchsorted(10 * chain.heat, "right"))
            chain.reach = min(max(within_heat, 4 * chain.crews), len(regret))
            chain.best, chain.best_value = chain.crew_of.copy(), math.inf
            trade(chain, work)
            found.append(chain.best)
        return [*found, chain.crew_of.copy()]


def _between(ends: tuple[float, float], phase: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** phase)

"""Simulated annealing in a fixed number of lanes, which compare notes between rounds."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from spudplan_plugins.partitioners import exchanges as ex
from spudplan_plugins.partitioners.prices import Priced
from spudplan_plugins.partitioners.problem import Floats, Ints
from spudplan_plugins.threads import in_parallel
from spudplan_stages import Job

ROUND_WORK = 4e7
STEP_WORK = 2e6


class Temper(NamedTuple):
    """How a lane anneals. Pairs give the value at the start and at the end of a cooling."""

    uphill: tuple[float, float]
    """The share of tries that should end in a worse trade; the heat is steered to hold it."""
    over: tuple[float, float]
    """The charge for a day over the level, in units of the crew's pressure."""
    under: float
    """The charge for a day under the level, in units of the crew's share."""
    press: float
    """How fast the charge grows while a crew stays over."""
    relax: float
    """How fast it falls back."""


# No one temper suits every kind of duration matrix, so each lane has its own.
FREE_LEVEL = (
    Temper((0.3, 0.02), (0.5, 2), 1.0, 0.005, 0.002),
    Temper((0.1, 0.005), (0.5, 2), 1.0, 0.02, 0.005),
    Temper((0.05, 0.003), (1, 4), 1.0, 0.02, 0.005),
    Temper((0.03, 0.001), (1, 4), 0.5, 0.02, 0.005),
)
HELD_LEVEL = (
    Temper((0.03, 0.002), (1, 4), 0.1, 0.005, 0.0005),
    Temper((0.03, 0.002), (2, 8), 0.3, 0.02, 0.005),
    Temper((0.01, 0.0005), (1, 4), 0.3, 0.02, 0.005),
    Temper((0.01, 0.0005), (0.5, 2), 0.6, 0.02, 0.002),
)
LANES = len(FREE_LEVEL)

Levels = tuple[float, float]
"""The lowest and the highest that a lane's level may be."""


class Annealer:
    """Lanes that keep their partitions from one cooling to the next."""

    def __init__(self, priced: Priced, start: Ints, job: Job) -> None:
        self._job = job
        leads = _Leads.of(priced)
        seeds = np.random.SeedSequence(job.seed).generate_state(LANES, np.uint64)
        self._lanes = [_Lane(priced, leads, start, seed) for seed in seeds]
        self.levels: list[Levels] = [(priced.problem.floor, math.inf)] * LANES
        """May be changed between rounds."""

    def cool(self, work: float) -> Iterator[tuple[list[Ints], float]]:
        """Heat and cool once. After each round, yield the partitions found and the work it took."""
        steps = max(8, math.ceil(work / LANES / STEP_WORK))
        step_work = max(1, int(work / LANES / steps))
        rounds = math.ceil(work / LANES / ROUND_WORK)
        for phases in np.array_split(np.linspace(0, 1, steps), rounds):
            if self._job.should_stop():
                return
            run = partial(self._run, phases.tolist(), step_work)
            found = in_parallel(run, range(LANES), self._job)
            yield [one for lane in found for one in lane], step_work * len(phases) * LANES

    def _run(self, phases: list[float], work: int, lane: int) -> list[Ints]:
        lowest, highest = self.levels[lane]
        temper = (HELD_LEVEL if lowest == highest else FREE_LEVEL)[lane]
        found = [self._lanes[lane].step(temper, lowest, highest, phase, work) for phase in phases]
        return [*found, self._lanes[lane].crew_of.copy()]


class _Leads(NamedTuple):
    """Every pair but each well's cheapest, by ascending regret: where trades are looked for."""

    rows: Ints
    regret: Floats

    @classmethod
    def of(cls, priced: Priced) -> "_Leads":
        cheapest = priced.regret.argmin(axis=1)
        well, crew = np.nonzero(np.isfinite(priced.regret))
        regret = np.where(crew == cheapest[well], np.inf, priced.regret[well, crew])
        order = np.argsort(regret, kind="stable")[: max(1, len(well) - len(cheapest))]
        rows = np.stack([well, crew, cheapest[well]], axis=1)
        return cls(rows[order], regret[order])


class _Lane:
    def __init__(self, priced: Priced, leads: _Leads, start: Ints, seed: np.uint64) -> None:
        problem = priced.problem
        self.priced, self.leads = priced, leads
        self.crew_of = start.copy()
        self.dice = np.array([seed], np.uint64)

        movable = problem.choices > 1
        self.rosters = np.zeros((problem.crews, movable.sum() + 1), np.int64)
        for crew, roster in enumerate(self.rosters):
            wells = np.flatnonzero(movable & (start == crew))
            roster[: len(wells) + 1] = len(wells), *wells

        self.crews = np.zeros((ex.CREW_ROWS, problem.crews))
        self.crews[ex.PRICE] = priced.prices
        self.crews[ex.LABOUR] = problem.labour
        self.crews[ex.FINISH] = problem.head + problem.loads(start)
        self.crews[ex.OVER] = priced.pressure
        self.dials = np.zeros(ex.DIALS)
        self.dials[ex.HEAT] = 0.03 * problem.days.min(axis=1).mean() * priced.pressure.mean()
        self.dials[ex.LEVEL] = priced.level
        self.dials[ex.FLOOR] = problem.floor
        self.dials[ex.GAIN] = 0.02 / problem.crews

    def step(self, temper: Temper, lowest: float, highest: float, phase: float, work: int) -> Ints:
        """Trade at this phase of a cooling, from 0 to 1, and return the best partition passed."""
        dials, crews, priced = self.dials, self.crews, self.priced
        crews[ex.UNDER] = temper.under * priced.shares
        crews[ex.BASE_OVER] = _between(temper.over, phase) * priced.pressure
        dials[ex.UPHILL] = _between(temper.uphill, phase)
        dials[ex.PRESS], dials[ex.RELAX] = temper.press, temper.relax
        dials[ex.LOWEST], dials[ex.HIGHEST] = lowest, highest
        dials[ex.RECORD] = math.inf
        reach = int(self.leads.regret.searchsorted(10 * dials[ex.HEAT], "right"))
        leads = self.leads.rows[: max(reach, 4 * priced.problem.crews)]
        record = self.crew_of.copy()
        days = priced.problem.days
        ex.trade(days, leads, crews, dials, self.crew_of, self.rosters, record, self.dice, work)
        return record


def _between(ends: tuple[float, float], phase: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** phase)

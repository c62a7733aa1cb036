"""Local search: anneal for the least T_Y, for the least peak, and for the labour at that peak."""

import math
from collections.abc import Callable
from functools import partial

import pyarrow as pa

from spudplan_plugins.partitioners.annealing import LANES, Annealer, Levels
from spudplan_plugins.partitioners.goals import Goals, no_wells
from spudplan_plugins.partitioners.packing import cannot_fit
from spudplan_stages import Options, PartitionInput, plugin

COOLINGS = (0.05, 0.2, 0.75)
"""Shares of the work. Short ones first give an early answer, and settle the easy cases."""
WIDE_GAP = 0.005


@plugin(contract=1)
def search(inputs: PartitionInput, options: Options) -> pa.Table:
    """Anneal on all cores, guided by the crews' prices in the LP bound."""
    if not inputs.wells.num_rows:
        return no_wells(inputs)
    goals = Goals(inputs)
    improve(goals)
    return goals.answer()


def improve(goals: Goals, share: float = 1.0) -> None:
    """Search with this share of the usual work; what is found goes to `goals.pool`."""
    problem = goals.problem
    if goals.job.should_stop():
        return
    effort = goals.job.effort * share
    work = 7e8 * effort * min((problem.wells / 60) ** 0.75, (problem.wells / 60) ** 2)
    # Worth spending only while the gap is wide, or one grain less would close it.
    extra = 1e10 * effort * min(1, problem.wells / 100) ** 4 - work
    run = _Search(goals, work)
    if not problem.labour_varies:
        run.lower_peak(work, extra)
        return
    run.lower_value(0.7 * work, extra / 2)
    if not goals.peak_proved:
        run.lower_peak(0.25 * work, 0)
    run.break_tie(0.05 * work)


class _Search:
    def __init__(self, goals: Goals, work: float) -> None:
        self.goals, self.pool, self.job = goals, goals.pool, goals.job
        self.grain = goals.problem.grain
        self.work, self.done = work, 0.0
        self.tried_peak = math.inf

    def lower_value(self, work: float, extra: float) -> None:
        goals, pool = self.goals, self.pool
        annealer = Annealer(goals.best, goals.best.rounded, self.job)
        for number, amount in enumerate(_coolings(work, extra)):
            gap = pool.values[0] - goals.bound
            if number >= len(COOLINGS) and gap < WIDE_GAP * abs(goals.bound):
                return
            levels = partial(self._value_levels, number > 0 and self._coarse(gap))
            self._cool(annealer, amount, levels)
            if goals.proved:
                return

    def lower_peak(self, work: float, extra: float) -> None:
        goals, pool = self.goals, self.pool
        annealer = Annealer(goals.quick, pool.quickest, self.job)
        for number, amount in enumerate(_coolings(work, extra)):
            gap = pool.least_peak - goals.peak_bound
            coarse = number > 0 and self._coarse(gap)
            if number >= len(COOLINGS) and not coarse and gap < WIDE_GAP * abs(goals.peak_bound):
                return
            self._cool(annealer, amount, partial(self._peak_levels, coarse))
            if number > 0:
                self._raise_peak_bound(work / 4)
            if goals.peak_proved:
                return

    def break_tie(self, work: float) -> None:
        goals, pool = self.goals, self.pool
        peak = pool.least_peak
        if self.job.should_stop():
            return
        annealer = Annealer(goals.tie_break(), pool.quickest, self.job)
        self._cool(annealer, work, lambda: [(peak, peak)] * LANES)

    def _coarse(self, gap: float) -> bool:
        """Whether so few peaks are in question that lanes do best to aim at one of them."""
        return 0 < gap <= 30 * self.grain

    def _value_levels(self, coarse: bool) -> list[Levels]:
        if not coarse:
            return [(self.goals.peak_bound, math.inf)] * LANES
        peak, _ = self.goals.problem.peak_and_value(self.pool.members[0])
        aims = (max(peak + step * self.grain, self.goals.peak_bound) for step in (0, -1, 0, 1))
        return [(aim, aim) for aim in aims]

    def _peak_levels(self, coarse: bool) -> list[Levels]:
        aim = max(self.pool.least_peak - self.grain, self.goals.peak_bound)
        return [(aim if coarse else self.goals.peak_bound, aim)] * LANES

    def _raise_peak_bound(self, work: float) -> None:
        goals, peak = self.goals, self.pool.least_peak
        if self._coarse(peak - goals.peak_bound) and peak < self.tried_peak:
            self.tried_peak = peak
            if cannot_fit(goals.quick, peak - self.grain, work, self.job):
                goals.peak_bound = peak

    def _cool(self, annealer: Annealer, work: float, levels: Callable[[], list[Levels]]) -> None:
        annealer.levels = levels()
        for found, spent in annealer.cool(work):
            self.pool.offer(found)
            self.done += spent
            self.job.progress(min(1.0, self.done / self.work))
            annealer.levels = levels()


def _coolings(work: float, extra: float) -> list[float]:
    return [work * share for share in COOLINGS] + ([extra / 4] * 4 if extra > 0 else [])

"""Local search: for the least T_Y, for the least peak, and for the least labour at that peak."""

import math
from collections.abc import Callable
from functools import partial
from itertools import count

import pyarrow as pa

from spudplan_plugins.partitioners.annealing import CHAINS, Annealer, Levels
from spudplan_plugins.partitioners.beliefs import pack
from spudplan_plugins.partitioners.packing import cannot_fit
from spudplan_plugins.partitioners.prices import Duals
from spudplan_plugins.partitioners.state import SearchState, no_wells
from spudplan_plugins.threads import in_parallel
from spudplan_stages import Options, PartitionInput, plugin
from spudplan_stages.model.record import Integers

PASSES = ((0.05, 0.1), (0.2, 0.2), (0.75, 0.4))
"""Shares of the work for annealing, and for belief propagation where the gap calls for it.
Short passes first give an early answer, and settle the easy cases."""
EXTRA_PASSES = ((0.15, 0.35), (0.15, 0.35))
WIDE_GAP = 0.003
"""A gap, as a share of the bound, that is worth more than the usual work."""


@plugin(contract=1)
def search(inputs: PartitionInput, options: Options) -> pa.Table:
    """Anneal on all cores, guided by the crews' prices in the LP bound."""
    if not inputs.wells.num_rows:
        return no_wells(inputs)
    state = SearchState(inputs)
    improve(state)
    return state.answer()


def improve(state: SearchState) -> None:
    """What is found goes to `state.pool`."""
    problem, effort = state.problem, state.job.effort
    if not problem.log_partitions or state.job.should_stop():
        return
    size = problem.wells / 60
    work = 6e8 * effort * max(0.1, min(size**2, size**0.7, 25))
    extra = max(0, 6e9 * effort * min(1, problem.wells / 100) ** 5 - work)
    run = _Search(state, work)
    if not problem.labour_varies:
        run.lower_peak(work, extra)
        return
    run.lower_value(0.7 * work, extra / 3)
    if not state.peak_proved:
        run.lower_peak(0.25 * work, extra / 6)
    run.break_tie(0.05 * work)


class _Search:
    """The passes of the local search. Work is counted in units of about a nanosecond."""

    def __init__(self, state: SearchState, work: float) -> None:
        self.state, self.pool, self.job = state, state.pool, state.job
        self.grain = state.problem.grain
        self.work, self.done = work, 0.0
        self.tries_made = count()
        self.may_fit = math.inf
        """The least peak that a proof failed to rule out."""

    def lower_value(self, work: float, extra: float) -> None:
        state, pool = self.state, self.pool
        annealer = Annealer(state.best, state.best.rounded, self.job)
        for number, (cooling, packing) in enumerate(_passes(work, extra)):
            gap = pool.values[0] - state.bound
            if number >= len(PASSES) and gap < WIDE_GAP * abs(state.bound):
                return
            self._cool(
                annealer, cooling, partial(self._value_levels, number > 0 and self._few(gap))
            )
            gap = pool.values[0] - state.bound
            if number > 0 and (self._few(gap) or gap > WIDE_GAP * abs(state.bound)):
                self._pack(state.best, packing, self._value_aims)
            if state.proved:
                return

    def lower_peak(self, work: float, extra: float) -> None:
        state, pool = self.state, self.pool
        annealer = Annealer(state.quick, pool.quickest, self.job)
        for number, (cooling, packing) in enumerate(_passes(work, extra)):
            gap = pool.least_peak - state.peak_bound
            held = number > 0 and self._few(gap)
            if number >= len(PASSES) and not held and gap < WIDE_GAP * abs(state.peak_bound):
                return
            self._cool(annealer, cooling, partial(self._peak_levels, held))
            gap = pool.least_peak - state.peak_bound
            if self._few(gap) or (number > 0 and gap > WIDE_GAP * abs(state.peak_bound)):
                self._pack(state.quick, packing, self._peak_aims)
            if number > 0:
                self._raise_peak_bound(work / 4)
            if state.peak_proved:
                return

    def break_tie(self, work: float) -> None:
        state, pool = self.state, self.pool
        peak = pool.least_peak
        # With ragged days and every crew nearly full, no second partition has just the same peak.
        tight = state.problem.noise < peak - state.peak_bound < WIDE_GAP * abs(peak)
        if (self.grain or not tight) and not self.job.should_stop():
            annealer = Annealer(state.tie_break(), pool.quickest, self.job)
            self._cool(annealer, work, lambda: [(peak, peak)] * CHAINS)

    def _few(self, gap: float) -> bool:
        """Whether the gap holds so few peaks that it is best to aim at one of them."""
        return self.state.problem.noise < gap <= 30 * self.grain

    def _value_peaks(self, step: float) -> list[float]:
        peak, _ = self.state.problem.peak_and_value(self.pool.members[0])
        return [max(peak + steps * step, self.state.peak_bound) for steps in (0, -1, 0, 1)]

    def _value_levels(self, held: bool) -> list[Levels]:
        if held:
            return [(peak, peak) for peak in self._value_peaks(self.grain)]
        return [(self.state.peak_bound, math.inf)] * CHAINS

    def _peak_levels(self, held: bool) -> list[Levels]:
        aim = max(self.pool.least_peak - self.grain, self.state.peak_bound)
        return [(aim if held else self.state.peak_bound, aim)] * CHAINS

    def _value_aims(self) -> list[tuple[float, float]]:
        gap = self.pool.values[0] - self.state.best.lp_bound
        peaks = [] if self.state.proved else self._value_peaks(max(self.grain, gap / 10))
        return [(peak, gap) for peak in peaks]

    def _peak_aims(self) -> list[tuple[float, float]]:
        state, least = self.state, self.pool.least_peak
        step = max(self.grain, (least - state.peak_bound) / 30)
        peaks = [] if state.peak_proved else [least - step] * CHAINS
        return [(peak, max(peak - state.quick.lp_bound, step / 10)) for peak in peaks]

    def _raise_peak_bound(self, work: float) -> None:
        """Bisect for the highest peak that provably can't be met, trying the best case first."""
        state, grain = self.state, self.grain
        if not self._few(self.pool.least_peak - state.peak_bound):
            return
        peak = self.pool.least_peak - grain
        while state.peak_bound - grain / 2 < peak < self.may_fit - grain / 2:
            if cannot_fit(state.quick, peak, work, self.job):
                state.peak_bound = peak + grain
            else:
                self.may_fit = peak
            open_grains = round(
                (min(self.may_fit, self.pool.least_peak) - state.peak_bound) / grain
            )
            peak = state.peak_bound + (open_grains - 1) // 2 * grain

    def _cool(self, annealer: Annealer, work: float, levels: Callable[[], list[Levels]]) -> None:
        annealer.levels = levels()
        for found, spent in annealer.cool(work):
            self._take(found, spent)
            annealer.levels = levels()

    def _pack(
        self, duals: Duals, work: float, aims: Callable[[], list[tuple[float, float]]]
    ) -> None:
        """Belief propagation, for as long as the work lasts or it keeps gaining."""
        while work > 0 and (wanted := aims()) and not self.job.should_stop():
            before = self.pool.least_peak, self.pool.values[0]
            tries = [(work / 2, *aim, [self.job.seed, next(self.tries_made)]) for aim in wanted]
            results = in_parallel(lambda one: pack(duals, *one), tries, self.job)
            spent = sum(spent for _, spent in results)
            self._take([found for found, _ in results if found is not None], min(spent, work))
            work -= spent if before == (self.pool.least_peak, self.pool.values[0]) else spent / 4

    def _take(self, found: list[Integers], spent: float) -> None:
        self.pool.offer(found)
        self.done += spent
        # The work beyond the usual isn't known ahead, so the last tenth only nears its end.
        share = self.done / self.work
        self.job.progress(0.9 * share if share < 1 else 1 - 0.1 / share)


def _passes(work: float, extra: float) -> list[tuple[float, float]]:
    usual = [(work * cooling, work * packing) for cooling, packing in PASSES]
    return usual + [(extra * cool, extra * pack) for cool, pack in EXTRA_PASSES if extra]

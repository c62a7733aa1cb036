"""Belief propagation: packs the wells under a peak that leaves almost no day to spare.

Each crew tells each of its possible wells the odds that its knapsack works out with the well rather
than without, given what the other wells believe. Wells lean ever more on their own last belief,
until all are sure. Annealing seldom finds such packings, as all crews must come right at once.
"""

import math

import numpy as np

from spudplan_plugins.partitioners.knapsacks import Knapsacks
from spudplan_plugins.partitioners.prices import Duals
from spudplan_stages.model.jit import kernel, subroutine
from spudplan_stages.model.record import Floats, Integers, Record

_LONGEST_TRY = 5e8
_FINEST = 3000
"""A grain that gives more cells under the peak than this is not worth following."""
_ROUGH = 400
"""The cells under the peak if there is no such grain."""
_DAMPING = 0.15
_TINY = 1e-100


def pack(
    duals: Duals, most_work: float, peak: float, gap: float, seed: list[int]
) -> tuple[Integers | None, float]:
    """One try for a partition under `peak` and about `gap` above the LP bound; and the work done.

    The partition may well miss both.
    """
    problem = duals.problem
    random = np.random.default_rng(seed)
    work = 1e6 + 30.0 * problem.days.size
    span = peak - problem.head.min()
    cell = problem.grain if span <= _FINEST * problem.grain else span / _ROUGH
    sweeps = int(random.integers(100, 250))
    usual_regret = gap / problem.crews
    for width in random.uniform(4, 9) * 0.6 ** np.arange(4):
        sacks = Knapsacks.of(duals, peak, cell, min(gap, width * usual_regret))
        if sacks is None:
            return None, work
        sweep_work = max(2.5 * sacks.cells + 60 * len(sacks.well), sacks.table_size)
        if sweeps * sweep_work <= min(most_work, _LONGEST_TRY):
            break
    else:
        return None, most_work

    # Weighing regret and idle days as T_Y does spares the crews from working the prices out.
    coldness = random.uniform(1.5, 4) / usual_regret
    weight = np.exp(random.normal(0, 0.1, len(sacks.well)) - coldness * sacks.regret)
    messages = _Messages(sacks, weight, np.exp(-coldness * cell * duals.shares))
    swept = _propagate(messages, sweeps)
    crew_of = sacks.cheapest.copy()
    surest_first = np.argsort(-messages.belief, kind="stable")
    wells, surest = np.unique(sacks.well[surest_first], return_index=True)
    crew_of[wells] = sacks.crew[surest_first[surest]]
    return crew_of, work + swept * sweep_work


class _Messages(Record):
    """What wells and crews tell each other, by pair of the knapsacks."""

    sacks: Knapsacks
    pairs: int
    weight: Floats
    idle: Floats
    """By crew: the weight of a cell that it leaves empty."""
    prior: Floats
    odds: Floats
    """The crew's word: how much better it fares with the well than without."""
    chance: Floats
    """The well's word: how likely it is to come, by what the other crews say."""
    belief: Floats
    total: Floats
    """By well: the sum of prior times odds."""
    after: Floats
    before: Floats

    def __init__(self, sacks: Knapsacks, weight: Floats, idle: Floats) -> None:
        self.sacks, self.pairs, self.weight, self.idle = sacks, len(weight), weight, idle
        self.prior, self.odds, self.chance, self.belief = np.ones((4, self.pairs))
        self.total = np.empty(len(sacks.cheapest))
        self.after, self.before = np.empty(sacks.table_size), np.empty(2 * sacks.room.max() + 2)

    @subroutine
    def sum_by_well(self) -> None:
        for pair in range(self.pairs):
            self.total[self.sacks.well[pair]] = 1e-300
        for pair in range(self.pairs):
            self.total[self.sacks.well[pair]] += self.prior[pair] * self.odds[pair]

    @subroutine
    def to_crew(self, crew: int) -> None:
        """Row k of `after` comes to weigh how well the pairs from the k-th on top up each load."""
        sacks, after = self.sacks, self.after
        start, end, width = sacks.first[crew], sacks.first[crew + 1], sacks.room[crew] + 1
        row, weight = (end - start) * width, 1.0
        for used in range(row + width - 1, row - 1, -1):
            after[used] = weight
            weight = weight * self.idle[crew] if weight > _TINY else _TINY
        for pair in range(end - 1, start - 1, -1):
            prior, size = self.prior[pair], sacks.size[pair]
            elsewhere = abs(self.total[sacks.well[pair]] - prior * self.odds[pair])
            comes = self.chance[pair] = prior / (prior * (1 + 1e-12) + elsewhere + 1e-300)
            row -= width
            for used in range(row, row + width):
                after[used] = (1 - comes) * after[used + width]
            for used in range(row, row + width - size):
                after[used] += comes * after[used + width + size]

    @subroutine
    def to_wells(self, crew: int) -> None:
        """The two rows of `before` take turns to hold the chance of each load so far."""
        sacks, after, before = self.sacks, self.after, self.before
        now, width, rest = 0, sacks.room[crew] + 1, 0
        for used in range(width):
            before[used] = used == 0
        for pair in range(sacks.first[crew], sacks.first[crew + 1]):
            then, rest, size = width - now, rest + width, sacks.size[pair]
            comes, with_it, without = self.chance[pair], 0.0, 1e-300
            for used in range(width):
                without += before[now + used] * after[rest + used]
                before[then + used] = (1 - comes) * before[now + used]
            for used in range(width - size):
                with_it += before[now + used] * after[rest + size + used]
                before[then + size + used] += comes * before[now + used]
            ratio = math.log(with_it / without + _TINY)
            ratio = ratio if ratio < 200 else 200.0
            said = math.exp(_DAMPING * math.log(self.odds[pair]) + (1 - _DAMPING) * ratio)
            self.total[sacks.well[pair]] += self.prior[pair] * (said - self.odds[pair])
            self.odds[pair], now = said, then

    @subroutine
    def settle(self) -> bool:
        """Work out the beliefs. True if the wells are sure, and fit."""
        sacks, settled = self.sacks, True
        for crew in range(sacks.crews):
            left = sacks.room[crew]
            for pair in range(sacks.first[crew], sacks.first[crew + 1]):
                belief = self.prior[pair] * self.odds[pair] / self.total[sacks.well[pair]]
                self.belief[pair] = belief
                left -= sacks.size[pair] * (belief > 0.5)
                settled &= left >= 0 and not 0.1 < belief <= 0.5
        return settled


@kernel
def _propagate(messages: _Messages, sweeps: int) -> int:
    """Sweep over the crews until the wells are sure and fit; return the number of sweeps."""
    for sweep in range(sweeps):
        hardening = sweep * (1.3 / sweeps)
        for pair in range(messages.pairs):
            leaning = math.exp(hardening * math.log(messages.belief[pair] + 1e-30))
            messages.prior[pair] = messages.weight[pair] * leaning
        messages.sum_by_well()
        for crew in range(messages.sacks.crews):
            messages.to_crew(crew)
            messages.to_wells(crew)
        messages.sum_by_well()
        if messages.settle():
            return sweep + 1
    return sweeps

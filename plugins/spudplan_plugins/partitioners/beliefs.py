"""Belief propagation: packs the wells under a peak that leaves almost no day to spare.

Each crew tells each of its possible wells the odds that its knapsack works out with the well rather
than without, given what the other wells believe. Wells lean ever more on their own last belief,
until all are sure. Annealing seldom finds such packings, as all crews must come right at once.
"""

import math

import numpy as np

from spudplan_plugins.partitioners.knapsacks import Knapsacks
from spudplan_plugins.partitioners.prices import Priced
from spudplan_plugins.partitioners.problem import Floats, Ints
from spudplan_stages import kernel

_LONGEST_TRY = 5e8
_FINEST = 3000
"""A grain that gives more cells under the peak than this is not worth following."""
_ROUGH = 400
"""The cells under the peak if there is no such grain."""
_DAMPING = 0.15
_TINY = 1e-100


def pack(
    priced: Priced, most_work: float, peak: float, gap: float, seed: list[int]
) -> tuple[Ints | None, float]:
    """One try for a partition under `peak` and about `gap` above the LP bound; and the work done.

    The partition may well miss both.
    """
    problem = priced.problem
    random = np.random.default_rng(seed)
    work = 1e6 + 30.0 * problem.days.size
    span = peak - problem.head.min()
    cell = problem.grain if span <= _FINEST * problem.grain else span / _ROUGH
    sweeps = int(random.integers(100, 250))
    usual_regret = gap / problem.crews
    for width in random.uniform(4, 9) * 0.6 ** np.arange(4):
        sacks = Knapsacks.of(priced, peak, cell, min(gap, width * usual_regret))
        if sacks is None:
            return None, work
        sweep_work = max(2.5 * sacks.cells + 60 * len(sacks.well), math.prod(sacks.table_shape))
        if sweeps * sweep_work <= min(most_work, _LONGEST_TRY):
            break
    else:
        return None, most_work

    # Weighing regret and idle days as T_Y does spares the crews from working the prices out.
    chill = random.uniform(1.5, 4) / usual_regret
    liking = np.exp(random.normal(0, 0.1, len(sacks.well)) - chill * sacks.regret)
    idle = np.exp(-chill * cell * priced.shares)
    belief = np.ones(len(liking))
    swept = _propagate(
        sacks.first, sacks.well, sacks.size, sacks.room, liking, idle, belief, problem.wells,
        np.empty(sacks.table_shape), np.empty((2, sacks.table_shape[1])), sweeps, 1.3 / sweeps,
    )  # fmt: skip
    crew_of = sacks.cheapest.copy()
    surest_first = np.argsort(-belief, kind="stable")
    wells, surest = np.unique(sacks.well[surest_first], return_index=True)
    crew_of[wells] = sacks.crew[surest_first[surest]]
    return crew_of, work + swept * sweep_work


@kernel
def _propagate(
    first: Ints,
    well: Ints,
    size: Ints,
    room: Ints,
    liking: Floats,
    idle: Floats,
    belief: Floats,
    wells: int,
    after: Floats,
    before: Floats,
    sweeps: int,
    hardening: float,
) -> int:
    """Sweep over the crews until the wells are sure and fit; return the number of sweeps.

    `belief` comes in as all ones, and goes out as each pair's chance.
    """
    odds, prior, chance = np.empty(len(well)), np.empty(len(well)), np.empty(len(well))
    total = np.empty(wells)
    for pair in range(len(well)):
        odds[pair] = 1.0
    for sweep in range(sweeps):
        for pair in range(len(well)):
            prior[pair] = liking[pair] * math.exp(
                sweep * hardening * math.log(belief[pair] + 1e-30)
            )
        _sum_by_well(well, prior, odds, total)
        for crew in range(len(room)):
            pairs = first[crew], first[crew + 1]
            _listen(pairs, well, size, room[crew], idle[crew], prior, odds, total, chance, after)
            _tell(pairs, well, size, room[crew], prior, odds, total, chance, after, before)
        _sum_by_well(well, prior, odds, total)
        settled = True
        for crew in range(len(room)):
            left = room[crew]
            for pair in range(first[crew], first[crew + 1]):
                belief[pair] = prior[pair] * odds[pair] / total[well[pair]]
                left -= size[pair] * (belief[pair] > 0.5)
                settled &= left >= 0 and not 0.1 < belief[pair] <= 0.5
        if settled:
            return sweep + 1
    return sweeps


@kernel
def _sum_by_well(well: Ints, prior: Floats, odds: Floats, total: Floats) -> None:
    for index in range(len(total)):
        total[index] = 1e-300
    for pair in range(len(well)):
        total[well[pair]] += prior[pair] * odds[pair]


@kernel
def _listen(
    pairs: tuple[int, int],
    well: Ints,
    size: Ints,
    room: int,
    idle: float,
    prior: Floats,
    odds: Floats,
    total: Floats,
    chance: Floats,
    after: Floats,
) -> None:
    """Fill in each well's `chance` to come to this crew, by what the other crews say.

    Then `after[k, used]` weighs how well the crew's pairs from the k-th on fill what `used` leaves.
    """
    start, end = pairs
    weight = 1.0
    for used in range(room, -1, -1):
        after[end - start, used] = weight
        weight = weight * idle if weight > _TINY else _TINY
    for pair in range(end - 1, start - 1, -1):
        elsewhere = abs(total[well[pair]] - prior[pair] * odds[pair])
        comes = chance[pair] = prior[pair] / (prior[pair] * (1 + 1e-12) + elsewhere + 1e-300)
        rest, row = after[pair - start + 1], after[pair - start]
        for used in range(room + 1):
            row[used] = (1 - comes) * rest[used]
        shifted = rest[size[pair] :]
        for used in range(room + 1 - size[pair]):
            row[used] += comes * shifted[used]


@kernel
def _tell(
    pairs: tuple[int, int],
    well: Ints,
    size: Ints,
    room: int,
    prior: Floats,
    odds: Floats,
    total: Floats,
    chance: Floats,
    after: Floats,
    before: Floats,
) -> None:
    """Update the crew's `odds` for each pair. `before` holds the chance of each load so far."""
    start, end = pairs
    for used in range(room + 1):
        before[start & 1, used] = used == 0
    for pair in range(start, end):
        now, then, rest = before[pair & 1], before[1 - (pair & 1)], after[pair - start + 1]
        comes, with_it, without = chance[pair], 0.0, 1e-300
        for used in range(room + 1):
            without += now[used] * rest[used]
            then[used] = (1 - comes) * now[used]
        rest, then = rest[size[pair] :], then[size[pair] :]
        for used in range(room + 1 - size[pair]):
            with_it += now[used] * rest[used]
            then[used] += comes * now[used]
        ratio = math.log(with_it / without + _TINY)
        ratio = ratio if ratio < 200 else 200.0
        said = math.exp(_DAMPING * math.log(odds[pair]) + (1 - _DAMPING) * ratio)
        total[well[pair]] += prior[pair] * (said - odds[pair])
        odds[pair] = said

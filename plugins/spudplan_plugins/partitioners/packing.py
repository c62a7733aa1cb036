"""A proof that the wells don't fit under a given peak, when all days are multiples of a grain.

Give every well a worth. If the crews, each free to pick the wells worth most that fit its time,
together collect less than all the wells are worth, no partition exists. Unlike the LP, this knows
that wells can't be split, which matters when crews have few wells.
"""

import math

import numpy as np

from spudplan_plugins.partitioners.knapsacks import Knapsacks
from spudplan_plugins.partitioners.prices import Priced
from spudplan_plugins.partitioners.problem import Floats, Ints
from spudplan_stages import Job, kernel

_MOST_CELLS = 1e7
_MOST_TRIES = 3000


def cannot_fit(quick: Priced, peak: float, work: float, job: Job) -> bool:
    """True only if no partition has this peak or less; False proves nothing."""
    problem = quick.problem
    sacks = Knapsacks.of(quick, peak, problem.grain, peak - quick.lp_bound)
    if sacks is None:
        return True
    if not sacks.cells or max(sacks.cells, math.prod(sacks.table_shape)) > _MOST_CELLS:
        return False
    worth = np.zeros(problem.wells)
    worth[sacks.well] = problem.priced(quick.pressure).min(axis=1)[sacks.well]
    return _find_worths(sacks, worth, int(min(_MOST_TRIES, work / (sacks.cells + 3e4))), job)


def _find_worths(sacks: Knapsacks, worth: Floats, tries: int, job: Job) -> bool:
    """Subgradient steps: raise the worth of wells that no crew picks, lower it where many do."""
    total, in_play = worth.sum(), np.sign(worth)
    table = np.zeros(sacks.table_shape)
    direction = np.zeros(len(worth))
    stride, least_excess, stalled = 1.0, np.inf, 0
    for _ in range(tries):
        unpicked = in_play.copy()
        collected = _collect(
            sacks.first, sacks.well, sacks.size, sacks.room, worth, unpicked, table
        )
        excess = collected / total - 1
        if excess < -1e-9:
            return True
        stalled = 0 if excess < least_excess else stalled + 1
        least_excess = min(excess, least_excess)
        if stalled == 40:
            stride, stalled = stride / 2, 0
        # Carrying part of the last direction over damps the zigzag of plain subgradients.
        direction = 0.7 * direction + unpicked
        if stride < 1e-3 or not unpicked.any() or job.should_stop():
            break
        aim = (excess + 0.05 / (1 + sacks.room.mean())) * total
        worth = np.maximum(worth + stride * aim / (direction**2).sum() * direction, 0)
        if not worth.any():
            break
        worth *= total / worth.sum()
    return False


@kernel
def _collect(
    first: Ints, well: Ints, size: Ints, room: Ints, worth: Floats, unpicked: Floats, table: Floats
) -> float:
    """Solve each crew's knapsack, taking 1 off `unpicked` for each pick. Row 0 of `table` is 0."""
    collected = 0.0
    for crew in range(len(room)):
        left, start, items = room[crew], first[crew], first[crew + 1] - first[crew]
        for item in range(items):
            before, after = table[item], table[item + 1]
            cells, gain = size[start + item], worth[well[start + item]]
            for used in range(left + 1):
                after[used] = before[used]
            shifted = after[cells:]
            for used in range(left + 1 - cells):
                with_it = before[used] + gain
                shifted[used] = with_it if with_it > shifted[used] else shifted[used]
        collected += table[items, left]
        for item in range(items - 1, -1, -1):
            if table[item + 1, left] > table[item, left]:
                unpicked[well[start + item]] -= 1
                left -= size[start + item]
    return collected

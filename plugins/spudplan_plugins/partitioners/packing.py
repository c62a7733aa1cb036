"""A proof that the wells don't fit under a given peak, when all days are multiples of a grain.

Give every well a worth. If the crews, each free to pick the wells worth most that fit its time,
together collect less than all the wells are worth, no partition exists. Unlike the LP, this knows
that wells can't be split, which matters when crews have few wells.
"""

import numpy as np

from spudplan_plugins.partitioners.knapsacks import Knapsacks
from spudplan_plugins.partitioners.prices import Duals
from spudplan_stages import Job
from spudplan_stages.model.jit import kernel
from spudplan_stages.model.record import Floats, Record

_MOST_CELLS = 1e7
_MOST_TRIES = 3000


class _Picks(Record):
    """The wells' worths, and for each well 1 less the number of crews that pick it."""

    worth: Floats
    unpicked: Floats
    table: Floats
    """For dynamic programming: the most worth, by pairs so far and by cells."""


def cannot_fit(quick: Duals, peak: float, work: float, job: Job) -> bool:
    """True only if no partition has this peak or less; False proves nothing."""
    problem = quick.problem
    sacks = Knapsacks.of(quick, peak, problem.grain, peak - quick.lp_bound)
    if sacks is None:
        return True
    if not sacks.cells or max(sacks.cells, sacks.table_size) > _MOST_CELLS:
        return False
    worth = np.zeros(problem.wells)
    worth[sacks.well] = problem.priced(quick.pressure).min(axis=1)[sacks.well]
    return _find_worths(sacks, worth, int(min(_MOST_TRIES, work / (sacks.cells + 3e4))), job)


def _find_worths(sacks: Knapsacks, worth: Floats, tries: int, job: Job) -> bool:
    """Subgradient steps: raise the worth of wells that no crew picks, lower it where many do."""
    total, in_play = worth.sum(), np.sign(worth)
    picks = _Picks()
    picks.table = np.empty(sacks.table_size)
    direction = np.zeros(len(worth))
    stride, least_excess, stalled = 1.0, np.inf, 0
    for _ in range(tries):
        picks.worth, picks.unpicked = worth, in_play.copy()
        excess = _collect(sacks, picks) / total - 1
        if excess < -1e-9:
            return True
        stalled = 0 if excess < least_excess else stalled + 1
        least_excess = min(excess, least_excess)
        if stalled == 40:
            stride, stalled = stride / 2, 0
        # Carrying part of the last direction over damps the zigzag of plain subgradients.
        direction = 0.7 * direction + picks.unpicked
        if stride < 1e-3 or not picks.unpicked.any() or job.should_stop():
            break
        aim = (excess + 0.05 / (1 + sacks.room.mean())) * total
        worth = np.maximum(worth + stride * aim / (direction**2).sum() * direction, 0)
        if not worth.any():
            break
        worth *= total / worth.sum()
    return False


@kernel
def _collect(sacks: Knapsacks, picks: _Picks) -> float:
    """Solve each crew's knapsack, and return the worth of all that they pick."""
    table, collected = picks.table, 0.0
    for crew in range(sacks.crews):
        start, end, width = sacks.first[crew], sacks.first[crew + 1], sacks.room[crew] + 1
        for used in range(width):
            table[used] = 0.0
        row = 0
        for pair in range(start, end):
            size, gain = sacks.size[pair], picks.worth[sacks.well[pair]]
            for used in range(row, row + width):
                table[used + width] = table[used]
            for used in range(row, row + width - size):
                with_it, without = table[used] + gain, table[used + size]
                table[used + width + size] = with_it if with_it > without else without
            row += width
        cell = row + width - 1
        collected += table[cell]
        for pair in range(end - 1, start - 1, -1):
            if table[cell] > table[cell - width]:
                picks.unpicked[sacks.well[pair]] -= 1
                cell -= sacks.size[pair]
            cell -= width
    return collected

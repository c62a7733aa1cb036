"""A proof that the wells don't fit under a given peak, when all days are multiples of a grain.

Give every well a worth. If each crew, free to pick the wells worth most that fit its time, and all
crews together collect less than the wells' total worth, no partition exists. Unlike the LP, this
knows that wells can't be split, which matters when crews have few wells.
"""

import numpy as np

from spudplan_plugins.partitioners.prices import Priced
from spudplan_plugins.partitioners.problem import Floats, Ints
from spudplan_stages import Job, kernel

_MOST_CELLS = 2e7
_MOST_TRIES = 3000


def cannot_fit(quick: Priced, peak: float, work: float, job: Job) -> bool:
    """True only if no partition has this peak or less; False proves nothing."""
    problem = quick.problem
    usable = quick.regret <= peak - quick.lp_bound + problem.noise
    usable &= problem.head + problem.days <= peak + problem.noise
    if not usable.any(axis=1).all():
        return True
    sizes = np.rint(np.where(usable, problem.days, 0) / problem.grain).astype(np.int64)
    has_choice = usable.sum(axis=1) > 1
    room = np.rint((peak - problem.head) / problem.grain).astype(np.int64)
    room -= sizes[~has_choice].sum(axis=0)
    if room.min() < 0 or not has_choice.any():
        return bool(room.min() < 0)
    sizes = np.ascontiguousarray(sizes[has_choice].T)
    cells = float((np.count_nonzero(sizes, axis=1) * (room + 1.0)).sum())
    if cells > _MOST_CELLS:
        return False

    worth = problem.priced(quick.prices).min(axis=1)[has_choice]
    return _find_worths(sizes, room, worth, int(min(_MOST_TRIES, work / (cells + 2e4))), job)


def _find_worths(sizes: Ints, room: Ints, worth: Floats, tries: int, job: Job) -> bool:
    """Subgradient steps: raise the worth of wells that no crew picks, lower it where many do."""
    total = worth.sum()
    took = np.empty((np.count_nonzero(sizes, axis=1).max(), room.max() + 1), np.bool_)
    most = np.empty(room.max() + 1)
    direction = np.zeros(len(worth))
    stride, least_excess, stalled = 1.0, np.inf, 0
    for _ in range(tries):
        picks = np.zeros(len(worth))
        excess = _collect(sizes, room, worth, picks, most, took) / total - 1
        if excess < -1e-9:
            return True
        stalled = 0 if excess < least_excess else stalled + 1
        least_excess = min(excess, least_excess)
        if stalled == 40:
            stride, stalled = stride / 2, 0
        # Carrying part of the last direction over damps the zigzag of plain subgradients.
        direction = 0.7 * direction + 1 - picks
        if stride < 1e-3 or not direction.any() or job.should_stop():
            break
        aim = (excess + 0.05 / room.mean()) * total
        worth = np.maximum(worth + stride * aim / (direction**2).sum() * direction, 0)
        if not worth.any():
            break
        worth *= total / worth.sum()
    return False


@kernel
def _collect(
    sizes: Ints,
    room: Ints,
    worth: Floats,
    picks: Floats,
    most: Floats,
    took: np.typing.NDArray[np.bool_],
) -> float:
    """Solve each crew's knapsack; count in `picks` how many crews pick each well."""
    collected = 0.0
    for crew in range(len(room)):
        left = room[crew]
        for used in range(left + 1):
            most[used] = 0.0
        item = 0
        for well in range(len(worth)):
            size = sizes[crew, well]
            if size > 0:
                for used in range(left, size - 1, -1):
                    with_it = most[used - size] + worth[well]
                    took[item, used] = with_it > most[used]
                    most[used] = with_it if with_it > most[used] else most[used]
                item += 1
        collected += most[left]
        for well in range(len(worth) - 1, -1, -1):
            size = sizes[crew, well]
            if size > 0:
                item -= 1
                if size <= left and took[item, left]:
                    picks[well] += 1
                    left -= size
    return collected

"""Depth-first branch and bound over the wells, longest first.

With shares u and any blend λ ≤ 1, the peak is at least λ·(peak so far) + (1 − λ)·Σ u·finish, and
each well still to place costs at least its cheapest crew at those prices. A node is cut off if any
of a few blends says so. λ = 0 is the LP bound; at a leaf, λ = 1 is T_Y itself.
"""

from collections.abc import Iterator

import numpy as np

from spudplan_plugins.partitioners.problem import PartitionProblem
from spudplan_stages import Job
from spudplan_stages.model.jit import kernel, subroutine
from spudplan_stages.model.record import Floats, Integers, Record

FREE_PEAK = (0.0, 0.05, 0.15, 0.3, 0.6, 1.0)
HELD_PEAK = (-30.0, -3.0, -1.0, 0.0, 0.5, 1.0)
"""A negative λ is valid only if the peak is held at the problem's floor."""

_SLICE = 4_000_000


class Tree(Record):
    """Finds the `keep` best partitions with a T_Y under `cutoff`, up to swaps of twin crews."""

    wells: int
    crews: int
    days: Floats
    options: Integers
    """These two by depth, then crew. The options are the crews by ascending regret."""
    twin: Integers
    blends: int
    peak_weight: Floats
    prices: Floats
    """By crew, then blend."""
    cheapest: Floats
    bounds: Floats
    """These two by depth, then blend. The bounds lack their peak term."""
    step: float
    most_peak: float

    depth: int
    tried: Integers
    """The well at each depth above is on the last of this many of its options."""
    peaks: Floats
    finish: Floats
    taken: Integers

    keep: int
    found: Integers
    values: Floats

    def __init__(
        self,
        problem: PartitionProblem,
        shares: Floats,
        keep: int,
        cutoff: float,
        held: bool = False,
    ) -> None:
        """With `held`, only partitions whose peak is within the problem's floor count."""
        self.wells, self.crews, self._order = problem.wells, problem.crews, problem.hardest_first
        self.most_peak = problem.floor + problem.noise if held else np.inf
        # T_Y falls by whole grains if labour is fixed; if not, only ties can be passed over.
        self.step = max(0 if problem.labour_varies else problem.grain / 1.001, problem.noise)

        blends = np.array(HELD_PEAK if held else FREE_PEAK)
        shares = (1 - blends[:, None]) * shares
        prices = shares + problem.labour
        self.blends, self.peak_weight, self.prices = len(blends), 1 - shares.sum(axis=1), prices.T
        cheapest = np.stack([problem.priced(row).min(axis=1) for row in prices], axis=1)
        self.cheapest, self.days = cheapest[self._order], problem.days[self._order]
        by_cost = problem.priced(prices[blends == 0][0])[self._order]
        self.options = np.argsort(by_cost, axis=1, kind="stable")
        self.twin = previous_twins(problem)

        at_root = cheapest.sum(axis=0) + (shares * problem.head).sum(axis=1)
        self.bounds = np.tile(at_root, self.wells + 1)
        self.peaks = np.full(self.wells + 1, max(problem.head.max(), problem.floor))
        self.tried, self.taken = np.zeros(self.wells + 1, np.int64), np.zeros(self.crews, np.int64)
        self.finish = problem.head.copy()
        self.keep, self._cutoff = keep, cutoff
        self.found, self.values = np.zeros(keep * self.wells, np.int64), np.full(keep, cutoff)

    @property
    def finished(self) -> bool:
        return self.depth < 0

    def explore(self, nodes: int, job: Job) -> int:
        """Search for at most that many nodes, and return how many are left."""
        while not self.finished and nodes > 0 and not job.should_stop():
            nodes -= _descend(self, min(nodes, _SLICE))
        return nodes

    def partitions(self) -> list[Integers]:
        """Those found, best first."""
        by_well = self.found.reshape(self.keep, -1)[:, np.argsort(self._order)]
        best_first = np.argsort(self.values, kind="stable")
        return [by_well[row] for row in best_first if self.values[row] < self._cutoff]

    @subroutine
    def crew_at(self, depth: int) -> int:
        return int(self.options[depth * self.crews + self.tried[depth] - 1])

    @subroutine
    def place(self, depth: int, limit: float) -> bool:
        """Put the well on its next option, unless that can't lead to a T_Y within `limit`."""
        self.tried[depth] += 1
        crew = self.crew_at(depth)
        days, twin = self.days[depth * self.crews + crew], self.twin[crew]
        peak = self.finish[crew] + days
        # Twins are opened in their order, so each way to share the wells comes up once.
        if days == np.inf or peak > self.most_peak or (twin >= 0 and self.taken[twin] == 0):
            return False
        peak = peak if peak > self.peaks[depth] else self.peaks[depth]
        for blend in range(self.blends):
            here = depth * self.blends + blend
            bound = self.bounds[here] + self.prices[crew * self.blends + blend] * days
            bound -= self.cheapest[here]
            if bound + self.peak_weight[blend] * peak > limit:
                return False
            self.bounds[here + self.blends] = bound
        self.finish[crew] += days
        self.taken[crew] += 1
        self.peaks[depth + 1], self.tried[depth + 1] = peak, 0
        return True

    @subroutine
    def worst(self) -> int:
        worst = 0
        for index in range(self.keep):
            if self.values[index] > self.values[worst]:
                worst = index
        return worst


@kernel
def _descend(tree: Tree, nodes: int) -> int:
    """Go on for at most that many nodes, and return their number."""
    depth, worst, used = tree.depth, tree.worst(), 0
    while depth >= 0 and used < nodes:
        used += 1
        if depth == tree.wells:
            tree.values[worst] = tree.peaks[depth] + tree.bounds[(depth + 1) * tree.blends - 1]
            for well in range(tree.wells):
                tree.found[worst * tree.wells + well] = tree.crew_at(well)
            worst = tree.worst()
        elif tree.tried[depth] < tree.crews:
            depth += tree.place(depth, tree.values[worst] - tree.step)
            continue
        depth -= 1
        if depth >= 0:
            crew = tree.crew_at(depth)
            tree.finish[crew] -= tree.days[depth * tree.crews + crew]
            tree.taken[crew] -= 1
    tree.depth = depth
    return used


def previous_twins(problem: PartitionProblem) -> Integers:
    """For each crew, the last one before it that is the same in every way; -1 if there is none."""
    twin, last = np.full(problem.crews, -1), dict[bytes, int]()
    for crew, column in enumerate(np.vstack([problem.days, problem.head, problem.labour]).T):
        twin[crew] = last.get(column.tobytes(), -1)
        last[column.tobytes()] = crew
    return twin


def twin_swaps(crew_of: Integers, twin: Integers) -> Iterator[Integers]:
    """The other partitions that arise when twin crews exchange all their wells."""
    queue, seen = [crew_of], {crew_of.tobytes()}
    for known in queue:
        for crew in np.flatnonzero(twin >= 0):
            swap = np.arange(len(twin))
            swap[[crew, twin[crew]]] = twin[crew], crew
            swapped = swap[known]
            if swapped.tobytes() not in seen:
                seen.add(swapped.tobytes())
                queue.append(swapped)
                yield swapped

"""Depth-first branch and bound over the wells, longest first.

With shares u and any blend λ ≤ 1, the peak is at least λ·(peak so far) + (1 − λ)·Σ u·finish, and
each well still to place costs at least its cheapest crew at those prices. A node is cut off if any
of a few blends says so. λ = 0 is the LP bound; at a leaf, λ = 1 is T_Y itself.
"""

from collections.abc import Iterator

import numpy as np

from spudplan_plugins.partitioners.problem import Floats, Ints, Problem
from spudplan_stages import Job, kernel

FREE_PEAK = (0.0, 0.05, 0.15, 0.3, 0.6, 1.0)
HELD_PEAK = (-30.0, -3.0, -1.0, 0.0, 0.5, 1.0)
"""A negative λ is valid only if the peak is held at the problem's floor."""

_SLICE = 4_000_000


class Tree:
    """Finds the `keep` best partitions with a T_Y under `cutoff`, up to swaps of twin crews."""

    def __init__(
        self, problem: Problem, shares: Floats, keep: int, cutoff: float, held: bool = False
    ) -> None:
        """With `held`, only partitions whose peak is within the problem's floor count."""
        self._problem = problem
        self._most_peak = problem.floor + problem.noise if held else np.inf
        # T_Y falls by whole grains if labour is fixed; if not, only ties can be passed over.
        self._step = max(0 if problem.labour_varies else problem.grain / 1.001, problem.noise)
        self._wells = problem.hardest_first

        blends = np.array(HELD_PEAK if held else FREE_PEAK)
        shares = (1 - blends[:, None]) * shares
        self._blends = 1 - shares.sum(axis=1)
        prices = shares + problem.labour
        self._prices = np.ascontiguousarray(prices.T)
        cheapest = np.stack([problem.priced(row).min(axis=1) for row in prices], axis=1)
        self._cheapest = cheapest[self._wells]
        by_cost = problem.priced(prices[blends == 0][0])[self._wells]
        self._options = np.argsort(by_cost, axis=1, kind="stable")
        self._days = problem.days[self._wells]
        self._twin = previous_twins(problem)

        self._bounds = np.zeros((problem.wells + 1, len(blends) + 1))
        self._bounds[0, :-1] = cheapest.sum(axis=0) + (shares * problem.head).sum(axis=1)
        self._bounds[0, -1] = max(problem.head.max(), problem.floor)
        self._found = np.zeros((keep, problem.wells), np.int64)
        self._values = np.full(keep, cutoff)
        self._cutoff = cutoff
        self.nodes_left = 0

    def explore(self, nodes: int, job: Job) -> bool:
        """Whether the whole tree was searched within that many nodes."""
        problem = self._problem
        tried = np.zeros(problem.wells + 1, np.int64)
        finish = problem.head.copy()
        taken = np.zeros(problem.crews, np.int64)
        depth, self.nodes_left = 0, nodes
        while depth >= 0 and self.nodes_left > 0 and not job.should_stop():
            depth, used = _descend(
                self._days, self._options, self._twin, self._prices, self._cheapest, self._blends,
                self._bounds, tried, finish, taken, self._found, self._values,
                self._step, self._most_peak, depth, min(self.nodes_left, _SLICE),
            )  # fmt: skip
            self.nodes_left -= used
        return depth < 0

    def partitions(self) -> list[Ints]:
        """Those found, best first."""
        by_well = self._found[:, np.argsort(self._wells)]
        best_first = np.argsort(self._values, kind="stable")
        return [by_well[row] for row in best_first if self._values[row] < self._cutoff]


def previous_twins(problem: Problem) -> Ints:
    """For each crew, the last one before it that is the same in every way; -1 if there is none."""
    twin, last = np.full(problem.crews, -1), dict[bytes, int]()
    for crew, column in enumerate(np.vstack([problem.days, problem.head, problem.labour]).T):
        twin[crew] = last.get(column.tobytes(), -1)
        last[column.tobytes()] = crew
    return twin


def twin_swaps(crew_of: Ints, twin: Ints) -> Iterator[Ints]:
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


@kernel
def _descend(
    days: Floats,
    options: Ints,
    twin: Ints,
    prices: Floats,
    cheapest: Floats,
    blends: Floats,
    bounds: Floats,
    tried: Ints,
    finish: Floats,
    taken: Ints,
    found: Ints,
    values: Floats,
    step: float,
    most_peak: float,
    depth: int,
    nodes: int,
) -> tuple[int, int]:
    """Go on from `depth` for that many nodes. Return the new depth (-1 at the end) and the count.

    The well at each depth above is on the last of the `tried` first of its `options`. A row of
    `bounds` holds each blend's bound without its peak term, and then the peak.
    """
    wells, crews = days.shape
    last = len(blends)
    worst = _worst(values)
    used = 0
    while depth >= 0 and used < nodes:
        used += 1
        if depth == wells:
            values[worst] = bounds[depth, last] + bounds[depth, last - 1]
            for well in range(wells):
                found[worst, well] = options[well, tried[well] - 1]
            worst = _worst(values)
        elif tried[depth] < crews:
            crew = options[depth, tried[depth]]
            tried[depth] += 1
            length = days[depth, crew]
            peak = finish[crew] + length
            # Twins are opened in their order, so each way to share the wells comes up once.
            if length == np.inf or peak > most_peak or (twin[crew] >= 0 and taken[twin[crew]] == 0):
                continue
            peak = peak if peak > bounds[depth, last] else bounds[depth, last]
            hopeless = False
            for blend in range(last):
                bound = bounds[depth, blend] + prices[crew, blend] * length - cheapest[depth, blend]
                bounds[depth + 1, blend] = bound
                hopeless |= bound + blends[blend] * peak > values[worst] - step
            if not hopeless:
                finish[crew] += length
                taken[crew] += 1
                depth += 1
                bounds[depth, last] = peak
                tried[depth] = 0
            continue
        depth -= 1
        if depth >= 0:
            crew = options[depth, tried[depth] - 1]
            finish[crew] -= days[depth, crew]
            taken[crew] -= 1
    return depth, used


@kernel
def _worst(values: Floats) -> int:
    worst = 0
    for index in range(len(values)):
        if values[index] > values[worst]:
            worst = index
    return worst

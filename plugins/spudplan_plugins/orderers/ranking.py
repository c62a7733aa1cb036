"""The best queues of one crew, and the best ways to combine the crews' queues."""

import heapq
from itertools import count
from typing import NamedTuple

import numpy as np

from spudplan_plugins.orderers.choices import Choices
from spudplan_plugins.orderers.queues import Score, Workload
from spudplan_stages.model.record import Integers


class Ranking(NamedTuple):
    """A crew's best queues, best first, and whether they are proved to be."""

    queues: list[Integers]
    scores: list[Score]
    exact: bool


def best_queues(work: Workload, keep: int, choose: bool = True) -> Ranking:
    """The `keep` best. Unless it may `choose` which wells count, those near Smith's order.

    Any queue turns into "the wells that count, then the rest, both in Smith's order" by swaps of
    neighbours that each do no harm. So the next best queue is always either of that form, or one
    swap away from a better one.
    """
    choices = Choices(work, keep) if choose and not work.smith_is_best else None
    frontier = _Frontier(work)
    frontier.add(choices.best() if choices else work.smith)
    queues: list[Integers] = []
    scores: list[Score] = []
    while frontier.heap and len(queues) < keep:
        if choices:
            for queue in choices.losing_at_most(frontier.heap[0].losses[0]):
                frontier.add(queue)
        best = heapq.heappop(frontier.heap)
        queues.append(best.queue)
        scores.append(best.score)
        frontier.add_swaps(best, keep - len(queues))
    exact = choices.exact if choices else work.smith_is_best
    order = sorted(range(len(scores)), key=scores.__getitem__)
    return Ranking([queues[i] for i in order], [scores[i] for i in order], exact)


def best_combinations(rankings: list[Ranking], keep: int) -> list[tuple[int, ...]]:
    """The `keep` best ways to pick a queue for each crew, as indexes into their rankings."""
    best: list[tuple[Score, tuple[int, ...]]] = [((0, 0), ())]
    for ranking in rankings:
        # A pair that has `keep` pairs at least as good in both parts can't be needed.
        pairs = (
            ((so_far[0] + score[0], so_far[1] + score[1]), (*picks, pick))
            for pick, score in enumerate(ranking.scores)
            for so_far, picks in best[: keep // (pick + 1)]
        )
        best = heapq.nsmallest(keep, pairs)
    return [picks for _, picks in best]


class _Entry(NamedTuple):
    """A queue in the frontier's heap. Ties go to the lower ticket."""

    score: Score
    ticket: int
    losses: tuple[float, float]
    queue: Integers


class _Frontier:
    """The queues that may be the next best."""

    def __init__(self, work: Workload) -> None:
        self.heap: list[_Entry] = []
        self._work = work
        self._seen: set[bytes] = set()
        self._ticket = count()

    def add(self, queue: Integers, losses: tuple[float, float] | None = None) -> bool:
        if queue.tobytes() in self._seen:
            return False
        self._seen.add(queue.tobytes())
        losses = losses or self._work.losses(queue)
        entry = _Entry(self._work.score(*losses), next(self._ticket), losses, queue)
        heapq.heappush(self.heap, entry)
        return True

    def add_swaps(self, entry: _Entry, wanted: int) -> None:
        """Add the `wanted` best new queues that are one swap of neighbours away."""
        production, deferral = self._work.swap_losses(entry.queue)
        production += entry.losses[0]
        deferral += entry.losses[1]
        for place in np.lexsort((deferral, np.rint(production / self._work.quantum))):
            if wanted <= 0:
                return
            queue = entry.queue.copy()
            queue[place], queue[place + 1] = queue[place + 1], queue[place]
            wanted -= self.add(queue, (float(production[place]), float(deferral[place])))

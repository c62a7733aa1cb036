"""Which of a crew's wells to bring onstream before the horizon: the choices, best first."""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from spudplan_plugins.orderers.envelopes import Envelopes
from spudplan_plugins.orderers.queues import Workload
from spudplan_stages.model.record import Integers

MOST_STEPS = 300_000


class _Choice(NamedTuple):
    """The wells before `next_well` in Smith's order are each either taken or put off."""

    next_well: int = 0
    taken: int = 0
    """As bits."""
    end: float = 0.0
    production: float = 0.0
    days_put_off: float = 0.0
    rate_put_off: float = 0.0
    deferral: float = 0.0
    """What the wells taken have added to Smith's deferral by overtaking those put off."""


class Choices:
    """Best-first search, whose bounds are exact, so that no step leads to a dead end."""

    def __init__(self, work: Workload, keep: int) -> None:
        self._work, self._keep = work, keep
        self._wells = np.stack([work.days, work.rate, work.cutoff], axis=1).tolist()
        self._envelopes = Envelopes(work)
        self._smith = float((work.rate * np.maximum(work.cutoff - work.days.cumsum(), 0)).sum())
        self._steps_left = MOST_STEPS + 10 * keep * len(work.days)
        self._visits = Counter[tuple[float, ...]]()
        self._ticket = count()
        self._open = [(-self._envelopes.most(0, 0.0), next(self._ticket), _Choice())]

    @property
    def exact(self) -> bool:
        return self._envelopes.exact and self._steps_left > 0

    def best(self) -> Integers:
        return next(self.losing_at_most(np.inf))

    def losing_at_most(self, loss: float) -> Iterator[Integers]:
        """Queues for the choices not yet given that lose at most that against Smith's order."""
        worst = loss + self._work.quantum - self._smith
        while self._open and self._open[0][0] <= worst and self._steps_left > 0:
            choice = self._complete(heapq.heappop(self._open)[2])
            if choice is not None:
                put_off = [not choice.taken >> well & 1 for well in range(len(self._wells))]
                yield np.argsort(put_off, kind="stable")

    def _complete(self, choice: _Choice) -> _Choice | None:
        """Follow the better branch at each well, and leave the other open."""
        most, quantum = self._envelopes.most, self._work.quantum
        while choice.next_well < len(self._wells):
            self._steps_left -= 1
            well, taken, end, production, days_off, rate_off, deferral = choice
            # Like wells tie in countless ways, of which `keep` are enough.
            state = (well, end, production // quantum, rate_off, deferral // quantum)
            self._visits[state] += 1
            if self._visits[state] > self._keep:
                return None
            days, rate, cutoff = self._wells[well]
            choice = _Choice(
                well + 1, taken, end, production, days_off + days, rate_off + rate, deferral
            )
            if (gain := rate * (cutoff - end - days)) <= 0:
                continue
            deferral += rate_off * days - days_off * rate
            take = _Choice(
                well + 1, taken | 1 << well, end + days, production + gain, days_off, rate_off,
                deferral,
            )  # fmt: skip
            if_off = production + most(well + 1, end)
            if_taken = take.production + most(well + 1, take.end)
            choice, other = (take, choice) if if_taken >= if_off else (choice, take)
            heapq.heappush(self._open, (-min(if_off, if_taken), next(self._ticket), other))
        return choice

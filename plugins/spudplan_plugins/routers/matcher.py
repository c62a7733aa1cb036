"""The exact rigs for fixed dates when any rig will do: fewest hires, then fewest move days."""

from copy import copy

import numpy as np

from spudplan_plugins.field import Indices
from spudplan_plugins.routers.arcs import Arcs
from spudplan_plugins.routers.paths import FAR, NODE, OWED, UNUSED, augment
from spudplan_plugins.routers.records import Records, records
from spudplan_plugins.routers.visits import Visits
from spudplan_plugins.threads import Steps
from spudplan_stages import TOLERANCE


class Matcher:
    """It ignores the rules about particular rigs, so under those its answer is a lower bound."""

    def __init__(self, visits: Visits, arcs: Arcs | None = None) -> None:
        self._visits = visits
        self._arcs = arcs or Arcs(visits)
        size = len(self._arcs.source) + len(visits) + 1
        self._nodes = records(NODE, size, holder=UNUSED, distance=FAR, place=-1)
        self._held = np.zeros(len(visits), np.int64)
        self._solved = False

    def fork(self) -> "Matcher":
        """A matcher on which to try more slack without losing this one's state."""
        twin = copy(self)
        twin._nodes, twin._held = self._nodes.copy(), self._held.copy()
        return twin

    def solve(self, least_slack: float) -> Steps[Indices]:
        """A rig by visit. Later calls must ask for more slack, and mend only what that breaks."""
        if self._solved:
            unmatched = np.flatnonzero(self._held_arcs()["slack"] < least_slack - TOLERANCE)
        else:
            yield from self._arcs.seed(least_slack)
            unmatched = np.arange(len(self._held))
        while True:
            yield from self._match(unmatched, least_slack)
            held, prices = self._held_arcs(), self._nodes["price"]
            pays = held["cost"] - prices[held["handover"]]
            unmatched = yield from self._arcs.add_better(prices, pays, least_slack)
            if not len(unmatched):
                return self._rigs()

    def _match(self, visits: Indices, least_slack: float) -> Steps[None]:
        arcs, nodes = self._arcs, self._nodes
        if self._solved:
            nodes["holder"][self._held_arcs()["handover"][visits]] = OWED
        # In order of time, every path would search all the past; scattered, most stay short.
        visits = visits[np.argsort(visits * 0.6180339887 % 1)]
        while len(visits):
            done = augment(
                arcs.table, arcs.counts, nodes, self._held, visits, least_slack, self._solved
            )
            visits = visits[done:]
            yield
        self._solved = True
        # Only differences from the pool's price matter. This keeps prices from drifting away.
        nodes["price"] = np.minimum(nodes["price"] - nodes["price"][-1], 0)

    def _held_arcs(self) -> Records:
        return self._arcs.table[np.arange(len(self._held)), self._held]

    def _rigs(self) -> Indices:
        visits, source = self._visits, self._arcs.source
        count = len(visits)
        hired = self._held == 0
        # Nodes are the visits, the fleet and the hires; each points at what comes before it.
        before = np.arange(len(source) + np.count_nonzero(hired))
        before[:count][~hired] = source[self._held_arcs()["handover"][~hired]]
        before[:count][hired] = before[len(source) :]
        for _ in range(count.bit_length()):
            before = before[before]
        hires = visits.field.fleet + np.arange(len(before) - len(source))
        return np.concatenate([visits.rigs, hires])[before[:count] - count]

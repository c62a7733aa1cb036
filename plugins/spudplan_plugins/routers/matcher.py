"""The exact rigs for fixed dates when any rig will do: fewest hires, then fewest move days."""

from copy import copy

import numpy as np

from spudplan_plugins.routers.arcs import FAR, Arcs
from spudplan_plugins.threads import Steps
from spudplan_stages import TOLERANCE
from spudplan_stages.model.jit import ahead, kernel, subroutine
from spudplan_stages.model.record import Integers, Record

_UNUSED, _OWED = -1, -2
"""Holders that aren't wells. An owed handover has lost its well, and a path must end there."""
_POOL = -1
_WORK_PER_CALL = 5_000_000


class Matcher(Record):
    """A min-cost matching of wells to handovers, by shortest augmenting paths.

    Each handover has a price, and each well holds its arc of least cost less price. One more
    node, the pool, lets a path take up one unused handover and let another go.
    """

    arcs: Arcs
    least_slack: float
    solved: int
    """Whether every well has been matched once; paths then end at owed handovers, not the pool."""
    pool: int
    work: int
    # By well:
    held: Integers
    """The place of its arc among its own; 0 is the hire."""
    unmatched: Integers
    # By node:
    holder: Integers
    price: Integers
    distance: Integers
    via: Integers
    via_arc: Integers
    place: Integers
    """In the heap, or -1."""
    # Lists of nodes, and their lengths:
    heap: Integers
    queued: int
    touched: Integers
    touches: int

    def __init__(self, arcs: Arcs) -> None:
        self.arcs, self.held = arcs, np.zeros(len(arcs.count), np.int64)
        self.pool = len(arcs.source) + len(arcs.count)
        size = self.pool + 1
        self.holder, self.distance, self.place = (np.full(size, n) for n in (_UNUSED, FAR, -1))
        self.price, self.via, self.via_arc, self.heap, self.touched = np.zeros((5, size), np.int64)

    def fork(self) -> "Matcher":
        """A matcher on which to try more slack without losing this one's state."""
        twin = copy(self)
        twin.held, twin.holder, twin.price = self.held.copy(), self.holder.copy(), self.price.copy()
        return twin

    def solve(self, least_slack: float = 0.0) -> Steps[Integers]:
        """A rig by activity, or -1. Later calls ask for more slack, and mend what that breaks."""
        arcs, self.least_slack = self.arcs, least_slack
        if self.solved:
            wells = np.flatnonzero(arcs.slack[self._held_arcs()] < least_slack - TOLERANCE)
        else:
            yield from arcs.seed()
            wells = np.arange(len(self.held))
        while len(wells):
            yield from self._match(wells)
            pays = arcs.cost[self._held_arcs()] - self.price[arcs.handover[self._held_arcs()]]
            wells = yield from arcs.add_better(self.price[: len(arcs.source)], pays, least_slack)
        return self._rigs()

    def _match(self, wells: Integers) -> Steps[None]:
        if self.solved:
            self.holder[self.arcs.handover[self._held_arcs()[wells]]] = _OWED
        # In order of time, every path would search all the past; scattered, most stay short.
        self.unmatched = wells[np.argsort(wells * 0.6180339887 % 1)]
        while len(self.unmatched):
            self.unmatched = self.unmatched[_augment(self, len(self.unmatched)) :]
            yield
        self.solved = True
        # Only differences from the pool's price matter. This keeps prices from drifting away.
        self.price = np.minimum(self.price - self.price[-1], 0)

    def _held_arcs(self) -> Integers:
        return np.arange(len(self.held)) * self.arcs.width + self.held

    def _rigs(self) -> Integers:
        arcs, model, count = self.arcs, self.arcs.timetable.model, len(self.held)
        hired, kinds = self.held == 0, model.resources.hire_kinds
        # Wells, fleet and hires each point at what comes before, and in the end at their rig.
        before = np.arange(len(arcs.source) + np.count_nonzero(hired))
        before[:count][~hired] = arcs.source[arcs.handover[self._held_arcs()[~hired]]]
        before[:count][hired] = before[len(arcs.source) :]
        for _ in range(count.bit_length()):
            before = before[before]
        suited = np.zeros((len(before), kinds), np.int64)
        np.add.at(suited, before[:count], model.suits_table[arcs.activity, -kinds:])
        kind = suited[len(arcs.source) :].argmax(axis=1)
        hires = model.resources.first_hire + kinds * np.arange(len(kind)) + kind
        rig = np.full(model.activities.count, -1)
        rig[arcs.activity] = np.append(arcs.rigs, hires)[before[:count] - count]
        return rig

    @subroutine
    def match(self, well: int) -> None:
        end = self._shortest_path(well)
        self._flip(well, end)
        length = self.distance[end]
        for index in range(self.touches):
            node = self.touched[index]
            self.price[node] -= max(0, length - self.distance[node])
            self.distance[node], self.place[node] = FAR, -1

    @subroutine
    def _shortest_path(self, well: int) -> int:
        """Dijkstra's search; it returns the node at which the path ends."""
        arcs, pool, end, limit, base = self.arcs, self.pool, -1, FAR, 0
        self.queued = self.touches = 0
        while True:
            count, first = pool if well == _POOL else arcs.count[well], well * arcs.width
            self.work += count
            for arc in range(count):
                if well == _POOL:
                    if self.holder[arc] == _UNUSED:
                        continue
                    node, distance = arc, base
                elif arcs.slack[first + arc] < self.least_slack - TOLERANCE:
                    continue
                else:
                    node, distance = arcs.handover[first + arc], base + arcs.cost[first + arc]
                distance, via = distance - self.price[node], well
                while distance < limit and distance < self.distance[node]:
                    if self.distance[node] == FAR:
                        self.touched[self.touches] = node
                        self.touches += 1
                    self.distance[node], self.via[node], self.via_arc[node] = distance, via, arc
                    if self.holder[node] == _OWED or (node == pool and not self.solved):
                        end, limit = node, distance
                    elif node == pool or self.holder[node] >= 0:
                        self._push(node)
                    else:
                        distance += self.price[node] - self.price[pool]
                        via, node = node, pool
            if self.queued == 0 or self.distance[self.heap[0]] >= limit:
                return end
            node = self._pop()
            base = self.distance[node] + self.price[node]
            well = _POOL if node == pool else self.holder[node]
            if node != pool:
                base -= arcs.cost[well * arcs.width + self.held[well]]

    @subroutine
    def _flip(self, first: int, node: int) -> None:
        """Give each well on the path, back from `node` to `first`, its new handover."""
        while True:
            node = self.via[node] if node == self.pool else node
            well = self.via[node]
            if well == _POOL:
                self.holder[node], node = _UNUSED, self.pool
                continue
            given_up = self.arcs.handover[well * self.arcs.width + self.held[well]]
            self.holder[node], self.held[well] = well, self.via_arc[node]
            if well == first:
                return
            node = given_up

    @subroutine
    def _push(self, node: int) -> None:
        place = self.place[node]
        if place < 0:
            place, self.queued = self.queued, self.queued + 1
        while place > 0:
            parent = self.heap[(place - 1) >> 1]
            if self.distance[parent] <= self.distance[node]:
                break
            self.heap[place], self.place[parent] = parent, place
            place = (place - 1) >> 1
        self.heap[place], self.place[node] = node, place

    @subroutine
    def _pop(self) -> int:
        self.queued -= 1
        top, node, place, child = self.heap[0], self.heap[self.queued], 0, 1
        while child < self.queued:
            child += self.distance[self.heap[child + 1]] < self.distance[self.heap[child]]
            lesser = self.heap[child]
            if self.distance[node] <= self.distance[lesser]:
                break
            self.heap[place], self.place[lesser] = lesser, place
            place, child = child, 2 * child + 1
        self.heap[place], self.place[node] = node, place
        return int(top)


@ahead
@kernel
def _augment(matcher: Matcher, count: int) -> int:
    """Match some of the `count` unmatched wells, from the first on, and say how many."""
    done = matcher.work = 0
    while done < count and matcher.work < _WORK_PER_CALL:
        matcher.match(matcher.unmatched[done])
        done += 1
    return done

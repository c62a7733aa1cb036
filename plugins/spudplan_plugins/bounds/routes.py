"""The relaxation in which each rig picks an ng-route: one that may come back to a well, but only
after a well that is not that one's neighbour (Baldacci, Mingozzi and Roberti).

A day on the route costs the rates of all the wells still to come. So the cheapest way to a well is
concave and rising in that sum, and reading between the levels of a grid of it errs low.
"""

import numpy as np

from spudplan_plugins.bounds.moves import Moves
from spudplan_plugins.bounds.relaxation import Relaxation
from spudplan_plugins.bounds.workload import Machines
from spudplan_plugins.threads import Steps
from spudplan_stages.model.jit import kernel, subroutine
from spudplan_stages.model.record import Floats, Integers, Record
from spudplan_stages.model.schedule import Schedule

_NEAR = 6
"""A route keeps its memory only on a move from one of this many nearest wells."""
_ROUNDS_BY_MEMORY = {4: 300, 3: 120, 2: 35, 1: 25, 0: 15}
"""How many neighbours a route remembers, if the work allows for so many rounds."""
_UNREACHED = 1e30


class Routes(Relaxation):
    """It counts the days and the price of every move."""

    def __init__(self, rigs: Machines, moves: Moves, spacing: float, memory: int) -> None:
        super().__init__(rigs)
        self.moves, self.spacing, self.memory = moves, spacing, memory
        self.routed = rigs.rate >= spacing
        """The other wells are too small for the grid, and cost what they would alone."""
        self.between, self.first = moves.between.copy(), moves.first
        np.fill_diagonal(self.between, moves.skid)
        if not self.routed.all() or np.isfinite(rigs.ceiling).any():
            # To pass over a well must never lengthen a route.
            for site in range(len(self.between)):
                onward = self.between[site]
                self.between = np.minimum(self.between, self.between[:, site, None] + onward)
                self.first = np.minimum(self.first, self.first[:, site, None] + onward)
        self.routes: list[_Route] = []

    @classmethod
    def within(cls, work: float, rigs: Machines, moves: Moves) -> "Routes | None":
        """None if it would take more work, or has nothing to add to queues."""
        if not rigs.rate.any() or not (moves.first.any() or moves.entry.any()):
            return None
        spacing = max(np.quantile(rigs.rate, 0.02, method="lower"), rigs.rate.mean() / 6)
        levels = min(2, len(rigs.days)) * rigs.rate.sum() / spacing
        for memory, rounds in _ROUNDS_BY_MEMORY.items():
            if rounds * levels * _level_work(len(rigs.rate), memory) <= work:
                return cls(rigs, moves, float(spacing), memory)
        return None

    def maximise(self, known: Schedule, target: float, work: float) -> Steps[float]:
        """`known` suggests the first prices."""
        rigs = self.machines
        self.prices[:], days = rigs.alone, rigs.days.min(axis=0)
        for rig, resource in enumerate(rigs.resource):
            self.routes.append(_Route(self, rig))
            wells = np.flatnonzero(known.rig == resource)
            if len(wells):
                wells = wells[np.argsort(known.start[wells])]
                self.prices[wells], days[wells] = self._shares(rig, wells)
            yield
        ceiling = np.where(self.routed, rigs.ceiling, rigs.alone)
        days *= np.sqrt(len(days) / len(rigs.days))
        return (yield from self.ascend(days, ceiling, target, work))

    def _shares(self, rig: int, wells: Integers) -> tuple[Floats, Floats]:
        """What each well adds to the cost and the days of a route, with its moves evened out."""
        rigs, site = self.machines, self.moves.site[wells]
        days, rate = rigs.days[rig, wells], rigs.rate[wells]
        arriving = np.append(self.first[rig, site[0]], self.between[site[:-1], site[1:]])
        move = (arriving + np.append(arriving[1:], arriving[-1])) / 2
        move = 0.7 * np.bincount(site, move)[site] / np.bincount(site)[site] + 0.3 * move.mean()
        ends = max(rigs.ready[rig], rigs.rig_ready[rig]) + np.cumsum(arriving + days)
        behind = rigs.wage[rig] + rate.sum() - np.cumsum(rate)
        own = rigs.fixed[rig, wells] + rate * ends + self.moves.price * move
        return own + (move + days) * behind, move + days

    def pick(self, machine: int) -> tuple[float, float]:
        route = self.routes[machine]
        if not route.wells:
            return 0.0, 0.0
        return _best_route(route), route.top * _level_work(route.wells, self.memory)


def _level_work(wells: int, memory: int) -> float:
    return wells * (0.3 * wells + 20 + (1 << memory) * (_NEAR + 3))


class _Route(Record):
    """One rig's wells. Days count from when it can begin.

    A state is a well, and the set of its neighbours that the way to it has to keep clear of.
    """

    wells: int
    well: Integers
    days: Floats
    fixed: Floats
    rise: Floats
    """Its rate, in levels."""
    first_day: Floats
    first_move: Floats
    exit: Floats
    """The shortest move on from it."""
    far: Floats
    """By origin and target, the moves that are not `near`."""
    near: Floats
    """By target and neighbour."""
    source: Integers
    """By target, neighbour and set: the neighbour's state."""
    sets: int
    wage: float
    standby: float
    move_price: float
    spacing: float
    top: int
    overflows: int
    """Whether a real route could reach the level `top`."""
    prices: Floats
    missing: Floats
    begun: Floats
    """By level and state: the least cost until the well begins."""
    ended: Floats
    """By state, at one level."""
    afar: Floats

    def __init__(self, shared: Routes, rig: int) -> None:
        rigs = shared.machines
        self.well = well = np.flatnonzero(np.isfinite(rigs.days[rig]) & shared.routed)
        self.wells, self.sets = len(well), 2**shared.memory
        if not self.wells:
            return
        site, rate, self.days = shared.moves.site[well], rigs.rate[well], rigs.days[rig, well]
        self.first_move = shared.first[rig, site]
        first = np.maximum(rigs.ready[rig], rigs.rig_ready[rig] + self.first_move)
        self.first_day, self.fixed = first - first.min(), rigs.fixed[rig, well] + rate * first.min()
        self.wage, self.move_price = rigs.wage[rig], shared.moves.price
        self.standby = self.wage * (first.min() - rigs.ready[rig])
        self.spacing, self.rise = shared.spacing, rate / shared.spacing
        every, usual = np.ceil(self.rise).sum() + 1, rigs.rate.sum() / len(rigs.days) / self.spacing
        self.top = int(min(every, 2 * usual + self.rise.max() + 2))
        self.overflows = self.top < every

        moves = shared.between[np.ix_(site, site)]
        # On one visit to a site, Smith's order is the best.
        rank = np.argsort(np.argsort(-rate / (self.days + moves.diagonal()), kind="stable"))
        moves[(site[:, None] == site) & (rank[:, None] >= rank)] = np.inf
        self.exit = moves.min(axis=1, initial=_UNREACHED)
        self._link_neighbours(moves, shared.memory)
        self.prices, self.missing = shared.prices, shared.missing
        self.begun = np.zeros((self.top + 1) * self.wells * self.sets)
        self.ended, self.afar = np.full(self.wells * self.sets + 1, np.inf), np.zeros(self.wells)

    def _link_neighbours(self, moves: Floats, memory: int) -> None:
        target = np.arange(self.wells)[:, None]
        nearest = np.argsort(moves.T, axis=1, kind="stable")[:, np.arange(_NEAR) % self.wells]
        self.near = moves[nearest, target]
        moves[nearest, target] = np.inf
        self.far = moves
        # Tables by target, neighbour, set, and the bits of the neighbour's and the target's sets.
        bits, kept = 1 << np.arange(memory), nearest[:, :memory]
        in_set = np.arange(self.sets)[:, None] & bits > 0
        shut = np.where(in_set, kept[:, None], target[..., None])
        shut = np.dstack([shut, np.broadcast_to(target, shut.shape[:2])])[:, None]
        inherited = (kept[nearest][:, :, None, :, None] == shut[:, :, :, None]).any(axis=-1)
        source = nearest[..., None] * self.sets + inherited @ bits
        barred = (nearest[..., None, None] == shut).any(axis=-1)
        self.source = np.where(barred, self.wells * self.sets, source)

    @subroutine
    def end_wells(self, level: int) -> None:
        """Fill in `ended`, with wells of so many levels still to come."""
        states = self.wells * self.sets
        for well in range(self.wells):
            at = level + self.rise[well]
            own = self.fixed[well] - self.prices[self.well[well]]
            own += self.days[well] * (self.wage + self.spacing * at)
            low = int(at) if at < self.top else self.top
            part, high = at - low, low + 1
            if low == self.top:
                part, high = 0.0, low
            for state in range(well * self.sets, (well + 1) * self.sets):
                lower, upper = self.begun[low * states + state], self.begun[high * states + state]
                self.ended[state] = own + (1 - part) * lower + part * upper

    @subroutine
    def begin_wells(self, level: int) -> None:
        """Fill in a level of `begun` from `ended`."""
        wells, sets, afar, ended = self.wells, self.sets, self.afar, self.ended
        day_price = self.wage + self.spacing * level
        move_price, row = day_price + self.move_price, level * wells * sets
        for well in range(wells):
            afar[well] = self.first_day[well] * day_price + self.first_move[well] * self.move_price
        for origin in range(wells):
            before = ended[origin * sets]
            for well in range(wells):
                cost = before + self.far[origin * wells + well] * move_price
                afar[well] = cost if cost < afar[well] else afar[well]
        for well in range(wells):
            for shut in range(sets):
                least = afar[well]
                for arc in range(well * _NEAR, (well + 1) * _NEAR):
                    cost = ended[self.source[arc * sets + shut]] + self.near[arc] * move_price
                    least = cost if cost < least else least
                self.begun[row + well * sets + shut] = least

    @subroutine
    def previous(self, state: int, level: int) -> int:
        """The state before it on the cheapest way; -1 if it is the first."""
        self.end_wells(level)
        well, shut, found = state // self.sets, state % self.sets, -1
        day_price = self.wage + self.spacing * level
        least = self.first_day[well] * day_price + self.first_move[well] * self.move_price
        for arc in range(_NEAR + self.wells):
            if arc < _NEAR:
                source = self.source[(well * _NEAR + arc) * self.sets + shut]
                move = self.near[well * _NEAR + arc]
            else:
                source = (arc - _NEAR) * self.sets
                move = self.far[(arc - _NEAR) * self.wells + well]
            cost = self.ended[source] + move * (day_price + self.move_price)
            if cost < least:
                least, found = cost, source
        return found

    @subroutine
    def overflow(self, count: float) -> float:
        """The least cost of any wells before the level `top`; each is picked `count` times."""
        total, day_price = 0.0, self.wage + self.spacing * self.top
        for well in range(self.wells):
            cost = self.fixed[well] - self.prices[self.well[well]] + self.days[well] * day_price
            cost += self.exit[well] * (day_price + self.move_price)
            if cost < 0:
                total += cost
                self.missing[self.well[well]] -= count
        return total


@kernel
def _best_route(route: _Route) -> float:
    states, top = route.wells * route.sets, route.top
    above = route.overflow(0.0) if route.overflows else _UNREACHED
    for state in range(states):
        route.begun[top * states + state] = above
    for level in range(top - 1, -1, -1):
        route.end_wells(level)
        if level:
            route.begin_wells(level)
    best, state, at = 0.0, -1, 0.0
    for last in range(0, states, route.sets):
        if route.standby + route.ended[last] < best:
            best, state = route.standby + route.ended[last], last
    while state >= 0:
        route.missing[route.well[state // route.sets]] -= 1
        at += route.rise[state // route.sets]
        if at + 0.5 >= top:
            route.overflow(1.0 if route.overflows else 0.0)
            break
        state = route.previous(state, int(at + 0.5))
    return best

"""The annealer's inner loop: two crews trade up to two wells each way.

Its energy is the wells' cost at the crews' prices, plus a penalty for each day by which a crew ends
above or below a common level. Unlike the max in T_Y, that tells of every trade whether it helps.
"""

import math

import numpy as np

from spudplan_plugins.partitioners.prices import Duals
from spudplan_stages.model.jit import kernel, subroutine
from spudplan_stages.model.record import Floats, Integers, Record

_MOST_WELLS = 10
_MOST_BUNDLES = 1 + _MOST_WELLS * (_MOST_WELLS + 1) // 2


class Candidates(Record):
    """Every pair but each well's cheapest, by ascending regret: where trades are looked for."""

    well: Integers
    crew: Integers
    cheapest: Integers
    regret: Floats

    def __init__(self, duals: Duals) -> None:
        cheapest = duals.regret.argmin(axis=1)
        well, crew = np.nonzero(np.isfinite(duals.regret))
        regret = np.where(crew == cheapest[well], np.inf, duals.regret[well, crew])
        order = np.argsort(regret, kind="stable")[: max(1, len(well) - len(cheapest))]
        self.well, self.crew, self.regret = well[order], crew[order], regret[order]
        self.cheapest = cheapest[self.well]


class _Bundles(Record):
    """What one crew could hand to another: nothing (the first), one well, or two."""

    size: int
    shed: Floats
    """The days that the giver loses."""
    taken: Floats
    cost: Floats
    one: Integers
    two: Integers
    """-1 for no well."""

    def __init__(self) -> None:
        self.shed, self.taken, self.cost = np.zeros((3, _MOST_BUNDLES))
        self.one, self.two = np.full((2, _MOST_BUNDLES), -1)

    @subroutine
    def put(self, place: int, shed: float, taken: float, cost: float, one: int, two: int) -> None:
        self.shed[place], self.taken[place], self.cost[place] = shed, taken, cost
        self.one[place], self.two[place] = one, two


class Chain(Record):
    """One annealing chain: a partition, its temperature, and the penalties that steer it."""

    wells: int
    crews: int
    days: Floats
    price: Floats
    labour: Floats
    floor: float
    candidates: Candidates
    reach: int
    """How many of the candidates are tried."""

    crew_of: Integers
    finish: Floats
    members: Integers
    """For each crew, `wells` places, of which the first `sizes[crew]` hold its movable wells."""
    sizes: Integers
    best: Integers
    best_value: float

    heat: float
    uphill: float
    gain: float
    """The share by which a trade uphill lowers the heat."""
    level: float
    lowest: float
    highest: float
    under: Floats
    over: Floats
    """These two are each crew's penalties for a day under and over the level."""
    base_over: Floats
    press: float
    relax: float

    seed: int
    gives: _Bundles
    takes: _Bundles

    def __init__(self, duals: Duals, candidates: Candidates, start: Integers, seed: int) -> None:
        problem = duals.problem
        self.wells, self.crews, self.days = problem.wells, problem.crews, problem.days
        self.price, self.labour, self.floor = duals.prices, problem.labour, problem.floor
        self.candidates, self.seed = candidates, seed
        self.crew_of, self.finish = start.copy(), problem.head + problem.loads(start)
        movable = problem.choices > 1
        self.sizes = np.bincount(start[movable], minlength=problem.crews)
        self.members = np.empty(problem.days.size, np.int64)
        for crew, size in enumerate(self.sizes):
            self.members[crew * self.wells :][:size] = np.flatnonzero(movable & (start == crew))
        self.heat = 0.03 * problem.days.min(axis=1).mean() * duals.pressure.mean()
        self.gain, self.level, self.over = 0.02 / self.crews, duals.level, duals.pressure.copy()
        self.gives, self.takes = _Bundles(), _Bundles()

    @subroutine
    def random(self) -> float:
        """A uniform number in [0, 1), from a 64-bit linear congruential generator."""
        state = np.uint64(self.seed) * np.uint64(6364136223846793005)
        state += np.uint64(1442695040888963407)
        self.seed = np.int64(state)  # type: ignore[assignment]
        return float(np.int64(state >> np.uint64(11)) * 2.0**-53)

    @subroutine
    def try_trade(self, a: int, b: int) -> int:
        """Make a trade between two crews, if the temperature allows one. Returns the work done."""
        gives, takes, heat = self.gives, self.takes, self.heat
        over_a, over_b = self.finish[a] - self.level, self.finish[b] - self.level
        slopes = self.under[a], self.over[a], self.under[b], self.over[b]
        before = _penalty(over_a, over_b, slopes)
        limit = before - heat * math.log(1.0 - self.random())
        self._list_bundles(gives, a, b, limit + 2 * heat)
        self._list_bundles(takes, b, a, limit + 2 * heat)
        work = 60 + 3 * (self.sizes[a] + self.sizes[b]) + 12 * gives.size + 4 * takes.size
        work += gives.size * takes.size // 2

        give, take = self._choose(over_a, over_b, slopes, limit)
        if give + take == 0:
            return int(work)
        change_a = takes.taken[take] - gives.shed[give]
        change_b = gives.taken[give] - takes.shed[take]
        after = _penalty(over_a + change_a, over_b + change_b, slopes)
        if gives.cost[give] + takes.cost[take] + after > before + 0.1 * heat:
            self.heat *= 1 - self.gain
        self.finish[a] += change_a
        self.finish[b] += change_b
        self._hand_over(gives.one[give], b)
        self._hand_over(takes.one[take], a)
        self._hand_over(gives.two[give], b)
        self._hand_over(takes.two[take], a)
        self._keep_if_best()
        return int(work + 100 + 2 * self.crews)

    @subroutine
    def _list_bundles(self, bundles: _Bundles, giver: int, taker: int, dearest: float) -> None:
        # Read once: the compiler can't tell that writing a bundle leaves them as they are.
        crews, saved, paid = self.crews, self.price[giver], self.price[taker]
        size, wells, first = 1, self.sizes[giver], giver * self.wells
        place = int(self.random() * wells)
        for _ in range(wells):
            well = self.members[first + place]
            place = place + 1 if place + 1 < wells else 0
            shed, taken = self.days[well * crews + giver], self.days[well * crews + taker]
            cost = paid * taken - saved * shed
            if cost <= dearest:
                bundles.put(size, shed, taken, cost, well, -1)
                size += 1
                if size > _MOST_WELLS:
                    break
        for one in range(2, size):
            for two in range(1, one):
                cost = bundles.cost[one] + bundles.cost[two]
                if cost <= dearest:
                    shed = bundles.shed[one] + bundles.shed[two]
                    taken = bundles.taken[one] + bundles.taken[two]
                    bundles.put(size, shed, taken, cost, bundles.one[one], bundles.one[two])
                    size += 1
        bundles.size = size

    @subroutine
    def _choose(
        self, over_a: float, over_b: float, slopes: tuple[float, ...], limit: float
    ) -> tuple[int, int]:
        """Any one of the trades whose energy is within `limit`, or (0, 0), which trades nothing."""
        gives, takes = self.gives, self.takes
        found = chosen_give = chosen_take = 0
        for give in range(gives.size):
            left_a, left_b = over_a - gives.shed[give], over_b + gives.taken[give]
            room = limit - gives.cost[give]
            # Counting has no branch, so it runs on vectors; most rows hold no trade at all.
            within = 0
            for take in range(takes.size):
                penalty = _penalty(left_a + takes.taken[take], left_b - takes.shed[take], slopes)
                within += takes.cost[take] + penalty <= room
            if within <= (give == 0):
                continue
            for take in range(takes.size):
                penalty = _penalty(left_a + takes.taken[take], left_b - takes.shed[take], slopes)
                if takes.cost[take] + penalty <= room and give + take > 0:
                    found += 1
                    if self.random() * found < 1:
                        chosen_give, chosen_take = give, take
        return chosen_give, chosen_take

    @subroutine
    def _hand_over(self, well: int, taker: int) -> None:
        if well < 0:
            return
        giver = self.crew_of[well]
        place = giver * self.wells
        while self.members[place] != well:
            place += 1
        self.sizes[giver] -= 1
        self.members[place] = self.members[giver * self.wells + self.sizes[giver]]
        self.members[taker * self.wells + self.sizes[taker]] = well
        self.sizes[taker] += 1
        self.crew_of[well] = taker

    @subroutine
    def _keep_if_best(self) -> None:
        peak, labour = self.floor, 0.0
        for crew in range(self.crews):
            peak = self.finish[crew] if self.finish[crew] > peak else peak
            labour += self.labour[crew] * self.finish[crew]
        if peak + labour < self.best_value:
            self.best_value = peak + labour
            for well in range(self.wells):
                self.best[well] = self.crew_of[well]

    @subroutine
    def adapt(self) -> None:
        """Penalise more where a crew stays over the level; let the level follow the crews' pull."""
        pull = total = 0.0
        for crew in range(self.crews):
            if self.finish[crew] > self.level + 1e-9:
                self.over[crew] += self.press * self.base_over[crew]
                pull += self.over[crew]
            else:
                pull -= self.under[crew]
            self.over[crew] += self.relax * (self.base_over[crew] - self.over[crew])
            total += self.over[crew]
        level = self.level + 0.2 * self.heat * self.crews * pull / total
        level = level if level > self.lowest else self.lowest
        self.level = level if level < self.highest else self.highest
        if self.heat < 1e12:
            self.heat *= 1 + self.gain * self.uphill * self.crews


@kernel
def trade(chain: Chain, work: int) -> None:
    """Trade for `work` units (about a nanosecond each), and keep the best partition passed."""
    candidates, countdown = chain.candidates, chain.crews
    while work > 0:
        work -= 20
        countdown -= 1
        if countdown == 0:
            countdown = chain.crews
            chain.adapt()
        pick = int(chain.random() * chain.reach)
        a, b = chain.crew_of[candidates.well[pick]], candidates.crew[pick]
        if a == b:
            b = candidates.cheapest[pick]
        if chain.random() < 0.03:
            b = int(chain.random() * chain.crews)
        if a != b:
            work -= chain.try_trade(a, b)


@subroutine
def _penalty(over_a: float, over_b: float, slopes: tuple[float, ...]) -> float:
    """What two crews pay for ending that far over the level (negative: under it)."""
    rate_a = slopes[1] if over_a > 0 else -slopes[0]
    rate_b = slopes[3] if over_b > 0 else -slopes[2]
    return rate_a * over_a + rate_b * over_b

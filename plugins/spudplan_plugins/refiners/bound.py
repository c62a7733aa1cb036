"""A lower bound on the cost of any valid plan.

Rigs are left out, and the rule that each well is drilled once becomes a price paid for drilling
it. Each crew then picks its best wells on its own, and the prices are tuned by subgradients.
"""

import numpy as np

from spudplan_plugins.field import Days, Indices
from spudplan_plugins.refiners.dispatch import release_days, smith_days
from spudplan_plugins.refiners.goal import Found
from spudplan_plugins.refiners.pace import Pace
from spudplan_plugins.refiners.problem import Problem
from spudplan_stages import kernel


def lower_bound(problem: Problem, known: Found, pace: Pace) -> float:
    """`known` is a good plan: it suggests the first prices."""
    entries = _least_entries(problem)
    relaxation = _Relaxation(problem, entries)
    moves = _least_move_cost(problem, entries)
    prices = relaxation.first_prices(known.plan.crew)
    best = relaxation.each_alone
    rounds = int(np.clip(0.13 * pace.lane / relaxation.work, 2, 1500))
    pull = np.zeros(problem.wells)
    scale = problem.least_days * (relaxation.rate + relaxation.rate.mean() + 1e-9)
    for done in range(rounds):
        if pace.should_stop():
            break
        value, missing = relaxation.solve(prices)
        pace.count(relaxation.work)
        best = max(best, value)
        pull = 0.75 * pull + 0.25 * missing
        if best + moves >= known.score.cost or not missing.any():
            break
        reach = 0.15 * min(0.3, 8 / rounds) ** (done / rounds)
        prices = prices + reach * scale * pull / np.sqrt(problem.crews)
    return best + moves


class _Relaxation:
    def __init__(self, problem: Problem, entries: Days) -> None:
        field, prices = problem.field, problem.prices
        wells, crews = field.wells, field.crews
        self.problem = problem
        self.horizon = np.inf if field.oilfield.horizon is None else field.oilfield.horizon
        self.ready = np.maximum(crews.ready, np.append(field.rigs.ready, -np.inf)[crews.rig])
        # A tied crew stands by while its rig comes to a lone well, unless the rig has a head start.
        stands_by = np.append(field.rigs.ready, -np.inf)[crews.rig] >= crews.ready
        alone = np.bincount(wells.site)[wells.site] == 1
        moves = np.outer(stands_by, alone * entries[wells.site])
        self.days = np.ascontiguousarray(field.days.T + moves)
        allowed = np.isfinite(self.days)
        days = np.where(allowed, self.days, 0.0)
        release = release_days(problem)
        rate = prices.production * wells.rate
        soonest = np.maximum(self.ready[:, None], release - moves) + days + wells.testing_days
        soonest = np.minimum(soonest, self.horizon)
        wages = prices.crew_day * crews.wage[:, None] * days
        self.each_alone = float(np.where(allowed, rate * soonest + wages, np.inf).min(axis=0).sum())

        # A well that must wait would jump the queue here. So only as much of its rate is queued
        # as puts it where it can start; the rest is charged at its soonest possible day.
        starts = smith_days(problem)
        by_start = np.argsort(starts)
        ratio = np.interp(release, starts[by_start], (rate / problem.least_days)[by_start])
        self.rate = np.where(release > starts, np.minimum(rate, ratio * problem.least_days), rate)
        self.fixed = np.where(allowed, (rate - self.rate) * soonest + wages, np.inf)
        self.order = np.argsort(-self.rate / self.days, axis=1, kind="stable")

        load = problem.least_days.sum() / problem.crews
        span = 2 * load + problem.least_days.max() + np.ptp(self.ready)
        points = int(np.clip(8 * span / np.median(problem.least_days), 32, 256))
        self.spacing = span / points
        self.table = np.zeros((problem.wells + 1, points + 1))
        self.work = 30_000 + int(allowed.sum()) * (points + 10) // 2

    def first_prices(self, crews: Indices) -> Days:
        """The least that each well would add to a queue, if the others were on these crews."""
        testing = self.problem.field.wells.testing_days
        prices = np.full(len(crews), np.inf)
        for crew, order in enumerate(self.order):
            order = order[np.isfinite(self.days[crew, order])]
            days, rate, own = self.days[crew, order], self.rate[order], crews[order] == crew
            before = np.cumsum(days * own) - days * own
            behind = rate @ own - np.cumsum(rate * own)
            queued = rate * (self.ready[crew] + before + days + testing[order]) + days * behind
            if self.horizon < np.inf:
                queued = np.minimum(queued, rate * self.horizon)
            prices[order] = np.minimum(prices[order], queued + self.fixed[crew, order])
        return prices

    def solve(self, prices: Days) -> tuple[float, Days]:
        """The bound at these prices, and by how much each well is short of being picked once."""
        missing = np.ones(len(prices))
        total = _pick_wells(
            self.days,
            self.fixed,
            self.order,
            self.ready,
            self.rate,
            self.problem.field.wells.testing_days,
            prices,
            self.horizon,
            self.spacing,
            self.table,
            np.zeros(len(prices), np.int64),
            missing,
        )
        return total + float(prices.sum()), missing


@kernel
def _pick_wells(
    days: Days,
    fixed: Days,
    order: Indices,
    ready: Days,
    rate: Days,
    testing: Days,
    prices: Days,
    horizon: float,
    spacing: float,
    table: Days,
    offered: Indices,
    missing: Days,
) -> float:
    """Each crew's best pick, in Smith's order, by dynamic programming from its last well back.

    A row of `table` is the least cost of the wells to come, by the day they begin. That is concave
    and rising in the day, so reading between the grid's points, or at its end, errs low.
    """
    total = 0.0
    last = table.shape[1] - 1
    for crew in range(len(ready)):
        rows = 0
        for place in range(len(rate) - 1, -1, -1):
            well = order[crew, place]
            own, taken = fixed[crew, well] - prices[well], days[crew, well]
            if taken == np.inf:
                continue
            # Past the horizon a well costs the same on any day, so it goes last and delays none.
            unqueued = min(0.0, own + rate[well] * horizon) if rate[well] > 0 else min(0.0, own)
            total += unqueued
            missing[well] -= unqueued < 0
            own += rate[well] * (ready[crew] + taken + testing[well]) - unqueued
            if own >= 0:
                continue
            _add_row(table[rows], table[rows + 1], own, rate[well] * spacing, taken / spacing)
            offered[rows] = well if unqueued == 0 else -1 - well
            rows += 1
        total += table[rows, 0]
        at = 0.0
        for row in range(rows, 0, -1):
            point = min(last, int(at + 0.5))
            if table[row, point] < table[row - 1, point]:
                well = offered[row - 1]
                missing[max(well, 0)] -= well >= 0
                at += days[crew, max(well, -1 - well)] / spacing
    return total


@kernel
def _add_row(without: Days, row: Days, cost: float, slope: float, points: float) -> None:
    """The better of skipping a well and drilling it first, which shifts the rest by `points`."""
    last = len(row) - 1
    whole = int(min(points, last))
    part = points - whole
    low, high = without[whole:], without[whole + 1 :]
    for point in range(last - whole):
        rest = low[point] + part * (high[point] - low[point])
        row[point] = min(without[point], cost + slope * point + rest)
    for point in range(last - whole, last + 1):
        row[point] = min(without[point], cost + slope * point + without[last])


def _least_entries(problem: Problem) -> Days:
    """By site, the shortest move that could bring the first rig; 0 where it has no wells."""
    field = problem.field
    entries = np.zeros(problem.sites)
    if field.moves.matrix.size:
        drilled = np.unique(field.wells.site)
        origins = np.union1d(drilled, field.rigs.site)
        days = field.moves.matrix[np.ix_(origins, drilled)]
        days[(origins[:, None] == drilled) & ~np.isin(drilled, field.rigs.site)] = np.inf
        entries[drilled] = np.nan_to_num(days.min(axis=0), posinf=0.0)
    return entries


def _least_move_cost(problem: Problem, entries: Days) -> float:
    """Some rig must come to each site, unless one is hired on the spot."""
    hire = (problem.prices.hired_rig or 0.0) if problem.free_crews else np.inf
    return float(np.minimum(problem.prices.move_day * entries, hire).sum())

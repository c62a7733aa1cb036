"""The relaxation in which a machine takes its wells in Smith's order, wherever they are."""

import numpy as np

from spudplan_plugins.bounds.moves import Moves
from spudplan_plugins.bounds.relaxation import Relaxation
from spudplan_plugins.bounds.workload import Machines
from spudplan_plugins.threads import Steps
from spudplan_stages.model.jit import kernel
from spudplan_stages.model.record import Floats, Integers, Record


class Queues(Relaxation):
    """It leaves out the price of moves. A machine that has a rig makes each well's shortest move.

    The others begin at `arrivals`, of which the first n serve at most n of them. That rule is
    priced too: to begin at an arrival costs its toll, and those of all the later ones.
    """

    def __init__(self, machines: Machines, moves: Moves, arrivals: Floats | None = None) -> None:
        super().__init__(machines)
        self.arrivals = np.zeros(0) if arrivals is None else arrivals
        self.with_rigs_at_hand = float(machines.alone.sum())
        """The bound if no machine had to wait for an arrival."""
        has_rig, entry = machines.rig >= 0, moves.entry[moves.site]
        self.days = machines.days + np.outer(has_rig, entry)
        self.begins = machines.ready.copy()
        first = machines.rig_ready[has_rig, None] + moves.first[machines.rig[has_rig]]
        first = np.maximum(first, machines.ready[has_rig, None])
        self.begins[has_rig] = (first - moves.entry).min(axis=1)

        least = self.days.min(axis=0)
        span = 2 * least.sum() / len(self.days) + least.max() + np.ptp(self.begins)
        self.points = int(np.clip(8 * span / np.median(least), 32, 256))
        self.spacing = span / self.points
        self.table = np.zeros((len(least) + 1) * (self.points + 1))

        day_price = (machines.rate.sum() + machines.wage.sum()) / len(self.days)
        self.toll_scale = day_price * np.diff(self.arrivals, append=self.arrivals[-1:])
        waiting = np.searchsorted(np.sort(machines.ready[~has_rig]), self.arrivals, "right")
        self.served = np.arange(1, len(self.arrivals) + 1)
        self.tolls = self.toll_scale * (waiting > self.served)
        self.charges = np.cumsum(self.tolls[::-1])[::-1].copy()
        self.takers, self.at_hand = np.zeros(len(self.arrivals)), np.zeros(len(self.days))
        self.queues = [_Queue(self, machine) for machine in range(len(self.days))]

    def maximise(self, resources: Integers, target: float, work: float) -> Steps[float]:
        """The first prices are the least that each well adds to the others on these resources."""
        machines = self.machines
        self.prices[:] = np.inf
        for resource, queue in zip(machines.resource, self.queues, strict=True):
            own = resources[queue.well] == resource
            before = np.cumsum(queue.days * own) - queue.days * own
            behind = queue.rate @ own - np.cumsum(queue.rate * own)
            added = queue.fixed + queue.rate * before + queue.days * behind
            self.prices[queue.well] = np.minimum(self.prices[queue.well], added)
        return self.ascend(self.days.min(axis=0), machines.ceiling, target, work)

    def pick(self, machine: int) -> tuple[float, float]:
        queue = self.queues[machine]
        cost, self.at_hand[machine], rows = _best_queue(queue)
        return cost, 3 * len(queue.well) + rows * (self.points + 20) * 0.7

    def settle(self, total: float, step: float) -> float:
        at_hand = float(self.prices.sum() + self.at_hand.sum())
        self.with_rigs_at_hand = max(self.with_rigs_at_hand, at_hand)
        if not len(self.arrivals):
            return total
        total -= float(self.tolls @ self.served)
        excess = np.clip(np.cumsum(self.takers) - self.served, -2, 2)
        self.tolls = np.maximum(0.0, self.tolls + 0.3 * step * self.toll_scale * excess)
        self.charges[:], self.takers[:] = np.cumsum(self.tolls[::-1])[::-1], 0.0
        return total


class _Queue(Record):
    """One machine's wells in Smith's order. Days count from when it can begin."""

    wells: int
    well: Integers
    days: Floats
    rate: Floats
    fixed: Floats
    """Its cost if it is the first."""
    wage: float
    standby: float
    """The wage until it can begin."""
    starts: int
    delay: Floats
    charges: Floats
    takers: Floats
    """These three by the start that it may choose."""
    prices: Floats
    missing: Floats
    points: int
    spacing: float
    table: Floats
    offered: Integers

    def __init__(self, shared: Queues, machine: int) -> None:
        machines, days, begins = shared.machines, shared.days[machine], shared.begins[machine]
        able = np.flatnonzero(np.isfinite(days))
        self.well = well = able[np.argsort(-machines.rate[able] / days[able], kind="stable")]
        self.wells, self.days, self.rate = len(well), days[well], machines.rate[well]
        self.wage = machines.wage[machine]
        self.standby = self.wage * (begins - machines.ready[machine])
        queued = self.rate * (begins + self.days) + self.wage * self.days
        self.fixed = machines.fixed[machine, well] + queued
        self.delay, self.charges, self.takers = np.zeros((3, 1))
        if machines.rig[machine] < 0 and len(shared.arrivals):
            self.delay = np.maximum(0.0, shared.arrivals - begins)
            self.charges, self.takers = shared.charges, shared.takers
        self.starts, self.offered = len(self.delay), np.zeros(len(well), np.int64)
        self.prices, self.missing, self.table = shared.prices, shared.missing, shared.table
        self.points, self.spacing = shared.points, shared.spacing


@kernel
def _best_queue(queue: _Queue) -> tuple[float, float, int]:
    """The least cost, the same with no delay or charge, and how many rows it filled.

    A row of `table` is the least cost of the wells to come, by the day they begin. That is concave
    and rising in the day, so reading between the grid's points, or at its end, errs low.
    """
    table, last, row, rows = queue.table, queue.points, 0, 0
    for place in range(queue.wells - 1, -1, -1):
        cost = queue.fixed[place] - queue.prices[queue.well[place]]
        if cost >= 0:
            continue
        slope, shift = queue.rate[place] * queue.spacing, queue.days[place] / queue.spacing
        whole = int(shift) if shift < last else last
        part, above = shift - whole, row + last + 1
        for point in range(last - whole):
            low, skipped = table[row + point + whole], table[row + point]
            taken = cost + slope * point + low + part * (table[row + point + whole + 1] - low)
            table[above + point] = taken if taken < skipped else skipped
        for point in range(last - whole, last + 1):
            taken, skipped = cost + slope * point + table[row + last], table[row + point]
            table[above + point] = taken if taken < skipped else skipped
        queue.offered[rows], row, rows = place, above, rows + 1

    best, chosen = 0.0, -1
    for start in range(queue.starts):
        at = queue.delay[start] / queue.spacing
        point = int(at) if at < last else last
        cost = queue.standby + queue.wage * queue.delay[start] + queue.charges[start]
        cost += table[row + point]
        if point < last:
            cost += (at - point) * (table[row + point + 1] - table[row + point])
        if cost < best:
            best, chosen = cost, start
    at_hand = queue.standby + table[row]
    if chosen >= 0:
        queue.takers[chosen] += 1
        at = queue.delay[chosen] / queue.spacing
        for count in range(rows - 1, -1, -1):
            cell = count * (last + 1) + (int(at + 0.5) if at < last else last)
            if table[cell + last + 1] < table[cell]:
                queue.missing[queue.well[queue.offered[count]]] -= 1
                at += queue.days[queue.offered[count]] / queue.spacing
    return best, at_hand if at_hand < 0 else 0.0, rows

"""A simpler campaign, in which wells pass through the steps as jobs through a flow line.

Each step has like units, which serve the wells as they come; dates, calendars and moves are left
out. That is dated twenty times as fast as the dispatcher books, and where steps hold each other up
closely, the order that is best here is a good start.
"""

import numpy as np

from spudplan_plugins.search.annealer import Annealer
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.objective import EVENNESS
from spudplan_stages import Schedule, kernel
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.record import Floats, Integers, Record

_SWEEP = 100
"""Tries between changes of the heat."""
_NEAR = 10
"""Half of the moves take a well at most this many places further."""


class FlowLine(Record):
    """The order in which wells enter the line, and the days that follow from it."""

    annealer: Annealer
    wells: int
    steps: int
    units: Integers
    """By step; 0 if it needs none."""
    days: Floats
    end: Floats
    best_end: Floats
    """These three at `step * wells + well`. A well that skips a step takes 0 days."""
    delay_price: Floats
    justified: int
    """Whether each plan is packed towards its finish and back, which closes gaps."""
    order: Integers
    cost: float
    least_cost: float
    # While a step is dated:
    queue: Integers
    key: Floats
    arrives: Floats
    free: Floats
    """When its units are free, the earliest first."""

    def __init__(self, instance: Instance, annealer: Annealer, start: Schedule) -> None:
        model, resources = instance.model, instance.model.resources
        step = np.unique(model.activities.step, return_inverse=True)[1]
        self.annealer, self.wells, self.steps = annealer, model.activities.wells, step.max() + 1
        self._cell, self._start = step * self.wells + instance.first_well, start
        may_do = np.isfinite(model.days_table[:, : resources.nobody])
        self.units = np.array([may_do[step == n].any(axis=0).sum() for n in range(self.steps)])
        self.days, self.end, self.best_end = np.zeros((3, self.steps * self.wells))
        self.days[self._cell] = instance.least_days
        self.delay_price = instance.delay_prices
        self.justified = bool(model.value.finish_price and self.units.max() > 1)
        enters = np.full(self.wells, np.inf)
        np.fmin.at(enters, instance.first_well, start.start)
        self.order, self.queue = np.tile(np.argsort(enters, kind="stable"), (2, 1))
        self.key, self.arrives = np.zeros((2, self.wells))
        self.free = np.zeros(self.units.max())
        self.cost = self.least_cost = np.inf

    def schedule(self) -> Schedule:
        """The best starts found, with the resources left to the dispatcher."""
        undecided = Schedule.open(self.annealer.model, self._start.origin)
        return undecided._replace(start=(self.best_end - self.days)[self._cell])


@kernel
def anneal_flow_line(line: FlowLine, until: int) -> None:
    """Shift and swap wells until that much work is done."""
    s = line.annealer
    while s.work < until:
        if s.climb_tries >= _SWEEP:
            s.cool()
        s.tried += 1
        s.climb_tries += 1
        one, other, swap = s.below(line.wells), s.below(line.wells), s.below(2) == 0
        if s.below(2):
            other = min(max(one + s.below(2 * _NEAR + 1) - _NEAR, 0), line.wells - 1)
        _move(line, one, other, swap)
        cost = _cost(line)
        if cost <= line.cost + s.heat * s.exponential():
            s.note_climb(cost - line.cost)
            _keep(line, cost)
        else:
            _move(line, other, one, swap)


@subroutine
def _move(line: FlowLine, place: int, target: int, swap: bool) -> None:
    well, ahead = line.order[place], 1 if target > place else -1
    while place != target:
        source = target if swap else place + ahead
        line.order[place], place = line.order[source], source
    line.order[target] = well


@subroutine
def _keep(line: FlowLine, cost: float) -> None:
    line.cost = cost
    if cost < line.least_cost:
        line.least_cost = cost
        for cell in range(line.steps * line.wells):
            line.best_end[cell] = line.end[cell]


@subroutine
def _cost(line: FlowLine) -> float:
    for place in range(line.wells):
        line.queue[place] = line.order[place]
    for turn in range(3 if line.justified else 1):
        _pass_through(line, turn % 2 == 1, turn == 0)
    cost = finish = last_days = 0.0
    for well in range(line.wells):
        cost += line.delay_price[well] * line.arrives[well]
        finish = max(finish, line.arrives[well])
    for unit in range(line.units[line.steps - 1]):
        last_days += line.free[unit] / line.units[line.steps - 1]
    return float(cost + line.annealer.value.finish_price * (finish + EVENNESS * last_days))


@subroutine
def _pass_through(line: FlowLine, backwards: bool, first_come: bool) -> None:
    """Date all steps. But for the first time, a step takes first what ended last the other way."""
    for well in range(line.wells):
        line.arrives[well] = 0.0
    for place in range(0 if first_come else line.wells // 2):
        other = line.wells - 1 - place
        line.queue[place], line.queue[other] = line.queue[other], line.queue[place]
    for turn in range(line.steps):
        step = line.steps - 1 - turn if backwards else turn
        row = step * line.wells
        for well in range(line.wells):
            line.key[well] = line.arrives[well] if first_come else -line.end[row + well]
        _sort(line)
        _serve(line, row, line.units[step])


@subroutine
def _sort(line: FlowLine) -> None:
    """By insertion, as the queue changes little from step to step."""
    shifts = 0
    for place in range(1, line.wells):
        well = line.queue[place]
        while place > 0 and line.key[line.queue[place - 1]] > line.key[well]:
            line.queue[place], place, shifts = line.queue[place - 1], place - 1, shifts + 1
        line.queue[place] = well
    line.annealer.work += 4 * shifts


@subroutine
def _serve(line: FlowLine, row: int, units: int) -> None:
    """Give each well of the queue in turn to the unit that is free first."""
    for unit in range(units):
        line.free[unit] = 0.0
    for place in range(line.wells):
        well = line.queue[place]
        days = line.days[row + well]
        waits = units > 0 and days > 0
        end = max(line.arrives[well], line.free[0] if waits else 0.0) + days
        line.arrives[well] = line.end[row + well] = end
        if waits:
            for unit in range(1, units):
                line.free[unit - 1], end = min(line.free[unit], end), max(line.free[unit], end)
            line.free[units - 1] = end
    line.annealer.work += (2 + units) * line.wells

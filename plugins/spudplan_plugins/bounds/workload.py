"""A campaign relaxed to one kind of machine, crews or rigs, with a cost that is linear in time."""

from dataclasses import dataclass

import numpy as np

from spudplan_plugins.bounds.moves import Moves
from spudplan_stages.model.model import Model
from spudplan_stages.model.record import Flags, Floats, Integers

_BUSY = 0.95
"""Rigs may be the bottleneck if each has this share of a crew's days to work and move."""


@dataclass(frozen=True)
class Machines:
    """A well costs `fixed` + `rate` × its end, and a machine `wage` from `ready` to its last end.

    Tables are by machine and well.
    """

    resource: Integers
    days: Floats
    fixed: Floats
    rate: Floats
    wage: Floats
    ready: Floats
    rig: Integers
    """The row of the rig whose moves hold the machine up, or -1."""
    rig_ready: Floats
    alone: Floats
    """By well: its cost if no other were in its way."""
    ceiling: Floats
    """By well: its cost past the horizon, where it can go last and delay no other."""


class Workload:
    """The wells' days, and the soonest dates that the other steps and the rules leave them."""

    def __init__(self, model: Model) -> None:
        activities, resources, links = model.activities, model.resources, model.activities.links
        self.model, self.wells = model, activities.drillings
        self.days = model.days_table[: self.wells, : resources.crews].T
        self.least_days = model.days_table.min(axis=1)
        self.ready = resources.ready[: resources.crews]
        first = np.where(np.isfinite(self.days), self.ready[:, None], np.inf).min(axis=0)
        earliest = activities.earliest.copy()
        earliest[: self.wells] = np.maximum(earliest[: self.wells], first)
        self.release = links.pushed(earliest, self.least_days)
        later = (activities.step[links.after] > activities.step[0]) * (
            links.lag + self.least_days[links.after]
        )
        tail = np.bincount(links.well, later, activities.wells) + model.value.testing_days
        self.tail = tail[: self.wells]
        """By well: the least days from the end of drilling to onstream."""

    def least_finish(self) -> float:
        """The longest chain of steps, or the busiest step with its work shared out evenly."""
        activities, days = self.model.activities, self.least_days
        tail = -activities.links.pulled(-days, days) - days
        finish = (self.release + days).max()
        for step in np.unique(activities.step):
            own = activities.step == step
            able = np.isfinite(self.model.days_table[own]).any(axis=0)
            if not able[self.model.resources.nobody]:
                load = days[own].sum() / able.sum()
                finish = max(finish, self.release[own].min() + load + tail[own].min())
        return float(finish)

    def crews(self, moves: Moves) -> Machines:
        resources = self.model.resources
        crew = np.arange(resources.crews)
        rig = np.maximum(-1, resources.partner[crew] - resources.first_rig)
        return self._machines(moves, crew, rig, self.days, self.ready, self.model.value.wage[crew])

    def busy_rigs(self, moves: Moves) -> Machines | None:
        """A rig with no crew of its own gets the quickest. None if some well needs a hire, or if
        rigs are so many that they can't be the bottleneck."""
        resources, wage = self.model.resources, self.model.value.wage
        resource = np.arange(resources.first_rig, resources.first_hire)
        crew, rig = resources.partner[resource], resource - resources.first_rig
        free = self._free_crews()
        quickest = self.days[free].min(axis=0, initial=np.inf)
        days = np.vstack([self.days, quickest])[crew]
        days[~self.model.suits_table[:, rig].T] = np.inf
        able, work = np.isfinite(days), self.least_days[: self.wells].sum()
        moving = 2 * np.nan_to_num(moves.between.min(axis=0), posinf=0.0).sum()
        busy = (work + moving) * len(self.days) >= _BUSY * work * able.any(axis=1).sum()
        if not (busy and able.any(axis=0).all()):
            return None
        ready = np.append(self.ready, self.ready[free].min(initial=self.ready.max()))[crew]
        wages = _times(wage[: resources.crews][free, None], self.days[free])
        wages = np.where(crew[:, None] < 0, wages.min(axis=0, initial=np.inf), 0.0)
        return self._machines(moves, resource, rig, days, ready, wage[crew] * (crew >= 0), wages)

    def rig_arrivals(self, moves: Moves) -> Floats:
        """Rising days: on the present fleet, the nth untied crew to begin waits for the nth."""
        resources, crews = self.model.resources, self._free_crews().sum()
        untied = resources.partner[resources.fleet] < 0
        arrival = (resources.ready[resources.fleet] + moves.first.min(axis=1))[untied]
        days = self.least_days[: self.wells]
        again = np.maximum(arrival, self.ready.min())[:, None] + days.min() * np.arange(crews)
        # Longer waits are for the rigs' own relaxation to count.
        return np.sort(again, axis=None)[:crews].clip(max=float(self.ready.max() + days.mean()))

    def _free_crews(self) -> Flags:
        return self.model.resources.partner[: len(self.days)] < 0

    def _machines(
        self,
        moves: Moves,
        resource: Integers,
        rig: Integers,
        days: Floats,
        ready: Floats,
        wage: Floats,
        other_wages: Floats | float = 0.0,
    ) -> Machines:
        value, resources = self.model.value, self.model.resources
        rig_ready = np.append(resources.ready[resources.fleet], -np.inf)[rig]
        start = np.maximum(ready[:, None], self.release[: self.wells])
        arrival = rig_ready[rig >= 0] + moves.first.min(axis=1)[rig[rig >= 0]]
        start[rig >= 0] = np.maximum(start[rig >= 0], arrival[:, None])
        soonest = np.minimum(start + days + self.tail, value.horizon)
        rate = self._queued_rates(days, ready)
        unqueued = _times(value.rate[: self.wells] - rate, soonest) + other_wages
        own = unqueued + _times(wage[:, None], days)
        return Machines(
            resource=resource,
            days=days,
            fixed=unqueued + rate * self.tail,
            rate=rate,
            wage=wage,
            ready=ready,
            rig=rig,
            rig_ready=rig_ready,
            alone=(own + _times(rate, soonest)).min(axis=0),
            ceiling=own.min(axis=0) + _times(rate, np.array(value.horizon)),
        )

    def _queued_rates(self, days: Floats, ready: Floats) -> Floats:
        """A well that must wait would jump the queue, so only as much of its rate is queued as
        puts it where it can start. The rest is charged at its soonest day."""
        rate, least = self.model.value.rate[: self.wells], days.min(axis=0)
        order, starts = np.lexsort((least, -rate / least)), np.empty(self.wells)
        starts[order] = (np.cumsum(least[order]) - least[order]) / len(days) + ready.mean()
        release = self.release[: self.wells]
        ratio = np.interp(release, starts[order], (rate / least)[order])
        return np.where(release > starts, np.minimum(rate, ratio * least), rate)


def _times(price: Floats, days: Floats) -> Floats:
    """Infinite days cost infinitely much, even at a price of 0."""
    return np.where(np.isfinite(days), price * np.nan_to_num(days, posinf=0.0), np.inf)

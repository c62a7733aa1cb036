"""A campaign as the search sees it: the model, and what all runs on it share."""

from functools import cached_property

import numpy as np

from spudplan_plugins.search.neighbours import Neighbours
from spudplan_stages import Model, Schedule
from spudplan_stages.model.record import Floats, Integers


class Instance:
    """The model with its neighbour lists, its adopted plan, and the usual size of things in it."""

    def __init__(self, model: Model, adopted: Schedule | None = None) -> None:
        self.model, self.neighbours = model, Neighbours(model)
        activities, resources = model.activities, model.resources
        self.size, self.wells = activities.count, activities.drillings
        self.adopted = adopted if model.value.change_price > 0 else None
        self.least_days: Floats = np.nan_to_num(model.days_table.min(axis=1), posinf=0.0)
        self.usual_days = float(np.median(self.least_days[self.least_days > 0].tolist() or 1.0))
        working = np.isfinite(model.days_table[:, : resources.crews]).any(axis=0)
        self.free_crews = int((working & (resources.partner[: resources.crews] < 0)).sum())
        self.crews = max(1, int(working.sum()))
        self.has_steps = self.size > self.wells
        self.first_well: Integers = activities.task_well[activities.task_first[:-1]]
        self.is_shared = np.diff(activities.task_first) > 1
        """These two by activity: one of its wells, and whether it has several."""
        deadlines = activities.due, activities.latest, activities.pin, resources.until
        self.has_deadlines = bool(np.isfinite(np.concatenate(deadlines)).any())
        self.useful_hires = min(self.wells, 2 * self.free_crews + 6) if self.free_crews else 0
        self.delay_prices = np.array(
            [
                model.value.of_well(n, 0.0) - model.value.of_well(n, 1.0)
                for n in range(activities.wells)
            ]
        )
        """By well: what it loses by a day's delay."""
        if not model.value.money:
            self.delay_prices = model.value.rate

    @cached_property
    def open_size(self) -> float:
        """How many wells' worth there is to decide. A step or a pinned well counts as a part."""
        model, resources = self.model, self.model.resources
        may_do = np.isfinite(model.days_table[: self.wells, : resources.crews])
        shared = may_do[:, resources.partner[: resources.crews] < 0].any(axis=1)
        choice = (shared & (model.suits_table.sum(axis=1) > 1)) | (may_do.sum(axis=1) > 1)
        wells = np.where(np.isinf(model.activities.pin[: self.wells]), 1.0, 0.4 * choice)
        optional = model.activities.optional.sum()
        return float(max(wells.sum(), optional) + 0.6 * (self.size - self.wells))

    @cached_property
    def has_moves(self) -> bool:
        travel = self.model.travel
        return bool(not travel.tabulated or travel.rig_days.any() or self.has_steps)

    @cached_property
    def rigs_differ(self) -> bool:
        """Whether it matters which rig takes a route."""
        model = self.model
        return bool(
            self.adopted
            or model.calendar.spans
            or np.isfinite(model.resources.until[model.resources.fleet]).any()
            or not model.suits.all()
            or model.value.day_rate.any()
        )

    @cached_property
    def usual_move(self) -> float:
        """The median days between some wells of different sites."""
        model = self.model
        site = model.activities.site[: max(1, self.wells)]
        origins = np.concatenate([site, model.resources.site[model.resources.fleet]])[:200]
        targets = np.resize(site[::-1], len(origins))
        days = model.travel.between(origins, targets).diagonal()[origins != targets]
        return float(np.median(days)) if len(days) else 0.0

    @cached_property
    def crew_day(self) -> float:
        """The price of a day of the mean crew and the mean rig."""
        value, resources = self.model.value, self.model.resources
        rates = value.day_rate[resources.fleet]
        return float(value.wage[: resources.crews].mean() + rates.sum() / max(1, len(rates)))

    @cached_property
    def fleet_day(self) -> float:
        """The price of a day on the move, besides the production that it delays."""
        return float(self.crew_day + self.model.value.move_price[-1])

    @cached_property
    def day_price(self) -> float:
        """About what a day's delay of a whole queue costs: the unit of all penalties."""
        value = self.model.value
        production = np.abs(self.delay_prices).sum() / min(self.crews, len(self.delay_prices))
        return float(production + self.fleet_day + value.change_price + value.finish_price) or 1.0

    @cached_property
    def usual_change(self) -> float:
        """A first guess at the changes in cost among which the search decides."""
        value, days = self.model.value, self.usual_days
        # Where crews differ widely, as in a tender, each change of crew is a big step.
        second = np.partition(self.model.days_table, 1, axis=1)[:, 1]
        days += 3 * float(np.median(np.nan_to_num(second - self.least_days, posinf=0.0)))
        a_day = 0.1 * np.abs(self.delay_prices).mean() + 0.02 * (self.crew_day + value.finish_price)
        return float(a_day * days + 0.15 * value.move_price[-1] * self.usual_move) or self.day_price

    @cached_property
    def adopted_places(self) -> Integers:
        """Rows of crew, rig and the node before it in its queue; -1 where it isn't in that plan."""
        places = np.full((3, self.size), -1)
        if self.adopted:
            crew, rig, start, _ = self.adopted
            order = np.lexsort((start, crew))
            queued = (crew[order] >= 0) & (crew[order] != self.model.resources.nobody)
            order = order[np.isfinite(start[order]) & queued]
            first = np.diff(crew[order], prepend=-1) != 0
            before = np.where(first, self.size + crew[order], np.roll(order, 1))
            places[:, order] = crew[order], rig[order], before
        return places

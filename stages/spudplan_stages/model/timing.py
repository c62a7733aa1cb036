"""A plan's dates and cost, worked out from its queues."""

import numpy as np

from spudplan_stages.model.jit import inlined_subroutine, subroutine
from spudplan_stages.model.model import Model
from spudplan_stages.model.record import Flags, Floats, Integers, Record
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.model.value import Value

NEVER = 1e18
"""Stands for infinite days where they are subtracted or multiplied."""


class Timetable(Record):
    """A schedule as it is worked out: each crew's queue and each rig's route, with their dates.

    Arrays are by node: the activities, then a head for each resource, which ends when it is ready,
    and then one node that ends every list. An activity that isn't booked ends at -NEVER.
    """

    model: Model
    value: Value
    """The model's, unless a search weighs things otherwise."""
    heads: int
    """Resource r has the node `heads + r`."""
    crews: int
    """How many crews and units there are, with `nobody`: the width of `days`."""
    rigs_end: int
    """Resources from this number on are not hired."""
    slack: float
    """Days to leave free after a rig's move between sites."""
    days: Floats
    """The model's, for the wells that are drilled and the rigs that are on offer."""
    outlay: Floats
    """Capex or step costs, paid at the start."""
    drilled: Flags
    """By well."""
    until: Floats
    """By resource."""
    site: Integers
    not_before: Floats
    crew: Integers
    rig: Integers
    crew_prev: Integers
    rig_prev: Integers
    crew_last: Integers
    rig_last: Integers
    """These two by resource: the last node of its queue, and of its route."""
    start: Floats
    end: Floats
    move: Floats
    """Days of the move to it."""

    def __init__(self, model: Model, hires: int = 0) -> None:
        """`hires` is how many rigs for hire are on offer, of their kinds in turn."""
        activities, resources = model.activities, model.resources
        self.model, self.value, self.heads = model, model.value, activities.count
        self.crews = resources.first_rig
        self.rigs_end = ends = min(resources.first_hire + hires, resources.count)
        self.nodes = nodes = self.heads + ends + 1
        self.site = np.concatenate([activities.site, resources.site[:ends], [-1]])
        self.until, self.not_before = resources.until[:ends].copy(), activities.earliest.copy()
        self.crew, self.rig, self.crew_prev, self.rig_prev = np.full((4, nodes), -1)
        self.crew_last, self.rig_last = np.zeros((2, ends), np.int64)
        self.start, self.end, self.move = np.zeros((3, nodes))
        self.drilled = np.ones(activities.wells, bool)
        self.outlay = np.add.reduceat(activities.task_cost, activities.task_first[:-1])
        self.days = self._days_with_a_rig()
        self.clear()

    def clear(self) -> None:
        """Take every booking back."""
        self.start[:] = self.end[:] = -NEVER
        self.start[-1] = self.end[-1] = NEVER
        self.end[self.heads : -1] = self.model.resources.ready[: self.rigs_end].clip(-NEVER)
        self.crew[:] = self.rig[:] = -1
        self.crew[self.heads : -1] = self.rig[self.heads : -1] = np.arange(self.rigs_end)
        self.crew_last[:] = self.rig_last[:] = self.heads + np.arange(self.rigs_end)

    def schedule(self, origin: str = "") -> Schedule:
        crew, rig, start = (row[: self.heads] for row in (self.crew, self.rig, self.start))
        done = self.end[: self.heads] > -NEVER
        return Schedule(
            np.where(done, crew, -1), np.where(done, rig, -1), np.where(done, start, np.inf), origin
        )

    @subroutine
    def release(self, activity: int) -> float:
        """The day from which its own dates, and the activities that it follows, let it start."""
        links, day = self.model.activities.links, self.not_before[activity]
        for link in range(links.first[activity], links.first[activity + 1]):
            if self.drilled[links.well[link]]:
                day = max(day, self.end[links.before[link]] + links.lag[link])
        return float(day)

    @subroutine
    def travel(self, rig: int, node: int, activity: int) -> float:
        """The days of the rig's move from a node to an activity."""
        return self.model.travel.days(rig, self.site[node], self.site[activity])

    @subroutine
    def arrival(self, rig: int, node: int, activity: int, free: float, move: float) -> float:
        """When a rig that is `free` at the node can begin the activity, after a move that long."""
        origin, target = self.site[node], self.site[activity]
        if self.model.calendar.spans:
            free = self.model.calendar.departure(rig, origin, target, free, move)
        return free + move + (self.slack if origin != target and rig >= self.crews else 0.0)

    @subroutine
    def earliest_start(self, activity: int, crew: int, rig: int, work: float, move: float) -> float:
        """When it can start as the next of that crew and that rig. Rig -1 is always at hand."""
        day = max(self.release(activity), self.end[self.crew_last[crew]])
        if rig >= 0:
            node = self.rig_last[rig]
            day = max(day, self.arrival(rig, node, activity, self.end[node], move))
        model, rig, site = self.model, rig if rig >= 0 else crew, self.site[activity]
        while model.calendar.spans or model.rivals.count:
            clear = day = model.calendar.window(crew, rig, site, day, work)
            if model.rivals.count:
                end = model.calendar.finish(crew, rig, site, day, work)
                day = self._past_rivals(activity, day, end)
            if day == clear:
                break
        return day

    @subroutine
    def book(self, activity: int, crew: int, rig: int, work: float, move: float) -> None:
        """Put it last in the crew's queue and on the rig's route, as early as it can be."""
        start = self.earliest_start(activity, crew, rig, work, move)
        end = self.model.calendar.finish(crew, rig, self.site[activity], start, work)
        self.place(activity, crew, rig, start, end, move)

    @subroutine
    def place(
        self, activity: int, crew: int, rig: int, start: float, end: float, move: float
    ) -> None:
        """As `book`, on given dates."""
        self.start[activity], self.end[activity], self.move[activity] = start, end, move
        self.crew[activity], self.rig[activity] = crew, rig
        self.crew_prev[activity], self.rig_prev[activity] = self.crew_last[crew], self.rig_last[rig]
        if crew != self.model.resources.nobody:
            self.crew_last[crew] = self.rig_last[rig] = activity

    @subroutine
    def unbook(self, activity: int) -> None:
        """Take back the latest booking."""
        self.crew_last[self.crew[activity]] = self.crew_prev[activity]
        self.rig_last[self.rig[activity]] = self.rig_prev[activity]
        self.start[activity] = self.end[activity] = -NEVER

    @subroutine
    def cost(self, activity: int) -> float:
        """Its share of the plan's cost: all of that but the price of the finish day and changes."""
        value, rig, source = self.value, self.rig[activity], self.rig_prev[activity]
        start, end, crew = self.start[activity], self.end[activity], self.crew[activity]
        cost, at_start = self.end_cost(activity, end), value.move_price[rig] * self.move[activity]
        if value.wage[crew]:
            cost += value.wage[crew] * value.paid_days(self.end[self.crew_prev[activity]], end)
        if source >= self.heads:
            at_start += value.hire_price[rig]
        if not value.money:
            return float(cost + at_start)
        if value.day_rate[rig]:
            on_hire = source < self.heads or self.model.resources.on_hire[rig]
            since = self.end[source] if on_hire else start - self.move[activity]
            cost += value.day_rate[rig] * value.paid_days(since, end)
        return float(cost + (at_start + self.outlay[activity]) * value.discount(start))

    @inlined_subroutine
    def end_cost(self, activity: int, end: float) -> float:
        """Less the value of the wells that it completes, if it ends then."""
        if self.heads == self.model.activities.drillings:
            return -self.value.of_well(activity, end)
        return self._completion_cost(activity, end)

    @subroutine
    def _completion_cost(self, activity: int, end: float) -> float:
        activities, cost = self.model.activities, 0.0
        for task in range(activities.task_first[activity], activities.task_first[activity + 1]):
            if activities.task_is_last[task] and self.drilled[activities.task_well[task]]:
                cost -= self.value.of_well(activities.task_well[task], end)
        return cost

    @subroutine
    def late_days(self, activity: int, start: float, end: float) -> float:
        due, latest = self.model.activities.due[activity], self.model.activities.latest[activity]
        return float(max(0.0, end - due) + max(0.0, start - latest))

    @subroutine
    def overrun(self, activity: int, crew: int, rig: int, start: float, end: float) -> float:
        """The days by which such a booking would miss its pin, and outlast a contract."""
        missed = max(0.0, start - self.model.activities.pin[activity])
        return float(missed + max(0.0, end - min(self.until[crew], self.until[rig])))

    @subroutine
    def is_needed(self, activity: int) -> bool:
        """Whether any of its wells is drilled. It also sets its days and outlay for those."""
        activities = self.model.activities
        if activity < activities.drillings:
            return bool(self.drilled[activity])
        needed, days, outlay = False, activities.site_days[activity], 0.0
        for task in range(activities.task_first[activity], activities.task_first[activity + 1]):
            if self.drilled[activities.task_well[task]]:
                needed = True
                days, outlay = (
                    days + activities.task_days[task],
                    outlay + activities.task_cost[task],
                )
        self.outlay[activity] = outlay
        for cell in range(
            activity * self.crews + self.model.resources.crews, (activity + 1) * self.crews
        ):
            self.days[cell] = days if self.days[cell] < np.inf else np.inf
        return needed

    @subroutine
    def _past_rivals(self, activity: int, start: float, end: float) -> float:
        """The end of a booked rival that such dates would overlap; with none, `start`."""
        rivals, day = self.model.rivals, start
        for entry in range(rivals.first[activity], rivals.stop[activity]):
            rival = rivals.activity[entry]
            if self.start[rival] < end - TOLERANCE and self.end[rival] > start + TOLERANCE:
                day = max(day, self.end[rival])
        return day

    def _days_with_a_rig(self) -> Floats:
        """The model's own array where that will do, as it can be large."""
        model, resources = self.model, self.model.resources
        untied = resources.partner[self.crews : self.rigs_end][: model.suits_columns] < 0
        stranded = ~model.suits_table[:, np.flatnonzero(untied)].any(axis=1)
        free = resources.partner[: resources.crews] < 0
        if not (stranded.any() and free.any()) and self.heads == model.activities.drillings:
            return model.days
        days = model.days_table.copy()
        days[np.ix_(np.flatnonzero(stranded), np.flatnonzero(free))] = np.inf
        return days

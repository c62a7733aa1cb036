"""One plan as an order of dispatch."""

import numpy as np

from spudplan_plugins.search.annealer import Annealer
from spudplan_plugins.search.instance import Instance
from spudplan_stages import Schedule
from spudplan_stages.model.dispatch import Dispatcher
from spudplan_stages.model.matrix import grouped
from spudplan_stages.model.record import Flags, Floats, Integers

ANY, AS_BEFORE = -1, -2
"""Wishes for a crew or a rig: the dispatcher's choice, and that of the mate just before."""
SINGLE, WELL, BATCH, SITE = range(4)
"""The ways to group activities."""


class Ordering(Dispatcher):
    """A dispatcher's order and wishes, with all that a move on them needs."""

    annealer: Annealer
    """The timetable."""
    size: int
    position: Integers
    needed: Flags
    booked: int
    """How many turns are booked."""
    total: Floats
    finish: Floats
    """These two by turn: the cost with penalties, and the last end, of all before it."""
    penalty: float
    capex: float
    capex_price: float
    record: float
    """The least cost, with penalties, at which the plan was scored."""
    sweep: int
    """Tries left until the next review."""
    booking_work: int
    has_site_steps: int
    group: Integers
    """For each way to group in turn, each activity's group."""
    member_first: Integers
    member: Integers
    well_first: Integers
    well_activity: Integers
    options: int
    option: Integers
    """The optional wells that can be drilled."""
    is_option: Flags
    # The move being tried changes the turns from `low` up to `high`, and toggles these wells.
    low: int
    high: int
    toggled: int
    toggled_well: Integers
    scratch: Integers
    kept_order: Integers
    kept_crew: Integers
    kept_rig: Integers
    kept_total: Floats
    kept_finish: Floats

    def __init__(self, instance: Instance, annealer: Annealer, start: Schedule) -> None:
        super().__init__(annealer)
        self.annealer, self.size, self.hire_days = annealer, instance.size, 0.0
        self.load(start)
        activities = instance.model.activities
        self.needed = np.isfinite(annealer.schedule().start)
        annealer.clear()
        self.kept_order, self.position = self.order.copy(), np.argsort(self.order)
        self.kept_crew, self.kept_rig = self.crew.copy(), self.rig.copy()
        self.total, self.finish, self.kept_total, self.kept_finish = np.zeros((4, self.size + 1))
        self.capex, self.capex_price = annealer.outlay[self.needed].sum(), 1.0
        self.scratch, self.toggled_well = np.zeros((2, self.size + 2), np.int64)
        self.is_option = activities.optional & ~self.undrillable(np.empty(0, np.int64))
        self.option = np.flatnonzero(self.is_option)
        self.options = len(self.option)
        self.well_first, tasks = grouped(activities.task_well, activities.wells)
        self.well_activity = np.repeat(np.arange(self.size), np.diff(activities.task_first))[tasks]
        model = instance.model
        self.booking_work = 12 + 10 * model.value.money + 25 * bool(model.calendar.spans)
        self.record = np.inf
        self._group(instance)

    def _group(self, instance: Instance) -> None:
        activities, own = instance.model.activities, np.arange(self.size)
        well, shared = instance.first_well, instance.is_shared
        batches = activities.table["batch"].to_pylist()
        batch = np.unique([name or "" for name in batches], return_inverse=True)[1][well]
        ways = (
            own,
            np.where(shared, -1 - own, well),
            activities.site * len(batches) + batch,
            activities.site,
        )
        self.has_site_steps = bool(shared.any())
        self.group = np.concatenate(
            [np.unique(ids, return_inverse=True)[1] + n * self.size for n, ids in enumerate(ways)]
        )
        self.member_first, members = grouped(self.group, len(self.group))
        self.member = members % self.size

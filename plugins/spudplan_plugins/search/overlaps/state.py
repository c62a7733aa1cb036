"""One plan in which activities may overlap."""

import numpy as np

from spudplan_plugins.search.annealer import Annealer
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.starts import windows
from spudplan_stages import Schedule
from spudplan_stages.model.record import Flags, Floats, Integers, Record

MOST_STARTS = 512
PAIRS = 128
"""Weights kept for each activity. In a large campaign, some pairs share one."""
_STARTS_A_TURN = 32
"""At least so many starts are tried within the usual days of an activity and its move."""


class Overlaps(Record):
    """The conflicts of a timetable, with all that placing one activity anew needs."""

    annealer: Annealer
    """The timetable."""
    first: Floats
    last: Floats
    """These two by activity: the range of its starts."""
    due: Floats
    latest: Floats
    """These two are the model's; but while hires are shed, none need be less late than it is."""
    gap: float
    """The days between the starts that are tried."""
    reach: float
    """Activities more days apart are taken not to hold each other up."""
    least_overlap: float
    """The days that any overlap counts for, on top of its depth."""
    weight: Floats
    moving: int
    movers: Integers
    """The activities of this sweep, of which those before `turn` have moved."""
    turn: int
    has_moved: Flags
    in_conflict: Flags
    depth: float
    least_depth: float
    """These two are the days of conflict that the last sweep left, and that the best one did."""
    best_crew: Integers
    best_rig: Integers
    best_start: Floats

    # The activity being priced is tried on that many `starts`, from `origin` on.
    activity: int
    origin: float
    starts: int
    reviewing: int
    """Whether conflicts are being counted, and not only priced."""
    days: Floats
    """By resource: its days of work with that one; infinite if that isn't tried."""
    price: Floats
    """A row of MOST_STARTS for each resource, and then one for what holds on any of them."""
    rig_price: Floats
    cheapest_rig: Integers
    """These two by start, among the rigs that aren't tied."""

    def __init__(self, instance: Instance, annealer: Annealer, troubled: Integers) -> None:
        self.annealer, size, calendar = annealer, instance.size, instance.model.calendar
        self.best_crew, self.best_rig, self.best_start, _ = annealer.schedule()
        turn = instance.usual_days + instance.usual_move
        # A power of two, as users' dates are whole days and the starts should meet them.
        self.gap, self.least_overlap = 2.0 ** np.floor(np.log2(turn / _STARTS_A_TURN)), turn / 2
        self.due, self.latest = instance.model.activities.due, instance.model.activities.latest
        first, last = windows(instance, instance.least_days)
        if annealer.unwanted.any():
            start, end = annealer.start[:size], annealer.end[:size]
            self.due, self.latest = np.maximum(self.due, end), np.maximum(self.latest, start)
            last = np.maximum(last, start)
        self.last = last.clip(max=annealer.end[:size].max() + turn).clip(min=first)
        self.first = np.minimum(np.ceil(first / self.gap) * self.gap, self.last)
        self.reach = 2 * turn + (calendar.ends - calendar.begins).max(initial=0.0)
        self.weight, self.least_depth = np.ones(size * PAIRS), np.inf
        self.in_conflict, self.has_moved = np.zeros((2, size), bool)
        # As if these had just moved, so that the search begins with a review of them.
        self.movers = np.pad(troubled, (0, size - len(troubled)))
        self.moving = self.turn = len(troubled)
        self.days = np.zeros(annealer.rigs_end)
        self.price = np.zeros((annealer.rigs_end + 1, MOST_STARTS))
        self.rig_price, self.cheapest_rig = np.zeros(MOST_STARTS), np.zeros(MOST_STARTS, np.int64)

    def best(self, origin: str) -> Schedule:
        """The plan with the least conflict so far."""
        return Schedule(self.best_crew, self.best_rig, self.best_start, origin)

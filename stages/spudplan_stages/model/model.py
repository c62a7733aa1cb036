"""A campaign as activities and resources: all that a solver needs, by number."""

import numpy as np

from spudplan_stages.model.activities import Activities
from spudplan_stages.model.calendar import Calendar
from spudplan_stages.model.eligibility import allowed_pairs, suitable_rigs
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.matrix import duration_matrix, index_of
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Flags, Floats, Record
from spudplan_stages.model.resources import Resources
from spudplan_stages.model.rivals import Rivals
from spudplan_stages.model.travel import Travel
from spudplan_stages.model.value import Value


class Model(Record):
    """The rules and prices of a campaign. Python and kernels read it alike; neither changes it."""

    activities: Activities
    resources: Resources
    calendar: Calendar
    travel: Travel
    rivals: Rivals
    value: Value
    days: Floats
    """At `activity * resources.first_rig + crew`: the days of work if every well is drilled.
    Infinite where that crew or unit may not do it."""
    suits: Flags
    """By well and rig, with a column for each kind of hired rig."""
    suits_columns: int

    def __init__(self, oilfield: Oilfield) -> None:
        fleet, hired = suitable_rigs(oilfield)
        self.oilfield = oilfield
        self.activities = activities = Activities(oilfield)
        self.resources = resources = Resources(oilfield, hire_kinds=hired.shape[1])
        self.calendar = Calendar(oilfield, resources)
        self.travel = Travel(oilfield, resources)
        self.rivals = Rivals(oilfield, activities, self.travel)
        self.value = Value(oilfield, activities, resources)
        self.suits = np.hstack([fleet, hired])
        self.suits_columns = fleet.shape[1] + hired.shape[1]
        self.days = np.full((activities.count, resources.first_rig), np.inf)
        days = duration_matrix(oilfield.wells, oilfield.crews, oilfield.durations)
        drilling = self.days_table[: activities.drillings, : resources.crews]
        drilling[:] = np.where(allowed_pairs(oilfield), days, np.inf)
        self.days_table[activities.drillings :, resources.crews :] = self._step_days()

    @property
    def days_table(self) -> Floats:
        """`days`, with a row for each activity."""
        return self.days.reshape(-1, self.resources.first_rig)

    @property
    def suits_table(self) -> Flags:
        """`suits`, with a row for each well."""
        return self.suits.reshape(-1, self.suits_columns)

    @subroutine
    def may_do(self, resource: int, activity: int) -> bool:
        """Whether that crew, unit or rig may be given the activity."""
        resources = self.resources
        if resource < resources.first_rig:
            return bool(self.days[activity * resources.first_rig + resource] < np.inf)
        if resource >= resources.first_hire:
            resource = (
                resources.first_hire + (resource - resources.first_hire) % resources.hire_kinds
            )
        column = activity * self.suits_columns + resource - resources.first_rig
        return activity < self.activities.drillings and bool(self.suits[column])

    def _step_days(self) -> Floats:
        """By step's activity, and by unit and then `nobody`."""
        activities, oilfield = self.activities, self.oilfield
        steps, kinds = slice(activities.drillings, None), oilfield.units["kind"]
        days = np.add.reduceat(activities.task_days, activities.task_first[:-1])
        days = (days + activities.site_days)[steps, None]
        step, forced = activities.step[steps], activities.unit[steps, None]
        of_kind = index_of(oilfield.steps["needs"], kinds)[step, None] == index_of(kinds, kinds)
        of_kind &= (forced < 0) | (forced == np.arange(len(kinds)))
        needs_none = np.array(oilfield.steps["needs"].is_null(), bool)[step]
        return np.where(np.column_stack([of_kind, needs_none]), days, np.inf)

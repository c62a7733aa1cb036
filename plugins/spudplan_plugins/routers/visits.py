"""The wells that rigs must visit once crews and dates are fixed."""

import numpy as np

from spudplan_plugins.field import Days, Field, Indices, Plan
from spudplan_plugins.routers.travel import Legs, legs_of
from spudplan_stages import TOLERANCE


class Visits:
    """The wells of untied crews, numbered by start. A tied crew's wells have no choice of rig."""

    def __init__(self, field: Field, crew: Indices, start: Days) -> None:
        self.field = field
        self._plan = Plan(crew, field.crews.rig[crew], start)
        untied = np.flatnonzero(self._plan.rig < 0)
        self.wells = untied[np.argsort(start[untied], kind="stable")]
        self.rigs = np.flatnonzero(field.rigs.crew < 0)
        self.site = field.wells.site[self.wells]
        self.start = start[self.wells]
        # However short a well is, a rig must not seem to be back from it before it starts.
        self.end = self.start + np.maximum(field.days[self.wells, crew[self.wells]], 2 * TOLERANCE)
        self.forced = field.wells.rig[self.wells]
        self.suits = self._suits()
        """By rig and visit: whether the rig may drill it. The last row is for hired rigs."""

    def __len__(self) -> int:
        return len(self.wells)

    def plan(self, rig: Indices) -> Plan:
        by_well = self._plan.rig.copy()
        by_well[self.wells] = rig
        return self._plan._replace(rig=by_well)

    def hires(self, rig: Indices) -> int:
        return count_hires(self.field, rig)

    def legs(self, rig: Indices) -> Legs:
        return legs_of(self.field, self.site, self.start, self.end, rig)

    def typical_move(self, rig: Indices) -> float:
        """In days; 1 if no rig moves."""
        days = self.legs(rig).days
        return float(np.median(days[days > 0])) if days.any() else 1.0

    def suited(self, rig: Indices) -> bool:
        return bool(self.suits[np.minimum(rig, self.field.fleet), np.arange(len(self))].all())

    def keeps_rules(self, rig: Indices, least_slack: float) -> bool:
        legs = self.legs(rig)
        in_time = (legs.arrival <= self.start + TOLERANCE) & (legs.slack >= least_slack - TOLERANCE)
        return bool(in_time.all()) and self.suited(rig)

    def _suits(self) -> np.typing.NDArray[np.bool_]:
        field, rigs = self.field, self.field.rigs
        suits = np.zeros((field.fleet + 1, len(self)), bool)
        needed = field.wells.rig_class[self.wells]
        numbers = self.rigs[:, None]
        suits[self.rigs] = (
            ((self.forced < 0) | (self.forced == numbers))
            & (rigs.rig_class[numbers] >= needed)
            & (rigs.until[numbers] + TOLERANCE >= self.end)
        )
        suits[-1] = (self.forced < 0) & (field.hired_class >= needed)
        spans, calendars, first_rig, _ = field.blackouts
        for rig in self.rigs if len(spans) else ():
            for begins, ends in spans[slice(*calendars[first_rig + rig])]:
                suits[rig] &= (ends <= self.start + TOLERANCE) | (begins >= self.end - TOLERANCE)
        return suits


def count_hires(field: Field, rig: Indices) -> int:
    return int(np.count_nonzero(np.bincount(rig)[field.fleet :]))

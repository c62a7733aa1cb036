"""A schedule's rows matched to the oilfield, and the rows that match nothing."""

import math
from collections.abc import Collection
from typing import Any, NamedTuple

import pyarrow as pa

from spudplan_stages.errors import did_you_mean
from spudplan_stages.model.tables import DRILL
from spudplan_stages.verify.checker.activities import (
    Activity,
    Key,
    activities_of,
    activity_name,
    key_of,
)
from spudplan_stages.verify.checker.lookup import Lookup, column_values
from spudplan_stages.verify.checker.records import Crew, Rig, Unit, Well
from spudplan_stages.verify.checker.wording import Row

# Looking for a close name is slow, and a schedule with more faults than this is another field's.
_MOST_HINTS = 20


class Booking(NamedTuple):
    """What a schedule decides for a well."""

    well: Well
    crew: Crew
    rig: Rig
    start: float
    days: float
    any_time: bool
    row: int | None
    end: float | None = None
    """Given where it is a fact; otherwise it follows from the days and the pauses."""


class StepBooking(NamedTuple):
    """What a schedule decides for an activity other than drilling."""

    activity: Activity
    unit: Unit | None
    start: float
    days: float
    any_time: bool
    row: int | None
    end: float | None = None


class Breach(NamedTuple):
    """A broken rule: what happens, the schedule's row, and the campaign's row that forbids it."""

    cause: str
    row: int | None
    rule: Row | None = None
    table: str = "schedule"
    """Where `row` is: in the "schedule" or among the "activities"."""


class Bookings:
    """The rows that can be timed, the first for each activity; and what is wrong with the rest."""

    def __init__(self, schedule: pa.Table, lookup: Lookup) -> None:
        self._lookup = lookup
        self.wells: list[Booking] = []
        self.steps: list[StepBooking] = []
        self.left_out: list[str] = []
        self.breaches: list[Breach] = []
        self._rows: dict[str | Key, int | None] = {}
        names = ("step", "well", "crew", "rig", "start_day", "any_time", "row")
        others = []
        for index, (step, *row) in enumerate(
            zip(*(column_values(schedule, name) for name in names), strict=True)
        ):
            if step is None or step == DRILL:
                self._book_well(*row)
            else:
                others.append(index)
        self._find_missing_wells()
        drilled = (well for name, well in lookup.wells.items() if name in self._rows)
        self._activities = activities_of(drilled, lookup)
        for given in schedule.take(others).to_pylist() if others else ():
            self._book_step(given)
        self.breaches += [
            Breach(f"{this.name} is missing from the activities", None, ("steps", this.step.row))
            for key, this in self._activities.items()
            if key not in self._rows
        ]

    def _book_well(
        self, name: str, crew_name: str, rig_name: str, start: float, any_time: Any, row: int | None
    ) -> None:
        lookup = self._lookup
        well, crew, rig = lookup.wells.get(name), lookup.crews.get(crew_name), lookup.rig(rig_name)
        if well is None:
            cause = f"{name} is not a well of this campaign{self._hint(name, lookup.wells)}"
            self.breaches.append(Breach(cause, row))
            return
        if name in self._rows:
            self.breaches.append(Breach(f"{name} is in the schedule {self._again(name)}", row))
            return
        self._rows[name] = row
        if crew is None:
            cause = f"{name} is given to {crew_name or 'nobody'}, which is no crew"
            self.breaches.append(Breach(cause + self._hint(crew_name, lookup.crews), row))
        if rig is None:
            cause = f"{name} is put on {rig_name or 'nothing'}, which is no rig"
            self.breaches.append(Breach(cause + self._hint(rig_name, lookup.rigs), row))
        if crew is None or rig is None:
            return
        days = lookup.days(well, crew)
        if math.isfinite(days):
            self.wells.append(Booking(well, crew, rig, start, days, bool(any_time), row))
        else:
            cause = f"{name} is given to {crew_name}, which has no duration for it"
            self.breaches.append(
                Breach(f"{cause} and so may not drill it", row, ("wells", well.row))
            )

    def _find_missing_wells(self) -> None:
        for name, well in self._lookup.wells.items():
            if name in self._rows:
                continue
            if self._lookup.is_optional(well):
                self.left_out.append(name)
            else:
                cause = f"{name} is missing from the schedule"
                self.breaches.append(Breach(cause, None, ("wells", well.row)))

    def _book_step(self, given: dict[str, Any]) -> None:
        row, key = given.get("row"), self._key(given)
        if key not in self._activities:
            self.breaches.append(Breach(self._why_none(key), row, None, "activities"))
            return
        activity, name = self._activities[key], given.get("unit")
        if key in self._rows:
            cause = f"{activity.name} is in the activities {self._again(key)}"
            self.breaches.append(Breach(cause, row, None, "activities"))
            return
        self._rows[key] = row
        unit = self._lookup.units.get(name or "")
        if name and unit is None:
            cause = f"{activity.name} is given to {name}, which is no unit"
            cause += self._hint(name, self._lookup.units)
            self.breaches.append(Breach(cause, row, None, "activities"))
            return
        any_time = bool(given.get("any_time"))
        self.steps.append(
            StepBooking(activity, unit, given["start_day"], activity.days, any_time, row)
        )

    def _key(self, given: dict[str, Any]) -> Key:
        """A site's activity may also be named by one of its wells."""
        lookup, name = self._lookup, given.get("well")
        step = lookup.steps.get(given["step"])
        well = lookup.wells.get(name or "") or lookup.drilled.get(name or "")
        if step and well:
            return key_of(step, well)
        return given["step"], name or given.get("site"), None if name else given.get("batch")

    def _why_none(self, key: Key) -> str:
        lookup, (name, owner, _) = self._lookup, key
        if name not in lookup.steps:
            return f"{name} is not a step of this campaign{self._hint(name, lookup.steps)}"
        per, wells = lookup.steps[name].per, lookup.wells | lookup.drilled
        known = wells.keys() if per == "well" else {well.site for well in wells.values()}
        if owner is None:
            return f"a row of {name} names no {per}"
        if owner not in known:
            hint = self._hint(owner, known)
            return f"{name} is done for each {per}, and {owner} is none of this campaign's{hint}"
        siblings = [other for other in self._activities if other[:2] == key[:2]]
        if siblings:
            batches = ", ".join(batch or "none" for _, _, batch in siblings)
            return f"{activity_name(key)} matches no batch of that site, which has: {batches}"
        return f"{activity_name(key)} is not needed: no well that is drilled has that step there"

    def _again(self, key: str | Key) -> str:
        first = self._rows[key]
        return "more than once" + ("" if first is None else f", first in row {first}")

    def _hint(self, name: str | None, known: Collection[str]) -> str:
        return did_you_mean(name, known) if name and len(self.breaches) < _MOST_HINTS else ""

"""A schedule's rows matched to the oilfield, and the rows that match nothing."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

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
from spudplan_stages.verify.checker.timed import ActualTimes, TimedStep, TimedWell
from spudplan_stages.verify.checker.wording import Row, listed

# Looking for a close name is slow, and a schedule with more faults than this is another field's.
_MOST_HINTS = 20


class Breach(NamedTuple):
    """A broken rule: what happens, the schedule's row, and the campaign's row that forbids it."""

    cause: str
    row: int | None
    rule: Row | None = None
    table: str = "schedule"
    """Where `row` is: in the "schedule" or among the "activities"."""


class _Given(NamedTuple):
    """A row of the schedule. A name that it lacks is None."""

    step: str
    well: str
    site: str
    batch: str
    crew: str
    rig: str
    unit: str
    start_day: float
    any_time: bool | None
    row: int | None
    actuals: ActualTimes

    def work(self, planned_days: float) -> tuple[int | None, float, float, bool, ActualTimes]:
        """The fields that a `TimedWell` and a `TimedStep` both begin with."""
        end = self.actuals.end_day
        days = planned_days if end is None else end - self.start_day
        return self.row, self.start_day, days, bool(self.any_time), self.actuals


class Bookings:
    """The rows that can be timed, the first for each activity; and what is wrong with the rest."""

    def __init__(self, schedule: pa.Table, lookup: Lookup, history: bool = False) -> None:
        """With `history`, the columns that are named like `ActualTimes` count."""
        self._lookup = lookup
        self.wells: list[TimedWell] = []
        self.steps: list[TimedStep] = []
        self.left_out: list[str] = []
        self.breaches: list[Breach] = []
        self._first: dict[str | Key, _Given] = {}
        actuals = [ActualTimes()] * len(schedule)
        if history:
            known = (column_values(schedule, name) for name in ActualTimes._fields)
            actuals = list(map(ActualTimes._make, zip(*known, strict=True)))
        columns = (column_values(schedule, name) for name in _Given._fields[:-1])
        others = []
        for given in map(_Given._make, zip(*columns, actuals, strict=True)):
            if given.step is None or given.step == DRILL:
                self._book_well(given)
            else:
                others.append(given)
        self._find_missing_wells()
        drilled = (well for name, well in lookup.wells.items() if name in self._first)
        self._activities = activities_of(drilled, lookup)
        for given in self._book_parts(others) if history else others:
            self._book_step(given)
        self._find_missing_steps(none_given=not others)

    def _book_well(self, given: _Given) -> None:
        name, crew_name, rig_name, row = given.well, given.crew, given.rig, given.row
        lookup = self._lookup
        well, crew, rig = lookup.wells.get(name), lookup.crews.get(crew_name), lookup.rig(rig_name)
        if well is None:
            cause = f"{name} is not a well of this campaign{self._hint(name, lookup.wells)}"
            self.breaches.append(Breach(cause, row))
            return
        if name in self._first:
            self.breaches.append(Breach(f"{name} is in the schedule {self._again(name)}", row))
            return
        self._first[name] = given
        if crew is None:
            cause = f"{name} is given to {crew_name or 'nobody'}, which is no {lookup.crew_kind}"
            self.breaches.append(Breach(cause + self._hint(crew_name, lookup.crews), row))
        if rig is None:
            cause = f"{name} is put on {rig_name or 'nothing'}, which is no rig"
            self.breaches.append(Breach(cause + self._hint(rig_name, lookup.rigs), row))
        if crew is None or rig is None:
            return
        this = TimedWell(*given.work(lookup.days(well, crew)), well, crew, rig)
        if math.isfinite(this.days):
            self.wells.append(this)
        else:
            cause = f"{name} is given to {crew_name}, which has no duration for it and so may not"
            self.breaches.append(Breach(f"{cause} drill it", row, ("wells", well.row)))

    def _find_missing_wells(self) -> None:
        for name, well in self._lookup.wells.items():
            if name in self._first:
                continue
            if self._lookup.is_optional(well):
                self.left_out.append(name)
            else:
                cause = f"{name} is missing from the schedule"
                self.breaches.append(Breach(cause, None, ("wells", well.row)))

    def _find_missing_steps(self, none_given: bool) -> None:
        missing = [this for key, this in self._activities.items() if key not in self._first]
        if none_given and len(missing) > 1:
            steps = listed(dict.fromkeys(this.step.name for this in missing))
            cause = f"the schedule has only drilling: all {len(missing)} activities of {steps}"
            self.breaches.append(Breach(f"{cause} are missing", None))
            return
        self.breaches += [
            Breach(f"{this.name} is missing from the activities", None, ("steps", this.step.row))
            for this in missing
        ]

    def _book_parts(self, rows: list[_Given]) -> list[_Given]:
        """In history, wells that start a site's step together had an activity of their own.

        Returns the rows that name no well, which are left to cover the site's other wells.
        """
        parts: dict[tuple[Key, float, str], list[_Given]] = defaultdict(list)
        rest = []
        for given in rows:
            if given.well and (key := self._key(given)) in self._activities:
                parts[key, given.start_day, given.unit].append(given)
            else:
                rest.append(given)
        for (key, _, _), part in parts.items():
            (step, wells), names = self._activities[key], {given.well for given in part}
            self._activities[key] = Activity(step, [w for w in wells if w.name not in names])
            if own := [well for well in wells if well.name in names]:
                self._add_step(part[0], Activity(step, own))
        self._activities = {key: this for key, this in self._activities.items() if this.wells}
        return rest

    def _book_step(self, given: _Given) -> None:
        key, cause = self._key(given), ""
        if (activity := self._activities.get(key)) is None:
            cause = self._why_none(key)
        elif (first := self._first.setdefault(key, given)) is not given:
            # A site's activity may be written out well by well.
            same = (first.start_day, first.unit) == (given.start_day, given.unit)
            if not same or first.well == given.well:
                cause = f"{activity.name} is in the activities {self._again(key)}"
        elif given.unit and given.unit not in self._lookup.units:
            cause = f"{activity.name} is given to {given.unit}, which is no unit"
            cause += self._hint(given.unit, self._lookup.units)
        else:
            self._add_step(given, activity)
        if cause:
            self.breaches.append(Breach(cause, given.row, None, "activities"))

    def _add_step(self, given: _Given, activity: Activity) -> None:
        unit = self._lookup.units.get(given.unit)
        self.steps.append(TimedStep(*given.work(activity.days), activity, unit))

    def _key(self, given: _Given) -> Key:
        """A site's activity may also be named by one of its wells."""
        lookup, name = self._lookup, given.well
        step, well = lookup.steps.get(given.step), lookup.wells.get(name, lookup.drilled.get(name))
        if step and well:
            return key_of(step, well)
        return (given.step, name, None) if name else (given.step, given.site, given.batch)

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
        first = self._first[key].row
        return "more than once" + ("" if first is None else f", first in row {first}")

    def _hint(self, name: str | None, known: Collection[str]) -> str:
        return did_you_mean(name, known) if name and len(self.breaches) < _MOST_HINTS else ""

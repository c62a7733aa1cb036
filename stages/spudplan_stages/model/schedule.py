"""The decisions of one plan, by number, and their way to and from a table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from spudplan_stages.model.activity_keys import key
from spudplan_stages.model.matrix import index_of, numbers
from spudplan_stages.model.model import Model
from spudplan_stages.model.record import Floats, Integers
from spudplan_stages.model.tables import STEP_SCHEDULES

_KEY = ("step", "well", "site", "batch")


class Schedule(NamedTuple):
    """Each activity's resources and start. A step's unit is both its crew and its rig.

    A resource that is -1, or a start that is NaN, is left for `dispatch` to decide. An optional
    well is left out if its drilling starts at infinity; its steps then do too.
    """

    crew: Integers
    rig: Integers
    start: Floats
    origin: str = ""
    """Where the plan came from, in a few words."""

    @classmethod
    def open(cls, model: Model, origin: str = "") -> "Schedule":
        """A schedule in which nothing is decided."""
        count = model.activities.count
        return cls(np.full(count, -1), np.full(count, -1), np.full(count, np.nan), origin)

    @classmethod
    def read(cls, model: Model, table: pa.Table) -> list["Schedule"]:
        """The plans of a SCHEDULES or STEP_SCHEDULES table, in the order of their numbers.

        An optional well that a plan lacks is left out, and whatever else it lacks is undecided.
        Rows that name no activity are passed over, and an unknown rig is taken as hired.
        """
        table = STEP_SCHEDULES.from_table(table)
        activity, plan = _activities_of(model, table), numbers(table, "plan")
        crew, rig = _resources_of(model, table, activity)
        start, schedules = numbers(table, "start_day", np.nan), []
        for number in np.unique(plan[activity >= 0]):
            rows = np.flatnonzero((plan == number) & (activity >= 0))
            schedule, at = cls.open(model, table["origin"][rows[0]].as_py() or ""), activity[rows]
            schedule.start[np.flatnonzero(model.activities.optional)] = np.inf
            schedule.crew[at], schedule.rig[at] = crew[rows], rig[rows]
            schedule.start[at] = start[rows]
            schedules.append(schedule.with_first_hires(model))
        return schedules

    @staticmethod
    def table(model: Model, schedules: Sequence["Schedule"]) -> pa.Table:
        """STEP_SCHEDULES, numbered from 1; hired rigs are named in order of their first wells."""
        keys = [pa.array(names, pa.string()) for names in zip(*model.activities.keys, strict=True)]
        plans = [_rows(model, keys, one, n) for n, one in enumerate(schedules, 1) if keys]
        return pa.concat_tables([STEP_SCHEDULES.empty(), *plans])

    def check_numbers(self, model: Model) -> None:
        """Raise ValueError unless its arrays fit the model, as kernels take that on trust."""
        count, resources = model.activities.count, model.resources
        if {np.shape(array) for array in self[:3]} != {(count,)}:
            raise ValueError(f"a schedule needs a crew, a rig and a start for {count} activities")
        for name, given, most in [
            ("crew", self.crew, resources.nobody),
            ("rig", self.rig, resources.count - 1),
        ]:
            if len(wrong := given[(given < -1) | (given > most)]):
                raise ValueError(f"a schedule's {name} is {wrong[0]}, and not from -1 to {most}")

    def hires(self, model: Model) -> Integers:
        """The hired rigs that it uses, in the order of their first wells."""
        rigs = self.rig[np.argsort(self.start, kind="stable")]
        hired, first = np.unique(rigs[rigs >= model.resources.first_hire], return_index=True)
        return hired[np.argsort(first)]

    def with_first_hires(self, model: Model) -> "Schedule":
        """Each hired rig becomes the next unused one of the kind that suits most of its wells."""
        resources, rig = model.resources, self.rig.copy()
        kinds = resources.hire_kinds
        unused = resources.first_hire + np.arange(kinds)
        for hire in self.hires(model):
            wells = np.flatnonzero(self.rig == hire)
            kind = model.suits_table[wells, -kinds:].sum(axis=0).argmax()
            rig[wells] = unused[kind] if unused[kind] < resources.count else -1
            unused[kind] += kinds
        return self._replace(rig=rig)


def _activities_of(model: Model, table: pa.Table) -> Integers:
    activity = index_of(table["well"], model.oilfield.wells["well"])
    steps = np.flatnonzero(table["step"].is_valid().to_numpy())
    rows = table.select(_KEY).take(steps).to_pylist()
    activity[steps] = [model.activities.keys.get(key(row), -1) for row in rows]
    return activity


def _resources_of(model: Model, table: pa.Table, activity: Integers) -> tuple[Integers, Integers]:
    """By row. Hired rigs are told apart, but have no kind yet."""
    oilfield, resources = model.oilfield, model.resources
    unit = index_of(table["unit"], oilfield.units["unit"])
    unit = np.where(unit < 0, -1, resources.crews + unit)
    rig = index_of(table["rig"], oilfield.rigs["rig"])
    by_name = index_of(table["rig"], pa.chunked_array([table["rig"].unique()]))
    hired = np.where(by_name < 0, -1, resources.first_hire + by_name)
    rig = np.where(rig < 0, hired, resources.first_rig + rig)
    drilling = activity < model.activities.drillings
    crew = index_of(table["crew"], oilfield.crews["crew"])
    return np.where(drilling, crew, unit), np.where(drilling, rig, unit)


def _rows(model: Model, keys: list[pa.Array], schedule: Schedule, number: int) -> pa.Table:
    schedule.check_numbers(model)
    oilfield, resources, hires = model.oilfield, model.resources, schedule.hires(model)
    done = np.flatnonzero(np.isfinite(schedule.start))
    crew, drilling = schedule.crew[done], done < model.activities.drillings
    row = np.arange(resources.count) - resources.first_rig
    row[hires] = oilfield.rigs.num_rows + np.arange(len(hires))
    rigs = pa.array(oilfield.rigs["rig"].to_pylist() + oilfield.hire_names(len(hires)), pa.string())
    no_unit = drilling | (crew == resources.nobody)
    return STEP_SCHEDULES.table(
        {
            "plan": np.full(len(done), number),
            **{name: names.take(done) for name, names in zip(_KEY, keys, strict=True)},
            "crew": oilfield.crews["crew"].take(pa.array(crew, mask=~drilling)),
            "rig": rigs.take(pa.array(row[schedule.rig[done]], mask=~drilling)),
            "unit": oilfield.units["unit"].take(pa.array(crew - resources.crews, mask=no_unit)),
            "start_day": schedule.start[done],
            "origin": pa.repeat(pa.scalar(schedule.origin or None, pa.string()), len(done)),
        }
    )

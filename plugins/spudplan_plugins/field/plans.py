"""Plans as arrays, to and from a SCHEDULES table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from spudplan_plugins.field.arrays import Field
from spudplan_plugins.field.columns import Days, Indices, numbers
from spudplan_stages import SCHEDULES, index_of


class Plan(NamedTuple):
    """Crew, rig and start by well. Rigs from `Field.fleet` up are hired."""

    crew: Indices
    rig: Indices
    start: Days
    origin: str = ""


def plans_table(field: Field, plans: Sequence[Plan]) -> pa.Table:
    """Plans are numbered from 1, and each plan's hired rigs in the order of their first wells."""
    if not plans:
        return SCHEDULES.from_rows([])
    oilfield = field.oilfield
    count = oilfield.wells.num_rows
    rigs = np.concatenate([_hires_in_order(plan, field.fleet) for plan in plans])
    hires = max(0, int(rigs.max(initial=-1)) + 1 - field.fleet)
    rig_names = oilfield.rigs["rig"].to_pylist() + oilfield.hire_names(hires)
    number = np.repeat(np.arange(len(plans)), count)
    return SCHEDULES.table(
        {
            "plan": number + 1,
            "well": oilfield.wells["well"].take(np.tile(np.arange(count), len(plans))),
            "crew": oilfield.crews["crew"].take(np.concatenate([plan.crew for plan in plans])),
            "rig": pa.array(rig_names, pa.string()).take(rigs),
            "start_day": np.concatenate([plan.start for plan in plans]),
            "origin": pa.array([plan.origin or None for plan in plans], pa.string()).take(number),
        }
    )


def read_plans(field: Field, schedules: pa.Table) -> list[Plan]:
    """The plans in the order of their numbers.

    A well that a plan lacks has crew -1, rig -1 and start inf. An unknown crew is -1, an unknown
    rig is taken as hired, and the rows of unknown wells are left out.
    """
    oilfield = field.oilfield
    count = oilfield.wells.num_rows
    well = index_of(schedules["well"], oilfield.wells["well"])
    crew = index_of(schedules["crew"], oilfield.crews["crew"])
    rig = index_of(schedules["rig"], oilfield.rigs["rig"])
    by_name = index_of(schedules["rig"], pa.chunked_array([schedules["rig"].unique()]))
    rig = np.where(rig >= 0, rig, field.fleet + by_name)
    start = numbers(schedules, "start_day")
    number = schedules["plan"].to_numpy()

    plans = []
    for wanted in np.unique(number[well >= 0]):
        rows = np.flatnonzero((number == wanted) & (well >= 0))
        origin = schedules["origin"][int(rows[0])].as_py() or ""
        plan = Plan(np.full(count, -1), np.full(count, -1), np.full(count, np.inf), origin)
        at = well[rows]
        plan.crew[at], plan.rig[at], plan.start[at] = crew[rows], rig[rows], start[rows]
        plans.append(plan._replace(rig=_hires_in_order(plan, field.fleet)))
    return plans


def _hires_in_order(plan: Plan, fleet: int) -> Indices:
    hired = np.flatnonzero(plan.rig >= fleet)
    hired = hired[np.argsort(plan.start[hired], kind="stable")]
    _, first, which = np.unique(plan.rig[hired], return_index=True, return_inverse=True)
    rig = plan.rig.copy()
    rig[hired] = fleet + np.argsort(np.argsort(first))[which]
    return rig

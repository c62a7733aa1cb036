"""Rough plans to start from, which leave crews and rigs to the dispatcher."""

import numpy as np

from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.orders.state import AS_BEFORE
from spudplan_stages import Schedule
from spudplan_stages.model.record import Floats, Integers


def richest_first(instance: Instance) -> Schedule:
    """Wells in Smith's order as far as their dates allow, each with all its steps in a row.

    Where wells share a step, whole sites go in that order, and each on one crew and rig.
    """
    first, last = windows(instance, 1.5 * instance.least_days)
    start = np.maximum(first, np.minimum(smith_days(instance), last))
    schedule = Schedule.open(instance.model, "the dispatch rule")
    if instance.is_shared.any():
        schedule.crew[:] = schedule.rig[:] = AS_BEFORE
    job, earliest = _jobs(instance), np.full(instance.size, np.inf)
    np.minimum.at(earliest, job, start)
    return schedule._replace(start=earliest[job] + 1e-9 * job)


def completed(instance: Instance, schedule: Schedule) -> Schedule:
    """With a rough day for each well that the schedule lacks."""
    start, wells = schedule.start.copy(), slice(instance.wells)
    if np.isnan(start[wells]).any():
        start[wells] = np.where(np.isnan(start), richest_first(instance).start, start)[wells]
    return schedule._replace(start=start)


def smith_days(instance: Instance) -> Floats:
    """When each activity would start if all crews shared each job, in order of days over rate."""
    job, size = _jobs(instance), instance.size
    well_job = np.zeros(len(instance.delay_prices), np.int64)
    activities = instance.model.activities
    well_job[activities.task_well] = np.repeat(job, np.diff(activities.task_first))
    days = np.bincount(job, instance.least_days, size) + 1e-9
    rate = np.bincount(well_job, instance.delay_prices, size)
    drilling = np.bincount(job[: instance.wells], instance.least_days[: instance.wells], size)
    order, start = np.lexsort((days, -rate / days)), np.empty(size)
    start[order] = (np.cumsum(drilling[order]) - drilling[order]) / instance.crews
    resources = instance.model.resources
    return np.asarray(start[job] + resources.ready[: resources.crews].mean())


def _jobs(instance: Instance) -> Integers:
    """By activity, a number for its well, or for its site if wells share steps."""
    site = instance.model.activities.site
    return np.unique(
        site if instance.is_shared.any() else instance.first_well, return_inverse=True
    )[1]


def windows(instance: Instance, allowed: Floats) -> tuple[Floats, Floats]:
    """The first day on which each activity can start, and the last if it takes the days allowed."""
    model, days = instance.model, instance.least_days
    activities, resources = model.activities, model.resources
    may_do, crews = np.isfinite(model.days_table), slice(resources.first_rig)
    first = np.maximum(
        activities.earliest, np.where(may_do, resources.ready[crews], np.inf).min(axis=1)
    )
    until = np.where(may_do, resources.until[crews], -np.inf).max(axis=1)
    rigs, wells = (
        slice(resources.first_rig, resources.first_rig + model.suits_columns),
        slice(instance.wells),
    )
    first[wells] = np.maximum(
        first[wells], np.where(model.suits_table, resources.ready[rigs], np.inf).min(axis=1)
    )
    until[wells] = np.minimum(
        until[wells], np.where(model.suits_table, resources.until[rigs], -np.inf).max(axis=1)
    )
    last = np.minimum(np.minimum(activities.due, until) - allowed, activities.latest)
    last = np.where(np.isfinite(activities.pin), activities.pin, last)
    first = np.nan_to_num(first, posinf=0.0, neginf=0.0)
    return activities.links.pushed(first, days), activities.links.pulled(last, allowed)

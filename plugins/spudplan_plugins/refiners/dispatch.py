"""Rough starting days for wells that no plan has placed."""

import numpy as np

from spudplan_plugins.field import Days, Plan
from spudplan_plugins.refiners.problem import Problem


def smith_days(problem: Problem) -> Days:
    """When each well would start if all crews shared each, in order of days over rate."""
    days = problem.least_days
    order = np.lexsort((days, -problem.field.wells.rate / days))
    starts = np.empty(problem.wells)
    starts[order] = (np.cumsum(days[order]) - days[order]) / problem.crews
    return starts + float(problem.field.crews.ready.mean())


def dispatch_plan(problem: Problem) -> Plan:
    """A plan with only an order, which leaves crews and rigs to the dispatch rule."""
    first, last = _windows(problem)
    return _open_plan(np.maximum(first, np.minimum(smith_days(problem), last)), "the dispatch rule")


def timetable_plan(problem: Problem) -> Plan:
    """Each well near its own dates, whatever it yields: a start for when the rules are tight."""
    wells, days = problem.field.wells, problem.least_days
    first, last = _windows(problem)
    own = np.array([wells.earliest + days / 2, np.minimum(wells.due - 1.5 * days, wells.latest)])
    dated = np.isfinite(own)
    mean = np.where(dated, own, 0.0).sum(axis=0) / np.maximum(1, dated.sum(axis=0))
    starts = np.where(dated.any(axis=0), mean, smith_days(problem))
    return _open_plan(np.maximum(first, np.minimum(starts, last)), "the wells' own dates")


def _windows(problem: Problem) -> tuple[Days, Days]:
    """The first day on which each well can start, and about the last on which it should."""
    field, wells, days = problem.field, problem.field.wells, problem.least_days
    contract = np.where(np.isfinite(field.days), field.crews.until, -np.inf).max(axis=1)
    rig_contract = np.append(field.rigs.until, np.inf)[wells.rig]
    last_end = np.minimum(wells.due, np.minimum(contract, rig_contract))
    last = np.where(np.isfinite(wells.latest), wells.latest, last_end - 1.5 * days)
    for _ in range(20 if len(wells.after) else 0):
        np.minimum.at(last, wells.after, last[problem.waiting] - 1.5 * days[wells.after])
    return release_days(problem), last


def release_days(problem: Problem) -> Days:
    """No well starts before its permit, its forced rig, or the wells that it waits for."""
    field, wells = problem.field, problem.field.wells
    release = np.maximum(wells.earliest, np.append(field.rigs.ready, -np.inf)[wells.rig])
    release = np.maximum(release, field.crews.ready.min())
    for _ in range(20 if len(wells.after) else 0):
        np.maximum.at(release, problem.waiting, (release + problem.least_days)[wells.after])
    return np.asarray(release)


def _open_plan(starts: Days, origin: str) -> Plan:
    undecided = np.full(len(starts), -1)
    return Plan(undecided, undecided, starts, origin)

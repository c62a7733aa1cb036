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
    field, wells, days = problem.field, problem.field.wells, problem.least_days
    contract = np.where(np.isfinite(field.days), field.crews.until, -np.inf).max(axis=1)
    rig_contract = np.append(field.rigs.until, np.inf)[wells.rig]
    last_end = np.minimum(wells.due, np.minimum(contract, rig_contract))
    starts = np.minimum(smith_days(problem), np.minimum(last_end - 2 * days, wells.latest))
    starts = np.maximum(starts, wells.earliest)
    for _ in range(8 if len(wells.after) else 0):
        np.minimum.at(starts, wells.after, starts[problem.waiting] - 1.5 * days[wells.after])
        starts = np.maximum(starts, wells.earliest)
    open_ = np.full(problem.wells, -1)
    return Plan(open_, open_, starts, "the dispatch rule")

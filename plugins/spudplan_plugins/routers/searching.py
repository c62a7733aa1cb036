"""What the routers ask of the search, where the dispatcher's plans won't do."""

from copy import copy

import numpy as np

from spudplan_plugins.routers import dating
from spudplan_plugins.routers.plans import Plan
from spudplan_plugins.search import repair
from spudplan_plugins.search.goal import Goal
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.run import HOT
from spudplan_plugins.search.searcher import Searcher
from spudplan_stages import Job, Model, Schedule

_SHARE = 0.03
"""Of a whole search's work, for each number of hires."""


def repaired(model: Model, starts: list[Schedule], job: Job) -> list[Plan]:
    """A valid plan with any queues; if it hires to keep due dates, one that ignores them too."""
    found = [repair(model, starts, job)]
    if found[0] and len(found[0].hires(model)) and np.isfinite(model.activities.due).any():
        found.append(repair(_without_due_dates(model), [found[0], *starts], job))
    plans = [dating.redated(model, one, hires=model.resources.count) for one in found if one]
    return [plan for plan in plans if plan and plan.valid]


def with_better_rigs(model: Model, schedule: Schedule, hires: int, job: Job) -> list[Schedule]:
    """The search's rigs for these crews and dates, with from `hires` hires up to the schedule's."""
    searcher, most = Searcher(Instance(_pinned(model, schedule)), job), len(schedule.hires(model))
    counts = sorted({hires, max(hires, most - 1), most})
    goals = [Goal(hires=count, most_hires=count) for count in counts]
    tries = [
        searcher.improve(goal, [schedule], _SHARE * searcher.work, HOT, "rigs") for goal in goals
    ]
    return [one.schedule for one in searcher.together(tries) if one and not one.score.faults]


def _pinned(model: Model, schedule: Schedule) -> Model:
    """The model in which nothing but the rigs can differ from the schedule."""
    fixed, done = _without_due_dates(model), np.flatnonzero(np.isfinite(schedule.start))
    activities, crew = fixed.activities, schedule.crew[done]
    activities.pin, activities.earliest = activities.pin.copy(), activities.earliest.copy()
    activities.pin[done] = activities.earliest[done] = schedule.start[done]
    activities.optional = activities.optional.copy()
    activities.optional[done[done < activities.drillings]] = False
    fixed.days = np.full_like(model.days, np.inf)
    fixed.days_table[done, crew] = model.days_table[done, crew]
    return fixed


def _without_due_dates(model: Model) -> Model:
    relaxed, activities = copy(model), copy(model.activities)
    activities.due = activities.latest = np.full(activities.count, np.inf)
    relaxed.activities = activities
    return relaxed

"""Flow shops for PyJobShop on CP-SAT: steps in whole days, with no moves and no rules."""

import math
import os

import numpy as np
import pyarrow as pa

from benchmarks.peers.dating import dated
from spudplan_stages import Model, Oilfield, Schedule


def least_cost(oilfield: Oilfield, seconds: float, seed: int) -> pa.Table | None:
    """The earliest finish if that has a price, and else the least sum of the wells' ends."""
    import pyjobshop  # type: ignore[import-untyped]

    model, shop = Model(oilfield), pyjobshop.Model()
    activities, links = model.activities, model.activities.links
    machines = [shop.add_machine() for _ in range(model.resources.nobody)]
    jobs = [shop.add_job() for _ in range(activities.wells)]
    tasks = [shop.add_task(jobs[well]) for well in activities.task_well]
    for activity, machine in np.argwhere(np.isfinite(model.days_table)):
        days = math.ceil(model.days_table[activity, machine])
        shop.add_mode(tasks[activity], machines[machine], days)
    for before, after, lag in zip(links.before, links.after, links.lag, strict=True):
        shop.add_end_before_start(tasks[before], tasks[after], math.ceil(lag))
    by_finish = int(oilfield.prices.finish_day > 0)
    shop.set_objective(weight_makespan=by_finish, weight_total_flow_time=1 - by_finish)
    result = shop.solve("ortools", seconds, False, os.cpu_count(), random_seed=seed)
    if not result.best.tasks:
        return None
    schedule = Schedule.open(model)
    schedule.crew[:] = [task.resources[0] for task in result.best.tasks]
    schedule.start[:] = [task.start for task in result.best.tasks]
    return dated(model, schedule)

"""The textbook model, solved by HiGHS: a 0/1 variable for each pair, and one for the peak."""

import pyarrow as pa

from spudplan_plugins.partitioners.goals import Goals, no_wells
from spudplan_plugins.partitioners.highs_model import Model
from spudplan_plugins.partitioners.pool import Pool
from spudplan_plugins.partitioners.problem import Ints
from spudplan_stages import Options, PartitionInput, plugin

WORK = 20_000


@plugin(contract=1)
def milp(inputs: PartitionInput, options: Options) -> pa.Table:
    """Mixed-integer programming with HiGHS: slower than `auto`, but a second opinion."""
    if not inputs.wells.num_rows:
        return no_wells(inputs)
    goals = Goals(inputs)
    work = WORK * inputs.job.effort
    model = Model(goals.best, goals.pool.members[0], work, inputs.job)
    found = model.solve()
    goals.pool.offer(found)
    goals.raise_bound(goals.pool.values[0] if model.proved else model.bound)
    if goals.problem.labour_varies:
        _find_quickest(goals, work / 4)
    if model.proved:
        _list_runners_up(goals, model, found)
    if not goals.proved:
        inputs.job.warn(
            "HiGHS stopped before it proved the least T_Y; the best found is passed on. "
            'Raise the effort, or set partition.plugin = "auto" for a campaign of this size.'
        )
    return goals.answer()


def _find_quickest(goals: Goals, work: float) -> None:
    pool = goals.pool
    if not goals.peak_proved:
        pool.offer(Model(goals.quick, pool.quickest, work, goals.job).solve())
    pool.offer(Model(goals.best, pool.quickest, work, goals.job, pool.least_peak).solve())


def _list_runners_up(goals: Goals, model: Model, found: list[Ints]) -> None:
    """Rule out the best partition and solve again, for as long as the work lasts."""
    pool = Pool(goals.problem, goals.pool.keep, clone_wells=0)
    pool.offer(goals.pool.partitions())
    for _ in range(pool.keep - 1):
        model.rule_out(found[-1])
        found = model.solve()
        pool.offer(found)
        if not model.proved:
            break
    if model.spent:
        goals.job.note("HiGHS stopped before it proved the runners-up")
    goals.pool = pool

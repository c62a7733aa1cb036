"""The textbook model, solved by HiGHS: a 0/1 variable for each pair, and one for the peak."""

import pyarrow as pa

from spudplan_plugins.partitioners.highs_model import MipModel
from spudplan_plugins.partitioners.pool import Pool
from spudplan_plugins.partitioners.state import SearchState, no_wells
from spudplan_stages import Options, PartitionInput, plugin
from spudplan_stages.model.record import Integers

WORK = 20_000


@plugin(contract=1)
def milp(inputs: PartitionInput, options: Options) -> pa.Table:
    """Mixed-integer programming with HiGHS: slower than `auto`, but a second opinion."""
    if not inputs.wells.num_rows:
        return no_wells(inputs)
    state = SearchState(inputs)
    work = WORK * inputs.job.effort
    model = MipModel(state.best, state.pool.members[0], work, inputs.job)
    found = model.solve()
    state.pool.offer(found)
    state.raise_bound(state.pool.values[0] if model.proved else model.bound)
    if state.problem.labour_varies:
        _find_quickest(state, work / 4)
    if model.proved:
        _list_runners_up(state, model, found)
    if not state.proved:
        inputs.job.warn(
            "HiGHS stopped before it proved the least T_Y; the best found is passed on. "
            'Raise the effort, or set partition.plugin = "auto" for a campaign of this size.'
        )
    return state.answer()


def _find_quickest(state: SearchState, work: float) -> None:
    pool = state.pool
    if not state.peak_proved:
        pool.offer(MipModel(state.quick, pool.quickest, work, state.job).solve())
    pool.offer(MipModel(state.best, pool.quickest, work, state.job, pool.least_peak).solve())


def _list_runners_up(state: SearchState, model: MipModel, found: list[Integers]) -> None:
    """Rule out the best partition and solve again, for as long as the work lasts."""
    pool = Pool(state.problem, state.pool.keep, clone_wells=0)
    pool.offer(state.pool.partitions())
    for _ in range(pool.keep - 1):
        model.rule_out(found[-1])
        found = model.solve()
        pool.offer(found)
        if not model.proved:
            break
    if model.spent:
        state.job.note("HiGHS stopped before it proved the runners-up")
    state.pool = pool

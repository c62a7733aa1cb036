"""Branch and bound, started from what a short search finds."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa

from spudplan_plugins.partitioners.pool import Pool
from spudplan_plugins.partitioners.search import improve
from spudplan_plugins.partitioners.state import SearchState, no_wells
from spudplan_plugins.partitioners.tree import Tree, previous_twins, twin_swaps
from spudplan_stages import Options, PartitionInput, plugin

NODES = 5e8
LEAST_NODES = 1e7
"""Whatever the effort, so that small campaigns are always proved."""
NEEDS_NO_START = 1e6
"""So few partitions are enumerated sooner than a search would start."""


@plugin(contract=1)
def exact(inputs: PartitionInput, options: Options) -> pa.Table:
    """Branch and bound: the true best partitions, with proof, for up to a few dozen wells."""
    if not inputs.wells.num_rows:
        return no_wells(inputs)
    state = SearchState(inputs)
    search_unless_tiny(state)
    if unproved := prove(state, NODES):
        inputs.job.warn(
            f"Branch and bound stopped before it proved {unproved}; the best found is passed on. "
            'Raise the effort, or set partition.plugin = "auto" for a campaign of this size.'
        )
    return state.answer()


def search_unless_tiny(state: SearchState) -> None:
    if state.problem.log_partitions > np.log(NEEDS_NO_START):
        improve(state)


def prove(state: SearchState, nodes: float) -> str | None:
    """Make `state.pool` the true best and quickest; or say what is left unproved."""
    prover = _Prover(state, int(nodes * state.job.effort + LEAST_NODES))
    if not prover.best():
        return "the least T_Y"
    if not prover.quickest():
        return "the quickest partition"
    if not prover.runners_up():
        return "the runners-up"
    return None


class _Prover:
    """The searches that prove a partitioner's answer, which share a budget of nodes."""

    def __init__(self, state: SearchState, nodes: int) -> None:
        self.state, self.nodes = state, nodes

    def best(self) -> bool:
        state = self.state
        if not state.proved:
            tree = Tree(state.best.problem, state.best.shares, 1, state.pool.values[0])
            if not self._explore(tree):
                return False
            state.raise_bound(state.pool.values[0])
        return True

    def quickest(self) -> bool:
        state, pool, quick = self.state, self.state.pool, self.state.quick
        if not state.problem.labour_varies:
            return True
        if not state.peak_proved:
            if not self._explore(Tree(quick.problem, quick.shares, 1, pool.least_peak)):
                return False
            state.peak_bound = pool.least_peak
        peak, value = state.problem.peak_and_value(pool.quickest)
        held = replace(state.problem, floor=peak)
        return self._explore(Tree(held, quick.shares, 1, value, held=True))

    def runners_up(self) -> bool:
        state, keep = self.state, self.state.pool.keep
        # The search kept its partitions apart; the true list holds near-copies too.
        pool = Pool(state.problem, keep, clone_wells=0)
        pool.offer(state.pool.partitions())
        tree = Tree(state.best.problem, state.best.shares, keep, pool.cutoff)
        if not self._explore(tree):
            return False
        pool.offer(tree.partitions())
        twin = previous_twins(state.problem)
        for crew_of in tree.partitions():
            if state.problem.peak_and_value(crew_of)[1] < pool.cutoff:
                pool.offer(islice(twin_swaps(crew_of, twin), keep))
        state.pool = pool
        return True

    def _explore(self, tree: Tree) -> bool:
        self.nodes = tree.explore(self.nodes, self.state.job)
        self.state.pool.offer(tree.partitions())
        return tree.finished

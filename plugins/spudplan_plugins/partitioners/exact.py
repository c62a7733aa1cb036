"""Branch and bound, started from what a short search finds."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa

from spudplan_plugins.partitioners.goals import Goals, no_wells
from spudplan_plugins.partitioners.pool import Pool
from spudplan_plugins.partitioners.search import improve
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
    goals = Goals(inputs)
    search_unless_tiny(goals)
    if unproved := prove(goals, NODES):
        inputs.job.warn(
            f"Branch and bound stopped before it proved {unproved}; the best found is passed on. "
            'Raise the effort, or set partition.plugin = "auto" for a campaign of this size.'
        )
    return goals.answer()


def search_unless_tiny(goals: Goals) -> None:
    if goals.problem.log_partitions > np.log(NEEDS_NO_START):
        improve(goals)


def prove(goals: Goals, nodes: float) -> str | None:
    """Make `goals.pool` the true best and quickest; or say what is left unproved."""
    prover = _Prover(goals, int(nodes * goals.job.effort + LEAST_NODES))
    if not prover.best():
        return "the least T_Y"
    if not prover.quickest():
        return "the quickest partition"
    if not prover.runners_up():
        return "the runners-up"
    return None


class _Prover:
    def __init__(self, goals: Goals, nodes: int) -> None:
        self.goals, self.nodes = goals, nodes

    def best(self) -> bool:
        goals = self.goals
        if not goals.proved:
            tree = Tree(goals.best.problem, goals.best.shares, 1, goals.pool.values[0])
            if not self._explore(tree):
                return False
            goals.raise_bound(goals.pool.values[0])
        return True

    def quickest(self) -> bool:
        goals, pool, quick = self.goals, self.goals.pool, self.goals.quick
        if not goals.problem.labour_varies:
            return True
        if not goals.peak_proved:
            if not self._explore(Tree(quick.problem, quick.shares, 1, pool.least_peak)):
                return False
            goals.peak_bound = pool.least_peak
        peak, value = goals.problem.peak_and_value(pool.quickest)
        held = replace(goals.problem, floor=peak)
        return self._explore(Tree(held, quick.shares, 1, value, held=True))

    def runners_up(self) -> bool:
        goals, keep = self.goals, self.goals.pool.keep
        # The search kept its partitions apart; the true list holds near-copies too.
        pool = Pool(goals.problem, keep, clone_wells=0)
        pool.offer(goals.pool.partitions())
        tree = Tree(goals.best.problem, goals.best.shares, keep, pool.cutoff)
        if not self._explore(tree):
            return False
        pool.offer(tree.partitions())
        twin = previous_twins(goals.problem)
        for crew_of in tree.partitions():
            if goals.problem.peak_and_value(crew_of)[1] < pool.cutoff:
                pool.offer(islice(twin_swaps(crew_of, twin), keep))
        goals.pool = pool
        return True

    def _explore(self, tree: Tree) -> bool:
        finished = tree.explore(self.nodes, self.goals.job)
        self.nodes = tree.nodes_left
        self.goals.pool.offer(tree.partitions())
        return finished

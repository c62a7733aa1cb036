import numpy as np
import pyarrow as pa

from spudplan_plugins.partitioners.problem import Problem, as_table
from spudplan_stages import Options, PartitionInput, plugin


@plugin(contract=1)
def greedy(inputs: PartitionInput, options: Options) -> pa.Table:
    """Give the longest well left to the crew that would finish it first."""
    problem = Problem.of(inputs)
    shortest = problem.days.min(axis=1)
    choices = np.isfinite(problem.days).sum(axis=1)
    finish = problem.head.copy()
    crew_of = np.zeros(problem.wells, np.int64)
    for well in np.lexsort((-shortest, choices > 1)):
        crew = crew_of[well] = np.argmin(finish + problem.days[well])
        finish[crew] += problem.days[well, crew]
    prices = problem.labour + 1 / problem.crews
    inputs.job.bound((problem.days * prices).min(axis=1).sum() + problem.head.mean())
    return as_table(inputs, [crew_of])

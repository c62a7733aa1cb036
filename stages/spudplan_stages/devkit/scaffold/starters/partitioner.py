"""A spudplan partitioner: which crew drills which well."""

import numpy as np
import pyarrow as pa
from pydantic import Field

from spudplan_stages import PARTITIONS, Options, PartitionInput, duration_matrix, plugin


class PartitionerOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    tries: int = Field(default=20, ge=1)
    """How many shuffled passes to make."""


@plugin(contract=1)
def starter(inputs: PartitionInput, options: PartitionerOptions) -> pa.Table:
    """Long wells first, each to the crew that would finish it soonest."""
    days = duration_matrix(inputs.wells, inputs.crews, inputs.durations)
    wells, crews = inputs.wells["well"].to_pylist(), inputs.crews["crew"].to_pylist()
    random = np.random.default_rng(inputs.job.seed)
    rows = []
    for attempt in range(options.tries):
        if attempt and inputs.job.should_stop():
            break
        loads = np.zeros(len(crews))
        for well in np.argsort(-days.min(axis=1) * random.uniform(0.7, 1, len(wells))):
            crew = int(np.argmin(loads + days[well]))
            loads[crew] += days[well, crew]
            rows.append({"partition": attempt, "well": wells[well], "crew": crews[crew]})
    return PARTITIONS.from_rows(rows)  # The stage ranks them and keeps the best.

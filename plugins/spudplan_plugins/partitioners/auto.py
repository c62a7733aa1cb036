import math

import pyarrow as pa

from spudplan_plugins.partitioners.exact import prove, search_unless_tiny
from spudplan_plugins.partitioners.state import SearchState, no_wells
from spudplan_stages import Options, PartitionInput, plugin

WORTH_A_PROOF = 1e24
"""Of more partitions than this, branch and bound seldom gets through within its nodes."""
NODES = 2.5e7


@plugin(contract=1)
def auto(inputs: PartitionInput, options: Options) -> pa.Table:
    """Choose by size: `exact` for small campaigns, `search` for the rest."""
    if not inputs.wells.num_rows:
        return no_wells(inputs)
    state = SearchState(inputs)
    search_unless_tiny(state)
    if state.problem.log_partitions > math.log(WORTH_A_PROOF):
        inputs.job.note("chose search")
    elif unproved := prove(state, NODES):
        inputs.job.note(f"chose search; branch and bound stopped before it proved {unproved}")
    else:
        inputs.job.note("chose exact")
    return state.answer()

import pyarrow as pa

from spudplan_plugins.partitioners.state import SearchState, no_wells
from spudplan_stages import Options, PartitionInput, plugin


@plugin(contract=1)
def greedy(inputs: PartitionInput, options: Options) -> pa.Table:
    """One pass and no search: the longest well left goes to the cheapest crew that has room."""
    if not inputs.wells.num_rows:
        return no_wells(inputs)
    return SearchState(inputs, precision=1e-3).answer()

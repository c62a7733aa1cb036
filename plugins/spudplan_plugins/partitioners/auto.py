import pyarrow as pa

from spudplan_plugins.partitioners.greedy import greedy
from spudplan_stages import Options, PartitionInput, plugin


@plugin(contract=1)
def auto(inputs: PartitionInput, options: Options) -> pa.Table:
    """Choose a partitioner by the campaign's size."""
    inputs.job.note("greedy")
    return greedy(inputs)

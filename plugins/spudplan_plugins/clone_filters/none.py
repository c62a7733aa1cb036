import pyarrow as pa

from spudplan_stages import ClonesInput, Options, plugin


@plugin(contract=1)
def none(inputs: ClonesInput, options: Options) -> pa.Table:
    """Keep every partition."""
    return inputs.partitions

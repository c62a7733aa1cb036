"""The refiner of the paper's method, which has no such stage."""

import pyarrow as pa

from spudplan_stages import SCHEDULES, Options, RefineInput, plugin


@plugin(contract=1)
def none(inputs: RefineInput, options: Options) -> pa.Table:
    """Leave the routed plans as they are."""
    return SCHEDULES.table({})

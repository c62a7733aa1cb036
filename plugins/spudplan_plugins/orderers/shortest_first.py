import numpy as np
import pyarrow as pa

from spudplan_stages import ORDERS, Options, OrderInput, duration_matrix, index_of, plugin


@plugin(contract=1)
def shortest_first(inputs: OrderInput, options: Options) -> pa.Table:
    """Drill each crew's shortest well first, whatever the rates: one order for each partition."""
    rows = inputs.partitions
    well = index_of(rows["well"], inputs.wells["well"])
    crew = index_of(rows["crew"], inputs.crews["crew"])
    days = duration_matrix(inputs.wells, inputs.crews, inputs.durations)[well, crew]
    rate = inputs.wells["rate"].to_numpy()[well]
    partition = rows["partition"].to_numpy()
    rows = rows.take(np.lexsort((well, -rate, days, crew, partition)))
    return ORDERS.table(
        {
            "order": rows["partition"],
            "partition": rows["partition"],
            "well": rows["well"],
            "crew": rows["crew"],
            "position": np.arange(rows.num_rows),
        }
    )

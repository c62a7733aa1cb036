"""The value stage: the planner's own values go over any plugin's."""

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.tables import VALUES
from spudplan_stages.pipeline.contracts import ValueInput
from spudplan_stages.pipeline.table_checks import WrongTableError, known


def settle_values(inputs: ValueInput, table: pa.Table) -> pa.Table:
    """In the order of the wells, and then by day."""
    wells, own = inputs.wells["well"], inputs.wells.filter(pc.field("value").is_valid())
    known(table, "well", wells, "well")
    given = {"well": own["well"], "day": [inputs.first_day] * len(own), "worth": own["value"]}
    table = table.filter(index_of(table["well"], own["well"]) < 0)
    table = pa.concat_tables([table, VALUES.table(given)])
    if missing := wells.filter(index_of(wells, table["well"]) < 0).to_pylist():
        raise WrongTableError(f'well "{missing[0]}" has no worth')
    keys = pa.table({"well": index_of(table["well"], wells), "day": table["day"]})
    return table.take(pc.sort_indices(keys, [("well", "ascending"), ("day", "ascending")]))

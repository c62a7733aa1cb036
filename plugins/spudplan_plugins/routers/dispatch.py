"""The quick router."""

import pyarrow as pa

from spudplan_plugins.field import read_field
from spudplan_plugins.routers.offers import dispatched, offers_table
from spudplan_stages import Options, RouteInput, plugin


@plugin(contract=1)
def dispatch(inputs: RouteInput, options: Options) -> pa.Table:
    """Gives each well, in order of time, the cheapest rig: quick, but not the fewest hires."""
    field = read_field(inputs.oilfield)
    return offers_table(field, dispatched(field, inputs, share=1.0), inputs.job)

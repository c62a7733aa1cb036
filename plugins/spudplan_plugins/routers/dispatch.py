"""The quick router."""

import pyarrow as pa

from spudplan_plugins.routers.stage import dispatched, passed_on
from spudplan_stages import Options, RouteInput, plugin


@plugin(contract=1)
def dispatch(inputs: RouteInput, options: Options) -> pa.Table:
    """Gives each well, in order of time, the cheapest rig: quick, but not the fewest hires."""
    return passed_on(inputs, dispatched(inputs, share=1.0))

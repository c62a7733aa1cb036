"""A spudplan move estimator: how long a rig takes from site to site."""

import pyarrow as pa
from pydantic import Field

from spudplan_stages import MOVES, MovesInput, Options, plugin


class MoveOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    detour: float = Field(default=1.3, ge=1)
    """How much longer roads are than the straight line."""


@plugin(contract=1)
def starter(inputs: MovesInput, options: MoveOptions) -> pa.Table:
    """Moves by distance, on roads that wind."""
    # A row with no "from" and no "to" holds for every pair of sites that has no row of its own.
    anywhere = {"days": inputs.base_days, "days_per_km": options.detour / inputs.km_per_day}
    skids = [
        {"from": site, "to": site, "days": inputs.skid_days, "days_per_km": 0.0}
        for site in inputs.sites["site"].to_pylist()
    ]
    return MOVES.from_rows([anywhere, *skids])

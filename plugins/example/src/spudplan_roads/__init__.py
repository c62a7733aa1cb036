"""Rig moves along a road network."""

import numpy as np
import pyarrow as pa
from pydantic import Field
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from spudplan_stages import MOVES, MovesInput, Options, index_of, plugin


class RoadOptions(Options):
    """How rigs travel where there is no road."""

    off_road_slowdown: float = Field(default=2.0, ge=1)
    """How many times slower a rig goes between sites that no road joins."""


@plugin(contract=1)
def roads(inputs: MovesInput, options: RoadOptions) -> pa.Table:
    """Treat the listed moves as road legs, and follow the quickest chain of them."""
    listed = inputs.listed
    on_roads = pa.chunked_array([*listed["from"].chunks, *listed["to"].chunks], pa.string())
    sites = pa.chunked_array([on_roads.unique()])
    travel = _travel_days(inputs, sites)
    origin, target = np.nonzero(np.isfinite(travel) & ~np.eye(len(sites), dtype=bool))
    everywhere = inputs.sites["site"].to_pylist()
    if len(origin) < len(everywhere) * (len(everywhere) - 1):
        inputs.job.warn("Some sites aren't joined by road; moves between them go across country.")
    by_road = {
        "from": sites.take(origin),
        "to": sites.take(target),
        "days": inputs.base_days + travel[origin, target],
        "days_per_km": np.zeros(len(origin)),
    }
    off_road = {
        "days": inputs.base_days,
        "days_per_km": options.off_road_slowdown / inputs.km_per_day,
    }
    skids = ({"from": s, "to": s, "days": inputs.skid_days, "days_per_km": 0.0} for s in everywhere)
    return pa.concat_tables([MOVES.table(by_road), MOVES.from_rows([off_road, *skids])])


def _travel_days(inputs: MovesInput, sites: pa.ChunkedArray) -> np.ndarray:
    """Days on the road between each two sites; infinite where no chain of legs joins them."""
    legs = np.full((len(sites), len(sites)), np.inf)
    origin, target = (index_of(inputs.listed[end], sites) for end in ("from", "to"))
    days = np.maximum(inputs.listed["days"].to_numpy() - inputs.base_days, 0)
    legs[target, origin] = days  # A leg holds both ways, unless the way back is listed too.
    legs[origin, target] = days
    return (
        np.asarray(shortest_path(csgraph_from_dense(legs, null_value=np.inf)))
        if len(legs)
        else legs
    )

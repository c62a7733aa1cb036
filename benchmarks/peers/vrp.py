"""The fewest move days with no well late, by PyVRP: for tied fleets whose crews are alike."""

from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa

from benchmarks.peers.cpsat import TICKS, down, up
from benchmarks.peers.dating import from_queues
from spudplan_stages import Model, Oilfield

_LAST_DAY = 100_000


def least_moves(oilfield: Oilfield, seconds: float, seed: int) -> pa.Table:
    """Routes are open: they end at a depot that is no way from anywhere."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    model = Model(oilfield)
    activities, resources, wells = model.activities, model.resources, model.activities.drillings
    alike = defaultdict(list)
    for crew, rig in enumerate(resources.partner[: resources.crews]):
        alike[resources.site[rig], resources.ready[[crew, rig]].max()].append(crew)
    sites = np.array([*activities.site, *(site for site, _ in alike), -1])
    ticks: Any = np.ceil(np.round(model.travel.between(sites, sites) * TICKS, 4)).astype(int)
    np.fill_diagonal(ticks, 0)
    days = model.days_table.min(axis=1)
    first, last = activities.earliest.clip(0), (activities.due - days).clip(max=_LAST_DAY)
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in sites],
        [
            pyvrp.Client(
                w, service_duration=up(days[w]), tw_early=up(first[w]), tw_late=down(last[w])
            )
            for w in range(wells)
        ],
        [pyvrp.Depot(place) for place in range(wells, len(sites))],
        [
            pyvrp.VehicleType(len(crews), start_depot=n, end_depot=len(alike), tw_early=up(ready))
            for n, ((_, ready), crews) in enumerate(alike.items())
        ],
        [ticks],
        [ticks],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
    spare = list(alike.values())
    queues = {
        spare[route.vehicle_type()].pop(): [visit.idx for visit in route if visit.is_client()]
        for route in best.routes()
    }
    return from_queues(model, queues)

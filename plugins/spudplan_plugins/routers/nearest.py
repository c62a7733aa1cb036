"""The quick way to give rigs to fixed dates: the cheapest that is in time, well by well."""

import numpy as np
from numpy.typing import NDArray

from spudplan_plugins.field import Blackouts, Days, Indices, Moves
from spudplan_plugins.field.lean import lean_kernel
from spudplan_plugins.routers.travel import trip
from spudplan_plugins.routers.visits import Visits
from spudplan_stages import TOLERANCE


def nearest_rigs(visits: Visits, least_slack: float = 0.0) -> Indices:
    """A rig by visit, hired if none can come. A forced rig is given whether it can come or not."""
    field, count = visits.field, len(visits)
    at = np.concatenate([field.rigs.site, np.full(count, -1)])
    free = np.concatenate([field.rigs.ready, np.zeros(count)])
    # The next visit that is forced on each rig, and the one after each such visit.
    bound_for, then = np.full(len(at), -1), np.full(count, -1)
    for visit in np.flatnonzero(visits.forced >= 0)[::-1]:
        then[visit], bound_for[visits.forced[visit]] = bound_for[visits.forced[visit]], visit
    rig = visits.forced.copy()
    dates = visits.site, visits.start, visits.end, visits.suits
    _choose(field.moves, field.blackouts, *dates, least_slack, at, free, bound_for, then, rig)
    return rig


@lean_kernel
def _choose(
    moves: Moves,
    blackouts: Blackouts,
    site: Indices,
    start: Days,
    end: Days,
    suits: NDArray[np.bool_],
    least_slack: float,
    at: Indices,
    free: Days,
    bound_for: Indices,
    then: Indices,
    chosen: Indices,
) -> None:
    fleet = in_use = suits.shape[0] - 1
    for visit in range(len(site)):
        best, least = chosen[visit], np.inf
        if best >= 0:
            bound_for[best] = then[visit]
        for rig in range(in_use if best < 0 else 0):
            if free[rig] > start[visit] + TOLERANCE or not suits[min(rig, fleet), visit]:
                continue
            days, arrival = trip(moves, blackouts, rig, at[rig], site[visit], free[rig])
            arrival += least_slack if at[rig] != site[visit] else 0.0
            # Between equals, keep back the rig that has stood longest: it can go further.
            if arrival > start[visit] + TOLERANCE or days > least:
                continue
            if days == least and free[rig] <= free[best]:
                continue
            onward = bound_for[rig]
            if onward >= 0:
                arrival = trip(moves, blackouts, rig, site[visit], site[onward], end[visit])[1]
                arrival += least_slack if site[visit] != site[onward] else 0.0
                if arrival > start[onward] + TOLERANCE:
                    continue
            best, least = rig, days
        if best < 0:
            best = in_use
            in_use += 1
        chosen[visit], at[best], free[best] = best, site[visit], end[visit]

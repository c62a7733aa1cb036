"""How soon a rig can be at a well, at the very best.

The direct move isn't always the quickest way: listed moves needn't obey the triangle inequality,
and two short moves may fit between blackouts where one long move doesn't.
"""

import heapq
import math

import numpy as np

from spudplan_stages.verify.checker.blackouts import first_window
from spudplan_stages.verify.checker.records import Rig, Well
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises

# Moves to look at in all, after which detours are no longer ruled out.
_BUDGET = 200_000


class Journeys:
    """Lower bounds on the arrivals of the fleet's rigs."""

    def __init__(self, given: Premises) -> None:
        self._given = given
        self._shortest = float(given.shortest.min(initial=np.inf))
        self._budget = _BUDGET

    def arrival(self, rig: Rig, well: Well, after: Well | None = None) -> float:
        """A day before which `rig` can't spud `well`: from its start, or after a pinned well."""
        given = self._given
        origin, free = rig.site or well.site, rig.ready
        if after is not None and after.start is not None:
            origin, free = after.site, after.start + given.shortest.item(after.index)
        best = self._direct(rig, origin, free, well)
        # Any detour includes drilling a well.
        if best <= free + self._shortest:
            return best
        stops = (
            set(np.flatnonzero(given.by_rig[:, rig.index]).tolist()) if self._budget > 0 else None
        )
        queue = [(free, origin, well.index)]
        while queue and queue[0][0] < best:
            if stops is None or self._budget <= 0:
                return max(queue[0][0], free + self._shortest)
            left, site, drilled = heapq.heappop(queue)
            if drilled in stops:
                stops -= {drilled, after.index if after else drilled}
                best = min(best, self._direct(rig, site, left, well))
                self._budget -= len(stops) + 1
                for stop in (given.wells[index] for index in stops):
                    end = self._end(stop, self._direct(rig, site, left, stop))
                    if end < best:
                        heapq.heappush(queue, (end, stop.site, stop.index))
        return best

    def _direct(self, rig: Rig, origin: str, free: float, well: Well) -> float:
        lookup = self._given.lookup
        days = lookup.move_days(origin, well.site)
        blackouts = lookup.blackouts.of_move(rig.name, origin, well.site)
        slack = 0.0 if origin == well.site else self._given.limits.min_slack_days or 0.0
        return first_window(blackouts, free, days) + days + slack

    def _end(self, stop: Well, arrival: float) -> float:
        if stop.start is not None and arrival > stop.start + MARGIN:
            return math.inf
        dates = (arrival, stop.earliest, stop.start)
        return max(day for day in dates if day is not None) + self._given.shortest.item(stop.index)

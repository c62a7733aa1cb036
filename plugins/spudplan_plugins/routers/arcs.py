"""The few arcs, of all those from handovers to later visits, that the matching gets to see."""

import numpy as np

from spudplan_plugins.field import Blackouts, Days, Indices, Moves
from spudplan_plugins.field.lean import lean_kernel
from spudplan_plugins.field.moves import shortest_departures
from spudplan_plugins.routers.paths import ARC, FAR
from spudplan_plugins.routers.records import Records, layout, records
from spudplan_plugins.routers.travel import trip
from spudplan_plugins.routers.visits import Visits
from spudplan_plugins.threads import Steps
from spudplan_stages import TOLERANCE

DAY = 10**9
"""The cost of a move day."""
HIRE = 2**58
"""The cost of a hire: more than all the moves of any plan."""

_NEW_ARCS = 5
_MARGIN = DAY
"""Arcs that miss being worth it by less than this come along, which saves rounds of pricing."""
_PAIRS_PER_CALL = 20_000_000

_HANDOVER = layout("site rig shortest price dearest seen_by", "free")
"""`dearest` is the highest price of the handovers up to this one."""
_VISIT = layout("site reach pays undercut", "start wanted urgency")


class Arcs:
    """Handovers are numbered by the day they come free; after them comes a hire for each visit.

    With `wanted` days, an arc also costs `urgency` for each day that its rig arrives after them.
    """

    def __init__(
        self,
        visits: Visits,
        wanted: Days | None = None,
        urgency: Days | None = None,
        leeway: float = 0.0,
    ) -> None:
        self.field = field = visits.field
        count = len(visits)
        free = np.concatenate([visits.end, field.rigs.ready[visits.rigs]])
        self.source = np.argsort(free, kind="stable")
        """What each handover follows: a visit, or beyond those one of `visits.rigs`."""
        site = np.concatenate([visits.site, field.rigs.site[visits.rigs]])[self.source]
        self._handovers = records(
            _HANDOVER,
            len(free),
            site=site,
            rig=np.concatenate([np.full(count, -1), visits.rigs])[self.source],
            shortest=np.minimum(shortest_departures(field.moves)[site] * DAY, HIRE),
            free=free[self.source],
        )
        self._visits = records(
            _VISIT,
            count,
            site=visits.site,
            reach=np.searchsorted(
                free[self.source], visits.start + leeway + TOLERANCE, side="right"
            ),
            start=visits.start + leeway,
            wanted=visits.start if wanted is None else wanted,
            urgency=0.0 if urgency is None else urgency,
        )
        self.table: Records = np.zeros((count, 1 + 4 * _NEW_ARCS), ARC)
        self.table[:, 0] = records(
            ARC, count, handover=len(free) + np.arange(count), cost=HIRE, slack=np.inf
        )
        self.counts = np.ones(count, np.int64)

    def seed(self, least_slack: float) -> Steps[None]:
        """Start with the arcs that would be best if a rig's time were worth little, or much."""
        free = self._handovers["free"]
        for worth in (0.02, 0.2, 1.0):
            prices = np.maximum(worth * (free - free.max(initial=0)) * DAY, -HIRE).astype(np.int64)
            yield from self.add_better(prices, np.full(len(self.counts), FAR), least_slack)

    def add_better(self, prices: Indices, pays: Indices, least_slack: float) -> Steps[Indices]:
        """Add arcs that cost less, at these prices, than their visits pay; return those visits."""
        count, width = self.table.shape
        if self.counts.max(initial=0) + _NEW_ARCS > width:
            wider = np.zeros((count, width + width // 2), ARC)
            wider[:, :width] = self.table
            self.table = wider
        handovers, visits = self._handovers, self._visits
        handovers["price"] = prices[: len(handovers)]
        handovers["dearest"] = np.maximum.accumulate(handovers["price"])
        handovers["seen_by"] = -1
        visits["pays"] = pays
        step = max(1, _PAIRS_PER_CALL // max(1, count))
        for first in range(0, count, step):
            rows = slice(first, first + step)
            rules = self.field.moves, self.field.blackouts, least_slack
            values = np.empty(_NEW_ARCS, np.int64)
            _price(
                self.table[rows], self.counts[rows], visits[rows], handovers, *rules, first, values
            )
            yield
        return np.flatnonzero(visits["undercut"])


@lean_kernel
def _price(
    arcs: Records,
    counts: Indices,
    visits: Records,
    handovers: Records,
    moves: Moves,
    blackouts: Blackouts,
    least_slack: float,
    first: int,
    values: Indices,
) -> None:
    for row in range(len(visits)):
        visit, known = visits[row], counts[row]
        for arc in range(1, known):
            handovers[arcs[row, arc]["handover"]]["seen_by"] = first + row
        found, cutoff = 0, visit["pays"] + _MARGIN
        for index in range(visit["reach"] - 1, -1, -1):
            handover = handovers[index]
            if -handover["dearest"] >= cutoff:
                break
            stays = handover["site"] == visit["site"]
            if (0 if stays else handover["shortest"]) - handover["price"] >= cutoff:
                continue
            days, arrival = trip(
                moves, blackouts, handover["rig"], handover["site"], visit["site"], handover["free"]
            )
            slack = visit["start"] - arrival
            if slack < (0.0 if stays else least_slack) - TOLERANCE:
                continue
            days += visit["urgency"] * max(0.0, arrival - visit["wanted"])
            cost = int(min(days * DAY + 0.5, HIRE / 2))
            value = cost - handover["price"]
            if value >= cutoff or handover["seen_by"] == first + row:
                continue
            place = min(found, _NEW_ARCS - 1)
            while place > 0 and values[place - 1] > value:
                values[place] = values[place - 1]
                arcs[row, known + place] = arcs[row, known + place - 1]
                place -= 1
            values[place] = value
            new = arcs[row, known + place]
            new["handover"], new["cost"], new["slack"] = index, cost, np.inf if stays else slack
            found = min(found + 1, _NEW_ARCS)
            if found == _NEW_ARCS:
                cutoff = values[found - 1]
        visit["undercut"] = found > 0 and values[0] < visit["pays"]
        if visit["undercut"]:
            counts[row] += found

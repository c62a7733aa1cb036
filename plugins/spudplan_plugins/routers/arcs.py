"""The few arcs, of all those from handovers to later wells, that the matching gets to see."""

import numpy as np

from spudplan_plugins.routers.plans import Plan
from spudplan_plugins.threads import Steps
from spudplan_stages import TOLERANCE, Model
from spudplan_stages.model.jit import ahead, kernel, subroutine
from spudplan_stages.model.record import Flags, Floats, Integers, Record
from spudplan_stages.model.timing import Timetable

FAR = 2**62
_DAY = 10**9
"""The cost of a move day. Costs are whole numbers, so that ties are ties."""
_HIRE = 2**58
"""More than all the moves of any plan."""
_NEW_ARCS = 5
_PAIRS_PER_CALL = 20_000_000


class Arcs(Record):
    """A handover is a rig that comes free: at its starting place, after a well, or by being hired.

    The wells are those of untied crews, numbered by start. Handovers are numbered by their days,
    and after them comes a hire for each well. Well w has `count[w]` arcs, from `w * width` on.
    """

    timetable: Timetable
    # By handover:
    node: Integers
    """The timetable's node that it follows."""
    rig: Integers
    """After a well it isn't known yet, so a hired rig stands in, which has no rules of its own."""
    site: Integers
    free: Floats
    shortest: Integers
    """No move from it to another site costs less."""
    price: Integers
    dearest: Integers
    """The highest price up to this one."""
    seen_by: Integers
    # By well:
    activity: Integers
    latest: Floats
    """The last day on which its rig may arrive."""
    ready: Floats
    urgency: Floats
    """What an arc costs, in move days, for each day that its rig arrives after `ready`."""
    reach: Integers
    """How many handovers come in time for it."""
    pays: Integers
    undercut: Flags
    count: Integers
    # By arc:
    width: int
    handover: Integers
    cost: Integers
    slack: Floats
    values: Integers
    """Cost less price, of the arcs that are being added to one well."""

    def __init__(
        self, model: Model, plan: Plan, urgency: Floats | None = None, leeway: float = 0.0
    ) -> None:
        resources, (crew, _, start, _) = model.resources, plan.schedule
        self.timetable = timetable = Timetable(model, hires=1)
        wells = np.flatnonzero(np.isfinite(start) & (resources.partner[crew] < 0))
        self.activity = wells = wells[np.argsort(start[wells], kind="stable")]
        self.rigs = resources.first_rig + np.flatnonzero(resources.partner[resources.fleet] < 0)
        # However short a well is, a rig must not seem to be back from it before it starts.
        end = np.maximum(plan.end[wells], start[wells] + 2 * TOLERANCE)
        free = np.append(end, resources.ready[self.rigs])
        self.source = np.argsort(free, kind="stable")
        """What each handover follows: a well, or beyond those one of `rigs`."""
        self.node = np.append(wells, timetable.heads + self.rigs)[self.source]
        self.rig = np.append(np.full(len(wells), resources.first_hire), self.rigs)[self.source]
        self.site, self.free = timetable.site[self.node], free[self.source]
        shortest = np.append(model.travel.shortest_departures(), 0.0)[self.site]
        self.shortest = np.minimum(shortest * _DAY, _HIRE).astype(np.int64)
        self.latest, self.ready = start[wells] + leeway, plan.ready[wells]
        self.urgency = np.zeros(len(wells)) if urgency is None else urgency[wells]
        self.reach = np.searchsorted(self.free, self.latest + TOLERANCE, side="right")
        self.undercut, self.values = np.zeros(len(wells), bool), np.zeros(_NEW_ARCS, np.int64)
        self.width, self.count = 1, np.ones(len(wells), np.int64)
        self.handover = len(free) + np.arange(len(wells))
        self.cost, self.slack = np.full(len(wells), _HIRE), np.full(len(wells), np.inf)

    def seed(self) -> Steps[None]:
        """Start with the arcs that would be best if a rig's time were worth little, or much."""
        for worth in (0.02, 0.2, 1.0):
            prices = np.maximum(worth * (self.free - self.free.max(initial=0)) * _DAY, -_HIRE)
            yield from self.add_better(prices.astype(np.int64), np.full(len(self.count), FAR), 0.0)

    def add_better(self, prices: Integers, pays: Integers, least_slack: float) -> Steps[Integers]:
        """Add arcs that cost less, at these prices, than their wells pay; return those wells."""
        if self.count.max(initial=0) + _NEW_ARCS > self.width:
            more = max(4 * _NEW_ARCS, self.width // 2)
            for name in ("handover", "cost", "slack"):
                rows = getattr(self, name).reshape(-1, self.width)
                setattr(self, name, np.pad(rows, ((0, 0), (0, more))))
            self.width += more
        self.price, self.pays, wells = prices, pays, len(self.count)
        self.dearest, self.seen_by = np.maximum.accumulate(prices), np.full(len(prices), -1)
        step = max(1, _PAIRS_PER_CALL // max(1, wells))
        for first in range(0, wells, step):
            _add_better(self, first, min(wells, first + step), least_slack)
            yield
        return np.flatnonzero(self.undercut)

    @subroutine
    def add_best(self, well: int, least_slack: float) -> None:
        timetable, activity = self.timetable, self.activity[well]
        site, new = timetable.site[activity], well * self.width + self.count[well]
        for arc in range(well * self.width + 1, new):
            self.seen_by[self.handover[arc]] = well
        # Arcs that miss being worth it by less than a day come along, which saves rounds.
        found, cutoff = 0, self.pays[well] + _DAY
        for handover in range(self.reach[well] - 1, -1, -1):
            if -self.dearest[handover] >= cutoff:
                break
            stays, price = self.site[handover] == site, self.price[handover]
            if (0 if stays else self.shortest[handover]) - price >= cutoff:
                continue
            rig, node = self.rig[handover], self.node[handover]
            move = timetable.model.travel.days(rig, self.site[handover], site)
            arrival = timetable.arrival(rig, node, activity, self.free[handover], move)
            slack = self.latest[well] - arrival
            if slack < (0.0 if stays else least_slack) - TOLERANCE:
                continue
            days = move + self.urgency[well] * max(0.0, arrival - self.ready[well])
            cost = int(min(days * _DAY + 0.5, _HIRE / 2))
            if cost - price >= cutoff or self.seen_by[handover] == well:
                continue
            if node >= timetable.heads and not timetable.model.may_do(rig, activity):
                continue
            arc = new + self._make_room(new, min(found, _NEW_ARCS - 1), cost - price)
            self.handover[arc], self.cost[arc] = handover, cost
            self.slack[arc] = np.inf if stays else slack
            found = min(found + 1, _NEW_ARCS)
            if found == _NEW_ARCS:
                cutoff = self.values[found - 1]
        self.undercut[well] = found > 0 and self.values[0] < self.pays[well]
        self.count[well] += found * self.undercut[well]

    @subroutine
    def _make_room(self, new: int, place: int, value: int) -> int:
        """The place for that value among the arcs from `new` on, which are kept in order."""
        while place > 0 and self.values[place - 1] > value:
            arc = new + place
            self.values[place] = self.values[place - 1]
            self.handover[arc], self.cost[arc] = self.handover[arc - 1], self.cost[arc - 1]
            self.slack[arc] = self.slack[arc - 1]
            place -= 1
        self.values[place] = value
        return place


@ahead
@kernel
def _add_better(arcs: Arcs, first: int, stop: int, least_slack: float) -> None:
    for well in range(first, stop):
        arcs.add_best(well, least_slack)

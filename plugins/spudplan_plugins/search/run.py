"""One run of the search: a goal, a plan to start from, and a budget."""

from collections.abc import Callable
from functools import partial
from hashlib import blake2b
from typing import NamedTuple

from spudplan_plugins.search.flow_line import FlowLine, anneal_flow_line
from spudplan_plugins.search.goal import Goal, Solution
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.orders.annealing import anneal_order
from spudplan_plugins.search.orders.state import Ordering
from spudplan_plugins.search.overlaps.placing import resolve_overlaps
from spudplan_plugins.search.overlaps.state import Overlaps
from spudplan_plugins.search.queues.annealing import anneal_queues
from spudplan_plugins.search.queues.bands import Bands
from spudplan_plugins.search.queues.state import Queues
from spudplan_plugins.threads import Steps
from spudplan_stages import Job, Schedule
from spudplan_stages.model.dispatch import Dispatcher

SLICE = 10_000_000
"""Work between looks at the clock."""

HOT, WARM = 8e-3, 4e-3
"""Shares of uphill moves at which a plan melts, and at which it is only reshaped."""
_COLD = 1.1e-3
_ORDER_CLIMBS, _LINE_CLIMBS = 8.0, 2.0
"""Orders melt at so many times the share: their moves are fewer and larger."""


class _Cooling(NamedTuple):
    """How the queues of one kind of campaign are annealed."""

    first: float = 1.0
    last: float = 1.0
    """These two are factors on the shares of uphill moves."""
    front_heat: float = 1.0
    rebuild_share: float = 0.0
    surcharge_by_heat: float = 0.0
    """What a day of moving costs extra at first, for each unit of heat."""


def _cooling(instance: Instance) -> _Cooling:
    """Where no crew is free, routes melt only as a whole, and ruin and recreate pays."""
    if instance.free_crews:
        # There are far more ways to leave a pad than to stay, so a hot plan moves too much.
        roams = instance.usual_move and not instance.adopted
        return _Cooling(0.8, 0.8, surcharge_by_heat=5 / instance.usual_move if roams else 0.0)
    if instance.has_deadlines:
        return _Cooling(first=2.0, rebuild_share=0.7)
    if instance.adopted or not instance.usual_move:
        return _Cooling(first=2.0)
    # A detour at the front delays the whole route; at the end it only costs its days.
    front_heat = min(20.0, instance.day_price / (instance.fleet_day or 1e-9))
    if instance.has_steps:
        return _Cooling(first=4.0, front_heat=front_heat)
    # The shorter the moves, the less there is to gain by rebuilding a route.
    rebuild_share = 0.3 * min(1.0, instance.usual_move / instance.usual_days) ** 2
    return _Cooling(first=6.0, last=1.4, front_heat=front_heat, rebuild_share=rebuild_share)


class Run:
    """Runs of different names draw different random numbers."""

    def __init__(
        self, instance: Instance, goal: Goal, start: Schedule, job: Job, name: str
    ) -> None:
        self.instance, self.job, self.origin = instance, job, start.origin
        self.state = s = Queues(instance, goal, start)
        s.random = int.from_bytes(blake2b(f"{job.seed} {name}".encode()).digest()[:7]) | 1
        self._cooling = _cooling(instance)
        s.front_heat, s.rebuild_share = self._cooling.front_heat, self._cooling.rebuild_share
        s.surcharge_by_heat = self._cooling.surcharge_by_heat
        self.possible = self.load(start)
        """False if the goal leaves an activity with nothing that may do it."""

    @property
    def best(self) -> Solution:
        return self.state.best(self.origin)

    def load(self, schedule: Schedule) -> bool:
        """Take up the schedule's queues and routes, completed and as early as the rules allow."""
        s = self.state
        if not Dispatcher(s).load(schedule):
            return False
        s.link_up()
        s.work = s.budget = s.climb_tries = 0
        anneal_queues(s, 0)
        return True

    def anneal_queues(self, work: float, warmth: float, bands: int = 1) -> Steps[None]:
        """With several `bands`, so many threads can share the work."""
        s, cooling = self.state, self._cooling
        if not s.active:
            return
        work_until = Bands(s, bands, self.job).anneal if bands > 1 else partial(anneal_queues, s)
        yield from self._anneal(work_until, work, warmth, cooling.first, cooling.last)

    def anneal_order(self, start: Schedule, work: float, warmth: float) -> Steps[None]:
        """Afterwards the best plan so far is loaded."""
        work_until = partial(anneal_order, Ordering(self.instance, self.state, start))
        yield from self._anneal(work_until, work, warmth, _ORDER_CLIMBS, _ORDER_CLIMBS / 2)
        self.load(self.best.schedule)

    def anneal_flow_line(self, start: Schedule, work: float, warmth: float) -> Steps[None]:
        """Afterwards the line's best plan is loaded."""
        line = FlowLine(self.instance, self.state, start)
        work_until = partial(anneal_flow_line, line)
        yield from self._anneal(work_until, work, warmth, _LINE_CLIMBS, _LINE_CLIMBS / 2)
        self.load(line.schedule())

    def resolve_overlaps(self, work: float) -> Steps[float]:
        """Put each activity within its own dates, part those that then overlap, and load that.

        It returns the work that is left.
        """
        s = self.state
        overlaps, s.work = Overlaps(self.instance, s, s.troubled_activity[: s.troubled]), 0
        while s.work < work and overlaps.least_depth > 0 and not self.job.should_stop():
            resolve_overlaps(overlaps, min(int(work) + 1, s.work + SLICE))
            yield
        left = work - s.work
        self.load(overlaps.best(self.origin))
        return left

    def _anneal(
        self,
        work_until: Callable[[int], None],
        work: float,
        warmth: float,
        first: float,
        last: float,
    ) -> Steps[None]:
        """`first` and `last` are factors on the shares of uphill moves."""
        s = self.state
        s.work = s.rebuild_work = s.climb_since = s.climb_tries = 0
        s.budget, s.first_climb, s.last_climb = (
            int(work),
            first * warmth,
            last * min(_COLD, warmth / 2),
        )
        while s.work < s.budget and not self.job.should_stop():
            work_until(min(s.budget, s.work + SLICE))
            yield

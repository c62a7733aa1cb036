"""The plans of one order, from the quick ones to the exact ones."""

from collections.abc import Iterator

import numpy as np

from spudplan_plugins.field import Days, Indices, Plan
from spudplan_plugins.routers.arcs import Arcs
from spudplan_plugins.routers.assignment import Assigner
from spudplan_plugins.routers.exchange import anneal, tries_for
from spudplan_plugins.routers.matcher import Matcher
from spudplan_plugins.routers.nearest import nearest_rigs
from spudplan_plugins.routers.queues import Queues, untangled
from spudplan_plugins.routers.reshuffling import reshuffled
from spudplan_plugins.routers.scores import Scored, scored
from spudplan_plugins.routers.timetable import Taste, Timetabler
from spudplan_plugins.routers.visits import Visits
from spudplan_plugins.threads import Steps
from spudplan_stages import TOLERANCE, Job

_TASTES = (Taste(haste=0.5), Taste(haste=0.5, noise=2), Taste(noise=4))
_MOST_REMATCHES = 8


class Routing:
    """Its methods work in steps, and whatever they have found when stopped can be offered."""

    def __init__(self, timetabler: Timetabler, order: Queues, number: int, job: Job) -> None:
        self.unhindered: Scored | None = None
        """Dispatched with hires, so that no crew waits for a rig that could be hired."""
        self.waiting: Scored | None = None
        self.assigner: Assigner | None = None
        self._timetabler, self._field = timetabler, timetabler.field
        self._order = order
        self._effort = job.effort
        # One each, as the two kinds of plan may be worked on at the same time.
        self._for_hires = np.random.default_rng([job.seed, number, 0])
        self._for_waits = np.random.default_rng([job.seed, number, 1])
        self._queues: Queues | None = None
        self._tries = 1

    def with_hires(self) -> list[Scored]:
        """The front as far as it is known; before that, the dispatched plan."""
        if self.assigner and self.assigner.points:
            return [self._offer(self.assigner.visits.plan(rig)) for rig in self.assigner.points]
        return [self.unhindered] if self.unhindered else []

    def dispatch(self, waiting: bool, tries: int) -> Steps[None]:
        self._queues, self._tries = untangled(self._field, self._order), tries
        dated = yield from self._timetable(True, Taste())
        if dated is None:
            return
        self.unhindered = self._with_nearest_rigs(dated)
        if waiting and (self._field.crews.rig[dated.crew] < 0).any():
            yield
            self._keep_if_better((yield from self._timetable(False, Taste())))

    def reshuffle(self, hiring: bool, tries: int) -> Steps[None]:
        """Give up the queues for the sake of a plan that keeps the rules."""
        if self._queues is None:
            return
        plan = yield from reshuffled(self._timetabler, hiring, tries, self._for_waits)
        if not hiring:
            self._keep_if_better(plan)
        elif plan is not None:
            self.unhindered = self._with_nearest_rigs(plan)

    def match(self, single_steps: int, may_search: bool) -> Iterator[None]:
        if self.unhindered:
            crew, _, start, _ = self.unhindered.plan
            effort = self._effort if may_search else 0.0
            self.assigner = Assigner(Visits(self._field, crew, start), effort, self._for_hires)
            yield from self.assigner.front(single_steps)

    def shorten_waits(self) -> Iterator[None]:
        """Dispatch in other ways; then choose rigs for the best dates, and redate, by turns."""
        if (self._field.crews.rig[self._order.crew] >= 0).all():
            return
        for taste in _TASTES:
            self._keep_if_better((yield from self._timetable(False, taste)))
            yield
        # Late rigs hold up other wells, which the matching can't see; the more wells, the likelier.
        leeway = min(1.0, 100 / len(self._order.crew))
        for _ in range(_MOST_REMATCHES):
            if (before := self.waiting) is None:
                return
            visits = Visits(self._field, before.plan.crew, before.plan.start)
            if not len(visits):
                return  # Repairing the queues gave every well to a tied crew.
            rig = yield from self._rematch(visits, before.plan, leeway)
            if not visits.suited(rig):
                yield from self._exchange_rigs(visits, before.plan)
                return
            if not visits.hires(rig):
                self._keep_if_better(self._timetabler.retimed(before.plan, visits.plan(rig).rig))
            if self.waiting is before:
                if not leeway:
                    return
                leeway = leeway / 3 if leeway > 0.1 else 0.0

    def _timetable(self, hiring: bool, taste: Taste) -> Steps[Plan | None]:
        if self._queues is None:
            return None
        timetable = self._timetabler.timetable
        return (yield from timetable(self._queues, hiring, taste, self._tries, self._for_waits))

    def _with_nearest_rigs(self, dated: Plan) -> Scored:
        visits = Visits(self._field, dated.crew, dated.start)
        return self._offer(visits.plan(nearest_rigs(visits)))

    def _rematch(self, visits: Visits, plan: Plan, leeway: float) -> Steps[Indices]:
        """The rigs of least moves and waits, if each may be up to `leeway` typical moves late."""
        days = leeway * visits.typical_move(plan.rig[visits.wells])
        # Under the shortest well, so that no two wells can each follow the other.
        days = min(days, max(0.0, (visits.end - visits.start).min() / 2 - TOLERANCE))
        queues = Queues(plan.crew, np.lexsort((plan.start, plan.crew)))
        wanted, urgency = self._crew_free(plan, queues), self._timetabler.urgency(queues)
        arcs = Arcs(visits, wanted[visits.wells], urgency[visits.wells], days)
        return Matcher(visits, arcs).solve(0.0)

    def _exchange_rigs(self, visits: Visits, plan: Plan) -> Steps[None]:
        tries = tries_for(visits, self._effort)
        rig = yield from anneal(visits, plan.rig[visits.wells], 0, 0.0, tries, self._for_waits)
        if rig is not None:
            self._keep_if_better(self._timetabler.retimed(plan, visits.plan(rig).rig))

    def _crew_free(self, plan: Plan, queues: Queues) -> Days:
        field, sequence = self._field, queues.sequence
        free = field.crews.ready[plan.crew]
        behind = np.flatnonzero(np.diff(plan.crew[sequence]) == 0)
        before = sequence[behind]
        free[sequence[behind + 1]] = plan.start[before] + field.days[before, plan.crew[before]]
        return np.maximum(free, field.wells.earliest)

    def _keep_if_better(self, plan: Plan | None) -> None:
        if plan is not None:
            offer = self._offer(plan)
            # A plan that keeps the queues is preferred to a cheaper one that doesn't.
            rivals = filter(None, (self.waiting, offer))
            self.waiting = min(rivals, key=lambda o: (not self._keeps_queues(o.plan), o.rank))

    def _keeps_queues(self, plan: Plan) -> bool:
        crew, sequence = self._order
        in_turn = (np.diff(plan.start[sequence]) > 0) | (np.diff(crew[sequence]) != 0)
        return bool((plan.crew == crew).all() and in_turn.all())

    def _offer(self, plan: Plan) -> Scored:
        offer = scored(self._field, plan)
        if not self._keeps_queues(plan):
            origin = "staged, queues repaired"
        elif offer.scores.idle_days > TOLERANCE:
            origin = "staged, crews wait"
        else:
            origin = "staged, continuous"
        return offer._replace(plan=plan._replace(origin=origin))

"""The plans of one order, from the quick ones to the exact ones."""

from collections.abc import Iterator

import numpy as np

from spudplan_plugins.field import Days, Plan
from spudplan_plugins.routers.arcs import Arcs
from spudplan_plugins.routers.assignment import Assigner
from spudplan_plugins.routers.matcher import Matcher
from spudplan_plugins.routers.nearest import nearest_rigs
from spudplan_plugins.routers.queues import Queues, untangled
from spudplan_plugins.routers.scores import Scored, scored
from spudplan_plugins.routers.timetable import Taste, Timetabler
from spudplan_plugins.routers.turns import Steps
from spudplan_plugins.routers.visits import Visits
from spudplan_stages import TOLERANCE, Job

_TASTES = (Taste(haste=0.3), Taste(haste=0.1), Taste(haste=0.3, noise=2), Taste(haste=1, noise=4))
_LEEWAYS = (0.5, 0.25, 0.5, 0.1, 0.25, 0.0)
"""How late a rig may be in each round of rematching, in typical moves."""


class Routing:
    """Its methods work in steps, and whatever they have found when stopped is in `offers`."""

    def __init__(self, timetabler: Timetabler, order: Queues, number: int, job: Job) -> None:
        self.number = number
        self.unhindered: Scored | None = None
        """Dispatched with hires, so that no crew waits for a rig that could be hired."""
        self.waiting: Scored | None = None
        self.assigner: Assigner | None = None
        self._timetabler, self._field = timetabler, timetabler.field
        self._order = order
        self._effort = job.effort
        self._random = np.random.default_rng([job.seed, number])
        self._front: list[Scored] = []

    def offers(self) -> list[Scored]:
        """The plans with hires allowed, and last the waiting plan."""
        if self.assigner:
            unscored = self.assigner.points[len(self._front) :]
            self._front += [self._offer(self.assigner.visits.plan(rig)) for rig in unscored]
        return [offer for offer in (*(self._front or [self.unhindered]), self.waiting) if offer]

    def dispatch(self, waiting: bool, tries: int) -> Steps[None]:
        queues = untangled(self._field, self._order)
        if queues is None:
            return
        dated = yield from self._timetabler.timetable(queues, True, Taste(), tries, self._random)
        if dated is None:
            return
        visits = Visits(self._field, dated.crew, dated.start)
        self.unhindered = self._offer(visits.plan(nearest_rigs(visits)))
        if waiting and len(visits):
            yield
            yield from self._wait_for_rigs(queues, Taste(), tries)

    def match(self, whole: bool, most_steps: float) -> Iterator[None]:
        if self.unhindered:
            crew, _, start, _ = self.unhindered.plan
            self.assigner = Assigner(Visits(self._field, crew, start), self._effort, self._random)
            yield from self.assigner.front(whole, most_steps)

    def shorten_waits(self, tries: int) -> Iterator[None]:
        """Dispatch in other ways; then match rigs to the best dates and redate, by turns."""
        queues = untangled(self._field, self._order)
        if queues is None or (self._field.crews.rig[queues.crew] >= 0).all():
            return
        for taste in _TASTES:
            yield from self._wait_for_rigs(queues, taste, tries)
            yield
        for leeway in _LEEWAYS:
            if self.waiting:
                yield from self._rematch(self.waiting.plan, leeway)

    def _wait_for_rigs(self, queues: Queues, taste: Taste, tries: int) -> Steps[None]:
        plan = yield from self._timetabler.timetable(queues, False, taste, tries, self._random)
        self._keep_if_better(plan)

    def _rematch(self, plan: Plan, leeway: float) -> Steps[None]:
        field = self._field
        visits = Visits(field, plan.crew, plan.start)
        days = visits.legs(plan.rig[visits.wells]).days
        typical = np.median(days[days > 0]) if days.any() else 0.0
        # Under half the shortest well, so that no two wells can each follow the other.
        leeway = min(leeway * typical, (visits.end - visits.start).min() / 2 - TOLERANCE)
        queues = Queues(plan.crew, np.lexsort((plan.start, plan.crew)))
        urgency = self._timetabler.urgency(queues)[visits.wells]
        arcs = Arcs(visits, self._crew_free(plan, queues)[visits.wells], urgency, max(0.0, leeway))
        rig = yield from Matcher(visits, arcs).solve(0.0)
        if not visits.hires(rig) and visits.suited(rig):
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

"""The plans of one order, from the dispatcher's to the exact ones."""

import numpy as np

from spudplan_plugins.routers import dating
from spudplan_plugins.routers.arcs import Arcs
from spudplan_plugins.routers.matcher import Matcher
from spudplan_plugins.routers.plans import Plan
from spudplan_plugins.routers.searching import with_better_rigs
from spudplan_plugins.threads import Steps
from spudplan_stages import TOLERANCE, Job, Model, Schedule
from spudplan_stages.model.record import Floats, Integers

_MOST_STRIDES = 20
_MOST_REMATCHES = 8
_LEAST_PRICE = 1e-6
"""Keeps delays and moves comparable when one of them, or both, cost nothing."""


class Routing:
    """One order's plans. Its methods work in steps, and may be stopped between any two."""

    def __init__(self, model: Model, order: Schedule) -> None:
        self.model, self.order = model, order
        self.dated: Plan | None = None
        """With rigs always at hand."""
        self.front: list[Plan] = []
        """Valid plans in which no crew waits for a rig that could be hired, by rising move days."""
        self.waiting: Plan | None = None
        """On the present fleet. It may break a rule."""
        self.repaired: list[Plan] = []
        """The search's, if no order gave a valid plan."""
        self.least_hires = 0
        """The matching's: no rules about particular rigs can lower it."""
        self.matched = self.thinned = False
        self.inexact = self.mended = False
        """Whether rules about particular rigs broke any of the matching's answers; its first."""

    def valid_plans(self) -> list[Plan]:
        return [plan for plan in (*self.front, self.waiting, *self.repaired) if plan and plan.valid]

    def dispatch(self, waiting: bool) -> Steps[None]:
        self.dated = dated = dating.with_rigs_at_hand(self.model, self.order)
        if dated is None:
            return
        plan = dating.on_fixed_dates(self.model, dated.schedule, dated.schedule.rig)
        self.front = [plan] if plan and plan.valid else []
        if waiting and self.has_a_choice_of_rigs():
            yield
            self._wait(dating.on_the_fleet(self.model, self.order, 1 / self._urgency(dated)))

    def has_a_choice_of_rigs(self) -> bool:
        crews = self.order.crew[self.order.crew >= 0]
        return bool((self.model.resources.partner[crews] < 0).any())

    def keeps_queues(self, plan: Plan) -> bool:
        given, wells = (dating.in_queues(self.model, one) for one in (self.order, plan.schedule))
        same = np.array_equal(given[np.isfinite(plan.schedule.start[given])], wells)
        return same and np.array_equal(self.order.crew[wells], plan.schedule.crew[wells])

    def match(self, single_steps: int) -> Steps[None]:
        """Find the front. Each step forbids the tightest move. After `single_steps` it forbids the
        several tightest: twice as many after each success, then half as many after each failure."""
        assert self.dated
        matcher = Matcher(Arcs(self.model, self.dated))
        plan = self._with_rigs((yield from matcher.solve()))
        self.matched, self.mended = True, self.inexact
        self.least_hires = int(np.count_nonzero(matcher.held == 0))
        if plan is None or self.mended:
            self._keep_fewest_hires(plan)
            return
        self.front, stride, too_much = [plan], 1, np.inf
        # No choice of other rigs can raise the slack of the tied ones.
        tied = np.delete(plan.slack, matcher.arcs.activity).min(initial=np.inf)
        for step in range(single_steps + _MOST_STRIDES):
            slacks = self.front[-1].slack
            slacks = np.sort(slacks[slacks < min(tied, too_much) - TOLERANCE])
            if not len(slacks):
                return
            stride, trial = min(stride, len(slacks)), matcher.fork()
            tight = float(slacks[stride - 1])
            rig = yield from trial.solve(tight + 2 * TOLERANCE)
            affordable = np.count_nonzero(trial.held == 0) <= plan.scores.hired_rigs
            point = self._with_rigs(rig) if affordable else None
            if point and point.slack.min() > tight and point.scores[0] <= plan.scores.hired_rigs:
                self.front.append(point)
                matcher, self.thinned = trial, self.thinned or stride > 1
                stride *= 2 if step >= single_steps and too_much == np.inf else 1
            else:
                stride, too_much = max(1, stride // 2), tight
        self.thinned = True

    def search_rigs(self, job: Job) -> None:
        """For when the dispatcher had to mend the matching's answer."""
        for found in with_better_rigs(self.model, self.front[0].schedule, self.least_hires, job):
            self._keep_fewest_hires(self._with_rigs(found.rig))

    def shorten_waits(self) -> Steps[None]:
        """Dispatch in more and less haste; then match rigs to the dates, and redate, by turns."""
        assert self.dated
        model, urgency = self.model, self._urgency(self.dated)
        for haste in (0.5, 0.25, 2.0):
            self._wait(dating.on_the_fleet(model, self.order, 1 / (haste * urgency)))
            yield
        # Late rigs hold up other wells, which the matching can't see; the more wells, the likelier.
        leeway = min(1.0, 100 / model.activities.drillings)
        for _ in range(_MOST_REMATCHES):
            if (before := self.waiting) is None:
                return
            matcher = Matcher(Arcs(model, before, urgency, self._days_late(before, leeway)))
            rig = yield from matcher.solve()
            self._wait(dating.redated(model, before.schedule._replace(rig=rig)))
            if self.waiting is before:
                if not leeway:
                    return
                leeway = leeway / 3 if leeway > 0.1 else 0.0

    def _with_rigs(self, rig: Integers) -> Plan | None:
        """The dispatcher replaces those that rules about particular rigs forbid."""
        assert self.dated
        plan = dating.on_fixed_dates(self.model, self.dated.schedule, rig)
        if not (plan and plan.valid):
            self.inexact = True
            return None
        delayed = (plan.end > self.dated.end + 10 * TOLERANCE).any()
        self.inexact |= bool(delayed or (plan.schedule.rig != rig)[rig >= 0].any())
        return plan

    def _keep_fewest_hires(self, plan: Plan | None) -> None:
        self.front = sorted(filter(None, [*self.front, plan]), key=lambda one: one.scores)[:1]

    def _wait(self, plan: Plan | None) -> None:
        """Keep the better waiting plan; one that keeps the queues goes before a cheaper one."""
        if plan and self.waiting:
            plan = min(
                self.waiting, plan, key=lambda p: (not p.valid, not self.keeps_queues(p), p.rank)
            )
        self.waiting = plan or self.waiting

    def _urgency(self, plan: Plan) -> Floats:
        """What a day's delay of each well costs, with the wells behind it, in move days."""
        value, wells = self.model.value, dating.in_queues(self.model, plan.schedule)
        crew, own = plan.schedule.crew[wells], plan.delay_cost[wells]
        so_far, delay = np.cumsum(own), np.zeros(len(plan.end))
        behind = so_far[np.searchsorted(crew, crew, side="right") - 1] - so_far
        delay[wells] = own + behind + value.wage[crew]
        ratio: Floats = (delay + _LEAST_PRICE) / (value.move_price[-1] + _LEAST_PRICE)
        return np.clip(ratio[: self.model.activities.drillings], 1e-2, 1e3)

    def _days_late(self, plan: Plan, leeway: float) -> float:
        """That share of a typical move; under the shortest well, so no two follow each other."""
        wells = dating.in_queues(self.model, plan.schedule)
        moves = plan.move[wells][plan.move[wells] > 0]
        shortest = (plan.end[wells] - plan.schedule.start[wells]).min(initial=np.inf)
        typical = np.median(moves) if len(moves) else 1.0
        return float(min(leeway * typical, max(0.0, shortest / 2 - TOLERANCE)))

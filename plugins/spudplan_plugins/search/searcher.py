"""The best plan for one goal, within a share of the search's work."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from spudplan_plugins.search.goal import Goal, Solution
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.methods import Method, methods_for
from spudplan_plugins.search.objective import Objective
from spudplan_plugins.search.pairing import PAIRED, paired
from spudplan_plugins.search.postponing import postpone
from spudplan_plugins.search.queues.bands import band_count
from spudplan_plugins.search.run import HOT, WARM, Run
from spudplan_plugins.search.starts import richest_first
from spudplan_plugins.threads import Steps, results_of, while_in_time
from spudplan_stages import Job, Schedule

Result = TypeVar("Result")

_LEAST_SECONDS = 0.1
_LONG = 0.2
"""A run with this share of the work would keep the other threads waiting, so they take part."""
SHEDDING = 5.0
"""A factor on the penalties while hires are to be shed: lenient runs seldom shed the last ones."""
STRICT = 1000.0
"""The same where the rules are so tight that a search never finds its way back to them."""
_ROUNDS = ((1.0, 1.0), (0.6, 0.3), (4.0, 3.0), (1.0, 1.0), (10.0, 1.0), (0.5, 10.0))
"""Factors on the warmth and on the penalties. Every second round goes back to the best plan."""


class Searcher:
    """Its long methods work in steps, so that several can share the threads."""

    def __init__(self, instance: Instance, job: Job) -> None:
        self.instance, self.job = instance, job
        size = instance.open_size
        seconds = min(3.6 * (size / 60) ** 0.8, 140.0) * min(1.0, size / 24) ** 1.5
        seconds = max(seconds, _LEAST_SECONDS) if size else 0.0
        # Work gets slower as the campaign outgrows the processor's caches.
        slowness = 1.2 + 0.8 * math.log10(max(1.0, size / 40)) + size / 2500
        self.full_work = 2e9 * seconds / slowness
        self.work = self.full_work * job.effort
        """About what the whole search may do, in nanoseconds."""
        self.shares = (0.0, 0.0)
        """The part of the stage's progress that the next tasks make."""
        self.methods = methods_for(instance)
        """The most promising first."""
        self.strictness = 1.0
        """A factor on all penalties."""
        self.tried: list[int] = []

    @cached_property
    def enough(self) -> float:
        """The work after which another round is worth more than a longer one."""
        size = self.instance.size
        a_pair = 6e3 * min(size, 50) if self.instance.free_crews else 200 * min(size, 150)
        return max(5e5, a_pair * size**2)

    @cached_property
    def _pairs(self) -> "Searcher | None":
        instance = paired(self.instance)
        return Searcher(instance, self.job) if instance else None

    def together(self, tasks: Sequence[Steps[Result]]) -> list[Result]:
        return results_of(tasks, self.job, self.shares)

    def start(self, goal: Goal, schedules: Sequence[Schedule], name: str = "") -> Run | None:
        """A run from the best of these. None if the goal leaves an activity with no resources."""
        best: Run | None = None
        for schedule in schedules:
            # A goal offers only the first few hires, whichever numbers an earlier run left in use.
            renumbered = schedule.with_first_hires(self.instance.model)
            run = Run(self.instance, goal, renumbered, self.job, name)
            if run.possible and (best is None or run.best.score < best.best.score):
                best = run
            if best and self.job.should_stop():
                break
        return best

    def improve(
        self,
        goal: Goal,
        schedules: Sequence[Schedule],
        work: float,
        warmth: float,
        name: str,
        first_method: int = 0,
    ) -> Steps[Solution | None]:
        """Anneal from the best of `schedules`, in rounds. The result is no worse than that one."""
        run = self.start(goal, schedules, name)
        if run is None:
            return None
        first, rounds = run.best, int(np.clip(work / self.enough, 1, 36))
        methods = self.methods if goal.is_plain else [Method()]
        for number in range(rounds):
            if self.job.should_stop():
                break
            hotter, stricter = _ROUNDS[number % len(_ROUNDS)]
            shedding = SHEDDING if run.state.unwanted.any() else 1.0
            run.state.strictness = self.strictness * stricter * shedding
            if number % 2:
                run.load(run.best.schedule)
            # Every fourth round gives another method its chance.
            turn = (number + 1) // 4 if number % 4 == 3 else first_method
            method = methods[turn % len(methods)]
            afresh = number % 2 == 0 and not self.instance.adopted
            yield from self._round(run, method, work / rounds, warmth * hotter, afresh)
        if run.best.score == first.score and run.state.troubled and not first.score.faults:
            # This goal's limits are so tight that the run never found its way back within them.
            run.load(first.schedule)
            run.state.strictness = STRICT
            yield from run.anneal_queues(work / 3, WARM)
        self.tried.append(run.state.tried)
        return run.best

    def _round(
        self, run: Run, method: Method, work: float, warmth: float, afresh: bool
    ) -> Steps[None]:
        if method.order_share:
            # A schedule in order of time has its wells' steps apart, where they move badly.
            afresh &= method.is_mainly_order
            start = richest_first(self.instance) if afresh else run.best.schedule
            anneal = run.anneal_flow_line if method.as_flow_line else run.anneal_order
            yield from anneal(start, method.order_share * work, warmth)
        left = (1 - method.order_share) * work
        warmth = min(warmth, WARM) if method.is_mainly_order else warmth
        is_long = left > _LONG * max(self.work, self.full_work)
        yield from run.anneal_queues(left, warmth, band_count(self.instance) if is_long else 1)

    def improve_in_pairs(self, goal: Goal, work: float, name: str = "") -> Steps[Solution | None]:
        """Anneal with every crew tied to a rig, then untied and not so hot that it all melts."""
        pairs = self._pairs
        if pairs is None:
            return None
        start = richest_first(pairs.instance)._replace(origin=PAIRED)
        tied = yield from pairs.improve(Goal(), [start], 0.35 * work, 2 * HOT, f"tied {name}")
        if tied is None:
            return None
        return (yield from self.improve(goal, [tied.schedule], 0.65 * work, WARM, f"untied {name}"))

    def postponed(self, goal: Goal, found: Solution) -> Steps[Solution]:
        """With later dates, where money makes those pay."""
        drills = np.isfinite(found.schedule.start).any()
        if not (self.instance.model.value.money and drills) or found.score.faults:
            return found
        objective = Objective(self.instance, goal, found.schedule)
        yield from while_in_time(postpone(objective, found.schedule), self.job)
        return objective.best(found.schedule.origin)

    def hires_of(self, found: Solution) -> int:
        return len(found.schedule.hires(self.instance.model))

"""The best rigs for fixed crews and dates, and their front of move days against least slack."""

from collections.abc import Iterator

import numpy as np

from spudplan_plugins.field import Days, Field, Indices
from spudplan_plugins.routers.exchange import anneal, tries_for
from spudplan_plugins.routers.matcher import Matcher
from spudplan_plugins.routers.nearest import nearest_rigs
from spudplan_plugins.routers.travel import legs_of
from spudplan_plugins.routers.visits import Visits
from spudplan_plugins.threads import Steps, finish
from spudplan_stages import TOLERANCE, Job

_MOST_SEARCHED_STEPS = 3
_MOST_STRIDES = 20


def best_rigs(
    field: Field, crew: Indices, start: Days, least_slack: float = 0.0, job: Job | None = None
) -> Indices | None:
    """A rig by well with the fewest hires, then the fewest move days.

    It is exact unless rules about particular rigs get in the way; then it is the best found. Rules
    on crews and dates are the caller's. None: no rigs were found, or the job's time is up.
    """
    job = job or Job()
    assigner = Assigner(Visits(field, crew, start), job.effort, np.random.default_rng(job.seed))
    if assigner.tied_slack < least_slack - TOLERANCE:
        return None
    rig = finish(assigner.fewest_hires(least_slack), job)
    return None if rig is None else assigner.visits.plan(rig).rig


class Assigner:
    """`effort` scales the search that rules about particular rigs call for; 0 is no search."""

    def __init__(self, visits: Visits, effort: float, random: np.random.Generator) -> None:
        self.visits = visits
        self.points: list[Indices] = []
        """The front so far, by rising move days and slack: a rig by visit for each point."""
        self.solved = False
        self.inexact = False
        self.thinned = False
        self.tied_slack = _tied_slack(visits)
        self._matcher = Matcher(visits)
        self._tries = tries_for(visits, effort)
        self._random = random

    def fewest_hires(self, least_slack: float) -> Steps[Indices | None]:
        visits = self.visits
        relaxed = yield from self._matcher.solve(least_slack)
        if visits.keeps_rules(relaxed, least_slack):
            return relaxed
        self.inexact = True
        if not self._tries or not visits.suits.any(axis=0).all():
            return None
        fewest = visits.hires(relaxed)
        found = yield from self._anneal(relaxed, fewest, least_slack)
        if found is not None:
            return found
        found = nearest_rigs(visits, least_slack)
        while visits.hires(found) > fewest:
            fewer = self._without_a_hire(found)
            mended = yield from self._anneal(
                fewer, visits.hires(found) - 1, least_slack, any_will_do=True
            )
            if mended is None:
                break
            found = mended
        return (yield from self._anneal(found, visits.hires(found), least_slack))

    def front(self, single_steps: int) -> Iterator[None]:
        """Fill `points`. Each step forbids the tightest move. After `single_steps` it forbids the
        several tightest: twice as many after each success, then half as many after each failure."""
        rig = yield from self.fewest_hires(0.0)
        self.solved = True
        if rig is None:
            return
        self.points.append(rig)
        hires, stride, too_much = self.visits.hires(rig), 1, np.inf
        for step in range(single_steps + _MOST_STRIDES):
            slacks = np.sort(self.visits.legs(self.points[-1]).slack)
            slacks = slacks[slacks < min(self.tied_slack, too_much) - TOLERANCE]
            if not len(slacks) or (self.inexact and step >= _MOST_SEARCHED_STEPS):
                return
            stride = min(stride, len(slacks))
            tight = float(slacks[stride - 1])
            rig = yield from self._with_more_slack(tight + 2 * TOLERANCE, hires)
            if rig is None:
                stride, too_much = max(1, stride // 2), tight
            else:
                self.points.append(rig)
                self.thinned |= stride > 1
                stride *= 2 if step >= single_steps and too_much == np.inf else 1
        self.thinned = True

    def _with_more_slack(self, least_slack: float, hires: int) -> Steps[Indices | None]:
        matcher = self._matcher.fork()
        relaxed = yield from matcher.solve(least_slack)
        if self.visits.hires(relaxed) > hires:
            return None
        rig: Indices | None = relaxed
        if not self.visits.keeps_rules(relaxed, least_slack):
            self.inexact = True
            if not self._tries:
                return None
            rig = yield from self._anneal(self.points[-1], hires, least_slack)
        if rig is not None:
            self._matcher = matcher
        return rig

    def _anneal(
        self, rig: Indices, hires: int, least_slack: float, any_will_do: bool = False
    ) -> Steps[Indices | None]:
        rig = self._hires_by_use(rig)
        return anneal(self.visits, rig, hires, least_slack, self._tries, self._random, any_will_do)

    def _hires_by_use(self, rig: Indices) -> Indices:
        """Renumbered so that the busiest hired rig comes first."""
        fleet = self.visits.field.fleet
        use = np.bincount(rig, minlength=fleet)[fleet:]
        return np.concatenate(
            [np.arange(fleet), fleet + np.argsort(np.argsort(-use, kind="stable"))]
        )[rig]

    def _without_a_hire(self, rig: Indices) -> Indices:
        """The least used hired rig's wells go to other rigs at random, whatever that breaks."""
        rig = self._hires_by_use(rig)
        spared = rig == rig.max()
        others = np.union1d(self.visits.rigs, rig[~spared])
        rig[spared] = self._random.choice(others, np.count_nonzero(spared))
        return rig


def _tied_slack(visits: Visits) -> float:
    """The least slack of the tied rigs, which no choice of other rigs can raise."""
    field = visits.field
    if len(visits) == len(field.wells.site):
        return np.inf
    crew, rig, start, _ = visits.plan(np.full(len(visits), -1))
    tied = np.flatnonzero(rig >= 0)
    end = start[tied] + field.days[tied, crew[tied]]
    return float(legs_of(field, field.wells.site[tied], start[tied], end, rig[tied]).slack.min())

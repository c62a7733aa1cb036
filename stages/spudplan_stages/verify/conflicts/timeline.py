"""How early each well can be drilled if it has the field to itself, and whether that will do."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from spudplan_stages.model.tables import DRILL
from spudplan_stages.verify.checker.blackouts import Blackout
from spudplan_stages.verify.checker.records import Crew, Rig, Well
from spudplan_stages.verify.conflicts.journeys import Journeys
from spudplan_stages.verify.conflicts.precedence import order_wells
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises, or_never, soonest
from spudplan_stages.verify.conflicts.steps import StepTimeline

# Pairs of crew and rig to try in all, beyond each well's first; then the benefit of the doubt.
_BUDGET = 100_000


class Attempt(NamedTuple):
    """A well drilled as early as a crew and a rig can. No rig stands for a hired one."""

    crew: Crew
    rig: Rig | None
    start: float
    end: float
    days: float
    held_by: str
    """What sets the start: "release" (permit, pin, predecessor or step), "crew" or "rig"."""
    blackout: Blackout | None
    """The last blackout or pause that put the start off further."""

    def miss(self, well: Well) -> float:
        """By how many days it is past the well's pin or a contract's end."""
        until = min(or_never(self.crew.until), or_never(self.rig.until if self.rig else None))
        return max(self.start - or_never(well.start), self.end - until)


class Timeline:
    """Lower bounds on starts and ends. `order` has predecessors first.

    A well's search ends at the first attempt that is in time, unless the well is among `exact` or
    another well follows it.
    """

    def __init__(
        self, given: Premises, order: list[Well], journeys: Journeys, exact: Collection[str] = ()
    ) -> None:
        self._given, self._journeys, self._budget = given, journeys, _BUDGET
        self._ready = np.array([crew.ready for crew in given.crews])
        self.release = np.full(len(given.wells), -np.inf)
        """By permit, pin, predecessors and the steps before drilling."""
        self.start = np.full(len(given.wells), np.inf)
        self.end = np.full(len(given.wells), np.inf)
        self.follows: dict[str, Well] = {}
        """The predecessor that sets a well's release, if one does."""
        self.best: dict[str, Attempt] = {}
        self.failed: dict[str, list[Attempt]] = {}
        """The wells that can't be drilled in time, with every attempt."""
        self.steps = StepTimeline(given)
        self.steps.date_steps(after_drilling=False)
        self.prepared = {
            name: day + given.lookup.steps[DRILL].lag for name, day in self.steps.done.items()
        }
        """When the steps before drilling let each well spud."""
        followed = {name for well in order for name in well.after}
        for well in order:
            # A well that follows a failed one is left alone: it would only repeat the message.
            if self._set_release(well) < math.inf:
                self._try(well, well.name in followed or well.name in exact)
        self.steps.done |= {well.name: self.end.item(well.index) for well in given.wells}
        self.steps.date_steps(after_drilling=True)

    def _set_release(self, well: Well) -> float:
        dates = (well.earliest, well.start, self.prepared.get(well.name))
        release = max((day for day in dates if day is not None), default=-math.inf)
        for before in filter(None, map(self._given.lookup.wells.get, well.after)):
            if (day := self.end.item(before.index) + (well.after_days or 0.0)) > release:
                release, self.follows[well.name] = day, before
        self.release[well.index] = release
        return release

    def _try(self, well: Well, thorough: bool) -> None:
        given, release = self._given, self.release.item(well.index)
        if well.start is not None and release <= well.start + MARGIN:
            release = well.start
        hopes = np.maximum(release, self._ready) + given.days[well.index]
        end, last_day = math.inf, given.wording.never + MARGIN
        untried = math.inf  # No pair that is left untried starts before this.
        tried: list[Attempt] = []
        for crew, rig in given.pairs(well, crews=np.argsort(hopes).tolist()):
            hope = hopes.item(crew.index)
            if hope >= end and not (thorough and well.latest is not None):
                untried = release
                break
            in_time = end < math.inf and end <= given.finish + MARGIN
            if tried and (self._budget <= 0 or (in_time and not thorough)):
                end, untried = min(end, hope), release
                break
            self._budget -= bool(tried)
            tried.append(attempt := self._attempt(well, crew, rig, release))
            if attempt.end < min(end, last_day) and attempt.miss(well) <= MARGIN:
                end, self.best[well.name] = attempt.end, attempt
        self.start[well.index] = min([untried, *(attempt.start for attempt in tried)])
        self.end[well.index] = end
        if end == math.inf:
            self.failed[well.name] = tried

    def _attempt(self, well: Well, crew: Crew, rig: Rig | None, release: float) -> Attempt:
        days = self._given.days.item(well.index, crew.index)
        start, held_by = release, "release"
        if crew.ready > start + MARGIN:
            start, held_by = crew.ready, "crew"
        if rig and (arrival := self._journeys.arrival(rig, well)) > start + MARGIN:
            start, held_by = arrival, "rig"
        rig_name = rig.name if rig else None
        calendar = self._given.lookup.blackouts.of_drilling(crew.name, rig_name, well.site)
        clear, end = soonest(calendar, start, days)
        spans = (*calendar.blackouts, *calendar.pauses) if clear > start else ()
        last = next((span for span in spans if span.ends == clear), None)
        return Attempt(crew, rig, clear, end, days, held_by, last)


def timeline_of(given: Premises, names: Collection[str]) -> Timeline:
    """For a campaign that has a plan: as close as can be for these wells."""
    # A site's steps wait for its other wells too.
    wanted = given.lookup.wells if given.lookup.steps else given.with_predecessors(names)
    order = [well for well in order_wells(given)[0] if well.name in wanted]
    return Timeline(given, order, Journeys(given), exact=names)

"""How early each well can be drilled if it has the field to itself, and whether that will do."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spudplan_stages.verify.checker.blackouts import Blackout, first_window
from spudplan_stages.verify.checker.records import Crew, Rig, Well
from spudplan_stages.verify.conflicts.case import MARGIN, Case, or_never
from spudplan_stages.verify.conflicts.journeys import Journeys

# Pairs of crew and rig to try in all, beyond each well's first; then the benefit of the doubt.
_BUDGET = 100_000


class Attempt(NamedTuple):
    """A well drilled as early as a crew and a rig can. No rig stands for a hired one."""

    crew: Crew
    rig: Rig | None
    start: float
    days: float
    held_by: str
    """What sets the start: "release" (permit, pin or predecessor), "crew" or "rig"."""
    blackout: Blackout | None
    """The last one that put the start off further."""

    @property
    def end(self) -> float:
        return self.start + self.days

    def miss(self, well: Well) -> float:
        """By how many days it is past the well's pin or a contract's end."""
        until = min(or_never(self.crew.until), or_never(self.rig.until if self.rig else None))
        return max(self.start - or_never(well.start), self.end - until)


class Timeline:
    """Lower bounds on starts and ends. `order` has predecessors first."""

    def __init__(self, case: Case, order: list[Well], journeys: Journeys) -> None:
        self._case, self._journeys, self._budget = case, journeys, _BUDGET
        self._ready = np.array([crew.ready for crew in case.crews])
        self.release = np.full(len(order), -np.inf)
        """By permit, pin and predecessors."""
        self.end = np.full(len(order), np.inf)
        self.follows: dict[str, Well] = {}
        """The predecessor that sets a well's release, if one does."""
        self.best: dict[str, Attempt] = {}
        self.failed: dict[str, list[Attempt]] = {}
        """The wells that can't be drilled in time, with every attempt."""
        has_successor = {name for well in order for name in well.after}
        for well in order:
            # A well that follows a failed one is left alone: it would only repeat the message.
            if self._set_release(well) < math.inf:
                self._try(well, thorough=well.name in has_successor)

    def _set_release(self, well: Well) -> float:
        dates = (well.earliest, well.start)
        release = max((day for day in dates if day is not None), default=-math.inf)
        for before in filter(None, map(self._case.lookup.wells.get, well.after)):
            if self.end[before.index] > release:
                release, self.follows[well.name] = self.end.item(before.index), before
        self.release[well.index] = release
        return release

    def _try(self, well: Well, thorough: bool) -> None:
        case, release = self._case, self.release.item(well.index)
        if well.start is not None and release <= well.start + MARGIN:
            release = well.start
        hopes = np.maximum(release, self._ready) + case.days[well.index]
        end = math.inf
        tried: list[Attempt] = []
        for hope, crew, rig in self._pairs(well, hopes.tolist(), np.argsort(hopes).tolist()):
            if hope >= end:
                break
            in_time = end < math.inf and end <= case.finish + MARGIN
            if tried and (self._budget <= 0 or (in_time and not thorough)):
                end = hope
                break
            self._budget -= bool(tried)
            tried.append(attempt := self._attempt(well, crew, rig, release))
            if attempt.end < min(end, case.wording.never + MARGIN) and attempt.miss(well) <= MARGIN:
                end, self.best[well.name] = attempt.end, attempt
        self.end[well.index] = end
        if end == math.inf:
            self.failed[well.name] = tried

    def _pairs(
        self, well: Well, hopes: list[float], order: list[int]
    ) -> Iterator[tuple[float, Crew, Rig | None]]:
        """Each pair worth trying, with the end that its crew alone allows; the earliest first."""
        case = self._case
        for index in order:
            crew, hope = case.crews[index], hopes[index]
            if hope == math.inf:
                return
            if crew.rig is not None:
                yield hope, crew, case.lookup.rigs[crew.rig]
            elif case.by_hire[well.index]:
                yield hope, crew, None
            else:
                rigs = (case.rigs[rig] for rig in np.flatnonzero(case.by_rig[well.index]))
                yield from ((hope, crew, r) for r in rigs if r.name not in case.lookup.tied_crew)

    def _attempt(self, well: Well, crew: Crew, rig: Rig | None, release: float) -> Attempt:
        days = self._case.days.item(well.index, crew.index)
        start, held_by = release, "release"
        if crew.ready > start + MARGIN:
            start, held_by = crew.ready, "crew"
        if rig and (arrival := self._journeys.arrival(rig, well)) > start + MARGIN:
            start, held_by = arrival, "rig"
        rig_name = rig.name if rig else None
        blackouts = self._case.lookup.blackouts.of_work(crew.name, rig_name, well.site)
        clear = first_window(blackouts, start, days - MARGIN)
        last = next((b for b in blackouts if b.ends == clear), None) if clear > start else None
        return Attempt(crew, rig, clear, days, held_by, last)

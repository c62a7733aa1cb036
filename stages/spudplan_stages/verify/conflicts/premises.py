"""What every proof starts from: the oilfield, the limits, and who could drill each well."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from spudplan_stages.model.oilfield import Limits
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker import Checker
from spudplan_stages.verify.checker.blackouts import Calendar
from spudplan_stages.verify.checker.records import Crew, Rig, Well

MARGIN = 4 * TOLERANCE
"""A proof needs more than this to spare, as a plan may use the tolerance at each end of a clash."""

Mask = NDArray[np.bool_]
T = TypeVar("T")


class Premises:
    """The checker's view of a campaign, with its rules of eligibility laid out as arrays."""

    def __init__(self, checker: Checker, limits: Limits) -> None:
        self.lookup = lookup = checker.lookup
        self.wording, self.limits = checker.wording, limits
        self.wells = wells = list(lookup.wells.values())
        self.crews = crews = list(lookup.crews.values())
        self.rigs = rigs = list(lookup.rigs.values())
        self.hires = math.inf if limits.hired_rigs is None else limits.hired_rigs
        self.finish = or_never(limits.finish_day)
        required = self.with_predecessors(w.name for w in wells if not lookup.is_optional(w))
        self.required = np.array([well.name in required for well in wells], dtype=bool)
        """The wells that every plan drills. The others prove nothing, but may help a plan."""

        suited = _table(wells, lambda w: w.asks, rigs, lambda w, rig: rig.suits(w))
        fits = suited & _table(
            wells,
            lambda w: (w.rig, *(w.listed_rigs or ())),
            rigs,
            lambda w, rig: not w.other_rigs(rig.name),
        )
        unnamed = np.array([not well.named_rigs for well in wells], dtype=bool)
        hirable = unnamed & (suited.any(axis=1) | (not rigs)) & (self.hires > 0)
        free = np.array([crew.rig is None for crew in crews], dtype=bool)
        ties = [lookup.rigs[crew.rig].index for crew in crews if crew.rig is not None]

        self.by_crew: Mask = np.isfinite(lookup.durations) & _table(
            wells,
            lambda w: (w.crew, *(w.listed_crews or ())),
            crews,
            lambda w, crew: not w.other_crews(crew.name),
        )
        self.by_crew[:, ~free] &= fits[:, ties]
        self.by_crew[:, free] &= (hirable | np.delete(fits, ties, axis=1).any(axis=1))[:, None]
        self.by_free_crew = np.count_nonzero(self.by_crew[:, free], axis=1) > 0
        self.by_hire = self.by_free_crew & hirable
        self.by_rig = self.by_free_crew[:, None] & fits
        """By well and rig of the fleet."""
        self.by_rig[:, ties] = self.by_crew[:, ~free]

        self.days = np.where(self.by_crew, lookup.durations, np.inf)
        """By well and crew; infinite where the crew can't have the well."""
        self.shortest: NDArray[np.float64] = self.days.min(axis=1, initial=np.inf)

    def is_required(self, well: Well) -> bool:
        return well.name in self.lookup.drilled or bool(self.required[well.index])

    def pairs(
        self, well: Well, hiring: bool = True, crews: Iterable[int] | None = None
    ) -> Iterator[tuple[Crew, Rig | None]]:
        """Who could drill it, in the order of `crews`. A hire, None, outdoes the untied rigs."""
        for index in range(len(self.crews)) if crews is None else crews:
            crew = self.crews[index]
            if not self.by_crew[well.index, index]:
                continue
            if crew.rig is not None:
                yield crew, self.lookup.rigs[crew.rig]
            elif hiring and self.by_hire[well.index]:
                yield crew, None
            else:
                rigs = (self.rigs[rig] for rig in np.flatnonzero(self.by_rig[well.index]))
                yield from ((crew, rig) for rig in rigs if rig.name not in self.lookup.tied_crew)

    def with_predecessors(self, names: Iterable[str]) -> set[str]:
        wells, found = self.lookup.wells, set(names)
        queue = list(found)
        while queue:
            new = {name for name in wells[queue.pop()].after if name in wells} - found
            found |= new
            queue += new
        return found


def or_never(day: float | None) -> float:
    return math.inf if day is None else day


def soonest(calendar: Calendar, earliest: float, days: float) -> tuple[float, float]:
    """The first start and end of some work, with the benefit of the tolerance."""
    work = max(0.0, days - MARGIN)
    start = calendar.first_start(earliest, work)
    return start, calendar.end(start, work) + days - work if calendar.pauses else start + days


def _table(
    wells: list[Well],
    key: Callable[[Well], Hashable],
    others: Sequence[T],
    holds: Callable[[Well, T], bool],
) -> Mask:
    """Whether `holds`, by well and other; asked once for all the wells that share a key."""
    keys = list(map(key, wells))
    alike = dict(zip(keys, wells, strict=True))
    rows = [[holds(well, other) for other in others] for well in alike.values()]
    place = {shared: index for index, shared in enumerate(alike)}
    return np.array(rows, dtype=bool).reshape(len(rows), len(others))[[place[k] for k in keys]]

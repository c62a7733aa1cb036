"""Which blackouts apply to a piece of work or a move, and when it can start and end among them."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import pyarrow as pa

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker.wording import Wording

Target = tuple[str, str | None]
"""A blackout's kind and the name that it is for."""

_EVERYTHING = ("all", "*")


class Blackout(NamedTuple):
    """A span that work must keep out of or, if it is a pause, goes through at `pace`."""

    begins: float
    ends: float
    kind: str
    target: str
    row: int | None = None
    pace: float | None = None
    """None unless it is a pause."""

    def overlaps(self, start: float, end: float) -> bool:
        return start < self.ends - TOLERANCE and end > self.begins + TOLERANCE

    def told(self, wording: Wording) -> str:
        span = f"from {wording.when(self.begins)} to {wording.when(self.ends, closing=True)}"
        return f"the {'blackout' if self.pace is None else 'pause'} of {self.subject} {span}"

    @property
    def subject(self) -> str:
        return "the whole field" if self.kind == "all" else f"{self.kind} {self.target}"


class Calendar:
    """The blackouts and the pauses that apply to one piece of work."""

    def __init__(self, blackouts: Sequence[Blackout] = (), pauses: Sequence[Blackout] = ()) -> None:
        self.blackouts, self.pauses = blackouts, pauses
        days = sorted({day for pause in pauses for day in (pause.begins, pause.ends)})
        spans = list(pairwise([-math.inf, *days, math.inf]))
        self._ends = [ends for _, ends in spans]
        self._paces = [
            min((p.pace or 0.0 for p in pauses if p.begins <= day < p.ends), default=1.0)
            for day, _ in spans
        ]

    def end(self, start: float, days: float) -> float:
        """When `days` of work are done, at the least pace of the pauses at each moment."""
        if not self.pauses or not days:
            return start + days
        day, span = start, bisect_right(self._ends, start)
        while True:
            pace, ends = self._paces[span], self._ends[span]
            # Rounding noise is not carried over a standstill.
            if pace and days <= pace * (ends - day) + TOLERANCE:
                return min(day + days / pace, ends + TOLERANCE)
            day, days, span = ends, days - pace * (ends - day), span + 1

    def standstill(self, day: float) -> Blackout | None:
        """A pause of pace 0 that is on at that moment."""
        for pause in self.pauses:
            if not pause.pace and pause.begins <= day + TOLERANCE < pause.ends:
                return pause
        return None

    def longest_stop(self, start: float, end: float) -> Blackout | None:
        """The blackout or pause that takes most of that time."""
        met = (stop for stop in (*self.blackouts, *self.pauses) if stop.overlaps(start, end))
        return max(met, key=lambda s: min(s.ends, end) - max(s.begins, start), default=None)

    def first_start(self, earliest: float, days: float, closed: Sequence[Blackout] = ()) -> float:
        """The first start from `earliest` that is at no standstill, and from which the work
        overlaps no blackout and none of the spans `closed`."""
        if self is ALWAYS_OPEN and not closed:
            return earliest
        start = self._under_way(earliest)
        end = self.end(start, days)
        for blackout in _in_order([self.blackouts, closed]) if closed else self.blackouts:
            if days and blackout.overlaps(start, end):
                start = self._under_way(blackout.ends)
                end = self.end(start, days)
        return start

    def _under_way(self, day: float) -> float:
        while pause := self.standstill(day):
            day = pause.ends
        return day


ALWAYS_OPEN = Calendar()


class Blackouts:
    """The blackouts table, by target. None stands for a name with no blackouts of its own."""

    def __init__(self, table: pa.Table) -> None:
        self._work: dict[Target, list[Blackout]] = defaultdict(list)
        self._moves: dict[Target, list[Blackout]] = defaultdict(list)
        self._pauses: dict[Target, list[Blackout]] = defaultdict(list)
        self._calendars: dict[tuple[Target, ...], Calendar] = {}
        stopped = {"work": [self._work], "moves": [self._moves], "pause": [self._pauses]}
        stopped["both"] = [self._work, self._moves]
        for row in table.to_pylist():
            if row["to"] > row["from"]:
                span = row["from"], row["to"], row["kind"], row["target"]
                target = _EVERYTHING if row["kind"] == "all" else (row["kind"], row["target"])
                pace = row.get("pace") or 0.0 if row["stops"] == "pause" else None
                for index in stopped[row["stops"]]:
                    index[target].append(Blackout(*span, row.get("row"), pace))

    def of_drilling(self, crew: str | None, rig: str | None, site: str | None) -> Calendar:
        if not self._work and not self._pauses:
            return ALWAYS_OPEN
        return self._calendar(("crew", crew), ("rig", rig), ("site", site))

    def of_unit(self, unit: str | None, site: str) -> Calendar:
        return self._calendar(("unit", unit), ("site", site))

    def of_move(
        self, mover: str | None, origin: str | None, target: str, kind: str = "rig"
    ) -> list[Blackout]:
        if not self._moves:
            return []
        keys = dict.fromkeys([_EVERYTHING, (kind, mover), ("site", origin), ("site", target)])
        return _in_order(self._moves.get(key, ()) for key in keys)

    def _calendar(self, *targets: Target) -> Calendar:
        keys = tuple(k for k in (_EVERYTHING, *targets) if k in self._work or k in self._pauses)
        if keys not in self._calendars:
            self._calendars[keys] = Calendar(
                _in_order(self._work.get(key, ()) for key in keys),
                _in_order(self._pauses.get(key, ()) for key in keys),
            )
        return self._calendars[keys]


def first_window(blackouts: Sequence[Blackout], earliest: float, days: float) -> float:
    """The first start from `earliest` at which `days` in a row overlap no blackout."""
    start = earliest
    if days > 0:
        for blackout in blackouts:
            if blackout.overlaps(start, start + days):
                start = blackout.ends
    return start


def _in_order(groups: Iterable[Iterable[Blackout]]) -> list[Blackout]:
    return sorted((blackout for group in groups for blackout in group), key=lambda b: b.begins)

"""Blackouts and pauses: when work and moves can start, and when work ends."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Floats, Integers, Record
from spudplan_stages.model.resources import Resources
from spudplan_stages.model.tables import TOLERANCE

Span = tuple[float, float, float]
"""From, to, and the pace of work meanwhile."""

_STOPS = (("work", "both"), ("moves", "both"), ("pause",))


class Calendar(Record):
    """Each resource and each site has three lists of spans: for work, for moves, and its pauses.

    A list's spans are in order and don't overlap. A site's lists include the spans of all sites.
    """

    spans: int
    pauses: int
    begins: Floats
    ends: Floats
    pace: Floats
    first: Integers
    stop: Integers
    first_site: int
    owners: int
    nobody: int

    def __init__(self, oilfield: Oilfield, resources: Resources) -> None:
        self.first_site, self.nobody = resources.count, resources.nobody
        self.owners = resources.count + oilfield.sites.num_rows
        rows = _with_owners(oilfield, resources)
        ranges = np.zeros((len(_STOPS), self.owners, 2), np.int64)
        spans: list[Span] = []
        for of_owner, stops in zip(ranges, _STOPS, strict=True):
            own: dict[int, list[Span]] = defaultdict(list)
            for owner, row in rows:
                if row["stops"] in stops:
                    pace = (row["pace"] or 0.0) if row["stops"] == "pause" else 0.0
                    own[owner].append((row["from"], row["to"], pace))
            of_all = own.pop(-1, [])
            of_owner[self.first_site :] = _append_merged(spans, of_all)
            for owner, given in own.items():
                of_owner[owner] = _append_merged(spans, given + of_all * (owner >= self.first_site))
        self.begins, self.ends, self.pace = np.array(spans).reshape(-1, 3).T
        self.first, self.stop = ranges[..., 0], ranges[..., 1]
        self.spans, self.pauses = len(spans), int((ranges[2, :, 1] > ranges[2, :, 0]).any())

    @subroutine
    def window(self, crew: int, rig: int, site: int, day: float, work: float) -> float:
        """The first start from `day` at which work is not paused, and overlaps no blackout."""
        if self.spans == 0 or crew == self.nobody:
            return day
        while True:
            tried, days = day, work
            if self.pauses:
                pace, changes = self._pace(crew, rig, site, day + TOLERANCE)
                day = changes if pace == 0 else day
                days = self.finish(crew, rig, site, day, work) - day
            day = self._past_blackout(crew, rig, self.first_site + site, day, days)
            if day == tried:
                return day

    @subroutine
    def finish(self, crew: int, rig: int, site: int, day: float, work: float) -> float:
        """When `work` days that start on `day` end."""
        if self.pauses and crew != self.nobody:
            return self._paced_finish(crew, rig, site, day, work)
        return day + work

    @subroutine
    def _paced_finish(self, crew: int, rig: int, site: int, day: float, work: float) -> float:
        while work > 0:
            pace, changes = self._pace(crew, rig, site, day)
            if pace > 0 and work <= pace * (changes - day) + TOLERANCE / 10:
                return day + work / pace
            day, work = changes, work - pace * (changes - day)
        return day

    @subroutine
    def departure(self, rig: int, origin: int, target: int, day: float, days: float) -> float:
        """When a rig that is free on `day` sets off on a move of `days`."""
        sites = self.owners + self.first_site
        while self.spans and days > 0:
            later = self._past_blackout(
                self.owners + rig, sites + origin, sites + target, day, days
            )
            if later == day:
                break
            day = later
        return day

    @subroutine
    def _past_blackout(self, one: int, two: int, three: int, day: float, days: float) -> float:
        """The end of a span of these lists that `days` from `day` overlap; with none, `day`."""
        for spans in (one, two, three):
            span = self._next_span(spans, day + TOLERANCE)
            if span < self.stop[spans] and self.begins[span] < day + days - TOLERANCE:
                return float(self.ends[span])
        return day

    @subroutine
    def _pace(self, crew: int, rig: int, site: int, day: float) -> tuple[float, float]:
        """The pace of work on `day`, and the next day on which it may change."""
        pace, changes = 1.0, np.inf
        for owner in (crew, rig, self.first_site + site):
            spans = 2 * self.owners + owner
            span = self._next_span(spans, day)
            if span == self.stop[spans]:
                continue
            if self.begins[span] <= day:
                pace, changes = min(pace, self.pace[span]), min(changes, self.ends[span])
            else:
                changes = min(changes, self.begins[span])
        return pace, changes

    @subroutine
    def _next_span(self, spans: int, day: float) -> int:
        """The first span of a list that ends after `day`."""
        low, high = self.first[spans], self.stop[spans]
        while low < high:
            middle = (low + high) >> 1
            if self.ends[middle] <= day:
                low = middle + 1
            else:
                high = middle
        return int(low)


def _with_owners(oilfield: Oilfield, resources: Resources) -> list[tuple[int, dict[str, Any]]]:
    """The blackouts' rows, each with the number of its resource or site; -1 for all sites."""
    blackouts = oilfield.blackouts
    kinds = {
        "crew": (0, oilfield.crews),
        "unit": (resources.crews, oilfield.units),
        "rig": (resources.first_rig, oilfield.rigs),
        "site": (resources.count, oilfield.sites),
    }
    found = {kind: index_of(blackouts["target"], table[kind]) for kind, (_, table) in kinds.items()}
    return [
        (-1 if kind == "all" else kinds[kind][0] + int(found[kind][number]), row)
        for number, row in enumerate(blackouts.to_pylist())
        if (kind := row["kind"]) == "all" or found[kind][number] >= 0
    ]


def _append_merged(spans: list[Span], given: list[Span]) -> tuple[int, int]:
    """Append the slowest pace of `given` over time, and return the range that it takes up."""
    first, waiting, running = len(spans), sorted(given, reverse=True), []
    for begins, ends in pairwise(sorted({day for span in given for day in span[:2]})):
        while waiting and waiting[-1][0] <= begins:
            running.append(waiting.pop())
        running = [span for span in running if span[1] > begins]
        pace = min((span[2] for span in running), default=1.0)
        if len(spans) > first and spans[-1][1:] == (begins, pace):
            spans[-1] = (spans[-1][0], ends, pace)
        elif pace < 1:
            spans.append((begins, ends, pace))
    return first, len(spans)

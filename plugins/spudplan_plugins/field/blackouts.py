"""The earliest unbroken window for a well or a move."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from spudplan_plugins.field.columns import Days, Indices
from spudplan_plugins.field.lean import inner_kernel
from spudplan_stages import TOLERANCE, Oilfield, index_of, inlined


class Blackouts(NamedTuple):
    spans: Days
    """Rows of (from, to). Those of one calendar are adjacent, in order and apart."""
    calendars: Indices
    """Each row is a range of `spans`: for the crews, the rigs, a hired rig and the sites, first
    for work and then again for moves. A site's calendar includes the blackouts of all."""
    first_rig: int
    first_site: int


@inlined
def work_window(
    blackouts: Blackouts, crew: int, rig: int, site: int, earliest: float, days: float
) -> float:
    """The first day from `earliest` to start a well. A rig beyond the fleet, or -1, is hired."""
    if blackouts.spans.shape[0] == 0:
        return earliest
    at = blackouts.first_site + site
    by = _rig_target(blackouts.first_rig, blackouts.first_site, rig)
    return _window(blackouts.spans, blackouts.calendars, crew, by, at, earliest, days)


@inlined
def move_window(
    blackouts: Blackouts, rig: int, origin: int, target: int, free: float, days: float
) -> float:
    """The day on which a rig that is free on day `free` starts a move of `days`."""
    if blackouts.spans.shape[0] == 0 or days <= 0:
        return free
    half = blackouts.calendars.shape[0] // 2
    sites = half + blackouts.first_site
    by = half + _rig_target(blackouts.first_rig, blackouts.first_site, rig)
    return _window(
        blackouts.spans, blackouts.calendars, by, sites + origin, sites + target, free, days
    )


@inner_kernel
def _rig_target(first_rig: int, first_site: int, rig: int) -> int:
    return first_rig + rig if 0 <= rig < first_site - first_rig else first_site - 1


@inner_kernel
def _window(
    spans: Days, calendars: Indices, a: int, b: int, c: int, start: float, days: float
) -> float:
    clear = 0  # calendars in a row that allow `start`
    while clear < 3:
        low, last = calendars[a, 0], calendars[a, 1]
        high = last
        while low < high:
            middle = (low + high) // 2
            if spans[middle, 1] <= start + TOLERANCE:
                low = middle + 1
            else:
                high = middle
        while low < last and spans[low, 0] < start + days - TOLERANCE:
            start = spans[low, 1]
            low += 1
            clear = 0
        clear += 1
        a, b, c = b, c, a
    return start


def read_blackouts(oilfield: Oilfield) -> Blackouts:
    table = oilfield.blackouts
    first_rig = oilfield.crews.num_rows
    first_site = first_rig + oilfield.rigs.num_rows + 1
    offsets = {"crew": 0, "rig": first_rig, "site": first_site}
    named = {"crew": oilfield.crews, "rig": oilfield.rigs, "site": oilfield.sites}
    found = {kind: index_of(table["target"], rows[kind]) for kind, rows in named.items()}

    calendars = np.zeros((2, first_site + oilfield.sites.num_rows, 2), np.int64)
    spans: list[list[float]] = []
    for stops, word in enumerate(("work", "moves")):
        of_all = []
        own = defaultdict(list)
        for number, row in enumerate(table.to_pylist()):
            kind = row["kind"]
            if row["stops"] not in (word, "both"):
                continue
            if kind == "all":
                of_all.append((row["from"], row["to"]))
            elif found[kind][number] >= 0:
                own[offsets[kind] + found[kind][number]].append((row["from"], row["to"]))
        calendars[stops, first_site:] = _append_merged(spans, of_all)
        for target, given in own.items():
            shared = of_all if target >= first_site else []
            calendars[stops, target] = _append_merged(spans, given + shared)
    merged = np.array(spans, np.float64).reshape(-1, 2)
    return Blackouts(merged, calendars.reshape(-1, 2), first_rig, first_site)


def _append_merged(spans: list[list[float]], given: list[tuple[float, float]]) -> tuple[int, int]:
    first = len(spans)
    for begins, ends in sorted(given):
        if len(spans) > first and begins <= spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], ends)
        elif ends > begins:
            spans.append([begins, ends])
    return first, len(spans)

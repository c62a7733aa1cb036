"""Pinned wells that get in each other's way."""

import heapq
from collections.abc import Iterator
from itertools import pairwise

from spudplan_stages.errors import Problem
from spudplan_stages.verify.checker.records import Rig, Well
from spudplan_stages.verify.checker.wording import counted, listed
from spudplan_stages.verify.conflicts.journeys import Journeys
from spudplan_stages.verify.conflicts.pools import Pool
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises
from spudplan_stages.verify.conflicts.too_late import slack_clause

Pin = tuple[float, Well]
Clash = tuple[str, list[Well]]


def clashing_pins(given: Premises, pools: list[Pool], journeys: Journeys) -> Iterator[Problem]:
    """A well is named as the latecomer once, however many pools it overfills."""
    named: set[str] = set()
    for pool in pools:
        wells = (given.wells[index] for index in pool.wells)
        pins = sorted(((w.start, w) for w in wells if w.start is not None), key=lambda p: p[0])
        found = [_at_once(pins, pool, given)]
        if pool.sole_rig:
            found.append(_out_of_reach(pins, pool.sole_rig, given, journeys))
        for cause, (*others, last) in (clash for clashes in found for clash in clashes):
            if last.name not in named:
                named.add(last.name)
                rows = given.wording.cite(*(("wells", well.row) for well in others[:5]))
                yield given.wording.problem(cause + rows, ("wells", last.row))


def _at_once(pins: list[Pin], pool: Pool, given: Premises) -> Iterator[Clash]:
    when = given.wording.when
    under_way: list[tuple[float, int]] = []
    for pin, well in pins:
        while under_way and under_way[0][0] <= pin + MARGIN:
            heapq.heappop(under_way)
        if len(under_way) < len(pool.members):
            heapq.heappush(under_way, (pin + given.shortest.item(well.index), well.index))
            continue
        wells = [*(given.wells[index] for index in sorted(index for _, index in under_way)), well]
        names = listed(each.name for each in wells)
        if len(wells) == 2:
            cause = (
                f"{names} are both pinned to {pool.name} on {when(pin)}: "
                f"{well.name} starts then, and {wells[0].name} can't end before "
                f"{when(under_way[0][0])}"
            )
        else:
            cause = (
                f"{names} are pinned so that all {len(wells)} are being drilled on {when(pin)}, "
                f"but they have only {pool.name}"
            )
        yield cause, wells


def _out_of_reach(
    pins: list[Pin], rig: Rig, given: Premises, journeys: Journeys
) -> Iterator[Clash]:
    when = given.wording.when
    for (first_pin, first), (pin, well) in pairwise(pins):
        arrival = journeys.arrival(rig, well, after=first)
        if arrival > pin + MARGIN:
            end = first_pin + given.shortest.item(first.index)
            move = given.lookup.move_days(first.site, well.site)
            blackouts = given.lookup.blackouts.of_move(rig.name, first.site, well.site)
            held = [b for b in blackouts if b.overlaps(end, end + move)] if move else []
            cause = (
                f"{well.name} is pinned to {when(pin)}, but rig {rig.name} can't be there before "
                f"{when(arrival)}{slack_clause(given)}: it drills the pinned {first.name} until "
                f"{when(end)}, and the move takes {counted(move)}"
            )
            if held:
                cause += (
                    f" and must wait out a blackout{given.wording.cite(('blackouts', held[0].row))}"
                )
            yield cause, [first, well]

"""One pass that books every well: some ahead of their turn, then the queues in order of time."""

import numpy as np

from spudplan_plugins.field import Days, Indices
from spudplan_plugins.field.lean import inner_kernel, lean_kernel
from spudplan_plugins.routers.records import Records
from spudplan_plugins.routers.slots import CREW, RIG, SITE, Diary, earliest_slot
from spudplan_plugins.routers.travel import trip
from spudplan_stages import TOLERANCE, inlined

OPEN, BOOKED, FAILED = range(3)

_IDLING = 1e-4
"""What a day of standing counts against a rig. Between equals, the one that has stood longest is
kept back, because it could have gone further."""


@lean_kernel
def book_all(
    diary: Diary, after: Indices, days: Days, ahead: Indices, hiring: bool, one_rig_per_site: bool
) -> None:
    """With `hiring`, a well that is bound to no rig gets rig -1 and waits for none."""
    wells, crews = diary.wells, diary.crews
    for turn in range(len(wells)):
        well = ahead[turn] if turn < len(ahead) else _next_well(wells, crews, after)
        this = wells[well]
        planned = this["planned_crew"]
        release = _release(wells, after, well)
        this["state"] = FAILED
        best = np.inf
        # In its turn; failing that, in any gap of its crew; failing that, with any crew.
        for attempt in range(-2 if planned >= 0 else 0, len(crews)):
            if attempt <= 0 and this["state"] == BOOKED:
                break
            crew = planned if attempt < 0 else attempt
            start = max(release, crews[crew]["free"] if attempt == -2 else crews[crew]["ready"])
            if start + days[well, crew] >= best:
                continue
            rig, start = _best_rig(diary, well, crew, start, days[well, crew], hiring)
            if start + days[well, crew] < best:
                best = start + days[well, crew]
                this["state"], this["crew"], this["rig"], this["start"] = BOOKED, crew, rig, start
        if this["state"] == BOOKED:
            this["end"] = best
            _enter(wells, diary.links, after, well, one_rig_per_site)


@inner_kernel
def _next_well(wells: Records, crews: Records, after: Indices) -> int:
    """Of the wells at the front of their queues that await no other, the first that can start."""
    chosen, soonest = -1, np.inf
    for crew in range(len(crews)):
        well = crews[crew]["next_well"]
        while well >= 0 and wells[well]["state"] != OPEN:
            if wells[well]["state"] == BOOKED and wells[well]["crew"] == crew:
                crews[crew]["free"] = max(crews[crew]["free"], wells[well]["end"])
            well = wells[well]["next_in_queue"]
        crews[crew]["next_well"] = well
        if well < 0 or crews[crew]["free"] >= soonest:
            continue
        start = max(max(crews[crew]["free"], wells[well]["turn"]), _release(wells, after, well))
        for at in range(wells[well]["after_first"], wells[well]["after_last"]):
            if wells[after[at]]["state"] == OPEN:
                start = np.inf
        if start < soonest:
            chosen, soonest = well, start
    return chosen


@inner_kernel
def _release(wells: Records, after: Indices, well: int) -> float:
    day: float = wells[well]["earliest"]
    for at in range(wells[well]["after_first"], wells[well]["after_last"]):
        if wells[after[at]]["state"] == BOOKED:
            day = max(day, wells[after[at]]["end"])
    return day


@inlined
def _best_rig(
    diary: Diary, well: int, crew: int, ready: float, days: float, hiring: bool
) -> tuple[int, float]:
    """The rig for which move and wait cost least, and the start; inf if none keeps the rules."""
    wells, crews, rigs, links, moves, blackouts = diary
    this = wells[well]
    only = max(this["forced_rig"], crews[crew]["rig"])
    low, high = (only, only + 1) if only >= 0 or hiring else (0, len(rigs))
    chosen, chosen_start, least = -1, np.inf, np.inf
    for rig in range(low, high):
        until, handicap = min(this["finish_by"], crews[crew]["until"]), 0.0
        if rig >= 0:
            until, handicap = min(until, rigs[rig]["until"]), rigs[rig]["handicap"]
            if not _may_drill(wells, crews, rigs, well, crew, rig):
                continue
            last = links[RIG, len(wells) + rig]
            if last >= 0 and wells[last]["start"] < ready:
                # It has no gap to offer, so its plain arrival rules most rigs out cheaply.
                free = wells[last]["end"]
                if this["urgency"] * (free - ready) + handicap >= least:
                    continue
                move, arrival = trip(moves, blackouts, rig, wells[last]["site"], this["site"], free)
                if (
                    _price(this["urgency"], ready, max(ready, arrival), move, arrival) + handicap
                    >= least
                ):
                    continue
        start, move, arrival = earliest_slot(diary, well, crew, rig, ready, days)
        price = handicap + _price(this["urgency"], ready, start, move, arrival)
        in_time = start <= this["latest"] + TOLERANCE and start + days <= until + TOLERANCE
        if in_time and (price < least or rig < 0):
            chosen, chosen_start, least = rig, start, price
    return chosen, chosen_start


@inner_kernel
def _price(urgency: float, ready: float, start: float, move: float, arrival: float) -> float:
    return move + urgency * (start - ready) + _IDLING * (start - arrival)


@inner_kernel
def _may_drill(
    wells: Records, crews: Records, rigs: Records, well: int, crew: int, rig: int
) -> bool:
    forced, tied_rig, tied_crew = wells[well]["forced_rig"], crews[crew]["rig"], rigs[rig]["crew"]
    allowed: bool = (
        (forced < 0 or forced == rig)
        and (tied_crew == crew or (tied_crew < 0 and tied_rig < 0))
        and rigs[rig]["rig_class"] >= wells[well]["rig_class"]
    )
    return allowed


@inner_kernel
def _enter(
    wells: Records, links: Indices, after: Indices, well: int, one_rig_per_site: bool
) -> None:
    this = wells[well]
    for at in range(this["after_first"], this["after_last"]):
        wells[after[at]]["finish_by"] = min(wells[after[at]]["finish_by"], this["start"])
    for timeline in range(SITE + one_rig_per_site):
        owner = (
            this["crew"] if timeline == CREW else this["rig"] if timeline == RIG else this["site"]
        )
        if owner < 0:
            continue
        later = len(wells) + owner
        while (
            links[timeline, later] >= 0 and wells[links[timeline, later]]["start"] > this["start"]
        ):
            later = links[timeline, later]
        links[timeline, well] = links[timeline, later]
        links[timeline, later] = well

"""The earliest slot for a well among those already booked.

Each crew, rig and site has a timeline of its booked wells. `links[timeline, well]` is the well
before it there, and `links[timeline, wells + owner]` the owner's last; -1 is none.
"""

from typing import NamedTuple

import numpy as np

from spudplan_plugins.field import Blackouts, Indices, Moves, work_window
from spudplan_plugins.field.lean import inner_kernel
from spudplan_plugins.routers.records import Records, layout
from spudplan_plugins.routers.travel import trip
from spudplan_stages import TOLERANCE

CREW, RIG, SITE = range(3)

BOOKING = layout(
    "site forced_rig after_first after_last planned_crew next_in_queue state crew rig",
    "rig_class earliest latest finish_by turn urgency start end",
)
"""A well: its rules; the price of a day's delay, in move days; and where it ended up."""
CREW_RECORD = layout("rig next_well", "until ready free")
RIG_RECORD = layout("site crew", "ready until rig_class handicap")


class Diary(NamedTuple):
    """What is booked so far, and the moves and blackouts that a new booking must allow for."""

    wells: Records
    crews: Records
    rigs: Records
    links: Indices
    moves: Moves
    blackouts: Blackouts


@inner_kernel
def earliest_slot(
    diary: Diary, well: int, crew: int, rig: int, start: float, days: float
) -> tuple[float, float, float]:
    """The start, the move days and the rig's arrival. Rig -1 is hired for this well alone."""
    wells, _, rigs, links, moves, blackouts = diary
    site = wells[well]["site"]
    move, arrival = 0.0, -np.inf
    while True:
        tried = start
        for timeline in range(CREW, SITE + 1, SITE - CREW):
            owner = crew if timeline == CREW else site
            start = _gap(wells, links, timeline, owner, start, days)
        start = work_window(blackouts, crew, rig, site, start, days)

        # As in _gap, but the rig must also get here, and on to its next well in time.
        later, found = -1, start
        while rig >= 0:
            before = links[RIG, len(wells) + rig if later < 0 else later]
            origin = rigs[rig]["site"] if before < 0 else wells[before]["site"]
            free = rigs[rig]["ready"] if before < 0 else wells[before]["end"]
            days_here, here = trip(moves, blackouts, rig, origin, site, free)
            begins = here if here > start + TOLERANCE else start
            if later < 0 or (
                trip(moves, blackouts, rig, site, wells[later]["site"], begins + days)[1]
                <= wells[later]["start"] + TOLERANCE
            ):
                found, move, arrival = begins, days_here, here
            if before < 0 or free <= start + TOLERANCE:
                break
            later = before
        start = found
        if start == tried:
            return start, move, arrival


@inner_kernel
def _gap(
    wells: Records, links: Indices, timeline: int, owner: int, start: float, days: float
) -> float:
    later, found = -1, start
    while True:
        before = links[timeline, len(wells) + owner if later < 0 else later]
        clear = before < 0 or wells[before]["end"] <= start + TOLERANCE
        begins = start if clear else wells[before]["end"]
        if later < 0 or begins + days <= wells[later]["start"] + TOLERANCE:
            found = begins
        if clear:
            return found
        later = before

"""Ruin and recreate: take short runs out of the queues, and put each activity back at its best."""

from spudplan_plugins.search.neighbours import NEAR
from spudplan_plugins.search.queues.crew_moves import apply_move
from spudplan_plugins.search.queues.draws import near_in_time
from spudplan_plugins.search.queues.estimate import MOST_MATES, estimate
from spudplan_plugins.search.queues.lists import CREWS, RIGS, place_by_date, touch, unlink
from spudplan_plugins.search.queues.rig_moves import LIKELY_ROUTES, best_seat
from spudplan_plugins.search.queues.state import MOST_REMOVED, Queues
from spudplan_plugins.search.queues.timing import settle
from spudplan_plugins.search.queues.weights import deadline_before
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.timing import NEVER

_LONGEST_RUN = 10
_USUAL_REMOVED = 10
_CREWS_TRIED = 12
_BLINK = 50
"""One place in this many is passed over, so that the same ruin can end in another plan."""


@subroutine
def rebuild(s: Queues, seed: int) -> bool:
    """Ruin the plan around `seed` and recreate it. False if the lists ran into a circle."""
    _ruin(s, seed)
    sound = settle(s, NEVER)
    for entry in range(s.removed if sound else 0):
        other = entry + s.below(s.removed - entry)
        activity = s.removed_activity[other]
        s.removed_activity[other] = s.removed_activity[entry]
        if not (_reinsert(s, activity) and settle(s, NEVER)):
            sound = False
            break
    s.removed = 0
    return sound


@subroutine
def _ruin(s: Queues, seed: int) -> None:
    """Remove runs around the seed, and around its neighbours in place or else in time."""
    wanted = 2 + s.below(2 * _USUAL_REMOVED)
    in_time = not s.has_moves or s.below(4 if s.free_crews else 16) < 1 + 2 * (s.free_crews > 0)
    longest = 1 + s.below(_LONGEST_RUN)
    for place in range(-1, NEAR):
        centre = seed
        if place >= 0:
            centre = s.neighbours.near[seed * NEAR + place]
        if place >= 0 and in_time:
            centre = near_in_time(s, s.rank[seed], s.neighbours.crew_count[seed] + 1)
        if s.removed >= wanted:
            break
        if s.crew[centre] >= 0 and s.crew[centre] != s.model.resources.nobody:
            _remove_run(s, centre, 1 + s.below(longest))


@subroutine
def _remove_run(s: Queues, activity: int, length: int) -> None:
    for _ in range(s.below(length)):
        activity = s.crew_prev[activity] if s.crew_prev[activity] < s.heads else activity
    while length > 0 and activity != s.last and s.removed < MOST_REMOVED:
        s.work += 30
        touch(s, activity)
        unlink(s, CREWS, activity)
        unlink(s, RIGS, activity)
        s.removed_activity[s.removed] = activity
        s.removed += 1
        activity, length = s.crew_next[activity], length - 1


@subroutine
def _reinsert(s: Queues, activity: int) -> bool:
    """Put it beside a mate or a neighbour, or into any queue at about its date."""
    s.sequence[0], s.cut, s.length, s.other_anchor, s.stay = activity, 1, 1, -1, -1.0
    best, least, since = -1, NEVER, s.estimates
    for choice in range(2 * (NEAR + MOST_MATES) + _CREWS_TRIED):
        node = _candidate(s, activity, choice)
        if node < 0 or s.crew[node] < 0 or s.tried_at[node] > since or s.below(_BLINK) == 0:
            continue
        s.anchor, s.rest, s.tried_at[node] = node, s.crew_next[node], since + 1
        rise = estimate(s, least)
        if rise < least and s.has_deadlines and s.partner[s.crew[node]] < 0:
            rise += _rig_price(s, activity, node)
        if rise < least:
            best, least = node, rise
    if best >= 0:
        s.anchor, s.rest = best, s.crew_next[best]
        apply_move(s, False)
    return best >= 0


@subroutine
def _rig_price(s: Queues, well: int, node: int) -> float:
    """What its best rig would add, if it followed the node on the dates just estimated."""
    was = s.start[well], s.end[well]
    s.crew[well], s.end[well] = s.crew[node], s.end[well] + s.shift[well]
    s.start[well] = s.free[well] = s.end[well] - s.days[well * s.crews + s.crew[node]]
    s.deadline[well] = deadline_before(s, well, s.crew[node], s.crew_next[node])
    price = best_seat(s, well, LIKELY_ROUTES)[1]
    s.start[well], s.end[well] = was
    s.crew[well] = -1
    return price


@subroutine
def _candidate(s: Queues, activity: int, choice: int) -> int:
    """A node that it might follow, or -1."""
    s.work += 3
    neighbours, place = s.neighbours, choice >> 1
    if place >= NEAR + MOST_MATES:
        day = s.start[activity] + s.usual_days * (choice & 1) * (
            s.exponential() - 2 * s.exponential()
        )
        return place_by_date(s, CREWS, s.heads + s.any_crew(activity, False), day)
    if place >= MOST_MATES:
        other = neighbours.near[activity * NEAR + place - MOST_MATES]
    elif neighbours.mates_first[activity] + place < neighbours.mates_stop[activity]:
        other = neighbours.mates[neighbours.mates_first[activity] + place]
    else:
        return -1
    return -1 if s.crew[other] < 0 else int(s.crew_prev[other] if choice & 1 else other)

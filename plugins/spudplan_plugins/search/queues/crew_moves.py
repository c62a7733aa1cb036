"""Moves on the crews' queues: a run is shifted, reversed, or changes places with another."""

from spudplan_plugins.search.queues.draws import mate, near_in_place, near_in_time
from spudplan_plugins.search.queues.estimate import estimate
from spudplan_plugins.search.queues.lists import (
    CREWS,
    RIGS,
    join,
    mark,
    place_by_date,
    touch,
    unlink,
    write,
)
from spudplan_plugins.search.queues.rig_moves import mend_routes, seat
from spudplan_plugins.search.queues.state import SHAPES, WAYS, Queues
from spudplan_plugins.search.queues.timing import brought_back, dates, tell_followers
from spudplan_plugins.search.queues.weights import deadline_before
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.timing import NEVER

# Where the activity goes.
_AFTER_MATE, _AFTER_NEAR, _BEFORE_MATE, _BEFORE_NEAR, _WHEN_MATE_ENDS = range(5)
_QUICK_CREW, _ANY_CREW, _SOON, _LATER, _ANYWHERE = range(5, WAYS)
# The runs; shapes 0 to 2 are one activity for that many.
_TWO_FOR_TWO, _SEVERAL, _SITE_RUN, _SAME_DAYS, _ALL_THE_REST, _LONG_RUN, _REVERSAL = range(
    3, SHAPES
)


@subroutine
def move_run(s: Queues, activity: int, kind: int, exactly: bool) -> bool:
    """Make a move that begins with the activity, unless its estimate is above the limit."""
    s.work += 50
    p, q = s.crew_prev[activity], _destination(s, activity, kind // SHAPES)
    if s.days[activity * s.crews + s.crew[q]] > NEVER:
        q = place_by_date(s, CREWS, s.heads + s.any_crew(activity, True), s.start[q])
    if q in (p, activity) or not _plan_move(s, p, q, kind % SHAPES):
        return False
    tied = s.partner[s.crew[p]] >= 0 or s.partner[s.crew[q]] >= 0
    s.stay = -1.0 if tied or s.below(7) == 0 else 0.5
    limit = NEVER if exactly else s.limit
    if estimate(s, limit) > limit:
        return False
    apply_move(s, exactly)
    if s.free_crews and s.has_moves and not exactly and s.change_price == 0:
        mend_routes(s)
    return True


@subroutine
def _destination(s: Queues, activity: int, way: int) -> int:
    """The node after which it is to come."""
    start, end = s.start[activity], s.end[activity]
    overdue = s.fault[activity] + s.late_days(activity, start, end) if s.troubled else 0.0
    if overdue > 0 and s.below(2):
        day = start - overdue - s.exponential() * (end - start)
        return place_by_date(s, CREWS, s.heads + s.any_crew(activity, False), day)
    if way <= _WHEN_MATE_ENDS:
        return _beside_neighbour(s, activity, way)
    if way <= _ANY_CREW:
        home = s.adopted_prev[activity]
        if way == _ANY_CREW and home not in (-1, s.crew_prev[activity]) and s.crew[home] >= 0:
            return int(home)
        node = place_by_date(s, CREWS, s.heads + s.any_crew(activity, way == _QUICK_CREW), start)
        return int(s.crew_prev[node] if node < s.heads and s.below(2) else node)
    crews = s.neighbours.crew_count[activity]
    reach = crews // 2 + 1 if way == _SOON else 2 * crews if way == _LATER else s.below(s.active)
    other = near_in_time(s, s.rank[activity], reach)
    return int(other if s.below(8) == 0 else s.crew_prev[other])


@subroutine
def _beside_neighbour(s: Queues, activity: int, way: int) -> int:
    other = near_in_place(s, activity) if way in (_AFTER_NEAR, _BEFORE_NEAR) else mate(s, activity)
    if way == _WHEN_MATE_ENDS:
        # Any crew's turn just after or before the mate, so that one rig can do both.
        crews = s.neighbours.crew_count[activity]
        turn = s.rank[other] + (crews if s.start[other] < s.start[activity] else -crews)
        other = near_in_time(s, turn, crews // 2 + 1)
    return int(other if way <= _AFTER_NEAR else s.crew_prev[other])


@subroutine
def _plan_move(s: Queues, p: int, q: int, shape: int) -> bool:
    """Write down a move on the run after `p` and the run after `q`. False if they overlap."""
    one_queue = s.crew[p] == s.crew[q]
    s.length, s.other_anchor = 0, -1
    if shape == _REVERSAL and one_queue:
        s.anchor, last = (q, s.crew_next[p]) if s.start[q] <= s.start[p] else (p, q)
        s.rest = s.crew_next[last]
        whole = _append(s, s.anchor, last, True)
        s.cut = s.length
        return whole
    a, b = _run_ends(s, s.crew_next[p], q, shape)
    turned, other_turned = shape >= _LONG_RUN and s.below(2) == 0, False
    if one_queue and s.start[q] <= s.start[p]:
        p, a, q, b, turned, other_turned = q, b, p, a, other_turned, turned
    s.anchor, s.rest = p, s.crew_next[b if one_queue else a]
    _append(s, q, b, other_turned)
    if one_queue and (s.start[a] > s.start[q] or not _append(s, a, q, False)):
        return False
    s.cut = s.length
    _append(s, p, a, turned)
    if one_queue:
        s.cut = s.length
    else:
        s.other_anchor, s.other_rest = q, s.crew_next[b]
    return True


@subroutine
def _append(s: Queues, node: int, last: int, reverse: bool) -> bool:
    """Add the run after `node` to the sequence. False if `last` doesn't come after it."""
    first = length = s.length
    while node != last:
        node = s.crew_next[node]
        if node == s.last or length == s.heads:
            return False
        s.sequence[length] = node
        length += 1
    for entry in range((length - first) // 2 if reverse else 0):
        low, high = first + entry, length - 1 - entry
        s.sequence[low], s.sequence[high] = s.sequence[high], s.sequence[low]
    s.length, s.work = length, s.work + 2 * (length - first)
    return True


@subroutine
def _run_ends(s: Queues, activity: int, q: int, shape: int) -> tuple[int, int]:
    """The last of a run from the activity, and of one after `q`."""
    if shape == _SAME_DAYS:
        return _matching_ends(s, activity, q)
    more, count = 0, shape
    if shape == _ALL_THE_REST:
        more = count = s.heads
    elif shape == _SITE_RUN:
        more, count = s.heads, s.below(3)
    elif shape == _TWO_FOR_TWO:
        more, count = 1, 2
    elif shape == _SEVERAL:
        more, count = 1 + s.below(3), s.below(4)
    elif shape >= _LONG_RUN:
        more, count = 1 + s.below(1 + s.below(3 if shape == _REVERSAL else 24)), 0
    a, b = activity, q
    while more > 0 and s.crew_next[a] != s.last:
        if shape == _SITE_RUN and s.site[s.crew_next[a]] != s.site[activity]:
            break
        a, more = s.crew_next[a], more - 1
    while count > 0 and s.crew_next[b] != s.last:
        b, count = s.crew_next[b], count - 1
    return a, b


@subroutine
def _matching_ends(s: Queues, a: int, q: int) -> tuple[int, int]:
    """Lengthen the shorter run until both take about as long, so that what follows stays put."""
    offset = s.end[s.crew_prev[a]] - s.end[q]
    tolerance, b = 0.2 * s.exponential() * (s.end[a] - s.start[a]), q
    while abs(s.end[a] - s.end[b] - offset) > tolerance:
        s.work += 5
        longer = s.end[a] - s.end[b] > offset
        if s.crew_next[b if longer else a] == s.last:
            break
        a, b = (a, s.crew_next[b]) if longer else (s.crew_next[a], b)
    return a, b


@subroutine
def apply_move(s: Queues, exactly: bool) -> None:
    """Edit the queues as the move says, and find rigs for those that need one."""
    s.work += 60
    s.moved = 0
    _relink(s, s.anchor, 0, s.cut, s.rest)
    if s.other_anchor >= 0:
        _relink(s, s.other_anchor, s.cut, s.length, s.other_rest)
    for entry in range(s.moved):
        seat(s, s.moved_activity[entry], exactly)


@subroutine
def _relink(s: Queues, node: int, first: int, stop: int, rest: int) -> None:
    """Put a part of the sequence after `node`, with rough dates; far movers leave their rigs."""
    crew = s.crew[node]
    for entry in range(first, stop):
        s.work += 30
        activity = s.sequence[entry]
        join(s, CREWS, node, activity)
        write(s, CREWS + 2, activity, crew)
        day = max(s.end[node], s.released[activity]) if s.has_rules else s.end[node]
        start, end, _ = dates(s, activity, crew, crew, day)
        start, end = brought_back(s, activity, start, end, s.start[node])
        far = abs(start - s.start[activity]) > s.stay * (end - start) or s.stay < 0
        shift = end - s.end[activity]
        touch(s, activity)
        if s.model.rivals.count:
            _mark_rivals(s, activity)
        s.start[activity] = s.free[activity] = s.turn[activity] = start
        s.end[activity] = end
        if s.has_deadlines:
            s.deadline[activity] = deadline_before(
                s, activity, crew, rest if entry == stop - 1 else s.last
            )
        tell_followers(s, activity, shift)
        if far:
            if s.rig[activity] >= 0:
                unlink(s, RIGS, activity)
            s.moved_activity[s.moved] = activity
            s.moved += 1
        node = activity
    join(s, CREWS, node, rest)


@subroutine
def _mark_rivals(s: Queues, activity: int) -> None:
    rivals = s.model.rivals
    for entry in range(rivals.first[activity], rivals.stop[activity]):
        mark(s, rivals.activity[entry], 0.0)


@subroutine
def give_way(s: Queues, activity: int) -> bool:
    """Let a rival that comes later have its turn first."""
    rivals = s.model.rivals
    count = rivals.stop[activity] - rivals.first[activity]
    if count == 0:
        return False
    rival = rivals.activity[rivals.first[activity] + s.below(count)]
    if s.turn[rival] <= s.turn[activity]:
        return False
    touch(s, activity)
    s.turn[activity] = s.turn[rival] + 1e-6
    mark(s, activity, 0.0)
    _mark_rivals(s, activity)
    return True

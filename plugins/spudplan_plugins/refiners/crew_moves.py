"""Moves on the crews' queues: two runs of wells, of which one may be empty, change places."""

from spudplan_plugins.refiners.chance import below, mate, well_near
from spudplan_plugins.refiners.links import (
    CREWS,
    RIGS,
    SITES,
    enqueue,
    exchange,
    insert,
    place_by_date,
    touch,
    unlink,
)
from spudplan_plugins.refiners.record import step
from spudplan_plugins.refiners.rig_moves import join_mates, relieve, seat
from spudplan_plugins.refiners.rules import work_start
from spudplan_plugins.refiners.sifting import promising
from spudplan_plugins.refiners.state import DRAWS, NEVER, SHAPES, State
from spudplan_plugins.refiners.timing import tell_followers
from spudplan_stages import inlined

# Where the well goes; the last way, 7, is anywhere.
_AFTER_MATE, _BEFORE_MATE, _WHEN_MATE_ENDS, _QUICK_CREW, _ANY_CREW, _NEAR, _FARTHER = range(7)
# The runs exchanged; shapes 0 to 2 are one well for that many.
_TWO_FOR_TWO, _SEVERAL, _PAD_RUN, _SAME_DAYS, _ALL_THE_REST = range(3, SHAPES)
_MOST_MENDED = 4


@inlined
def swap_runs(s: State, well: int, kind: int, unsifted: bool) -> bool:
    """Exchange a run that begins with `well` for one elsewhere, and find rigs as needed."""
    s.work += 50
    p = s.crew_prev[well]
    q = _destination(s, well, kind // SHAPES)
    if s.days[well * s.crews + s.crew[q]] > NEVER:
        q = place_by_date(s, CREWS, s.wells + s.quick_crews[well * s.crews], s.start[q])
    if q in (p, well):
        return False
    a, b = _run_ends(s, well, q, kind % SHAPES)
    if s.crew[p] == s.crew[q]:
        if s.start[q] < s.start[well]:
            p, a, q, b = q, b, p, a
        if not _comes_by(s, a, q):
            return False
    tied = s.tied_rig[s.crew[p]] >= 0 or s.tied_rig[s.crew[q]] >= 0
    s.stay = -1.0 if tied or below(s, 7) == 0 else 0.5
    limit = s.limit
    s.limit = NEVER if unsifted else limit
    if not promising(s, p, a, q, b):
        return False
    s.limit = limit
    _apply(s, p, a, q, b, unsifted)
    return True


@step
def _destination(s: State, well: int, way: int) -> int:
    """The node after which the well is to come."""
    overdue = s.fault[well] + max(0.0, s.end[well] - s.due[well])
    if overdue > 0 and below(s, 2):
        day = s.start[well] - overdue - s.draws[below(s, DRAWS)] * (s.end[well] - s.start[well])
        return place_by_date(s, CREWS, s.wells + below(s, s.crews), day)
    if way <= _WHEN_MATE_ENDS:
        return _by_mate(s, well, way)
    if way <= _ANY_CREW:
        crew = below(s, s.crews)
        if way == _QUICK_CREW:
            crew = s.quick_crews[well * s.crews + below(s, below(s, crew + 1) + 1)]
        elif s.adopted_prev[well] >= 0 and s.adopted_prev[well] != s.crew_prev[well]:
            return int(s.adopted_prev[well])
        node = place_by_date(s, CREWS, s.wells + crew, s.start[well])
        return int(s.crew_prev[node] if node < s.wells and below(s, 2) else node)
    reach = s.crews // 2 + 1 if way == _NEAR else 2 * s.crews if way == _FARTHER else s.wells
    other = well_near(s, s.rank[well], reach if way <= _FARTHER else below(s, reach))
    return int(other if below(s, 8) == 0 else s.crew_prev[other])


@step
def _by_mate(s: State, well: int, way: int) -> int:
    other = mate(s, well)
    if way == _AFTER_MATE:
        return other
    if way == _WHEN_MATE_ENDS:
        # Any crew's turn just after or before the mate, so that one rig can do both.
        turn = s.rank[other] + (s.crews if s.start[other] < s.start[well] else -s.crews)
        other = well_near(s, turn, s.crews // 2 + 1)
    return int(s.crew_prev[other])


@step
def _run_ends(s: State, well: int, q: int, shape: int) -> tuple[int, int]:
    """The last well of a run from `well`, and of one after `q`."""
    if shape == _SAME_DAYS:
        return _matching_ends(s, well, q)
    more, count = 0, shape
    if shape == _ALL_THE_REST:
        more = count = s.wells
    elif shape == _PAD_RUN:
        more, count = s.wells, below(s, 3)
    elif shape == _TWO_FOR_TWO:
        more, count = 1, 2
    elif shape == _SEVERAL:
        more, count = 1 + below(s, 3), below(s, 4)
    a, b = well, q
    while more > 0 and s.crew_next[a] != s.last:
        if shape == _PAD_RUN and s.site[s.crew_next[a]] != s.site[well]:
            break
        a, more = s.crew_next[a], more - 1
        s.work += 2
    while count > 0 and s.crew_next[b] != s.last:
        b, count = s.crew_next[b], count - 1
        s.work += 2
    return a, b


@step
def _matching_ends(s: State, a: int, q: int) -> tuple[int, int]:
    """Lengthen the shorter run until both take about as long, so that what follows stays put."""
    offset = s.end[s.crew_prev[a]] - s.end[q]
    tolerance = 0.2 * s.draws[below(s, DRAWS)] * (s.end[a] - s.start[a])
    b = q
    while abs(s.end[a] - s.end[b] - offset) > tolerance:
        s.work += 5
        if s.end[a] - s.end[b] > offset:
            if s.crew_next[b] == s.last:
                break
            b = s.crew_next[b]
        elif s.crew_next[a] == s.last:
            break
        else:
            a = s.crew_next[a]
    return a, b


@step
def _comes_by(s: State, node: int, other: int) -> bool:
    """Whether `other` is `node`, or follows it closely enough in the same queue."""
    for _ in range(30):
        if node == other or node == s.last:
            break
        node = s.crew_next[node]
    return node == other


@step
def _apply(s: State, p: int, a: int, q: int, b: int, unsifted: bool) -> None:
    s.work += 60
    one_queue = s.crew[p] == s.crew[q]
    x, y = s.crew_next[a], s.crew_next[b]
    exchange(s, CREWS, p, a, q, b)
    s.moved = 0
    _pencil_in(s, p, y if one_queue else x)
    if not one_queue:
        _pencil_in(s, q, y)
    for entry in range(s.moved):
        seat(s, s.moved_well[entry], unsifted)
    if s.free_crews and s.has_moves and not unsifted and s.change_price == 0:
        for entry in range(min(s.touched, _MOST_MENDED)):
            well = s.touched_well[entry]
            if s.rig_shift[well] == -NEVER:
                join_mates(s, well)
            relieve(s, well)
            relieve(s, s.rig_next[well])


@step
def _pencil_in(s: State, node: int, rest: int) -> None:
    """Give the wells between `node` and `rest` rough dates, and take far movers off their rigs."""
    crew = s.crew[node]
    while s.crew_next[node] != rest:
        s.work += 25
        well = s.crew_next[node]
        days = s.days[well * s.crews + crew]
        start = max(s.end[node], s.release[well])
        if s.span_count:
            start = work_start(s, well, crew, s.rig[well], start)
        start = min(start, s.pin[well])
        far = abs(start - s.start[well]) > s.stay * days
        shift = start + days - s.end[well]
        touch(s, well)
        s.start[well], s.free[well], s.end[well] = start, start, start + days
        enqueue(s, well, 0.0)
        tell_followers(s, well, shift)
        if far:
            unlink(s, RIGS, well)
            s.moved_well[s.moved] = well
            s.moved += 1
        if s.one_per_site:
            take_turn(s, well, start)
        node = well


@step
def take_turn(s: State, well: int, day: float) -> None:
    """Put the well among those of its site as if it started on `day`."""
    node = s.site_prev[well]
    unlink(s, SITES, well)
    insert(s, SITES, place_by_date(s, SITES, node, day), well)

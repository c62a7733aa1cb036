"""Moves on the crews' queues: two runs of wells, of which one may be empty, change places."""

from spudplan_plugins.refiners.chance import below, mate, well_near, worth_trying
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
from spudplan_plugins.refiners.rig_moves import seat
from spudplan_plugins.refiners.rules import lead, travel, work_start
from spudplan_plugins.refiners.state import NEVER, State
from spudplan_plugins.refiners.timing import change_cost, end_cost, tell_followers


@step
def swap_runs(s: State, well: int, unsifted: bool) -> bool:
    """Exchange a run that begins with `well` for one elsewhere, and find rigs as needed."""
    s.work += 75
    p = s.crew_prev[well]
    kind = below(s, 16)
    q = _destination(s, well, kind)
    if q in (p, well):
        return False
    a, b = _run_ends(s, well, q)
    if s.crew[p] == s.crew[q]:
        if s.start[q] < s.start[well]:
            p, a, q, b = q, b, p, a
        if not _comes_by(s, a, q):
            return False
        estimate = _reorder_rise(s, p, a, q, b)
    else:
        estimate = _rise(s, p, q, b, s.crew_next[a]) + _rise(s, q, p, a, s.crew_next[b])
        if not estimate < NEVER:
            return False
    if s.free_crews and s.has_moves:
        hope = s.knob[0] if kind < 4 else s.knob[1]
        estimate -= hope * s.move_price * travel(s, s.rig_prev[well], well)
    if not worth_trying(s, -NEVER if unsifted else estimate):
        return False
    _apply(s, p, a, q, b, unsifted)
    return True


@step
def _destination(s: State, well: int, kind: int) -> int:
    """The node after which the well is to come."""
    if kind < 4:
        other = mate(s, well)
        if other != well:
            if kind < 2:
                return other if kind == 0 else int(s.crew_prev[other])
            # Another crew's turn just after or before the mate, so that one rig can do both.
            turn = s.rank[other] + (s.crews if s.start[other] < s.start[well] else -s.crews)
            return int(s.crew_prev[well_near(s, turn, s.crews // 2 + 1)])
    if kind < 7:
        if kind == 4 and s.adopted_prev[well] >= 0 and s.adopted_prev[well] != s.crew_prev[well]:
            return int(min(s.adopted_prev[well], s.first_rig - 1))
        crew = s.quick_crews[well * s.crews + below(s, below(s, below(s, s.crews) + 1) + 1)]
        if kind == 6:
            crew = below(s, s.crews)
        node = place_by_date(s, CREWS, s.wells + crew, s.start[well])
        return int(s.crew_prev[node] if node < s.wells and below(s, 2) else node)
    reach = s.crews // 2 + 1 if kind < 11 else 2 * s.crews if kind < 15 else below(s, s.wells)
    other = well_near(s, s.rank[well], reach)
    return int(other if below(s, 8) == 0 else s.crew_prev[other])


@step
def _run_ends(s: State, well: int, q: int) -> tuple[int, int]:
    """The last well of a run from `well`, and of one after `q`: often about as long in days."""
    shape = below(s, 16)
    a = well
    more = 0 if shape < 8 else 1 + below(s, 3) if shape < 13 else s.wells
    while more > 0 and s.crew_next[a] != s.last:
        if shape in (13, 14) and s.site[s.crew_next[a]] != s.site[well]:
            break
        a = s.crew_next[a]
        more -= 1
        s.work += 2
    b = q
    count = s.wells if shape == 15 else below(s, 3) if shape in (0, 1, 2, 8, 13) else 1
    while count > 0 and s.crew_next[b] != s.last:
        b = s.crew_next[b]
        count -= 1
        s.work += 2
    if shape in (7, 9, 10, 11, 12, 14):
        aim = s.end[q] + s.end[a] - s.end[s.crew_prev[well]]
        while s.end[s.crew_next[b]] - aim < aim - s.end[b]:
            b = s.crew_next[b]
    return a, b


@step
def _comes_by(s: State, node: int, other: int) -> bool:
    """Whether `other` is `node`, or follows it closely enough in the same queue."""
    for _ in range(30):
        if node in (other, s.last):
            break
        node = s.crew_next[node]
    return node == other


@step
def _rise(s: State, node: int, source: int, last: int, rest: int) -> float:
    """About what it adds if `node` is followed by the run from after `source` to `last`, then by
    `rest`. Other crews' rigs are taken to be on time, and the rest to shift as one."""
    crew = s.crew[node]
    day, node, rise = _walk(s, node, s.end[node], source, last, crew)
    return rise + _rest_rise(s, node, day, rest, crew)


@step
def _reorder_rise(s: State, p: int, a: int, q: int, b: int) -> float:
    crew = s.crew[p]
    day, node, total = s.end[p], p, 0.0
    for part in range(3):
        source, last = (q, b) if part == 0 else (a, q) if part == 1 else (p, a)
        day, node, rise = _walk(s, node, day, source, last, crew)
        total += rise
    return total + _rest_rise(s, node, day, s.crew_next[b], crew)


@step
def _walk(
    s: State, node: int, day: float, well: int, last: int, crew: int
) -> tuple[float, int, float]:
    rise = 0.0
    while well != last:
        well = s.crew_next[well]
        s.work += 9
        day, extra = _next_start(s, node, day, well, crew)
        day += s.days[well * s.crews + crew]
        if day > NEVER:
            return 0.0, node, 4 * NEVER
        rise += extra + end_cost(s, well, day) - end_cost(s, well, s.end[well])
        if s.has_rules:
            over = max(0.0, day - s.until[s.wells + crew]) - max(0.0, s.fault[well])
            over += max(0.0, day - s.days[well * s.crews + crew] - s.pin[well])
            rise += s.fault_price * over
        if s.crew_next[well] == s.last:
            rise -= s.wage[s.crew[well]] * s.end[well]
        node = well
    return day, node, rise


@step
def _rest_rise(s: State, node: int, day: float, rest: int, crew: int) -> float:
    if rest == s.last:
        return float(s.wage[crew] * day)
    day, extra = _next_start(s, node, day, rest, crew)
    return float(extra + (day - s.start[rest]) * s.weight[rest])


@step
def _next_start(s: State, node: int, day: float, well: int, crew: int) -> tuple[float, float]:
    """When the well could follow `node`, which ends on `day`; and the rise in moves and changes."""
    extra = 0.0
    tied = s.tied_rig[crew]
    if tied >= 0 and s.has_moves:
        source = node if node < s.wells else s.first_rig + tied
        move = travel(s, source, well)
        day = max(day, (day if node < s.wells else s.end[source]) + lead(s, source, well, move))
        extra = s.move_price * (move - travel(s, s.rig_prev[well], well))
    if s.has_rules:
        day = max(day, s.earliest[well])
        rig = s.rig[well]
        extra += change_cost(s, well, crew, s.adopted_rig[well], node)
        extra -= change_cost(s, well, s.crew[well], rig, s.crew_prev[well])
    return day, extra


@step
def _apply(s: State, p: int, a: int, q: int, b: int, unsifted: bool) -> None:
    s.work += 60
    one_queue = s.crew[p] == s.crew[q]
    tied = s.tied_rig[s.crew[p]] >= 0 or s.tied_rig[s.crew[q]] >= 0
    x, y = s.crew_next[a], s.crew_next[b]
    exchange(s, CREWS, p, a, q, b)
    # A well that shifts by less than this share of its days stays on its rig.
    stay = -1.0 if tied or below(s, 100) < s.knob[2] else s.knob[3]
    s.moved = 0
    _pencil_in(s, p, y if one_queue else x, stay)
    if not one_queue:
        _pencil_in(s, q, y, stay)
    for entry in range(s.moved):
        seat(s, s.moved_well[entry], unsifted)


@step
def _pencil_in(s: State, node: int, rest: int, stay: float) -> None:
    """Give the wells between `node` and `rest` rough dates, and take far movers off their rigs."""
    crew = s.crew[node]
    while s.crew_next[node] != rest:
        s.work += 25
        well = s.crew_next[node]
        days = s.days[well * s.crews + crew]
        start = max(s.end[node], s.earliest[well])
        if s.span_count:
            start = work_start(s, well, crew, s.rig[well], start)
        start = min(start, s.pin[well])
        far = abs(start - s.start[well]) > stay * days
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

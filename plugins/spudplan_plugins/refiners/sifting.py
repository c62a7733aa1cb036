"""A quick estimate of what an exchange between queues would cost, which most don't get past.

It edits nothing. It dates the exchanged wells, takes the rest of each queue to shift as one, and
then follows the queues well by well, which can only raise the estimate, until that is too high.
"""

from spudplan_plugins.refiners.record import small_step, step
from spudplan_plugins.refiners.rules import lead, travel, work_start
from spudplan_plugins.refiners.state import FAULT_WEIGHT, HAIR, MOST_MATES, NEVER, State
from spudplan_plugins.refiners.timing import delay_price, end_cost, idle_slope, place_cost


@step
def promising(s: State, p: int, a: int, q: int, b: int) -> bool:
    """Whether `exchange` of these runs may stay within `s.limit`. A crew that may not drill a well
    rules it out at any limit."""
    s.sifting += 1
    s.one_crew, s.other_crew = s.crew[p], s.crew[q]
    rise, node, day = 0.0, p, s.end[p]
    one, one_day = s.last, 0.0
    one_queue = s.one_crew == s.other_crew
    for part in range(3):
        # In the new order: q's run; what lay between, or else the rest of p's queue; p's run.
        well, last = (q, b) if part == 0 else (a, q) if part == 1 else (p, a)
        if part == 1 and not one_queue:
            one, one_day, extra = _join_rest(s, node, day, s.crew_next[a], s.one_crew)
            rise += extra - (s.wage[s.other_crew] * s.end[q] if s.crew_next[q] == s.last else 0.0)
            well, node, day = last, q, s.end[q]
        crew = s.other_crew if part else s.one_crew
        while well != last:
            well = s.crew_next[well]
            if s.days[well * s.crews + crew] > NEVER:
                return False
            day, extra = _date(s, well, node, day, crew, s.stay)
            rise += extra + _knock_on(s, well)
            node = well
    other, other_day, extra = _join_rest(s, node, day, s.crew_next[b], s.other_crew)
    return _rests_within(s, rise + extra, one, one_day, other, other_day)


@step
def _join_rest(s: State, node: int, day: float, rest: int, crew: int) -> tuple[int, float, float]:
    if rest == s.last:
        return rest, day, s.wage[crew] * day
    day, rise = _date(s, rest, node, day, crew, NEVER)
    return rest, day, rise


@step
def _rests_within(
    s: State, rise: float, one: int, one_day: float, other: int, other_day: float
) -> bool:
    """`one` and `other` are the last wells dated in each queue, and end on those days."""
    while rise + s.shift[one] * s.weight[one] + s.shift[other] * s.weight[other] <= s.limit:
        if s.shift[one] == 0 or (s.shift[other] != 0 and other_day < one_day):
            one, one_day, other, other_day = other, other_day, one, one_day
        if s.shift[one] == 0 or s.shifts_as_one:
            return True
        rise += _knock_on(s, one)
        one, one_day, extra = _join_rest(s, one, one_day, s.crew_next[one], s.crew[one])
        rise += extra
    return False


@step
def _date(
    s: State, well: int, node: int, day: float, crew: int, stay: float
) -> tuple[float, float]:
    """The well's end if it followed `node`, which ends on `day`; and the rise in the cost of moves,
    waits, faults and changes. It keeps its rig if it shifts by at most `stay` times its days."""
    s.work += 18
    days = s.days[well * s.crews + crew]
    start = max(day, s.release[well])
    source, rise, keeps = s.rig_prev[well], 0.0, False
    if s.tied_rig[crew] >= 0:
        if s.has_moves:
            source = node if node < s.wells else s.first_rig + s.tied_rig[crew]
            move = travel(s, source, well)
            free = day if node < s.wells else s.end[source]
            start = max(start, free + lead(s, source, well, move))
            rise = s.move_price * (move - travel(s, s.rig_prev[well], well))
    elif abs(start - s.start[well]) > stay * days:
        rise = _new_rig_rise(s, well, node, start, days)
    else:
        keeps = True
        arrival = s.arrival[well] + (s.rig_shift[source] if s.dated[source] == s.sifting else 0.0)
        start = max(start, arrival)
    if s.has_rules:
        start, extra = _under_rules(s, well, node, start, crew, keeps)
        rise += extra
    s.dated[well], s.shift[well] = s.sifting, start + days - s.end[well]
    s.rig_shift[well] = s.shift[well] if keeps else -NEVER
    return start + days, rise + idle_slope(s) * (start - day - s.wait[well])


@step
def _under_rules(
    s: State, well: int, node: int, start: float, crew: int, keeps: bool
) -> tuple[float, float]:
    s.work += 12
    rig = s.rig[well] if keeps else s.tied_rig[crew]
    source = s.site_prev[well]
    if s.one_per_site and keeps:
        start = max(start, s.end[source] + (s.shift[source] if s.dated[source] == s.sifting else 0))
    if s.span_count:
        start = work_start(s, well, crew, rig, start)
    until = min(s.until[s.wells + crew], s.until[s.first_rig + rig] if rig >= 0 else NEVER)
    over = max(0.0, start - s.pin[well])
    start -= over
    over += max(0.0, start + s.days[well * s.crews + crew] - until)
    rise = FAULT_WEIGHT * s.penalty[well] * (over + (over > 0) - s.fault[well])
    rise += place_cost(s, well, crew, rig if rig >= 0 else s.adopted_rig[well], node)
    return start, rise - place_cost(s, well, s.crew[well], s.rig[well], s.crew_prev[well])


@step
def _new_rig_rise(s: State, well: int, node: int, start: float, days: float) -> float:
    """A lone well's move is saved; and one is spent, unless a rig is on its site about then."""
    s.work += 20
    site, follower = s.site[well], s.rig_next[well]
    alone = s.site[follower] != site or follower == s.crew_next[well]
    saved = travel(s, s.rig_prev[well], well) if alone else 0.0
    first, stop = s.mates_first[site], s.mates_first[site + 1]
    served = s.site[node] == site or stop - first > MOST_MATES
    for entry in range(first, first if served else stop):
        mate = s.mates[entry]
        gap = max(start - s.end[mate], s.start[mate] - start - days)
        served |= mate != well and -0.1 * days < gap < 2 * days
    return float(s.move_price * ((0.0 if served else 0.5 * s.usual_move) - saved))


@small_step
def _knock_on(s: State, well: int) -> float:
    """What the well's shift costs in itself, and to the wells of other crews that wait for it."""
    shift, end = s.shift[well], s.end[well]
    rise = end_cost(s, well, end + shift) - end_cost(s, well, end)
    if s.crew_next[well] == s.last:
        rise -= s.wage[s.crew[well]] * end
    follower = s.rig_next[well]
    if follower < s.wells and s.crew[follower] != s.one_crew and s.crew[follower] != s.other_crew:
        late = s.arrival[follower] - s.free[follower]
        rise += delay_price(s, follower) * (max(0.0, late + s.rig_shift[well]) - max(0.0, late))
    if s.has_rules:
        for entry in range(s.before_first[well], s.before_first[well + 1]):
            follower = s.before[entry]
            held = s.wait[follower] >= HAIR and end > s.start[follower] - HAIR
            delay = (
                max(shift, -s.wait[follower]) if held else max(0.0, end + shift - s.start[follower])
            )
            rise += s.weight[follower] * delay
    return rise

"""A quick estimate of what a move on the queues would cost, which most moves don't get past.

It edits nothing. It dates the moved activities, takes the rest of each queue to shift as one, and
then follows the queues one by one, which can only raise the estimate, until that is too high.
"""

from spudplan_plugins.search.objective import HAIR
from spudplan_plugins.search.queues.state import Queues
from spudplan_plugins.search.queues.timing import (
    brought_back,
    dates,
    delay_price,
    holding_cost,
    idle_slope,
    place_cost,
    rig_arrival,
    shift_cost,
)
from spudplan_plugins.search.queues.weights import is_held, missed_deadline_cost
from spudplan_stages.model.jit import inlined_subroutine, subroutine
from spudplan_stages.model.timing import NEVER

MOST_MATES = 8
"""How many activities of a site a move looks at."""


@subroutine
def estimate(s: Queues, limit: float) -> float:
    """The rise in cost, or some figure above `limit`; over NEVER if a crew may not do its part."""
    s.estimates += 1
    one, other = s.rest, s.last if s.other_anchor < 0 else s.other_rest
    one_day, rise = _date_run(s, s.anchor, 0, s.cut, one)
    other_day = 0.0
    if s.other_anchor >= 0 and rise < NEVER:
        other_day, extra = _date_run(s, s.other_anchor, s.cut, s.length, other)
        rise += extra
    while True:
        total = rise + s.shift[one] * s.weight[one] + s.shift[other] * s.weight[other]
        if s.has_deadlines:
            total += missed_deadline_cost(s, one, s.start[one] + s.shift[one])
            total += missed_deadline_cost(s, other, s.start[other] + s.shift[other])
        if s.shift[one] == 0 or (s.shift[other] != 0 and other_day < one_day):
            one, one_day, other, other_day = other, other_day, one, one_day
        if total > limit or s.shift[one] == 0 or s.shifts_as_one:
            return float(total)
        rise += _knock_on(s, one)
        one_day, extra = _date_rest(s, one, one_day, s.crew_next[one], s.crew[one])
        one, rise = s.crew_next[one], rise + extra


@inlined_subroutine
def _date_run(s: Queues, node: int, first: int, stop: int, rest: int) -> tuple[float, float]:
    """Date a part of the sequence after `node`, and then `rest`. Return its end, and the rise."""
    crew, day = s.crew[node], s.end[node]
    rise = -holding_cost(s, crew, day) if s.crew_next[node] == s.last else 0.0
    for entry in range(first, stop):
        activity = s.sequence[entry]
        if s.days[activity * s.crews + crew] > NEVER:
            return day, 4 * NEVER
        day, extra = _date(s, activity, node, day, crew, s.stay)
        rise += extra + _knock_on(s, activity)
        node = activity
    day, extra = _date_rest(s, node, day, rest, crew)
    return day, rise + extra


@inlined_subroutine
def _date_rest(s: Queues, node: int, day: float, rest: int, crew: int) -> tuple[float, float]:
    if rest == s.last:
        return day, holding_cost(s, crew, day)
    return _date(s, rest, node, day, crew, NEVER)


@inlined_subroutine
def _date(
    s: Queues, activity: int, node: int, day: float, crew: int, stay: float
) -> tuple[float, float]:
    """Its end if it followed `node`, which ends on `day`; and the rise in the cost of moves, waits,
    faults and changes. It keeps its rig if it shifts by at most `stay` times its days."""
    s.work += 18
    days, rig = s.days[activity * s.crews + crew], s.partner[crew]
    start = max(day, s.released[activity]) if s.has_rules else day
    rise, keeps = 0.0, False
    if rig >= 0:
        if s.has_moves:
            source = node if node < s.heads else s.heads + rig
            move = s.travel(rig, source, activity)
            free = day if node < s.heads else s.end[source]
            start = max(start, rig_arrival(s, source, activity, free, move))
            rise = (s.value.move_price[rig] + s.move_surcharge) * (move - s.move[activity])
    elif abs(start - s.start[activity]) > stay * days:
        rise = _new_rig_rise(s, activity, node, start, days)
    else:
        source, rig, keeps = s.rig_prev[activity], s.rig[activity], True
        later = s.rig_shift[source] if s.dated[source] == s.estimates else 0.0
        start = max(start, s.arrives[activity] + later)
    end = start + days
    if s.has_rules:
        start, end, extra = _under_rules(s, activity, node, start, crew, rig)
        rise += extra
    s.dated[activity], s.shift[activity] = s.estimates, end - s.end[activity]
    s.rig_shift[activity] = s.shift[activity] if keeps else -NEVER
    return end, rise + idle_slope(s) * (start - day - s.wait[activity])


@subroutine
def _under_rules(
    s: Queues, activity: int, node: int, day: float, crew: int, rig: int
) -> tuple[float, float, float]:
    """Its start and end, and the rise in penalties. Rig -1 is yet to be found."""
    s.work += 12
    if s.model.rivals.count and abs(day - s.start[activity]) < s.usual_days:
        day = _after_rivals(s, activity, day)
    start, end, fault = dates(s, activity, crew, rig if rig >= 0 else crew, day)
    rise = place_cost(s, activity, crew, rig if rig >= 0 else s.adopted_rig[activity], node, fault)
    start, end = brought_back(s, activity, start, end, -NEVER)
    was = s.crew[activity], s.rig[activity], s.crew_prev[activity], s.fault[activity]
    return start, end, rise - place_cost(s, activity, *was)


@subroutine
def _after_rivals(s: Queues, activity: int, day: float) -> float:
    """The rivals that go before it now are taken to stay before it, unless they move away."""
    rivals, latest = s.model.rivals, day
    for entry in range(rivals.first[activity], rivals.stop[activity]):
        rival = rivals.activity[entry]
        shift = s.shift[rival] if s.dated[rival] == s.estimates else 0.0
        if s.start[rival] + shift < day and s.start[rival] < s.start[activity]:
            latest = max(latest, s.end[rival] + shift)
    return latest


@subroutine
def _new_rig_rise(s: Queues, well: int, node: int, start: float, days: float) -> float:
    """A lone well's move is saved; and one is spent, unless a rig is on its site about then."""
    s.work += 20
    site, follower = s.site[well], s.rig_next[well]
    alone = s.site[follower] != site or follower == s.crew_next[well]
    first, stop = s.neighbours.mates_first[well], s.neighbours.mates_stop[well]
    served = s.site[node] == site or stop - first > MOST_MATES
    for entry in range(first, first if served else stop):
        mate = s.neighbours.mates[entry]
        gap = max(start - s.end[mate], s.start[mate] - start - days)
        served |= mate != well and -0.1 * days < gap < 2 * days
    spent = 0.0 if served else 0.5 * s.usual_move
    return float(s.move_price * (spent - (s.move[well] if alone else 0.0)))


@inlined_subroutine
def _knock_on(s: Queues, activity: int) -> float:
    """What its shift costs in itself, and to the activities of other crews that wait for it."""
    shift, end, crew = s.shift[activity], s.end[activity], s.crew[activity]
    rise = shift_cost(s, activity, shift)
    if crew >= 0 and s.crew_next[activity] == s.last:
        rise -= holding_cost(s, crew, end)
    follower = s.rig_next[activity]
    if s.free_crews and crew >= 0 and follower < s.heads and not _is_edited(s, s.crew[follower]):
        late = s.arrives[follower] - s.free[follower]
        rise += delay_price(s, follower) * (max(0.0, late + s.rig_shift[activity]) - max(0.0, late))
        if s.has_deadlines:
            rise += missed_deadline_cost(s, follower, s.arrives[follower] + s.rig_shift[activity])
    if s.has_rules:
        links = s.model.activities.links
        for entry in range(links.onward_first[activity], links.onward_first[activity + 1]):
            follower, day = links.after[links.onward[entry]], end + links.lag[links.onward[entry]]
            least = -min(s.wait[follower], NEVER) if is_held(s, follower, day) else 0.0
            rise += s.weight[follower] * max(least - HAIR, day + shift - s.start[follower])
            rise += missed_deadline_cost(s, follower, day + shift)
    return rise


@subroutine
def _is_edited(s: Queues, crew: int) -> bool:
    return bool(
        crew == s.crew[s.anchor] or (s.other_anchor >= 0 and crew == s.crew[s.other_anchor])
    )

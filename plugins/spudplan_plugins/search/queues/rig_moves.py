"""Moves on the rigs' routes, and finding a rig for a well whose date has changed."""

from spudplan_plugins.search.queues.draws import mate, near_in_time
from spudplan_plugins.search.queues.estimate import MOST_MATES
from spudplan_plugins.search.queues.lists import RIGS, join, mark, place_by_date, write
from spudplan_plugins.search.queues.state import Queues
from spudplan_plugins.search.queues.timing import dates, delay_price, place_cost, rig_arrival
from spudplan_plugins.search.queues.weights import missed_deadline_cost
from spudplan_stages.model.jit import inlined_subroutine, subroutine
from spudplan_stages.model.timing import NEVER

_WHOLE_REST = 3
LIKELY_ROUTES = 6
_MOST_MENDED = 4


@inlined_subroutine
def _leg_price(s: Queues, node: int, well: int) -> float:
    """About what it costs for a rig to go from `node` to `well`: the move, and any wait for it."""
    if well == s.last:
        return 0.0
    move = s.travel(s.crews, node, well)
    arrives = rig_arrival(s, node, well, s.end[node], move)
    price = s.move_price * move + max(0.0, arrives - s.free[well]) * delay_price(s, well)
    if s.has_deadlines:
        price += s.penalty[well] * max(0.0, arrives - max(s.deadline[well], s.free[well]))
    return float(price)


@subroutine
def _is_shared(s: Queues, node: int) -> bool:
    """Whether the node is on the route of a rig that isn't tied."""
    return bool(s.rig[node] >= s.crews and s.partner[s.rig[node]] < 0)


@subroutine
def swap_routes(s: Queues, well: int, kind: int, exactly: bool) -> bool:
    """Give a run from `well` on, or all the rest, to another rig, for what that does meanwhile."""
    s.work += 60
    p, q = s.rig_prev[well], _other_source(s, well, kind // 4)
    if not (_is_shared(s, well) and _is_shared(s, q)):
        return False
    if s.rig[well] == s.rig[q]:
        return _swap_turns(s, well, exactly)
    q = place_by_date(s, RIGS, q, s.start[well])
    if exactly and q < s.heads and s.below(4) == 0:
        q = s.rig_prev[q]
    a, b = _run_ends(s, well, q, kind % 4)
    return (exactly or _swap_price(s, p, a, q, b) <= s.limit) and _exchange(s, p, a, q, b)


@subroutine
def _swap_turns(s: Queues, well: int, exactly: bool) -> bool:
    """Let a crew that waits for this rig have it first: swap two short runs of its route."""
    a = well
    while s.rig_next[a] != s.last and s.below(3) == 0:
        a = s.rig_next[a]
    b = s.rig_next[a]
    if b == s.last or s.crew[b] == s.crew[a] or not (exactly or s.wait[b] > s.usual_move):
        return False
    while s.rig_next[b] != s.last and s.below(3) == 0:
        b = s.rig_next[b]
    return _exchange(s, s.rig_prev[well], a, a, b)


@subroutine
def _other_source(s: Queues, well: int, way: int) -> int:
    """A node on a route that might take the well."""
    if way < 2:
        return mate(s, s.rig_prev[well] if way else well)
    if way == 2:
        return near_in_time(s, s.rank[well], s.crews // 2 + 1)
    rig = s.adopted_rig[well]
    if not 0 <= rig < s.rigs_end or rig == s.rig[well]:
        rig = s.crews + s.below(s.rigs_end - s.crews)
    return int(s.heads + rig)


@subroutine
def _run_ends(s: Queues, well: int, q: int, more: int) -> tuple[int, int]:
    """The end of a run of `more` wells after `well`, and of its match after `q`."""
    a, more = well, s.heads if more == _WHOLE_REST else more
    while more > 0 and s.rig_next[a] != s.last:
        a, more = s.rig_next[a], more - 1
        s.work += 2
    return a, place_by_date(s, RIGS, q, NEVER / 2 if more else max(s.end[a], s.start[q]))


@subroutine
def _swap_price(s: Queues, p: int, a: int, q: int, b: int) -> float:
    price = _handover_price(s, p, a, q, b) + _handover_price(s, q, b, p, a)
    if s.has_rules:
        price += _owner_rise(s, p, a, s.rig[q]) + _owner_rise(s, q, b, s.rig[p])
    return price


@subroutine
def _handover_price(s: Queues, p: int, a: int, q: int, b: int) -> float:
    """The rise on the route of `q`, when its run up to `b` makes way for that after `p`."""
    rest, price = s.rig_next[b], -_leg_price(s, q, s.rig_next[q])
    if b != q:
        price -= _leg_price(s, b, rest)
    if a == p:
        return price + _leg_price(s, q, rest)
    return price + _leg_price(s, q, s.rig_next[p]) + _leg_price(s, a, rest)


@subroutine
def _owner_rise(s: Queues, node: int, last: int, rig: int) -> float:
    """The rise in penalties and changes, if that rig takes the run after `node`."""
    total = 0.0
    while node != last:
        node = s.rig_next[node]
        total += _owner_cost(s, node, rig) - _owner_cost(s, node, s.rig[node])
    return total


@subroutine
def _owner_cost(s: Queues, well: int, rig: int) -> float:
    s.work += 5
    crew = s.crew[well]
    start, _, fault = dates(s, well, crew, rig, s.start[well])
    cost = place_cost(s, well, crew, rig, s.crew_prev[well], fault)
    if start > s.start[well]:
        cost += (start - s.start[well]) * delay_price(s, well) + missed_deadline_cost(
            s, well, start
        )
    return cost


@subroutine
def _exchange(s: Queues, p: int, a: int, q: int, b: int) -> bool:
    """Swap the run after `p` that ends at `a` with that after `q`, if the rigs suit them.

    A run is empty if it ends where it follows. Runs of one route come in order.
    """
    one, other = s.rig[p], s.rig[q]
    if one != other:
        if s.rigs_differ and not (_all_suit(s, p, a, other) and _all_suit(s, q, b, one)):
            return False
        _hand_over(s, p, a, other)
        _hand_over(s, q, b, one)
    _swap_followers(s, p, q)
    _swap_followers(s, q if a == p else a, p if b == q else b)
    return True


@subroutine
def _all_suit(s: Queues, node: int, last: int, rig: int) -> bool:
    while node != last:
        node = s.rig_next[node]
        if not s.model.may_do(rig, node):
            return False
    return True


@subroutine
def _hand_over(s: Queues, node: int, last: int, rig: int) -> None:
    while node != last:
        node = s.rig_next[node]
        write(s, RIGS + 2, node, rig)
        if s.rigs_differ:
            mark(s, node, 0.0)
        s.work += 3


@subroutine
def _swap_followers(s: Queues, one: int, other: int) -> None:
    follower = s.rig_next[one]
    join(s, RIGS, one, s.rig_next[other])
    join(s, RIGS, other, follower)


@subroutine
def mend_routes(s: Queues) -> None:
    """After a move on the queues, let rigs trade routes to stay on a site or to spare a wait."""
    for entry in range(min(s.touched, _MOST_MENDED)):
        well = s.touched_activity[entry]
        if _is_shared(s, well):
            if s.rig_shift[well] == -NEVER:
                _join_mates(s, well)
            _relieve(s, well)
            _relieve(s, s.rig_next[well])


@subroutine
def _join_mates(s: Queues, well: int) -> None:
    """Let one rig drill the well and a mate in a row, if it pays to trade the routes' rests."""
    first = s.neighbours.mates_first[well]
    count = s.neighbours.mates_stop[well] - first
    offset = s.below(count)
    for entry in range(min(count, MOST_MATES)):
        s.work += 10
        other = s.neighbours.mates[first + (offset + entry) % count]
        q, later = (other, well) if s.start[other] < s.start[well] else (well, other)
        if not _is_shared(s, other) or s.rig[other] == s.rig[well]:
            continue
        in_time = s.end[s.rig_prev[later]] <= s.start[s.rig_next[q]]
        if in_time and s.end[q] <= s.start[later] + s.usual_move and _trade_gain(s, later, q) > 0:
            _trade_rests(s, later, q)
            return


@subroutine
def _relieve(s: Queues, well: int) -> None:
    """If the well's rig will be late, trade routes with one that is due elsewhere soon after."""
    if well == s.last:
        return
    s.work += 8
    p, best, most = s.rig_prev[well], -1, 0.0
    if rig_arrival(s, p, well, s.end[p], s.travel(s.crews, p, well)) <= s.free[well]:
        return
    for rank in range(max(0, s.rank[well] - 2), min(s.active, s.rank[well] + s.crews // 2 + 3)):
        s.work += 4
        q = s.rig_prev[s.order[rank]]
        if s.end[q] < s.free[well] and s.rig[q] != s.rig[p] and _is_shared(s, q):
            gain = _trade_gain(s, well, q)
            if gain > most:
                best, most = q, gain
    if best >= 0:
        _trade_rests(s, well, best)


@subroutine
def _trade_gain(s: Queues, well: int, q: int) -> float:
    s.work += 28
    p, other = s.rig_prev[well], s.rig_next[q]
    now = _leg_price(s, p, well) + _leg_price(s, q, other)
    return now - _leg_price(s, q, well) - _leg_price(s, p, other)


@subroutine
def _trade_rests(s: Queues, well: int, q: int) -> None:
    a, b = _run_ends(s, well, q, _WHOLE_REST)
    _exchange(s, s.rig_prev[well], a, q, b)


@subroutine
def seat(s: Queues, activity: int, exactly: bool) -> None:
    """Put an activity that has no rig on its crew's own, or on the best of a few likely routes."""
    tied, node = s.partner[s.crew[activity]], s.crew_prev[activity]
    if tied < 0:
        node = best_seat(s, activity, LIKELY_ROUTES * (exactly and s.below(2) == 0))[0]
        # Now and then the crew waits its turn, though the rig could come sooner.
        while exactly and s.rig_next[node] != s.last and s.below(2):
            node = s.rig_next[node]
    elif node >= s.heads:
        node = s.heads + tied
    follower = s.rig_next[node]
    join(s, RIGS, node, activity)
    join(s, RIGS, activity, follower)
    write(s, RIGS + 2, activity, s.rig[node])


@subroutine
def best_seat(s: Queues, well: int, choice: int) -> tuple[int, float]:
    """The node to follow, and its price: on the likely routes from `choice` on, and else on any."""
    best, least, rigs = -1, NEVER, s.rigs_end - s.crews
    offset, choices = s.below(rigs), LIKELY_ROUTES + min(rigs, 32) * (s.removed > 0)
    while choice < choices or best < 0:
        s.work += 12
        node = s.heads + s.crews + (offset + choice) % rigs
        if choice < LIKELY_ROUTES:
            node = _likely_route(s, well, choice)
        choice += 1
        if _is_shared(s, node) and (not s.rigs_differ or s.model.may_do(s.rig[node], well)):
            node = place_by_date(s, RIGS, node, s.start[well])
            price = _seat_price(s, node, well)
            if price < least or best < 0:
                best, least = node, price
    return best, least


@subroutine
def _likely_route(s: Queues, well: int, choice: int) -> int:
    """A node near which the well may fit. It needn't be on any route."""
    if choice < 2:
        # The gap that it left, or that of the well it changes places with.
        first = s.moved_activity[0]
        node = well if choice == 0 else s.moved_activity[s.moved - 1] if well == first else first
        while s.rig[node] < 0:
            node = s.rig_prev[node]
        return node
    if choice < 4:
        return int(s.crew_prev[well] if choice == 2 else s.crew_next[well])
    rig = s.adopted_rig[well]
    return int(s.heads + rig) if choice == 5 and 0 <= rig < s.rigs_end else mate(s, well)


@subroutine
def _seat_price(s: Queues, node: int, well: int) -> float:
    s.work += 25
    follower = s.rig_next[node]
    price = (
        _leg_price(s, node, well) + _leg_price(s, well, follower) - _leg_price(s, node, follower)
    )
    return price + _owner_cost(s, well, s.rig[node]) if s.has_rules else price

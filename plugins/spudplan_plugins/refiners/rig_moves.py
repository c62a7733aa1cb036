"""Moves on the rigs' routes, and finding a rig for a well whose date has changed."""

from spudplan_plugins.refiners.chance import below, mate, well_near
from spudplan_plugins.refiners.links import RIGS, exchange, insert, place_by_date
from spudplan_plugins.refiners.record import small_step, step
from spudplan_plugins.refiners.rules import fits, lead, travel
from spudplan_plugins.refiners.state import FAULT_WEIGHT, MOST_MATES, NEVER, State
from spudplan_plugins.refiners.timing import delay_price, place_cost


@small_step
def leg_price(s: State, node: int, well: int) -> float:
    """About what it costs for a rig to go from `node` to `well`: the move, and any wait for it."""
    if well == s.last:
        return 0.0
    move = travel(s, node, well)
    late = max(0.0, s.end[node] + lead(s, node, well, move) - s.free[well])
    return float(s.move_price * move + late * delay_price(s, well))


@step
def swap_routes(s: State, well: int, kind: int, unsifted: bool) -> bool:
    """Give a run of wells from `well` on, or all the rest, to another rig, in exchange for what
    that rig does meanwhile."""
    s.work += 60
    p, q = s.rig_prev[well], _other_source(s, well, kind // 4)
    one, other = s.rig[well], s.rig[q]
    if s.tied_crew[one] >= 0 or s.tied_crew[other] >= 0:
        return False
    if one == other:
        return _give_way(s, well, unsifted)
    q = place_by_date(s, RIGS, q, s.start[well])
    if unsifted and q < s.wells and below(s, 4) == 0:
        q = s.rig_prev[q]
    a, b = _run_ends(s, well, q, kind % 4)
    estimate = _swap_price(s, p, a, q, b)
    if s.change_price > 0:
        estimate += _change_rise(s, p, a, other) + _change_rise(s, q, b, one)
    if estimate > s.limit and not unsifted:
        return False
    return _swap_if_fit(s, p, a, q, b)


@step
def _give_way(s: State, well: int, unsifted: bool) -> bool:
    """Let a crew that waits for this rig have it first: swap two short runs of its route."""
    a = well
    while s.rig_next[a] != s.last and below(s, 3) == 0:
        a = s.rig_next[a]
    b = s.rig_next[a]
    if b == s.last or s.crew[b] == s.crew[a] or not (unsifted or s.wait[b] > s.usual_move):
        return False
    while s.rig_next[b] != s.last and below(s, 3) == 0:
        b = s.rig_next[b]
    exchange(s, RIGS, s.rig_prev[well], a, a, b)
    return True


@step
def _other_source(s: State, well: int, way: int) -> int:
    """A node on a route that might take the well."""
    if way < 2:
        return mate(s, s.rig_prev[well] if way else well)
    if way == 2:
        return well_near(s, s.rank[well], s.crews // 2 + 1)
    adopted = s.adopted_rig[well]
    rig = adopted if 0 <= adopted < s.rigs and adopted != s.rig[well] else below(s, s.rigs)
    return int(s.first_rig + rig)


@step
def _run_ends(s: State, well: int, q: int, more: int) -> tuple[int, int]:
    """The end of a run of `more` wells after `well` (from 3: all), and of its match after `q`."""
    a = well
    if more >= 3:
        more = s.wells
    while more > 0 and s.rig_next[a] != s.last:
        a = s.rig_next[a]
        more -= 1
        s.work += 2
    return a, place_by_date(s, RIGS, q, NEVER / 2 if more else max(s.end[a], s.start[q]))


@step
def _swap_price(s: State, p: int, a: int, q: int, b: int) -> float:
    first, x, y = s.rig_next[p], s.rig_next[a], s.rig_next[b]
    price = leg_price(s, q, first) - leg_price(s, p, first)
    price += leg_price(s, a, y) - leg_price(s, a, x) - leg_price(s, b, y)
    if b == q:
        return price + leg_price(s, p, x)
    first = s.rig_next[q]
    return price + leg_price(s, p, first) - leg_price(s, q, first) + leg_price(s, b, x)


@step
def _change_rise(s: State, node: int, last: int, rig: int) -> float:
    total = 0.0
    while node != last:
        node = s.rig_next[node]
        crew, previous = s.crew[node], s.crew_prev[node]
        total += place_cost(s, node, crew, rig, previous)
        total -= place_cost(s, node, crew, s.rig[node], previous)
        s.work += 5
    return total


@step
def _swap_if_fit(s: State, p: int, a: int, q: int, b: int) -> bool:
    if s.rigs_differ and not (_all_fit(s, p, a, s.rig[q]) and _all_fit(s, q, b, s.rig[p])):
        return False
    exchange(s, RIGS, p, a, q, b)
    return True


@step
def _all_fit(s: State, node: int, last: int, rig: int) -> bool:
    while node != last:
        node = s.rig_next[node]
        if not fits(s, node, rig):
            return False
    return True


@step
def join_mates(s: State, well: int) -> None:
    """Let one rig drill the well and a neighbour on its site in a row, if it pays for their two
    rigs to trade the rest of their routes."""
    site = s.site[well]
    first, count = s.mates_first[site], s.mates_first[site + 1] - s.mates_first[site]
    offset = below(s, count)
    for entry in range(min(count, MOST_MATES)):
        s.work += 10
        other = s.mates[first + (offset + entry) % count]
        q, later = (other, well) if s.start[other] < s.start[well] else (well, other)
        p, y = s.rig_prev[later], s.rig_next[q]
        if s.rig[p] == s.rig[q] or max(s.tied_crew[s.rig[p]], s.tied_crew[s.rig[q]]) >= 0:
            continue
        if s.end[p] > s.start[y] or s.end[q] > s.start[later] + s.usual_move:
            continue
        s.work += 30
        now = leg_price(s, p, later) + leg_price(s, q, y)
        if leg_price(s, q, later) + leg_price(s, p, y) < now:
            _trade_rests(s, later, q)
            return


@step
def relieve(s: State, well: int) -> None:
    """If the well's rig will be late, trade routes with one that is due elsewhere soon after."""
    p = s.rig_prev[well]
    if well == s.last or s.tied_crew[s.rig[well]] >= 0:
        return
    s.work += 8
    if s.end[p] + lead(s, p, well, travel(s, p, well)) <= s.free[well]:
        return
    now, best, gain = leg_price(s, p, well), -1, 0.0
    place = s.rank[well]
    for rank in range(max(0, place - 2), min(s.wells, place + s.crews // 2 + 3)):
        s.work += 4
        other = s.order[rank]
        q = s.rig_prev[other]
        if s.end[q] < s.free[well] and s.rig[q] != s.rig[p] and s.tied_crew[s.rig[q]] < 0:
            s.work += 25
            saved = now + leg_price(s, q, other) - leg_price(s, q, well) - leg_price(s, p, other)
            if saved > gain:
                best, gain = q, saved
    if best >= 0:
        _trade_rests(s, well, best)


@step
def _trade_rests(s: State, well: int, q: int) -> None:
    a, b = _run_ends(s, well, q, 3)
    _swap_if_fit(s, s.rig_prev[well], a, q, b)


@step
def seat(s: State, well: int, unsifted: bool) -> None:
    """Put a well that has no rig on the best of a few likely routes."""
    tied = s.tied_rig[s.crew[well]]
    if tied >= 0:
        previous = s.crew_prev[well]
        insert(s, RIGS, previous if previous < s.wells else s.first_rig + tied, well)
        return
    best, least = -1, NEVER
    choice = 6 if unsifted and below(s, 2) == 0 else 0
    rig = below(s, s.rigs)
    while choice < 6 or best < 0:
        s.work += 12
        node = (
            _likely_route(s, well, choice) if choice < 6 else s.first_rig + (rig + choice) % s.rigs
        )
        choice += 1
        owner = s.rig[node]
        if owner >= 0 and s.tied_crew[owner] < 0 and fits(s, well, owner):
            node = place_by_date(s, RIGS, node, s.start[well])
            price = _seat_price(s, node, well)
            if price < least or best < 0:
                best, least = node, price
    # Now and then the crew waits its turn, though the rig could come sooner.
    while unsifted and s.rig_next[best] != s.last and below(s, 2):
        best = s.rig_next[best]
    insert(s, RIGS, best, well)


@step
def _likely_route(s: State, well: int, choice: int) -> int:
    """A node near which the well may fit. It needn't be on any route."""
    if choice < 2:
        # The gap that it left, or that of the well it changes places with.
        first = s.moved_well[0]
        node = well if choice == 0 else s.moved_well[s.moved - 1] if well == first else first
        while s.rig[node] < 0:
            node = s.rig_prev[node]
        return node
    if choice < 4:
        return int(s.crew_prev[well] if choice == 2 else s.crew_next[well])
    rig = max(s.forced_rig[well], s.adopted_rig[well])
    return int(s.first_rig + rig) if choice == 5 and 0 <= rig < s.rigs else mate(s, well)


@step
def _seat_price(s: State, node: int, well: int) -> float:
    s.work += 25
    follower = s.rig_next[node]
    price = leg_price(s, node, well) + leg_price(s, well, follower) - leg_price(s, node, follower)
    if s.has_rules:
        rig = s.rig[node]
        price += place_cost(s, well, s.crew[well], rig, s.crew_prev[well])
        price += FAULT_WEIGHT * s.penalty[well] * max(0.0, s.end[well] - s.until[s.first_rig + rig])
    return price

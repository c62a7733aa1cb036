"""Dates and costs from the lists, worked out again only as far as a move's effect reaches."""

from spudplan_plugins.refiners.links import enqueue, touch
from spudplan_plugins.refiners.record import small_step, step
from spudplan_plugins.refiners.rules import lead, move_start, travel, work_start
from spudplan_plugins.refiners.state import FAULT_WEIGHT, HAIR, NEVER, State


@step
def settle(s: State, limit: float) -> bool:
    """Time the queued wells and all that they shift. False once the rise is sure to pass `limit`,
    or if the lists make wells wait for each other in a circle."""
    edited = s.queued
    entry = 0
    while entry < s.queued:
        well = s.queue[entry]
        entry += 1
        shifted = False
        while well < s.wells and (shifted or s.is_queued[well]):
            if s.is_queued[well]:
                s.is_queued[well] = 0
                s.guessed -= s.guess[well]
            shifted = retime(s, well)
            if s.queued > s.queue_room:
                return False
            well = s.crew_next[well]
        if entry >= edited and rise(s) + s.guessed > limit:
            return False
    return rise(s) <= limit


@small_step
def rise(s: State) -> float:
    """What the move adds to the cost and penalties, as far as it has been timed."""
    over = max(s.idle, s.idle_limit) - max(s.kept_idle, s.idle_limit)
    return s.delta + s.idle_price * over


@step
def retime(s: State, well: int) -> bool:
    """Date and price one well from its predecessors. True if its end has changed."""
    touch(s, well)
    s.work += 22
    crew, previous, source = s.crew[well], s.crew_prev[well], s.rig_prev[well]
    ready = s.end[previous]
    move = travel(s, source, well)
    arrival = s.end[source] + lead(s, source, well, move)
    free = ready
    if s.has_rules:
        s.release[well] = _released(s, well)
        free = max(free, s.release[well], s.end[s.site_prev[well]] if s.one_per_site else free)
        if s.span_count and move > 0:
            arrival += move_start(s, source, well, s.rig[well], move) - s.end[source]

    start = max(free, arrival)
    cost = s.move_price * move
    days = s.days[well * s.crews + crew]
    if s.has_rules:
        start = _keep_rules(s, well, start, days)
        cost += FAULT_WEIGHT * s.penalty[well] * s.fault[well]
        cost += place_cost(s, well, crew, s.rig[well], previous)
    end = start + days
    cost += end_cost(s, well, end) + s.wage[crew] * (end - ready)

    s.delta += cost - s.cost[well]
    s.idle += start - ready - s.wait[well]
    s.cost[well], s.wait[well] = cost, start - ready
    s.start[well], s.free[well], s.arrival[well] = start, free, arrival
    shift = end - s.end[well]
    if shift == 0:
        return False
    s.end[well] = end
    tell_followers(s, well, shift)
    return True


@small_step
def end_cost(s: State, well: int, end: float) -> float:
    """Production deferred, lateness, and the goal's charge for a late finish."""
    cost = s.rate[well] * min(end + s.testing[well], s.horizon)
    if s.has_rules:
        overrun = max(0.0, end - s.hurry_from)
        cost += s.penalty[well] * max(0.0, end - s.due[well]) + s.hurry_price * overrun * overrun
    return float(cost)


@small_step
def place_cost(s: State, well: int, crew: int, rig: int, previous: int) -> float:
    """The price of a change, less a reward for being the first well of a crew that must work."""
    cost = -s.bench_price * s.must_work[previous]
    if s.adopted_prev[well] < 0:
        return float(cost)
    same = crew == s.adopted_crew[well] and rig == s.adopted_rig[well]
    return float(cost if same and previous == s.adopted_prev[well] else cost + s.change_price)


@step
def _released(s: State, well: int) -> float:
    day = s.earliest[well]
    for entry in range(s.after_first[well], s.after_first[well + 1]):
        day = max(day, s.end[s.after[entry]])
    return float(day)


@step
def _keep_rules(s: State, well: int, start: float, days: float) -> float:
    """The start that blackouts and a pin leave. What can't be kept goes into the well's fault."""
    s.work += 8
    crew, rig = s.crew[well], s.rig[well]
    if s.span_count:
        start = work_start(s, well, crew, rig, start)
    over = max(0.0, start - s.pin[well])
    start = min(start, s.pin[well])
    over += max(0.0, start + days - min(s.until[s.wells + crew], s.until[s.first_rig + rig]))
    # A day extra for any fault at all, or slivers of a day would be too cheap to mend.
    fault = over + 1.0 if over > HAIR else 0.0
    s.fault[well] = fault
    return float(start)


@small_step
def tell_followers(s: State, well: int, shift: float) -> None:
    """Queue the wells of other crews that feel this one's end move by `shift` days."""
    follower = s.rig_next[well]
    if follower != s.crew_next[well] and follower < s.wells:
        move = travel(s, well, follower)
        arrival = s.end[well] + lead(s, well, follower, move)
        before = max(s.arrival[follower], s.free[follower])
        delay = max(arrival, s.free[follower]) - before
        if delay != 0 or (s.span_count and move > 0):
            enqueue(s, follower, delay * delay_price(s, follower))
    if s.has_rules:
        for entry in range(s.before_first[well], s.before_first[well + 1]):
            _tell(s, well, s.before[entry], shift)
        if s.one_per_site and s.site_next[well] < s.wells:
            _tell(s, well, s.site_next[well], shift)


@step
def _tell(s: State, well: int, follower: int, shift: float) -> None:
    delay = s.end[well] - s.free[follower]
    if delay > 0 or delay - shift > -HAIR:
        delay = max(s.end[well], s.start[follower] + min(shift, 0.0)) - s.start[follower]
        enqueue(s, follower, delay * s.weight[follower])


@small_step
def delay_price(s: State, well: int) -> float:
    """About what each day costs that the well's rig is late."""
    return float(s.weight[well] + idle_slope(s))


@small_step
def idle_slope(s: State) -> float:
    return s.idle_price if s.kept_idle > s.idle_limit - HAIR else 0.0


@step
def reweigh(s: State, well: int) -> None:
    """Set the well's weight from its own, and those of the wells that it holds up."""
    if s.pin[well] < NEVER:
        s.weight[well] = FAULT_WEIGHT * s.penalty[well]
        return
    end = s.end[well]
    weight = s.rate[well] if end + s.testing[well] < s.horizon else 0.0
    if s.has_rules:
        weight += 2 * s.hurry_price * max(0.0, end - s.hurry_from)
        weight += s.penalty[well] if end > s.due[well] else 0.0
        weight += FAULT_WEIGHT * s.penalty[well] if s.fault[well] > 0 else 0.0
    next_well, follower = s.crew_next[well], s.rig_next[well]
    if next_well == s.last:
        weight += s.wage[s.crew[well]]
    elif s.wait[next_well] < HAIR:
        weight += s.weight[next_well]
    held = follower < s.wells and s.wait[follower] >= HAIR
    if held and s.arrival[follower] > s.start[follower] - HAIR:
        weight += s.weight[follower]
    for entry in range(s.before_first[well], s.before_first[well + 1]):
        weight += _held_weight(s, well, s.before[entry])
    if s.one_per_site and s.site_next[well] not in (follower, s.last):
        weight += _held_weight(s, well, s.site_next[well])
    s.weight[well] = weight


@step
def _held_weight(s: State, well: int, follower: int) -> float:
    held = s.wait[follower] >= HAIR and s.end[well] > s.start[follower] - HAIR
    return float(s.weight[follower]) if held else 0.0

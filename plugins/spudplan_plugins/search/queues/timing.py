"""Dates and costs from the lists, worked out again only as far as a move's effect reaches."""

from spudplan_plugins.search.objective import FAULT_WEIGHT, HAIR
from spudplan_plugins.search.queues.lists import mark, touch
from spudplan_plugins.search.queues.state import Queues
from spudplan_stages.model.jit import inlined_subroutine, subroutine
from spudplan_stages.model.timing import NEVER

_MOMENT = 1e-3
_BENCHING = 1e4
"""How many days' delay it is as bad as that a crew which must work has no well."""


@subroutine
def settle(s: Queues, limit: float) -> bool:
    """Time the pending activities and all that they shift. False once the rise is sure to pass
    `limit`, or if the lists make activities wait for each other in a circle."""
    edited, entry = s.pending, 0
    while entry < s.pending:
        activity, shifted = s.pending_activity[entry], False
        entry += 1
        while activity < s.heads and (shifted or s.is_pending[activity]):
            if s.is_pending[activity]:
                s.is_pending[activity] = False
                s.guessed -= s.guess[activity]
            if s.crew[activity] < 0:
                break
            shifted = retime(s, activity)
            if s.pending > s.pending_room:
                return False
            activity = s.crew_next[activity]
        if entry >= edited and rise(s) + s.guessed > limit:
            return False
    s.pending = 0
    return rise(s) <= limit


@subroutine
def rise(s: Queues) -> float:
    """What the move adds to the cost and penalties, as far as it has been timed."""
    over = max(s.idle_days, s.idle_limit) - max(s.kept_idle_days, s.idle_limit)
    return s.delta + s.idle_price * over


@subroutine
def retime(s: Queues, activity: int) -> bool:
    """Date and price one activity from those before it. True if its end has changed."""
    touch(s, activity)
    s.work += 22
    crew, rig, source = s.crew[activity], s.rig[activity], s.rig_prev[activity]
    free = ready = s.end[s.crew_prev[activity]]
    move = s.move[activity] = s.travel(rig, source, activity)
    arrives = s.arrives[activity] = s.arrival(rig, source, activity, s.end[source], move)
    if s.has_rules:
        s.work += 12
        s.released[activity] = s.release(activity)
        free = max(free, s.released[activity], after_rivals(s, activity))
    start, end, s.fault[activity] = dates(s, activity, crew, rig, max(free, arrives))
    if s.fault[activity]:
        # Those behind don't pay for a missed pin too, as far as the lists stay in order of time.
        in_turn = max(s.start[s.crew_prev[activity]], s.start[source]) + _MOMENT
        start, end = brought_back(s, activity, start, end, in_turn)
    shift = end - s.end[activity]
    s.start[activity], s.end[activity] = start, end
    s.free[activity], s.wait[activity] = free, start - ready
    charge, idle = s.cost(activity) + s.move_surcharge * move, s.idle_before(activity)
    if s.has_rules:
        charge += lateness_cost(s, activity, start, end)
        charge += place_cost(s, activity, crew, rig, s.crew_prev[activity], s.fault[activity])
    s.delta += charge - s.charge[activity]
    s.idle_days += idle - s.idle[activity]
    s.charge[activity], s.idle[activity] = charge, idle
    if shift != 0:
        tell_followers(s, activity, shift)
    return bool(shift != 0)


@inlined_subroutine
def dates(s: Queues, activity: int, crew: int, rig: int, day: float) -> tuple[float, float, float]:
    """Its start from `day`, its end, and its fault."""
    work, calendar = s.days[activity * s.crews + crew], s.model.calendar
    end = day + work
    if not s.has_rules:
        return day, end, 0.0
    if calendar.spans:
        s.work += 20 + 40 * calendar.pauses
        day = calendar.window(crew, rig, s.site[activity], day, work)
        end = calendar.finish(crew, rig, s.site[activity], day, work)
    return day, end, s.trouble(activity, crew, rig, day, end)


@subroutine
def brought_back(
    s: Queues, activity: int, start: float, end: float, floor: float
) -> tuple[float, float]:
    """These dates, moved back towards its pin if they miss it, but not before `floor`."""
    days = max(0.0, start - max(s.model.activities.pin[activity], floor))
    return start - days, end - days


@subroutine
def after_rivals(s: Queues, activity: int) -> float:
    """When the last rival whose turn comes before its own ends."""
    rivals, day = s.model.rivals, -NEVER
    for entry in range(rivals.first[activity], rivals.stop[activity]):
        rival = rivals.activity[entry]
        s.work += 2
        if s.end[rival] > day and _goes_first(s, rival, activity):
            day = s.end[rival]
    return day


@subroutine
def _goes_first(s: Queues, one: int, other: int) -> bool:
    return bool(s.turn[one] < s.turn[other] or (s.turn[one] == s.turn[other] and one < other))


@subroutine
def lateness_cost(s: Queues, activity: int, start: float, end: float) -> float:
    return float(s.penalty[activity] * s.late_days(activity, start, end) + s.hurry_cost(end))


@subroutine
def place_cost(s: Queues, activity: int, crew: int, rig: int, previous: int, fault: float) -> float:
    """Penalties and the price of a change, less a reward for putting to work a crew that must."""
    cost = s.change_cost(activity, crew, rig, previous) + FAULT_WEIGHT * s.penalty[activity] * fault
    return float(cost - _BENCHING * s.day_price * s.must_work[previous])


@inlined_subroutine
def shift_cost(s: Queues, activity: int, shift: float) -> float:
    """The rise in the costs that depend on its own dates alone, were they that much later."""
    start, end = s.start[activity], s.end[activity]
    cost = s.end_cost(activity, end + shift) - s.end_cost(activity, end)
    if s.has_rules:
        cost += lateness_cost(s, activity, start + shift, end + shift)
        cost -= lateness_cost(s, activity, start, end)
        if s.value.money:
            s.work += 50
            cost += s.outlay[activity] * (s.value.discount(start + shift) - s.value.discount(start))
    return cost


@subroutine
def holding_cost(s: Queues, crew: int, day: float) -> float:
    """About what the crew and its own rig cost if they work until then."""
    return float(s.holding_price[crew] * s.value.paid_days(0.0, day)) if day > -NEVER else 0.0


@subroutine
def rig_arrival(s: Queues, node: int, activity: int, day: float, move: float) -> float:
    """When a rig that is free at the node on `day` gets to the activity, blackouts aside."""
    return float(day + move + (s.slack if s.site[node] != s.site[activity] else 0.0))


@subroutine
def tell_followers(s: Queues, activity: int, shift: float) -> None:
    """Mark the activities of other crews that feel this one's end move by `shift` days."""
    follower, end = s.rig_next[activity], s.end[activity]
    if follower != s.crew_next[activity] and follower < s.heads:
        move = s.travel(s.crews, activity, follower)
        arrives = rig_arrival(s, activity, follower, end, move)
        delay = max(arrives, s.free[follower]) - max(s.arrives[follower], s.free[follower])
        if delay != 0 or s.model.calendar.spans or s.value.money:
            mark(s, follower, delay * delay_price(s, follower))
    if not s.has_rules:
        return
    links, rivals = s.model.activities.links, s.model.rivals
    for entry in range(links.onward_first[activity], links.onward_first[activity + 1]):
        link = links.onward[entry]
        _tell(s, links.after[link], end + links.lag[link], shift)
    for entry in range(rivals.first[activity], rivals.stop[activity]):
        if _goes_first(s, activity, rivals.activity[entry]):
            _tell(s, rivals.activity[entry], end, shift)


@subroutine
def _tell(s: Queues, follower: int, day: float, shift: float) -> None:
    """The follower can't start before `day`, which was `shift` days sooner."""
    if max(day, day - shift) > s.free[follower] - HAIR:
        delay = max(day, s.start[follower] + min(shift, 0.0)) - s.start[follower]
        mark(s, follower, delay * s.weight[follower])


@subroutine
def delay_price(s: Queues, activity: int) -> float:
    """About what each day costs that its rig is late."""
    return float(s.weight[activity] + idle_slope(s))


@subroutine
def idle_slope(s: Queues) -> float:
    return s.idle_price if s.kept_idle_days > s.idle_limit - HAIR else 0.0

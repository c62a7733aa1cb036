"""What each start of one activity would overlap, on each resource."""

import math

from spudplan_plugins.search.objective import HAIR
from spudplan_plugins.search.overlaps.state import MOST_STARTS, PAIRS, Overlaps
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.timing import NEVER

MOST_WEIGHT = 1e3
_OWN_WEIGHT = 100 * MOST_WEIGHT
"""That of an activity's own dates, and of a resource's: any overlap is better."""
_GROWTH = 1.15
"""A factor on the weight of a pair that a sweep leaves in conflict."""
_FAR = 1e6
"""A day beyond any campaign."""


@subroutine
def set_prices(o: Overlaps, days: float) -> None:
    """Fill the rows of the resources that are tried, and the common one for work of these days."""
    s = o.annealer
    for resource in range(s.rigs_end):
        if o.days[resource] < NEVER:
            _clear(o, resource)
            _price_own_dates(o, resource)
    after, before = o.origin - o.reach, o.origin + o.gap * o.starts + days + o.reach
    for other in range(s.heads):
        if s.end[other] > after and s.start[other] < before and other != o.activity:
            _price_sharing(o, s.crew[other], other)
            if s.rig[other] != s.crew[other]:
                _price_sharing(o, s.rig[other], other)
    s.work += 3 * s.heads
    _clear(o, s.rigs_end)
    _price_links(o, days)


@subroutine
def _clear(o: Overlaps, row: int) -> None:
    o.annealer.work += 30 + o.starts // 2
    for cell in range(row * MOST_STARTS, row * MOST_STARTS + o.starts):
        o.price[cell] = 0.0


@subroutine
def _price_own_dates(o: Overlaps, resource: int) -> None:
    s, activity, days = o.annealer, o.activity, o.days[resource]
    head = s.heads + resource
    ready = _FAR if s.unwanted[resource] else _arrives(o, resource, head, activity, s.end[head])
    _forbid(o, resource, -_FAR, ready, _OWN_WEIGHT)
    _forbid(o, resource, s.until[resource] - days, _FAR, _OWN_WEIGHT)
    _price_blackouts(o, resource, resource)
    if resource < s.crews:
        last = min(s.model.activities.pin[activity], o.latest[activity], o.due[activity] - days)
        _forbid(o, resource, last, _FAR, _OWN_WEIGHT)
        _price_blackouts(o, resource, s.model.calendar.first_site + s.site[activity])


@subroutine
def _price_blackouts(o: Overlaps, resource: int, owner: int) -> None:
    calendar = o.annealer.model.calendar
    if resource != calendar.nobody:
        for span in range(calendar.first[owner], calendar.stop[owner]):
            begins = calendar.begins[span] - o.days[resource]
            _forbid(o, resource, begins, calendar.ends[span], _OWN_WEIGHT)


@subroutine
def _price_sharing(o: Overlaps, resource: int, other: int) -> None:
    """The resource must be free in time for the other activity, or come from it."""
    s, days = o.annealer, o.days[resource]
    if days > NEVER or resource == s.model.resources.nobody:
        return
    arrives = _arrives(o, resource, other, o.activity, s.end[other])
    _oppose(o, resource, _last_start_before(o, resource, other), arrives, other)


@subroutine
def _last_start_before(o: Overlaps, resource: int, other: int) -> float:
    """About the last start after which the resource reaches the other activity in time."""
    s, days = o.annealer, o.days[resource]
    day = s.start[other] - days
    if resource < s.model.resources.crews:
        return float(day)
    day -= s.travel(resource, o.activity, other)
    # A blackout may hold the move up, so the starts are tried from the last one back.
    for number in range(_starts_up_to(o, day + HAIR) - 1, -1, -1):
        start = o.origin + number * o.gap
        if _arrives(o, resource, o.activity, other, start + days) < s.start[other] + HAIR:
            break
        day = start - o.gap
    return float(day)


@subroutine
def _arrives(o: Overlaps, resource: int, node: int, activity: int, free: float) -> float:
    s = o.annealer
    if resource < s.model.resources.crews:
        return free
    s.work += 25
    return s.arrival(resource, node, activity, free, s.travel(resource, node, activity))


@subroutine
def _price_links(o: Overlaps, days: float) -> None:
    """Its rivals, those that it follows, and those that follow it."""
    s, activity = o.annealer, o.activity
    links, rivals, common = s.model.activities.links, s.model.rivals, s.rigs_end
    for entry in range(rivals.first[activity], rivals.stop[activity]):
        rival = rivals.activity[entry]
        if rival != activity:
            _oppose(o, common, s.start[rival] - days, s.end[rival], rival)
    for link in range(links.first[activity], links.first[activity + 1]):
        if s.drilled[links.well[link]]:
            before = links.before[link]
            _oppose(o, common, -_FAR, s.end[before] + links.lag[link], before)
    for entry in range(links.onward_first[activity], links.onward_first[activity + 1]):
        link = links.onward[entry]
        if s.drilled[links.well[link]]:
            after = links.after[link]
            _oppose(o, common, s.start[after] - links.lag[link] - days, _FAR, after)


@subroutine
def _oppose(o: Overlaps, row: int, low: float, high: float, other: int) -> None:
    """Starts between these days are in conflict with the other activity."""
    if o.annealer.end[other] == -NEVER:
        return
    pair = min(o.activity, other) * PAIRS + max(o.activity, other) % PAIRS
    if _forbid(o, row, low, high, o.weight[pair]) and o.reviewing:
        o.in_conflict[other] = True
        # A pair of movers is met twice.
        if not o.has_moved[other] or other > o.activity:
            o.weight[pair] *= _GROWTH


@subroutine
def _forbid(o: Overlaps, row: int, low: float, high: float, weight: float) -> bool:
    """Price the starts between these days by how far in they lie. False if there are none."""
    first, stop = _starts_up_to(o, low + HAIR), _starts_up_to(o, high - HAIR)
    for number in range(first, stop):
        day = o.origin + number * o.gap
        depth = min(day - low, high - day)
        o.price[row * MOST_STARTS + number] += weight * (depth + o.least_overlap)
    if o.reviewing and first < stop:
        o.in_conflict[o.activity] = True
        o.depth += min(o.origin - low, high - o.origin)
    o.annealer.work += 8 + max(0, stop - first)
    return first < stop


@subroutine
def _starts_up_to(o: Overlaps, day: float) -> int:
    return math.floor(min(max((day - o.origin) / o.gap + 1, 0.0), float(o.starts)))

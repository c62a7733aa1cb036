"""The loop that moves activities out of their conflicts."""

import numpy as np

from spudplan_plugins.search.objective import HAIR
from spudplan_plugins.search.overlaps.prices import MOST_WEIGHT, set_prices
from spudplan_plugins.search.overlaps.state import MOST_STARTS, PAIRS, Overlaps
from spudplan_stages import kernel
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.timing import NEVER

_FADING = 0.99
"""A factor on all weights after each sweep."""
_AT_RANDOM = 200
"""One move in this many is to a random start, as two activities may each block the other's way."""


@kernel
def resolve_overlaps(o: Overlaps, until: int) -> None:
    """Go on until that much work is done, or no conflict is left."""
    while o.annealer.work < until and o.least_depth > 0:
        if o.turn < o.moving:
            other = o.turn + o.annealer.below(o.moving - o.turn)
            o.movers[o.turn], o.movers[other] = o.movers[other], o.movers[o.turn]
            _place(o, o.movers[o.turn])
            o.turn += 1
        else:
            _review(o)


@subroutine
def _review(o: Overlaps) -> None:
    """Find the conflicts that the last sweep has left. Those in them move in the next."""
    s, o.depth = o.annealer, 0.0
    for pair in range(s.heads * PAIRS):
        o.weight[pair] = min(max(_FADING * o.weight[pair], 1.0), MOST_WEIGHT)
    s.work += s.heads * PAIRS // 2
    for turn in range(o.moving):
        o.has_moved[o.movers[turn]] = True
    for turn in range(o.moving):
        _count_conflicts(o, o.movers[turn])
    if o.depth < o.least_depth:
        _keep(o)
    o.turn = o.moving = 0
    for activity in range(s.heads):
        if o.in_conflict[activity]:
            o.movers[o.moving] = activity
            o.moving += 1
        o.in_conflict[activity] = o.has_moved[activity] = False


@subroutine
def _count_conflicts(o: Overlaps, activity: int) -> None:
    s = o.annealer
    o.activity, o.origin, o.starts, o.reviewing = activity, s.start[activity], 1, 1
    for resource in range(s.rigs_end):
        o.days[resource] = np.inf
    days = o.days[s.crew[activity]] = o.days[s.rig[activity]] = s.end[activity] - s.start[activity]
    set_prices(o, days)


@subroutine
def _keep(o: Overlaps) -> None:
    s, o.least_depth = o.annealer, o.depth
    for activity in range(s.heads):
        if s.end[activity] > -NEVER:
            o.best_crew[activity], o.best_rig[activity] = s.crew[activity], s.rig[activity]
            o.best_start[activity] = s.start[activity]


@subroutine
def _place(o: Overlaps, activity: int) -> None:
    """Give it the crew, the rig and the start that overlap least."""
    s, row = o.annealer, activity * o.annealer.crews
    s.tried += 1
    o.activity, o.reviewing = activity, 0
    _choose_starts(o)
    crew = s.any_crew(activity, False)
    if s.days[row + crew] > NEVER or s.below(2):
        crew = s.crew[activity]
    # The prices hold for this crew's days. One that looks cheaper by them is priced for its own.
    _price_for(o, crew, True)
    least, rig, start = _cheapest_place(o, crew)
    other = _cheapest_crew(o)
    if other != crew:
        _price_for(o, other, False)
        price, other_rig, other_start = _cheapest_place(o, other)
        if price <= least:
            crew, rig, start = other, other_rig, other_start
    end = s.model.calendar.finish(crew, rig, s.site[activity], start, s.days[row + crew])
    s.crew[activity], s.rig[activity], s.start[activity], s.end[activity] = crew, rig, start, end


@subroutine
def _choose_starts(o: Overlaps) -> None:
    """All in its range; or if those are too many, some that include its present one."""
    s, first = o.annealer, o.first[o.activity]
    count = int((o.last[o.activity] - first) / o.gap + HAIR) + 1
    o.starts = min(count, MOST_STARTS)
    skipped = int((s.start[o.activity] - first) / o.gap) - s.below(MOST_STARTS)
    if s.below(_AT_RANDOM) == 0:
        skipped, o.starts = s.below(count), 1
    o.origin = first + o.gap * max(0, min(skipped, count - o.starts))


@subroutine
def _price_for(o: Overlaps, crew: int, with_other_crews: bool) -> None:
    s, partner = o.annealer, o.annealer.model.resources.partner
    for other in range(s.crews):
        tried = with_other_crews or other == crew
        o.days[other] = s.days[o.activity * s.crews + other] if tried else np.inf
    for rig in range(s.crews, s.rigs_end):
        if partner[rig] >= 0:
            o.days[rig] = o.days[partner[rig]]
        else:
            o.days[rig] = o.days[crew] if s.model.may_do(rig, o.activity) else np.inf
    set_prices(o, o.days[crew])
    _find_cheapest_rigs(o)


@subroutine
def _cheapest_crew(o: Overlaps) -> int:
    s, best, least = o.annealer, -1, np.inf
    offset = s.below(s.crews)
    for turn in range(s.crews):
        crew = (turn + offset) % s.crews
        if o.days[crew] < NEVER:
            price = _cheapest_place(o, crew)[0]
            if price < least or best < 0:
                best, least = crew, price
    return best


@subroutine
def _cheapest_place(o: Overlaps, crew: int) -> tuple[float, int, float]:
    """The price, the rig and the start; of equal starts, the earliest."""
    s, best, least = o.annealer, 0, np.inf
    tied = s.model.resources.partner[crew]
    for number in range(o.starts):
        price = o.price[crew * MOST_STARTS + number] + o.price[s.rigs_end * MOST_STARTS + number]
        if tied != crew:
            price += o.price[tied * MOST_STARTS + number] if tied >= 0 else o.rig_price[number]
        if price < least:
            best, least = number, price
    s.work += 2 * o.starts
    return least, tied if tied >= 0 else o.cheapest_rig[best], o.origin + best * o.gap


@subroutine
def _find_cheapest_rigs(o: Overlaps) -> None:
    s, rigs = o.annealer, o.annealer.rigs_end - o.annealer.crews
    for number in range(o.starts):
        o.rig_price[number] = np.inf
    offset = s.below(rigs)
    for turn in range(rigs):
        rig = s.crews + (turn + offset) % rigs
        if o.days[rig] < NEVER and s.model.resources.partner[rig] < 0:
            s.work += o.starts
            for number in range(o.starts):
                price, least = o.price[rig * MOST_STARTS + number], o.rig_price[number]
                o.cheapest_rig[number] = rig if price < least else o.cheapest_rig[number]
                o.rig_price[number] = min(price, least)

"""Random draws, from a generator that lives in the state."""

import math

from spudplan_plugins.refiners.record import step
from spudplan_plugins.refiners.state import State


@step
def below(s: State, count: int) -> int:
    """From 0 to `count` - 1, by a multiply-with-carry generator that can't overflow."""
    s.random = 2147483085 * (s.random & 0xFFFFFFFF) + (s.random >> 32)
    return ((s.random & 0xFFFFFFFF) * count) >> 32


@step
def worth_trying(s: State, estimate: float) -> bool:
    """Draw how much worse this move may be, and say whether `estimate` is within that."""
    if estimate > 10 * s.heat:
        return False
    s.limit = -s.heat * math.log((below(s, 1 << 30) + 1) / (1 << 30))
    return estimate <= s.limit


@step
def well_near(s: State, rank: int, reach: int) -> int:
    """A well at most `reach` places from `rank` in the order of starts."""
    low = max(0, min(rank, s.wells - 1) - reach)
    high = min(s.wells - 1, max(rank, 0) + reach)
    return int(s.order[low + below(s, high - low + 1)])


@step
def mate(s: State, node: int) -> int:
    """Another well of the node's site, of two the nearer in time; the node itself if none."""
    site = s.site[node]
    if site < 0:
        return node
    first = s.mates_first[site]
    count = s.mates_first[site + 1] - first
    if count == 0:
        return node
    one, other = s.mates[first + below(s, count)], s.mates[first + below(s, count)]
    nearer = abs(s.start[other] - s.start[node]) < abs(s.start[one] - s.start[node])
    return int(other if one == node or (nearer and other != node) else one)

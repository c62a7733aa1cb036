"""Random draws, from a generator that lives in the state."""

from spudplan_plugins.refiners.record import small_step
from spudplan_plugins.refiners.state import DRAWS, State


@small_step
def below(s: State, count: int) -> int:
    """From 0 to `count` - 1, by a multiply-with-carry generator that can't overflow."""
    s.random = 2147483085 * (s.random & 0xFFFFFFFF) + (s.random >> 32)
    return ((s.random & 0xFFFFFFFF) * count) >> 32


@small_step
def draw_limit(s: State) -> None:
    """Draw how much worse the next move may be."""
    s.limit = s.heat * s.draws[below(s, DRAWS)]


@small_step
def well_near(s: State, rank: int, reach: int) -> int:
    """A well at most `reach` places from `rank` in the order of starts."""
    low = max(0, min(rank, s.wells - 1) - reach)
    high = min(s.wells - 1, max(rank, 0) + reach)
    return int(s.order[low + below(s, high - low + 1)])


@small_step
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

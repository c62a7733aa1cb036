"""Drawing an activity that is close to another, in time or in place."""

from spudplan_plugins.search.neighbours import NEAR
from spudplan_plugins.search.queues.state import Queues
from spudplan_stages.model.jit import subroutine


@subroutine
def near_in_time(s: Queues, rank: int, reach: int) -> int:
    """An activity at most `reach` places from `rank` in the order of starts."""
    low = max(0, min(rank, s.active - 1) - reach)
    high = min(s.active - 1, max(rank, 0) + reach)
    return int(s.order[low + s.below(high - low + 1)])


@subroutine
def near_in_place(s: Queues, activity: int) -> int:
    """One of its step on a site close by, the closer the likelier; itself if that is left out."""
    other = s.neighbours.near[activity * NEAR + s.below(s.below(NEAR) + 1)]
    return int(other if s.crew[other] >= 0 else activity)


@subroutine
def mate(s: Queues, node: int) -> int:
    """Another of its step and site, of two the nearer in time; the node itself if none."""
    if node >= s.heads:
        return node
    first, mates = s.neighbours.mates_first[node], s.neighbours.mates
    count = s.neighbours.mates_stop[node] - first
    one, other = mates[first + s.below(count)], mates[first + s.below(count)]
    nearer = abs(s.start[other] - s.start[node]) < abs(s.start[one] - s.start[node])
    chosen = other if one == node or (nearer and other != node) else one
    return int(chosen if s.crew[chosen] >= 0 else node)

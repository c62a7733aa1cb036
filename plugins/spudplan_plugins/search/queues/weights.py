"""What a delay of each activity would cost, which the estimates of moves go by."""

from spudplan_plugins.search.objective import FAULT_WEIGHT, HAIR
from spudplan_plugins.search.queues.state import TIMES, Queues
from spudplan_plugins.search.queues.timing import shift_cost
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.timing import NEVER

_INSTANT = 1e-3
"""Days over which a slope is measured."""


@subroutine
def missed_deadline_cost(s: Queues, activity: int, start: float) -> float:
    """About the penalties that such a start would add, beyond what its weight accounts for."""
    return float(
        s.penalty[activity] * max(0.0, start - max(s.deadline[activity], s.start[activity]))
    )


@subroutine
def deadline_before(s: Queues, activity: int, crew: int, follower: int) -> float:
    """Its deadline on any rig, if the crew does `follower` next."""
    activities, end = s.model.activities, min(s.deadline[follower], s.until[crew])
    links = activities.links
    for entry in range(links.onward_first[activity], links.onward_first[activity + 1]):
        end = min(
            end, s.deadline[links.after[links.onward[entry]]] - links.lag[links.onward[entry]]
        )
    start = min(end, activities.due[activity]) - (s.end[activity] - s.start[activity])
    return float(min(start, activities.pin[activity], activities.latest[activity]))


@subroutine
def _renew_deadline(s: Queues, activity: int) -> None:
    follower = s.rig_next[activity]
    end = min(s.deadline[follower] - s.move[follower], s.until[s.rig[activity]])
    start = deadline_before(s, activity, s.crew[activity], s.crew_next[activity])
    s.deadline[activity] = min(start, end - (s.end[activity] - s.start[activity]))
    s.kept_times[(TIMES - 1) * s.nodes + activity] = s.deadline[activity]


@subroutine
def is_held(s: Queues, follower: int, day: float) -> bool:
    """Whether its crew waits for it, and that until `day`."""
    return bool(s.wait[follower] >= HAIR and abs(day - s.start[follower]) < HAIR)


@subroutine
def reweigh(s: Queues, activity: int) -> None:
    """Set its weight and its deadline from its own costs, and from those that it holds up."""
    if s.has_deadlines:
        _renew_deadline(s, activity)
    end, faulty = s.end[activity], FAULT_WEIGHT * s.penalty[activity]
    if s.model.activities.pin[activity] < NEVER:
        s.weight[activity] = faulty
        return
    weight = shift_cost(s, activity, _INSTANT) / _INSTANT
    weight += faulty if s.fault[activity] > 0 else 0.0
    next_in_queue, follower = s.crew_next[activity], s.rig_next[activity]
    if next_in_queue == s.last:
        weight += s.holding_price[s.crew[activity]] * s.value.discount(end)
    elif s.wait[next_in_queue] < HAIR:
        weight += s.weight[next_in_queue]
    rig_holds = follower < s.heads and is_held(s, follower, s.arrives[follower])
    s.weight[activity] = weight + (s.weight[follower] if rig_holds else 0.0)
    if s.has_rules:
        _add_held_weights(s, activity, follower if rig_holds else -1)


@subroutine
def _add_held_weights(s: Queues, activity: int, counted: int) -> None:
    links, rivals, end = s.model.activities.links, s.model.rivals, s.end[activity]
    for entry in range(links.onward_first[activity], links.onward_first[activity + 1]):
        follower = links.after[links.onward[entry]]
        if follower != counted and is_held(s, follower, end + links.lag[links.onward[entry]]):
            s.weight[activity] += s.weight[follower]
            counted = follower
    for entry in range(rivals.first[activity], rivals.stop[activity]):
        if rivals.activity[entry] != counted and is_held(s, rivals.activity[entry], end):
            s.weight[activity] += s.weight[rivals.activity[entry]]

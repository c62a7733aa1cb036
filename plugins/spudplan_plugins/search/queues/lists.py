"""Edits of the linked lists, and the journal that takes a rejected move back."""

from spudplan_plugins.search.queues.state import TIMES, Queues
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.record import Floats

CREWS, RIGS = 0, 3
"""Each set's first row in `Queues.links`."""


@subroutine
def mark(s: Queues, activity: int, guess: float) -> None:
    """Have it timed again; that is expected to add `guess` to the cost."""
    if activity < s.heads and not s.is_pending[activity]:
        s.is_pending[activity] = True
        s.guess[activity] = guess
        s.guessed += guess
        s.pending_activity[s.pending] = activity
        s.pending += 1


@subroutine
def touch(s: Queues, activity: int) -> None:
    """Call before changing its times."""
    if not s.is_touched[activity]:
        s.is_touched[activity] = True
        s.touched_activity[s.touched] = activity
        s.touched += 1


@subroutine
def write(s: Queues, row: int, node: int, value: int) -> None:
    slot = row * s.nodes + node
    s.written_slot[s.written], s.written_old[s.written] = slot, s.links[slot]
    s.written += 1
    s.links[slot] = value


@subroutine
def join(s: Queues, row: int, node: int, follower: int) -> None:
    write(s, row, node, follower)
    write(s, row + 1, follower, node)
    mark(s, follower, 0.0)


@subroutine
def unlink(s: Queues, row: int, activity: int) -> None:
    """It is left with no owner, but still points at its old neighbours."""
    join(s, row, s.links[(row + 1) * s.nodes + activity], s.links[row * s.nodes + activity])
    write(s, row + 2, activity, -1)


@subroutine
def place_by_date(s: Queues, row: int, node: int, day: float) -> int:
    """The last node that starts by `day` in the list that holds `node`."""
    while node < s.heads and s.start[node] > day:
        node = s.links[(row + 1) * s.nodes + node]
        s.work += 2
    while s.start[s.links[row * s.nodes + node]] <= day:
        node = s.links[row * s.nodes + node]
        s.work += 2
    return node


@subroutine
def undo(s: Queues) -> None:
    for entry in range(s.written - 1, -1, -1):
        s.links[s.written_slot[entry]] = s.written_old[entry]
    s.idle_days = s.kept_idle_days
    _close(s, s.kept_times, s.times)


@subroutine
def commit(s: Queues) -> None:
    for entry in range(s.touched):
        s.turn[s.touched_activity[entry]] = s.start[s.touched_activity[entry]]
    s.kept_idle_days = s.idle_days
    _close(s, s.times, s.kept_times)


@subroutine
def _close(s: Queues, right: Floats, stale: Floats) -> None:
    """End the move: bring both copies of the times into line, and empty the journal."""
    nodes = s.nodes
    for entry in range(s.touched):
        activity = s.touched_activity[entry]
        s.is_touched[activity] = False
        for row in range(TIMES):
            stale[row * nodes + activity] = right[row * nodes + activity]
    for entry in range(s.pending):
        s.is_pending[s.pending_activity[entry]] = False
    s.work += 4 * s.written
    s.written = s.touched = s.pending = 0
    s.delta = s.guessed = 0.0

"""Edits of the lists, and the journal that takes a rejected move back."""

from spudplan_plugins.field import Days
from spudplan_plugins.refiners.record import small_step, step
from spudplan_plugins.refiners.state import TIMES, State

CREWS, RIGS, SITES = 0, 3, 6
"""Each set's first row in `State.links`."""


@small_step
def enqueue(s: State, well: int, guess: float) -> None:
    """Have the well timed again; that is expected to add `guess` to the cost."""
    if well < s.wells and not s.is_queued[well]:
        s.is_queued[well] = 1
        s.guess[well] = guess
        s.guessed += guess
        s.queue[s.queued] = well
        s.queued += 1


@small_step
def touch(s: State, well: int) -> None:
    """Call before changing the well's times."""
    if not s.is_touched[well]:
        s.is_touched[well] = 1
        s.touched_well[s.touched] = well
        s.touched += 1


@small_step
def write(s: State, slot: int, value: int) -> None:
    s.written_slot[s.written] = slot
    s.written_old[s.written] = s.links[slot]
    s.written += 1
    s.links[slot] = value


@small_step
def join(s: State, row: int, node: int, follower: int) -> None:
    write(s, row * s.nodes + node, follower)
    write(s, (row + 1) * s.nodes + follower, node)
    enqueue(s, follower, 0.0)


@small_step
def unlink(s: State, row: int, well: int) -> None:
    """The well is left with no owner, but still points at its old neighbours."""
    join(s, row, s.links[(row + 1) * s.nodes + well], s.links[row * s.nodes + well])
    write(s, (row + 2) * s.nodes + well, -1)


@small_step
def insert(s: State, row: int, node: int, well: int) -> None:
    follower = s.links[row * s.nodes + node]
    join(s, row, node, well)
    join(s, row, well, follower)
    owners = (row + 2) * s.nodes
    write(s, owners + well, s.links[owners + node])


@step
def exchange(s: State, row: int, p: int, a: int, q: int, b: int) -> None:
    """Swap the run that follows `p` and ends at `a` with the run that follows `q` and ends at `b`.

    A run is empty if it ends where it follows. Runs of one list come in order and don't overlap.
    """
    owners = (row + 2) * s.nodes
    one, other = s.links[owners + p], s.links[owners + q]
    if one != other:
        _hand_over(s, row, p, a, other)
        _hand_over(s, row, q, b, one)
    _swap_followers(s, row, p, q)
    _swap_followers(s, row, q if a == p else a, p if b == q else b)


@step
def _hand_over(s: State, row: int, node: int, last: int, owner: int) -> None:
    while node != last:
        node = s.links[row * s.nodes + node]
        write(s, (row + 2) * s.nodes + node, owner)
        if s.rigs_differ:
            enqueue(s, node, 0.0)
        s.work += 3


@small_step
def _swap_followers(s: State, row: int, one: int, other: int) -> None:
    follower = s.links[row * s.nodes + one]
    join(s, row, one, s.links[row * s.nodes + other])
    join(s, row, other, follower)


@small_step
def place_by_date(s: State, row: int, node: int, day: float) -> int:
    """The last node that starts by `day` in the list that holds `node`."""
    while node < s.wells and s.start[node] > day:
        node = s.links[(row + 1) * s.nodes + node]
        s.work += 2
    while s.start[s.links[row * s.nodes + node]] <= day:
        node = s.links[row * s.nodes + node]
        s.work += 2
    return node


@step
def undo(s: State) -> None:
    for entry in range(s.written - 1, -1, -1):
        s.links[s.written_slot[entry]] = s.written_old[entry]
    s.idle = s.kept_idle
    _close(s, s.kept_times, s.times)


@step
def commit(s: State) -> None:
    s.kept_idle = s.idle
    _close(s, s.times, s.kept_times)


@step
def _close(s: State, right: Days, stale: Days) -> None:
    """End the move: bring both copies of the times into line, and empty the journal."""
    for entry in range(s.touched):
        well = s.touched_well[entry]
        s.is_touched[well] = 0
        for row in range(TIMES):
            stale[row * s.nodes + well] = right[row * s.nodes + well]
    for entry in range(s.queued):
        s.is_queued[s.queue[entry]] = 0
    s.work += 4 * s.written
    s.written = s.touched = s.queued = 0
    s.delta = s.guessed = 0.0

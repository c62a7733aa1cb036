"""Orders as arrays: who drills each well, and in what sequence."""

from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from spudplan_plugins.field import Field, Indices
from spudplan_stages import index_of


class Queues(NamedTuple):
    crew: Indices
    """By well."""
    sequence: Indices
    """All the wells, crew by crew, each crew's in their order."""


def read_orders(field: Field, orders: pa.Table) -> list[Queues]:
    """In the order of their numbers."""
    well = index_of(orders["well"], field.oilfield.wells["well"])
    crew = index_of(orders["crew"], field.oilfield.crews["crew"])
    number, position = orders["order"].to_numpy(), orders["position"].to_numpy()
    by_order = np.argsort(number, kind="stable")
    found = []
    for rows in np.split(by_order, np.flatnonzero(np.diff(number[by_order])) + 1):
        if len(rows):
            crew_of = np.empty(len(rows), np.int64)
            crew_of[well[rows]] = crew[rows]
            found.append(Queues(crew_of, well[rows[np.lexsort((position[rows], crew[rows]))]]))
    return found


def awaited_wells(field: Field) -> list[list[int]]:
    after = field.wells.after.tolist()
    return [after[first:last] for first, last in pairwise(field.wells.after_first.tolist())]


def untangled(field: Field, queues: Queues) -> Queues | None:
    """Queues in which no crew waits for a well that waits for it. None if `after` has a cycle.

    Whenever the crews block each other, one awaited well is pulled to the front of its queue.
    """
    if not len(field.wells.after):
        return queues
    crew, awaited = queues.crew.tolist(), awaited_wells(field)
    left: dict[int, deque[int]] = {}
    for well in queues.sequence.tolist():
        left.setdefault(crew[well], deque()).append(well)

    done: dict[int, None] = {}
    while left:
        before = len(done)
        for queue in left.values():
            while queue and all(other in done for other in awaited[queue[0]]):
                done[queue.popleft()] = None
        if len(done) == before:
            if (well := _way_out(left, awaited, crew, done)) is None:
                return None
            left[crew[well]].remove(well)
            done[well] = None
        left = {key: queue for key, queue in left.items() if queue}
    sequence = np.array(list(done), np.int64)
    return Queues(queues.crew, sequence[np.argsort(queues.crew[sequence], kind="stable")])


def _way_out(
    left: dict[int, deque[int]], awaited: list[list[int]], crew: list[int], done: dict[int, None]
) -> int | None:
    """A well that waits for nothing, and that a ring of blocked crews is waiting for."""

    def unfinished(well: int) -> Iterator[int]:
        return (other for other in awaited[well] if other not in done)

    well = next(iter(left.values()))[0]
    blocked = set()
    while well not in blocked:
        blocked.add(well)
        well = left[crew[next(unfinished(well))]][0]
    for _ in crew:
        if (other := next(unfinished(well), None)) is None:
            return well
        well = other
    return None

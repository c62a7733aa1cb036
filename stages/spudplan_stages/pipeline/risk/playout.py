"""The kernel that plays a plan out under drawn durations."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from spudplan_stages.model.jit import kernel
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.pipeline.risk.network import Network

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

FINISH, PRODUCTION, IDLE = range(3)
ON_TIME, HELD_UP = range(2)


def play_out(
    network: Network, factors: Floats, horizon: float, margin: float
) -> tuple[Floats, Integers]:
    """Per draw: FINISH, PRODUCTION, IDLE. Per step: in how many draws it was ON_TIME, HELD_UP one.

    `factors[draw, 0, well]` stretches a well and `factors[draw, 1, well]` the move to it. A well
    holds up another when its own overrun makes that one start over `margin` days later.
    """
    size = len(network.steps)
    outcomes = np.zeros((len(factors), 3))
    counts = np.zeros((size, 2), dtype=np.int64)
    scratch = np.zeros(size), np.zeros(size), np.full(size, -1, dtype=np.int64)
    _play_out(*network, factors, float(horizon), float(margin), *scratch, outcomes, counts)
    return outcomes, counts


@kernel
def _play_out(
    steps: NDArray[Any],
    others: Integers,
    blackouts: Floats,
    factors: Floats,
    horizon: float,
    margin: float,
    ends: Floats,
    blameless_ends: Floats,
    blamed_in: Integers,
    outcomes: Floats,
    counts: Integers,
) -> None:
    """A blameless end is a well's end had it and its move, alone, taken their planned days."""
    for draw in range(len(factors)):
        finish, production, idle = -np.inf, 0.0, 0.0
        for index in range(len(steps)):
            step = steps[index]
            days = step.days * factors[draw, 0, step.well]
            move = step.move_days * factors[draw, 1, step.well]
            start, holder = _start(step, days, move, ends, others, blackouts)
            end = ends[index] = start + days
            as_planned, _ = _start(step, step.days, step.move_days, ends, others, blackouts)
            blameless_ends[index] = as_planned + step.days

            if start > step.planned + margin and holder >= 0 and blamed_in[holder] != draw:
                real_end, ends[holder] = ends[holder], blameless_ends[holder]
                otherwise, _ = _start(step, days, move, ends, others, blackouts)
                ends[holder] = real_end
                if start > otherwise + margin:
                    blamed_in[holder] = draw
                    counts[holder, HELD_UP] += 1

            if end <= step.due + TOLERANCE:
                counts[index, ON_TIME] += 1
            if end > finish:
                finish = end
            if end + step.testing_days < horizon:
                production += step.rate * (horizon - end - step.testing_days)
            wait = start - (step.crew_ready if step.crew_before < 0 else ends[step.crew_before])
            if wait > TOLERANCE:
                idle += wait
        outcomes[draw, FINISH] = finish
        outcomes[draw, PRODUCTION] = production
        outcomes[draw, IDLE] = idle


@kernel
def _start(
    step: Any, days: float, move: float, ends: Floats, others: Integers, blackouts: Floats
) -> tuple[float, int]:
    """The earliest start, and the step that it last waits for (-1 if a date or readiness)."""
    holder = step.crew_before
    start = step.crew_ready if holder < 0 else ends[holder]
    departure = step.rig_ready if step.rig_before < 0 else ends[step.rig_before]
    for row in range(step.moves_from, step.moves_to):
        departure = _clear_of(blackouts[row, 0], blackouts[row, 1], departure, move)
    if departure + move > start:
        start, holder = departure + move, step.rig_before
    for place in range(step.others_from, step.others_to):
        if ends[others[place]] > start:
            start, holder = ends[others[place]], others[place]
    if step.not_before > start:
        start, holder = step.not_before, -1
    for row in range(step.work_from, step.work_to):
        start = _clear_of(blackouts[row, 0], blackouts[row, 1], start, days)
    return start + step.rounding, holder


@kernel
def _clear_of(begins: float, ends: float, start: float, days: float) -> float:
    overlaps = days > 0 and start < ends - TOLERANCE and start + days > begins + TOLERANCE
    return ends if overlaps else start

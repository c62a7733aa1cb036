"""A valid plan as arrays: what each well waits for, in an order in which they can be played."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker import Checker, TimedWell
from spudplan_stages.verify.checker.blackouts import Blackout
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.timing import earliest_start

STEP = np.dtype(
    [
        ("well", np.int64),  # its place in the wells table, and so in the draws
        ("planned", np.float64),
        ("days", np.float64),
        ("move_days", np.float64),
        ("not_before", np.float64),
        ("rounding", np.float64),  # the plan's own, kept so that no variation gives the plan
        ("crew_before", np.int64),  # a step, or -1: then crew_ready counts
        ("crew_ready", np.float64),
        ("rig_before", np.int64),
        ("rig_ready", np.float64),
        ("others_from", np.int64),  # these three pairs are ranges in `others` and `blackouts`
        ("others_to", np.int64),
        ("work_from", np.int64),
        ("work_to", np.int64),
        ("moves_from", np.int64),
        ("moves_to", np.int64),
        ("rate", np.float64),
        ("testing_days", np.float64),
        ("due", np.float64),
    ]
)


class Network(NamedTuple):
    steps: NDArray[Any]
    others: NDArray[np.int64]
    """Steps that must end first besides the crew's and the rig's: predecessors, and the site's."""
    blackouts: NDArray[np.float64]
    """Rows of (begins, ends), in order of beginning within each range."""


def build_network(wells: list[TimedWell], checker: Checker) -> Network:
    lookup = checker.lookup
    timed = {this.well.name: this for this in wells}
    step_of = {name: step for step, name in enumerate(timed)}
    others: list[int] = []
    spans: list[tuple[float, float]] = []
    ranges: dict[tuple[Blackout, ...], tuple[int, int]] = {}

    def step(this: TimedWell | None) -> int:
        return -1 if this is None else step_of[this.well.name]

    def shared_range(blackouts: list[Blackout]) -> tuple[int, int]:
        # One that never lifts is a contract's end in all but name, and can't be waited out.
        key = tuple(blackout for blackout in blackouts if blackout.ends < checker.wording.never)
        if key not in ranges:
            ranges[key] = len(spans), len(spans) + len(key)
            spans.extend((blackout.begins, blackout.ends) for blackout in key)
        return ranges[key]

    steps = []
    for this in wells:
        well, move, first_other = this.well, this.move, len(others)
        others += [step_of[name] for name in well.after if name in step_of]
        others += [step(this.site_before)] if this.site_before else []
        on_the_way = lookup.blackouts.of_move(this.rig.name, move.origin, well.site) if move else []
        steps.append(
            (
                *(well.index, this.start, this.days, move.days if move else 0.0),
                *_held_back(this, timed, lookup),
                *(step(this.crew_before), this.crew.ready, step(this.rig_before), this.rig.ready),
                *(first_other, len(others)),
                *shared_range(lookup.blackouts.of_work(this.crew.name, this.rig.name, well.site)),
                *shared_range(on_the_way),
                *(well.rate, well.testing_days, math.inf if well.due is None else well.due),
            )
        )
    return Network(
        np.array(steps, dtype=STEP),
        np.array(others, dtype=np.int64),
        np.array(spans, dtype=np.float64).reshape(-1, 2),
    )


def _held_back(this: TimedWell, timed: dict[str, TimedWell], lookup: Lookup) -> tuple[float, float]:
    """`not_before` and `rounding`. A pin, or a date later than any rule asks for, is kept."""
    later_by = this.start - earliest_start(this, timed, lookup)[0]
    if later_by > TOLERANCE:
        return this.start, 0.0
    dates = (this.well.earliest, this.well.start)
    return max((day for day in dates if day is not None), default=-math.inf), later_by

"""`durations` and `moves`: days for pairs of names."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.matrix import Axis
from spudplan_stages.model.shape import Shape


def check_pairs(frame: Frame, axes: Sequence[Axis]) -> None:
    for axis in axes:
        frame.refuse_unknown(axis.field, sorted(axis.names), axis.what, axis.excused)
    frame.refuse_repeats([axis.field for axis in axes], "this pair has its days in row {} already")


def warn_of_free_skids(moves: Frame, skid_days: float) -> None:
    """A matrix often has zeros on its diagonal only to fill it."""
    if skid_days > 0:
        within = pc.equal(moves.names("from"), moves.names("to")).fill_null(False)
        free = within.to_numpy(zero_copy_only=False) & (moves.given("days") == 0)
        cause = "0 days within a site overrides moves.skid_days; leave it empty to use the setting"
        moves.warn_once(free, "days", cause)


def pairs_table(frame: Frame, axes: Sequence[Axis], shape: Shape) -> pa.Table:
    kept = ~frame.is_empty("days")
    for axis in axes:
        if axis.excused:
            kept &= ~frame.is_among(axis.field, axis.excused)
    return frame.to_table(shape).filter(kept)

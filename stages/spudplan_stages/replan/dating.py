"""Dating a plan's table anew from its queues."""

import numpy as np
import pyarrow as pa

from spudplan_stages.model.dispatch import dispatch
from spudplan_stages.model.model import Model
from spudplan_stages.model.oilfield import HIRED_NAME, Limits
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.model.shape import with_column
from spudplan_stages.model.tables import STEP_SCHEDULES


def redated(model: Model, plan: pa.Table, limits: Limits, never_earlier: bool = False) -> pa.Table:
    """One plan's STEP_SCHEDULES, with whatever it lacks or may no longer use decided too.

    It may still miss a pin or outlast a contract. It is empty if nothing may do some activity.
    """
    plan, fleet = STEP_SCHEDULES.from_table(plan), set(model.oilfield.rigs["rig"].to_pylist())
    # The model would take a rig that has left for a hired one.
    rigs = [
        r if r in fleet or HIRED_NAME.fullmatch(r or "") else None for r in plan["rig"].to_pylist()
    ]
    [schedule] = Schedule.read(model, with_column(plan, "rig", rigs)) or [Schedule.open(model)]
    pinned = np.isfinite(model.activities.pin) & ~np.isinf(schedule.start)
    schedule.start[pinned] = model.activities.pin[pinned]
    slack = limits.min_slack_days or 0.0
    dated = dispatch(model, schedule, slack=slack, never_earlier=never_earlier)
    return Schedule.table(model, [dated] if dated else [])

"""The route and refine stages: whole plans with known names. Rules are the checker's business."""

import pyarrow as pa

from spudplan_stages.model.oilfield import HIRED_NAME
from spudplan_stages.model.tables import SCHEDULES
from spudplan_stages.pipeline.contracts import RefineInput, RouteInput
from spudplan_stages.pipeline.table_checks import WrongTableError, by_well, known, renumbered


def settle_schedules(inputs: RouteInput | RefineInput, table: pa.Table) -> pa.Table:
    oilfield = inputs.oilfield
    _, rows = by_well(table, "plan", oilfield.wells["well"])
    known(table, "crew", oilfield.crews["crew"], "crew")
    fleet = set(oilfield.rigs["rig"].to_pylist())
    for rig in table["rig"].unique().to_pylist():
        if rig not in fleet and not HIRED_NAME.fullmatch(rig):
            raise WrongTableError(f'there is no rig "{rig}"; hired rigs are hire-1, hire-2, ...')
    return renumbered(table, "plan", rows)


def stacked(first: pa.Table, second: pa.Table) -> pa.Table:
    """The plans of both tables, those of `second` numbered after those of `first`."""
    if not first.num_rows or not second.num_rows:
        return first if first.num_rows else second
    numbers = second["plan"].to_numpy()
    shifted = numbers - numbers.min() + first["plan"].to_numpy().max() + 1
    return pa.concat_tables([first, second.set_column(0, "plan", pa.array(shifted))])


def as_plan(schedule: pa.Table, origin: str) -> pa.Table:
    """Any table with well, crew, rig and start_day as SCHEDULES."""
    decisions = {name: schedule[name] for name in ("well", "crew", "rig", "start_day")}
    size = schedule.num_rows
    return SCHEDULES.table({"plan": [1] * size, **decisions, "origin": [origin] * size})

"""The route and refine stages: whole plans with known names. Rules are the checker's business."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import HIRED_NAME, Oilfield
from spudplan_stages.model.shape import with_column
from spudplan_stages.model.tables import SCHEDULES, STEP_SCHEDULES
from spudplan_stages.pipeline.contracts import RefineInput, RouteInput
from spudplan_stages.pipeline.table_checks import WrongTableError, by_well, known
from spudplan_stages.verify.checker import Judgement


def settle_schedules(inputs: RouteInput | RefineInput, table: pa.Table) -> pa.Table:
    """As STEP_SCHEDULES, numbered from 1, each plan's drilling in the order of the wells."""
    oilfield, table = inputs.full_oilfield or inputs.oilfield, STEP_SCHEDULES.from_table(table)
    _check_drilling(oilfield, drilling_rows(table))
    _check_steps(oilfield, table.filter(table["step"].is_valid()))
    plan = np.unique(table["plan"].to_numpy(), return_inverse=True)[1] + 1
    well = index_of(table["well"], oilfield.wells["well"])
    order = np.lexsort((well, index_of(table["step"], oilfield.steps["step"]), plan))
    return with_column(table, "plan", plan).take(order)


def _check_drilling(oilfield: Oilfield, rows: pa.Table) -> None:
    if faults := SCHEDULES.faults(rows):
        raise WrongTableError("; ".join(faults))
    wells = oilfield.wells
    known(rows, "well", wells["well"], "well")
    required = wells.filter(pc.invert(wells["optional"].fill_null(False)))["well"]
    by_well(rows.filter(pa.array(index_of(rows["well"], required) >= 0)), "plan", required)
    known(rows, "crew", oilfield.crews["crew"], "crew")
    fleet = set(oilfield.rigs["rig"].to_pylist())
    for rig in rows["rig"].unique().to_pylist():
        if rig not in fleet and not HIRED_NAME.fullmatch(rig):
            raise WrongTableError(f'there is no rig "{rig}"; hired rigs are hire-1, hire-2, ...')


def _check_steps(oilfield: Oilfield, rows: pa.Table) -> None:
    known(rows, "step", oilfield.steps["step"], "step")
    known(rows, "well", oilfield.well_steps["well"], "well with other steps")
    known(rows, "site", oilfield.sites["site"], "site")
    known(rows, "unit", oilfield.units["unit"], "unit")


def drilling_rows(plans: pa.Table) -> pa.Table:
    """Of STEP_SCHEDULES, as SCHEDULES."""
    return SCHEDULES.from_table(plans).filter(plans["step"].is_null())


def each_plan(plans: pa.Table) -> Iterator[pa.Table]:
    """In the order of their numbers, with their rows in one order for all."""
    keys = ("plan", "step", "well", "site", "batch")
    plans = STEP_SCHEDULES.from_table(plans).sort_by([(key, "ascending") for key in keys])
    _, firsts, sizes = np.unique(plans["plan"].to_numpy(), return_index=True, return_counts=True)
    for first, size in zip(firsts, sizes, strict=True):
        yield plans.slice(first, size)


def stacked(*tables: pa.Table) -> pa.Table:
    """The plans of all as STEP_SCHEDULES, each table's numbered after those of the one before."""
    parts, last = [STEP_SCHEDULES.empty()], 0
    for table in filter(len, tables):
        numbers = table["plan"].to_numpy()
        numbers = numbers - numbers.min() + last + 1
        parts.append(with_column(STEP_SCHEDULES.from_table(table), "plan", numbers))
        last = numbers.max()
    return pa.concat_tables(parts).combine_chunks()


def as_plan(schedule: pa.Table, origin: str, activities: Iterable[pa.Table] = ()) -> pa.Table:
    """One plan's SCHEDULE, and perhaps its ACTIVITIES, as STEP_SCHEDULES."""
    rows = pa.concat_tables(map(STEP_SCHEDULES.from_table, (schedule, *activities)))
    columns = dict(zip(rows.column_names, rows.columns, strict=True))
    for name in ("site", "batch"):  # These name a site's activity only.
        columns[name] = pc.if_else(rows["well"].is_null(), rows[name], None)
    return STEP_SCHEDULES.table(columns | {"plan": [1] * len(rows), "origin": [origin] * len(rows)})


def plan_of(judgement: Judgement, origin: str) -> pa.Table:
    """All that the checker could date, as STEP_SCHEDULES."""
    return as_plan(judgement.schedule, origin, [judgement.activities])

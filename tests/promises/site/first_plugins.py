"""A plugin of every kind, written for contract 1 as first released. Each notes what it is given."""

import dataclasses
from collections import defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages import (
    DURATIONS,
    MOVES,
    ORDERS,
    PARTITIONS,
    SCHEDULES,
    TOLERANCE,
    ClonesInput,
    EstimateInput,
    Job,
    MovesInput,
    MoveTimes,
    Options,
    OrderInput,
    PartitionInput,
    RefineInput,
    RouteInput,
    duration_matrix,
    index_of,
    inlined,
    kernel,
    plugin,
)

GIVEN = {}
"""By stage, its latest input as plain data."""


def plain(value):
    if isinstance(value, pa.Table):
        return [
            [field.name, str(field.type), value[field.name].to_pylist()] for field in value.schema
        ]
    if isinstance(value, Job):
        return {"seed": value.seed, "effort": value.effort}
    if dataclasses.is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    return value


class DepthOptions(Options):
    days_per_km: float = 1.0


@inlined
def _share(complexity, productivity):
    return 1 + complexity * (1 - productivity)


@kernel
def _days(days, complexity, productivity):
    return days * _share(complexity, productivity)


@plugin(contract=1, reads={"wells": ["depth"]})
def estimator(inputs: EstimateInput, options: DepthOptions) -> pa.Table:
    """The usual formula, and some days for depth."""
    GIVEN["estimate"] = plain(inputs)
    return DURATIONS.from_rows(
        {
            "well": well["well"],
            "crew": crew["crew"],
            "days": _days(well["days"], well["complexity"], crew["productivity"])
            + options.days_per_km * round(float(well["depth"]) / 1000),
        }
        for well in inputs.wells.to_pylist()
        for crew in inputs.crews.to_pylist()
    )


@plugin(contract=1)
def move_estimator(inputs: MovesInput, options: Options) -> pa.Table:
    """By distance."""
    GIVEN["moves"] = plain(inputs)
    return MOVES.from_rows([{"days": inputs.base_days, "days_per_km": 1 / inputs.km_per_day}])


@plugin(contract=1)
def partitioner(inputs: PartitionInput, options: Options) -> pa.Table:
    """Each well to the crew that ends it soonest, going down the wells and then up."""
    GIVEN["partition"] = plain(inputs)
    days = duration_matrix(inputs.wells, inputs.crews, inputs.durations)
    wells, crews = inputs.wells["well"].to_pylist(), inputs.crews["crew"].to_pylist()
    rows = []
    for step in (1, -1):
        loads = np.zeros(len(crews))
        for well in range(len(wells))[::step]:
            crew = np.argmin(loads + days[well])
            loads[crew] += days[well, crew]
            rows.append({"partition": step, "well": wells[well], "crew": crews[crew]})
    inputs.job.progress(1.0)
    inputs.job.note("two passes")
    inputs.job.bound(1.0, False)
    return PARTITIONS.from_rows(rows)


@plugin(contract=1)
def clone_filter(inputs: ClonesInput, options: Options) -> pa.Table:
    """The best alone."""
    GIVEN["clones"] = plain(inputs)
    return inputs.partitions.filter(pc.field("partition") == 1)


@plugin(contract=1, reads={"wells": ["site", "latest", "needs"]})
def orderer(inputs: OrderInput, options: Options) -> pa.Table:
    """In the order of the wells table."""
    GIVEN["order"] = plain(inputs)
    rows = inputs.partitions
    columns = {name: rows[name] for name in ("partition", "well", "crew")}
    position = index_of(rows["well"], inputs.wells["well"])
    return ORDERS.table({"order": rows["partition"], **columns, "position": position})


@plugin(contract=1)
def router(inputs: RouteInput, options: Options) -> pa.Table:
    """Each well in turn, on the rig that can be there first."""
    GIVEN["route"] = plain(inputs)
    field = inputs.oilfield
    moves = MoveTimes(field.sites, field.moves)
    days = {(row["well"], row["crew"]): row["days"] for row in field.durations.to_pylist()}
    tied = {crew["crew"]: crew["rig"] for crew in field.crews.to_pylist()}
    order = inputs.orders.filter(pc.field("order") == 1)
    crew_of = dict(zip(order["well"].to_pylist(), order["crew"].to_pylist(), strict=True))
    free = {("crew", crew["crew"]): crew["ready"] for crew in field.crews.to_pylist()}
    at = {rig["rig"]: (rig["ready"], rig["site"]) for rig in field.rigs.to_pylist()}
    rows, ends = [], defaultdict(float)
    for well in field.wells.to_pylist():
        name, crew = well["well"], crew_of[well["well"]]
        forced = well["rig"] or tied[crew]
        arrival, rig = min(
            (at[rig][0] + moves.days(at[rig][1], well["site"]), rig)
            for rig in ([forced] if forced else at)
        )
        start = max(
            arrival, free["crew", crew], well["earliest"] or 0, *map(ends.get, well["after"])
        )
        ends[name] = free["crew", crew] = start + days[name, crew]
        at[rig] = (ends[name], well["site"])
        rows.append({"plan": 1, "well": name, "crew": crew, "rig": rig, "start_day": start})
    return SCHEDULES.from_rows(row | {"origin": "first rig"} for row in rows)


@plugin(contract=1, reads={"wells": ["depth"]})
def refiner(inputs: RefineInput, options: Options) -> pa.Table:
    """The plans that it is given, under its own name."""
    GIVEN["refine"] = plain(inputs)
    assert inputs.oilfield.hire_names(1) == ["hire-1"]
    assert not inputs.job.should_stop() and TOLERANCE < 1e-5
    return SCHEDULES.from_rows(row | {"origin": "kept"} for row in inputs.plans.to_pylist())

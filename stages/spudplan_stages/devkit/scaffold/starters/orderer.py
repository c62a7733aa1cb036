"""A spudplan orderer: in what order each crew drills its wells."""

import pyarrow as pa
from pydantic import Field

from spudplan_stages import ORDERS, Options, OrderInput, plugin


class OrdererOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    haste: float = Field(default=0.5, ge=0)
    """How much a short well is favoured: 0 not at all, 1 as by Smith's rule."""


@plugin(contract=1)
def starter(inputs: OrderInput, options: OrdererOptions) -> pa.Table:
    """The richest wells first."""
    rate = {well["well"]: well["rate"] for well in inputs.wells.to_pylist()}
    days = {(row["well"], row["crew"]): row["days"] for row in inputs.durations.to_pylist()}
    rows = sorted(
        inputs.partitions.to_pylist(),
        key=lambda row: -rate[row["well"]] / days[row["well"], row["crew"]] ** options.haste,
    )
    return ORDERS.from_rows(
        {**row, "order": row["partition"], "position": place} for place, row in enumerate(rows)
    )

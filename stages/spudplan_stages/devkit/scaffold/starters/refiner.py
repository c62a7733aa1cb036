"""A spudplan refiner: better plans from those it is given."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

import pyarrow as pa
from pydantic import Field

from spudplan_stages import SCHEDULES, Options, RefineInput, plugin


class RefinerOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    passes: int = Field(default=3, ge=1)
    """How often to go through each plan."""


@plugin(contract=1)
def starter(inputs: RefineInput, options: RefinerOptions) -> pa.Table:
    """Swap a rig's neighbouring wells on one pad where that brings oil sooner."""
    wells = {well["well"]: well for well in inputs.oilfield.wells.to_pylist()}
    days = {(r["well"], r["crew"]): r["days"] for r in inputs.oilfield.durations.to_pylist()}
    plans = defaultdict(list)
    for row in inputs.plans.to_pylist():
        if (row["well"], row["crew"]) in days:
            well = wells[row["well"]]
            lookup = {"site": well["site"], "rate": well["rate"], "origin": "pad swaps"}
            plans[row["plan"]].append({**row, **lookup, "days": days[row["well"], row["crew"]]})
    whole = [plan for plan in plans.values() if len(plan) == len(wells)]
    for plan in whole * options.passes:
        _swap_neighbours(plan)
    return SCHEDULES.from_rows(row for plan in whole for row in plan)


def _swap_neighbours(plan: list[dict[str, Any]]) -> None:
    plan.sort(key=lambda row: (row["rig"], row["start_day"]))
    for first, second in list(pairwise(plan)):
        gap = second["start_day"] - first["start_day"] - first["days"]
        together = all(first[key] == second[key] for key in ("crew", "rig", "site"))
        pays = second["rate"] / second["days"] > first["rate"] / first["days"]
        # With no gap between them, the two fill the same days either way round.
        if together and pays and abs(gap) < 1e-9:
            second["start_day"] = first["start_day"]
            first["start_day"] += second["days"]

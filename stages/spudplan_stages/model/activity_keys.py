"""How the rows of a plan name their activities, and which wells a site's activity covers."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from spudplan_stages.model.tables import DRILL

Key = tuple[str | None, str | None, str | None, str | None]
"""What names an activity in a schedule: its step and its well, or its step, site and batch."""


def key(row: Mapping[str, Any]) -> Key:
    step = row.get("step")
    return (
        (step, row["well"], None, None) if row["well"] else (step, None, row["site"], row["batch"])
    )


def well_key(well: str | None) -> Key:
    """Of its drilling."""
    return None, well, None, None


def wells_by_activity(
    wells: pa.Table, steps: pa.Table, well_steps: pa.Table
) -> dict[Key, list[str]]:
    """Those of `wells` that each activity would cover if every step were done by site."""
    members: dict[Key, list[str]] = defaultdict(list)
    order = steps["step"].to_pylist()
    by_name = {row["well"]: row for row in wells.select(["well", "site", "batch"]).to_pylist()}
    for row in well_steps.select(["well", "step"]).to_pylist():
        if well := by_name.get(row["well"]):
            batch = well["batch"] if order.index(row["step"]) > order.index(DRILL) else None
            members[row["step"], None, well["site"], batch].append(row["well"])
    return members

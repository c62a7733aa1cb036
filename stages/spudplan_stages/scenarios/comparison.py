"""The sweep's table: a row for each scenario, and the answers that follow from the rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.tables import TOLERANCE, Column, Shape, integer, number, text
from spudplan_stages.pipeline.schedules import as_plan
from spudplan_stages.runs.run import StoredRun

Row = dict[str, Any]
_FLAG = Column(pa.bool_(), nullable=True)
INDICATORS = ("cost", "finish_day", "production", "idle_days", "late_days", "move_days")

SCENARIOS = Shape(
    {
        "scenario": text(),
        "status": text(among=("planned", "impossible", "none found", "failed")),
        "message": text(nullable=True),
        "crews": integer(),
        "rigs": integer(),
        "in_grid": Column(pa.bool_()),
        "plan": integer(nullable=True),
        **{name: number(nullable=True) for name in INDICATORS},
        "hired_rigs": integer(nullable=True),
        "horizon_day": number(nullable=True),
        "crews_busy": _FLAG,
        "on_time": _FLAG,
        "worth_of_crew": number(nullable=True),
        "worth_of_rig": number(nullable=True),
        "run": text(nullable=True),
    },
    unique=("scenario",),
)


@dataclass(frozen=True)
class Planned:
    """What the sweep keeps of a scenario's run."""

    figures: Row
    onstream: pa.Table
    """onstream_day, rate"""
    starts: list[pa.Table]
    """SCHEDULES for larger fleets to start from."""


def digest(run: StoredRun) -> Planned:
    """The fleet is the question, so its best plan with no hires stands for the scenario."""
    plans, limits = run.plans.to_pylist(), run.campaign.limits
    # The paper's baseline is listed even if it breaks a limit; it then comes last.
    limited = any(limit is not None for limit in vars(limits).values())
    if limited and len(plans) > 1 and plans[-1]["baseline"] and not plans[-1]["best_at"]:
        plans.pop()
    own = [plan for plan in plans if not plan["hired_rigs"]]
    best, busy = (own or plans)[0], [plan for plan in own if plan["continuous"]]
    schedules = {
        plan["plan"]: run.schedule.filter(pc.field("plan") == plan["plan"])
        for plan in (best, plans[0], *busy[:1])
    }
    rates = run.campaign.wells.select(["well", "rate"])
    return Planned(
        figures={
            **{name: best[name] for name in ("plan", *INDICATORS, "hired_rigs", "horizon_day")},
            "crews_busy": bool(busy),
            "on_time": bool(own) and best["late_days"] <= TOLERANCE,
        },
        onstream=schedules[best["plan"]]
        .select(["well", "onstream_day"])
        .join(rates, "well", use_threads=False),
        starts=[as_plan(schedule, "a smaller fleet's plan") for schedule in schedules.values()],
    )


def compare(rows: Sequence[Row], planned: Mapping[str, Planned]) -> pa.Table:
    """`rows` say what each scenario is and how it went."""
    # With no horizon set each run picks its own, so all are counted again to the latest.
    horizon = max((found.figures["horizon_day"] for found in planned.values()), default=None)
    filled = []
    for row in rows:
        if found := planned.get(row["scenario"]):
            days = (horizon - found.onstream["onstream_day"].to_numpy()).clip(min=0)
            production = float(days @ found.onstream["rate"].to_numpy())
            row = row | found.figures | {"production": production, "horizon_day": horizon}
        filled.append(dict(row))
    _add_worths([row for row in filled if row["in_grid"] and row.get("hired_rigs") == 0])
    return SCENARIOS.validated(SCENARIOS.from_rows(filled))


def _add_worths(grid: list[Row]) -> None:
    """What each crew or rig saves in cost, from this size to the next one in the grid."""
    for step, fixed, worth in (
        ("crews", "rigs", "worth_of_crew"),
        ("rigs", "crews", "worth_of_rig"),
    ):
        # Where every crew has its own rig, a grid over one count moves both.
        paired = (
            len({row["crews"] for row in grid}) == len({row["rigs"] for row in grid}) == len(grid)
        )
        last: dict[int | None, Row] = {}
        for row in sorted(grid, key=lambda row: row[step]):
            line = None if paired else row[fixed]
            if (smaller := last.get(line)) and smaller[step] < row[step]:
                smaller[worth] = (smaller["cost"] - row["cost"]) / (row[step] - smaller[step])
            last[line] = row


def smallest_fleets(rows: Sequence[Row], flag: str) -> list[Row]:
    """For each number of crews, the scenario of the grid with the fewest rigs that has `flag`."""
    fewest: dict[int, Row] = {}
    for row in sorted(rows, key=lambda row: (row["crews"], row["rigs"])):
        if row["in_grid"] and row[flag]:
            fewest.setdefault(row["crews"], row)
    return list(fewest.values())


def smallest_on_time(rows: Sequence[Row]) -> Row | None:
    """The fewest crews and rigs together; between equals, the cheaper."""
    fleets = smallest_fleets(rows, "on_time")
    return min(fleets, key=lambda row: (row["crews"] + row["rigs"], row["cost"]), default=None)

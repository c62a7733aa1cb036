"""The sweep's table: a row for each scenario, and the answers that follow from the rows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.production import Production
from spudplan_stages.model.record import Floats
from spudplan_stages.model.shape import Shape, flag, integer, number, text
from spudplan_stages.model.tables import TOLERANCE, WELLS
from spudplan_stages.pipeline.schedules import as_plan
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.scenarios.definition import BASE
from spudplan_stages.scenarios.fleet import Row

INDICATORS = ("cost", "finish_day", "production", "idle_days", "late_days", "move_days")
_MONEY = ("npv", "capex", "wells_left_out")

SCENARIOS = Shape(
    {
        "scenario": text(),
        "status": text(among=("planned", "impossible", "none found", "failed")),
        "message": text(nullable=True),
        "crews": integer(),
        "rigs": integer(),
        "in_grid": flag(),
        "plan": integer(nullable=True),
        **{name: number(nullable=True) for name in INDICATORS},
        "hired_rigs": integer(nullable=True),
        "horizon_day": number(nullable=True),
        "crews_busy": flag(nullable=True),
        "on_time": flag(nullable=True),
        "worth_of_crew": number(nullable=True),
        "worth_of_rig": number(nullable=True),
        "run": text(nullable=True),
        "npv": number(nullable=True),
        "capex": number(nullable=True),
        "wells_left_out": integer(nullable=True),
        "gain_npv": number(nullable=True),
    },
    unique=("scenario",),
)
"""Each kind of unit that the scenarios change adds the two columns of its `GridAxis`."""


@dataclass(frozen=True)
class GridAxis:
    """What a sweep counts: crews, rigs, or the units of one kind."""

    noun: str
    kind: str = ""

    @property
    def count(self) -> str:
        """The column of its number."""
        return f"{self.kind}_units" if self.kind else f"{self.noun}s"

    @property
    def worth(self) -> str:
        """The column of what one more is worth."""
        return f"worth_of_{self.count.removesuffix('s')}"


CREWS, RIGS = GridAxis("crew"), GridAxis("rig")


@dataclass(frozen=True)
class Summary:
    """What the sweep keeps of a scenario's run."""

    figures: Row
    production: Production
    onstream: Floats
    """These two are of the wells that its plan drills."""
    starts: list[pa.Table]
    """STEP_SCHEDULES for larger fleets to start from."""
    warnings: list[str]


def summarise(run: StoredRun) -> Summary:
    """The fleet is what is compared, so its best plan with no hires stands for the scenario."""
    # The paper's baseline is listed even if it breaks a limit.
    plans = [plan for plan in run.plans.to_pylist() if plan["within_limits"]]
    own = [plan for plan in plans if not plan["hired_rigs"]]
    best, busy = (own or plans)[0], [plan for plan in own if plan["continuous"]]

    def rows(table: pa.Table, plan: int) -> pa.Table:
        return table.filter(pc.field("plan") == plan)

    campaign, schedule = run.campaign, rows(run.schedule, best["plan"])
    wells = campaign.wells.take(index_of(schedule["well"], campaign.wells["well"]))
    if campaign.settings.money_is_on:
        production = Production(wells, campaign.curves, campaign.settings.economics.life_years)
    else:  # Every well keeps its rate for ever.
        steady = WELLS.from_table(wells.select(["rate"]))
        production = Production(steady, campaign.curves, math.inf)
    figures = ("plan", *INDICATORS, *_MONEY, "hired_rigs", "horizon_day")
    return Summary(
        figures={
            **{name: best[name] for name in figures},
            "crews_busy": bool(busy),
            "on_time": bool(own) and best["late_days"] <= TOLERANCE,
        },
        production=production,
        onstream=schedule["onstream_day"].to_numpy(),
        starts=[
            as_plan(rows(run.schedule, n), "a smaller fleet's plan", [rows(run.activities, n)])
            for n in dict.fromkeys(plan["plan"] for plan in (best, plans[0], *busy[:1]))
        ],
        warnings=run.warnings,
    )


class Comparison:
    """The scenarios side by side."""

    def __init__(
        self,
        campaign: Campaign,
        axes: Sequence[GridAxis],
        rows: Sequence[Row],
        summaries: Mapping[str, Summary],
    ) -> None:
        """`rows` say what each scenario is and how it went; `summaries` are of those planned."""
        self.campaign, self.has_money = campaign, campaign.settings.money_is_on
        self.axes = [axis for axis in axes if axis != CREWS or campaign.lists_crews]
        """Those that mean something to the user."""
        each = [summary.warnings for summary in summaries.values()] or [[*campaign.warnings]]
        self.warnings = [text for text in each[0] if all(text in other for other in each)]
        """Those that hold for every scenario."""
        # With no horizon set each run picks its own, so all are counted again to the latest.
        horizons: list[float] = [summary.figures["horizon_day"] for summary in summaries.values()]
        self.horizon = max(horizons, default=None)
        shape = Shape(
            {**SCENARIOS.columns}
            | {axis.count: integer() for axis in axes}
            | {axis.worth: number(nullable=True) for axis in axes},
            SCENARIOS.unique,
        )
        self.rows: list[Row] = [
            dict.fromkeys(shape.columns) | row | self._figures(summaries.get(row["scenario"]))
            for row in rows
        ]
        self.grid = [row for row in self.rows if row["in_grid"]]
        for axis in axes:
            self._add_worths(axis, axes)
        self._add_gains()
        self.table = shape.validated(shape.from_rows(self.rows))

    @cached_property
    def varied(self) -> list[GridAxis]:
        """The axes along which the grid has several counts; of two that move together, one."""
        axes = [axis for axis in self.axes if self._counts(axis) > 1]
        return [axis for axis in axes if not (axis == RIGS and CREWS in axes and self._paired)]

    @property
    def valued(self) -> list[GridAxis]:
        """The axes along which one more has a worth."""
        return [a for a in self.varied if any(row[a.worth] is not None for row in self.grid)]

    @property
    def asks_about_waiting(self) -> bool:
        """Whether "how many rigs keep the crews busy?" is a question that the grid asks."""
        units_only = self.varied and all(axis.kind for axis in self.varied)
        return bool(self.grid) and CREWS in self.axes and not units_only

    def smallest_fleets(self, flag: str) -> list[Row]:
        """For each number of crews, the grid's scenario with the fewest rigs that has `flag`."""
        fewest: dict[int, Row] = {}
        for row in sorted(self.grid, key=lambda row: (row["crews"], row["rigs"], self._size(row))):
            if row[flag]:
                fewest.setdefault(row["crews"], row)
        return list(fewest.values())

    def smallest_on_time(self) -> Row | None:
        """The fewest crews, rigs and units together; between equals, the better."""
        fleets = [row for row in self.grid if row["on_time"]]
        return min(fleets, key=lambda row: (self._size(row), -self._value(row)), default=None)

    def best_fleet(self) -> Row | None:
        """Of the grid, with no hires, and ranked as plans are: lateness comes first."""
        fleets = [row for row in self.grid if row["hired_rigs"] == 0]
        return min(
            fleets,
            key=lambda row: (round(row["late_days"], 6), -round(self._value(row)), self._size(row)),
            default=None,
        )

    def _figures(self, summary: Summary | None) -> Row:
        if summary is None or self.horizon is None:
            return {}
        volumes = summary.production.cumulative((self.horizon - summary.onstream)[:, None])
        return summary.figures | {"production": float(volumes.sum()), "horizon_day": self.horizon}

    def _add_worths(self, axis: GridAxis, axes: Sequence[GridAxis]) -> None:
        """What each one more adds, from this count to the next one in the grid."""
        moving = {CREWS, RIGS} if self._paired and not axis.kind else {axis}
        last: dict[tuple[int, ...], Row] = {}
        own = [row for row in self.grid if row["hired_rigs"] == 0]
        for row in sorted(own, key=lambda row: row[axis.count]):
            line = tuple(row[other.count] for other in axes if other not in moving)
            if (smaller := last.get(line)) and (added := row[axis.count] - smaller[axis.count]):
                smaller[axis.worth] = (self._value(row) - self._value(smaller)) / added
            last[line] = row

    def _add_gains(self) -> None:
        base = next((row["npv"] for row in self.rows if row["scenario"] == BASE), None)
        for row in self.rows:
            if None not in (base, row["npv"]):
                row["gain_npv"] = row["npv"] - base

    @cached_property
    def _paired(self) -> bool:
        """Where every crew has its own rig, a grid over one count moves both."""
        return self._counts(CREWS) == self._counts(RIGS) == self._counts(CREWS, RIGS)

    def _counts(self, *axes: GridAxis) -> int:
        return len({tuple(row[axis.count] for axis in axes) for row in self.grid})

    def _size(self, row: Row) -> int:
        return sum(row[axis.count] for axis in self.axes)

    def _value(self, row: Row) -> float:
        return float(row["npv"] if self.has_money else -row["cost"])

"""Wells about to spud keep their crew and rig, for as long as that is possible."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.errors import NoPlanError, Problem
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.schedules import as_plan, stacked
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.replan.adopted_plan import Row
from spudplan_stages.verify.conflicts import find_conflicts


class Hold(NamedTuple):
    well: str
    kind: str
    """Of "crew" and "rig"."""
    name: str


def wanted_holds(actuals: Actuals, adopted: Iterable[Row]) -> list[Hold]:
    """The most urgent first: the moves under way, then the wells in order of start."""
    days = actuals.campaign.settings.replan.freeze_days
    moving = {move.well: rig for rig, move in actuals.moving.items()}
    holds = [Hold(well, "rig", rig) for well, rig in moving.items() if well in actuals.lookup.wells]
    for row in adopted:
        if days and row["start_day"] <= actuals.now + days + TOLERANCE:
            holds.append(Hold(row["well"], "crew", row["crew"]))
            if row["well"] not in moving:
                holds.append(Hold(row["well"], "rig", row["rig"]))
    return holds


class Freeze:
    """Forces the holds on the wells that are left in the pipeline's worksheet."""

    def __init__(self, pipeline: Pipeline, holds: list[Hold]) -> None:
        self._pipeline, self._sheet = pipeline, pipeline.state
        self._wells = pipeline.state.remaining["wells"]
        self._released: dict[Hold, str] = {}
        self.holds = self._possible(self._known(holds))
        self._force(self.holds)

    @property
    def warnings(self) -> list[str]:
        return [
            f"{hold.well} can't keep {hold.kind} {hold.name}, though it is frozen: {why}"
            for hold, why in self._released.items()
        ]

    def solve(self) -> Assessment:
        try:
            return self._pipeline.solve()
        except NoPlanError:
            if not self.holds:
                raise
        # If there is no plan without them either, the holds aren't to blame, and this raises.
        given = self._sheet.given
        found = self._solve_with([], given)
        kept: list[Hold] = []
        for hold in sorted(self.holds, key=lambda hold: not _keeps(found, hold)):
            try:
                if not _keeps(found, hold):
                    found = self._solve_with([*kept, hold], stacked(given, found))
                kept.append(hold)
            except NoPlanError:
                self._released[hold] = "no plan was found that keeps the rules that way."
        self.holds = kept
        self._force(kept)
        self._sheet.given = stacked(given, found)
        return self._pipeline.solve()

    def _solve_with(self, holds: list[Hold], given: pa.Table) -> pa.Table:
        self._force(holds)
        self._sheet.given = given
        best = self._pipeline.solve().schedule.filter(pc.field("plan") == 1)
        return as_plan(best, "the adopted plan, repaired")

    def _known(self, holds: list[Hold]) -> list[Hold]:
        forced = {
            row["well"]: row for row in self._wells.select(["well", "crew", "rig"]).to_pylist()
        }
        names = {k: set(self._sheet.remaining[f"{k}s"][k].to_pylist()) for k in ("crew", "rig")}
        for hold in holds:
            if (own := forced[hold.well][hold.kind]) not in (None, hold.name):
                self._released[hold] = f"the wells table gives it to {own}."
            elif hold.name not in names[hold.kind]:
                self._released[hold] = f"{hold.name} is no longer available."
        return [hold for hold in holds if hold not in self._released]

    def _possible(self, holds: list[Hold]) -> list[Hold]:
        """Without each one that provably clashes with the rules or with a more urgent one."""
        if not holds or not self._conflicts(holds) or self._conflicts([]):
            return holds
        kept: list[Hold] = []
        while holds:
            fitting = self._how_many_fit(holds, kept)
            kept += holds[:fitting]
            if fitting < len(holds):
                self._released[holds[fitting]] = self._conflicts([*kept, holds[fitting]])[0].cause
            holds = holds[fitting + 1 :]
        return kept

    def _how_many_fit(self, holds: list[Hold], kept: list[Hold]) -> int:
        def clash(last: int) -> bool:
            return bool(self._conflicts(kept + holds[: last + 1]))

        return bisect_left(range(len(holds)), True, key=clash)

    def _conflicts(self, holds: list[Hold]) -> list[Problem]:
        campaign = self._sheet.campaign
        oilfield = replace(self._sheet.oilfield, wells=_forced(self._wells, holds))
        return find_conflicts(oilfield, campaign.limits, campaign.settings.start, campaign.sources)

    def _force(self, holds: list[Hold]) -> None:
        self._sheet.remaining["wells"] = _forced(self._wells, holds)


def _forced(wells: pa.Table, holds: list[Hold]) -> pa.Table:
    for kind in ("crew", "rig"):
        held: Mapping[str, str] = {hold.well: hold.name for hold in holds if hold.kind == kind}
        pairs = zip(wells["well"].to_pylist(), wells[kind].to_pylist(), strict=True)
        column = pa.array([held.get(well, own) for well, own in pairs], pa.string())
        wells = wells.set_column(wells.column_names.index(kind), kind, column)
    return wells


def _keeps(plan: pa.Table, hold: Hold) -> bool:
    return bool(plan.filter(pc.field("well") == hold.well)[hold.kind][0].as_py() == hold.name)

"""What a replan holds still: locked wells, and the work that is about to begin."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa

from spudplan_stages.errors import NoPlanError, Problem
from spudplan_stages.model.activity_keys import Key, key, well_key
from spudplan_stages.model.tables import TOLERANCE, WELL_STEPS, WELLS
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.schedules import stacked
from spudplan_stages.replan.adopted_plan import RESOURCES, Row, all_rows, as_given, by_key, label
from spudplan_stages.replan.ahead.remaining import with_required
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.history.begun import MINUTE, activity_key
from spudplan_stages.verify.checker import Judgement
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.conflicts import find_conflicts


class Hold(NamedTuple):
    """One decision that an activity keeps."""

    activity: Key
    label: str
    column: str
    """Of "crew", "rig", "unit" and "start_day"."""
    value: str | float
    locked: bool = False
    """By the planner, as against frozen."""

    @classmethod
    def of(cls, row: Row, column: str, locked: bool = False) -> "Hold":
        return cls(key(row), label(row), column, row[column], locked)

    def is_kept(self, plan: Mapping[Key, Row], by_date: bool = False) -> bool:
        value = plan[self.activity][self.column] if self.activity in plan else None
        if isinstance(value, float) and isinstance(self.value, float):
            same_day = math.floor(value) == math.floor(self.value)
            return abs(value - self.value) <= MINUTE or (by_date and same_day)
        return value == self.value

    def is_given_up(self, plan: Mapping[Key, Row]) -> bool:
        """Whether the plan has another resource for it, or a later date."""
        if self.column == "start_day" and self.activity in plan:
            return bool(plan[self.activity]["start_day"] > float(self.value) + MINUTE)
        return not self.is_kept(plan)


def frozen_rows(actuals: Actuals, ahead: Iterable[Row]) -> list[Row]:
    """The adopted plan's activities that were to begin within the freeze."""
    settings = actuals.campaign.settings.replan
    until = actuals.now + settings.freeze_days + TOLERANCE if settings.freeze_days else -math.inf
    soon = (row for row in ahead if row["start_day"] <= until)
    return [row for row in soon if (row["well"] or row["site"]) not in settings.unfreeze]


def frozen_holds(actuals: Actuals, frozen: Iterable[Row]) -> Iterator[Hold]:
    """The most urgent first: the moves that are recorded, then the activities in order of start."""
    lifted = actuals.campaign.settings.replan.unfreeze
    for (_, rig), move in actuals.moving.items():
        if move.recorded and move.well in actuals.lookup.wells.keys() - set(lifted):
            yield Hold.of({"well": move.well, "rig": rig}, "rig")
    for row in frozen:
        yield from (Hold.of(row, kind) for kind in RESOURCES if row[kind])


def kept_by(own: Judgement | None, holds: Iterable[Hold]) -> list[Hold]:
    """A valid schedule of the planner's own lifts the freeze wherever it differs."""
    if own is None or own.violations:
        return list(holds)
    rows = by_key(all_rows(own))
    return [hold for hold in holds if hold.is_kept(rows)]


class Freeze:
    """Forces holds on the work that is left, and releases those that can't be kept."""

    def __init__(self, pipeline: Pipeline, lookup: Lookup) -> None:
        """`lookup` is of the whole campaign."""
        self._pipeline, self._state, self._lookup = pipeline, pipeline.state, lookup
        left = pipeline.state.oilfield
        self._wells, self._steps = left.wells.to_pylist(), left.well_steps.to_pylist()
        self._names = {kind: set(getattr(left, f"{kind}s")[kind].to_pylist()) for kind in RESOURCES}
        self.holds: list[Hold] = []
        self.released: dict[Hold, str] = {}
        """Each with the reason."""

    @property
    def locks(self) -> list[Hold]:
        return [hold for hold in self.holds if hold.locked]

    def allows(self, hold: Hold) -> bool:
        return not self._conflicts([*self.holds, hold])

    def add(self, holds: Iterable[Hold]) -> None:
        """Each gives way to the rules, and to the holds before it."""
        new = {hold[:3]: hold for hold in reversed(list(holds))}
        taken = {hold[:3] for hold in self.holds}
        wanted = [hold for name, hold in reversed(new.items()) if name not in taken]
        self._force(self._possible(self._known(wanted)))

    def _tables(self, holds: list[Hold]) -> dict[str, pa.Table]:
        """The wells and their steps, with just these holds."""
        held = {(hold.activity, hold.column): hold.value for hold in holds}

        def holding(row: Row, activity: Key, kinds: tuple[str, ...]) -> Row:
            own = {kind: held.get((activity, kind), row[kind]) for kind in kinds}
            return row | own | {"start": held.get((activity, "start_day"), row["start"])}

        wells = [holding(row, well_key(row["well"]), ("crew", "rig")) for row in self._wells]
        steps = (
            holding(row, activity_key(self._lookup, row["well"], row["step"]), ("unit",))
            for row in self._steps
        )
        drilled = {str(hold.activity[1]) for hold in holds if hold.activity[0] is None}
        return {
            "wells": WELLS.from_rows(with_required(wells, drilled)),
            "well_steps": WELL_STEPS.from_rows(steps),
        }

    def solve(self) -> Assessment:
        try:
            return self._pipeline.solve()
        except NoPlanError:
            if not self.holds:
                raise
        # If there is no plan without them either, the holds aren't to blame, and this raises.
        given, wanted = self._state.given, self.holds
        found = self._solve_with([], given)
        kept: list[Hold] = []
        for hold in sorted(wanted, key=lambda h: (not h.locked, h.column == "start_day")):
            if hold.column == "start_day" and not hold.locked:
                continue  # They come from the adopted plan's order, which has just failed.
            try:
                if not all(h.is_kept(by_key(found)) for h in (*kept, hold)):
                    found = self._solve_with([*kept, hold], stacked(given, as_given(found)))
                kept.append(hold)
            except NoPlanError:
                self.released[hold] = "no plan was found that keeps the rules that way."
        self._force(kept)
        self._state.given = stacked(given, as_given(found, "the adopted plan, repaired"))
        return self._pipeline.solve()

    def _solve_with(self, holds: list[Hold], given: pa.Table) -> list[Row]:
        self._force(holds)
        self._state.given = given
        return all_rows(self._pipeline.solve())

    def _known(self, holds: list[Hold]) -> list[Hold]:
        wells = {well_key(row["well"]): row | {"start_day": row["start"]} for row in self._wells}
        names = self._names
        for hold in holds:
            own = wells.get(hold.activity, {}).get(hold.column)
            if own not in (None, hold.value):
                what = f"gives it to {own}" if hold.column in names else "pins it to another date"
                self.released[hold] = f"the wells table {what}."
            elif hold.column in names and hold.value not in names[hold.column]:
                self.released[hold] = f"{hold.value} is no longer available."
        return [hold for hold in holds if hold not in self.released]

    def _possible(self, holds: list[Hold]) -> list[Hold]:
        """All the holds, less each new one that provably clashes with a rule or an earlier one."""
        kept = list(self.holds)
        if not holds or not self._conflicts(kept + holds) or self._conflicts([]):
            return kept + holds
        while holds:
            fitting = self._how_many_fit(holds, kept)
            kept += holds[:fitting]
            if fitting < len(holds):
                hold = holds[fitting]
                held = hold.activity[1] if hold.column == "start_day" else None
                self.released[hold] = self._conflicts([*kept, hold], held)[0].cause
            holds = holds[fitting + 1 :]
        return kept

    def _how_many_fit(self, holds: list[Hold], kept: list[Hold]) -> int:
        def clash(last: int) -> bool:
            return bool(self._conflicts(kept + holds[: last + 1]))

        return bisect_left(range(len(holds)), True, key=clash)

    def _conflicts(self, holds: list[Hold], held: str | None = None) -> list[Problem]:
        campaign = self._state.campaign
        oilfield = replace(self._state.oilfield, **self._tables(holds))
        start, sources = campaign.settings.start, campaign.sources
        return find_conflicts(oilfield, campaign.limits, start, sources, held)

    def _force(self, holds: list[Hold]) -> None:
        self.holds = holds
        self._state.remaining |= self._tables(holds)
        self._state.unfrozen = self._tables(self.locks) if holds != self.locks else {}

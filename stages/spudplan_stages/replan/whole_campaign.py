"""History and a plan for the rest, put together as one schedule of the whole campaign."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pyarrow as pa

from spudplan_stages.replan.actuals import Actuals, Started
from spudplan_stages.replan.adopted_plan import Row
from spudplan_stages.verify.checker import Judgement, TimedWell
from spudplan_stages.verify.checker.bookings import Booking
from spudplan_stages.verify.checker.indicators import indicators
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.timing import Move, time_wells


class WholeCampaign:
    """What has happened is taken as it is, whichever rules it broke."""

    def __init__(self, actuals: Actuals, horizon: float | None) -> None:
        self.actuals = actuals
        oilfield = actuals.lookup.oilfield
        ready = pa.array(actuals.paid_from.values(), pa.float64())
        crews = oilfield.crews.set_column(
            oilfield.crews.column_names.index("ready"), "ready", ready
        )
        self.lookup = Lookup(replace(oilfield, crews=crews, horizon=horizon))

    def timed(self, rest: Iterable[Row]) -> list[TimedWell]:
        """`rest` has the SCHEDULE rows of one plan for the work that is left."""
        started, planned = self.actuals.started, {row["well"]: row for row in rest}
        spans = [(s.well, s.crew, s.rig, s.start, s.end) for s in started.values()]
        spans += [
            (name, r["crew"], r["rig"], r["start_day"], r["end_day"]) for name, r in planned.items()
        ]
        wells = list(time_wells([self._booking(*span) for span in spans], self.lookup).values())
        for this in wells:
            if this.well.name in started:
                this.move = this.move and _past_move(this, this.move, started[this.well.name])
                continue
            row = planned[this.well.name]
            if this.move and (this.rig_before is None or this.rig_before.well.name in started):
                this.move = self._next_move(this, this.move, row)
            if this.wait_reason and row["wait_reason"] == "rig":
                this.wait_reason = "rig"
        return wells

    def figures(self, wells: list[TimedWell], horizon_day: float) -> dict[str, Any]:
        return indicators(wells, self.lookup, horizon_day)

    def schedule(self, wells: list[TimedWell], plan: int) -> dict[str, Any]:
        """The columns of SCHEDULE, without dates and risk."""
        table, started = Judgement([], {}, wells).schedule, self.actuals.started
        status = {
            name: "finished" if well.finished else "drilling" for name, well in started.items()
        }
        return dict(zip(table.column_names, table.columns, strict=True)) | {
            "plan": [plan] * len(wells),
            "status": [status.get(this.well.name, "planned") for this in wells],
        }

    def _booking(self, well: str, crew: str, rig: str, start: float, end: float) -> Booking:
        lookup, unit = self.lookup, self.lookup.rig(rig)
        assert unit is not None
        return Booking(
            lookup.wells[well], lookup.crews[crew], unit, start, end - start, False, None
        )

    def _next_move(self, this: TimedWell, move: Move, row: Row) -> Move:
        """A rig's next move: it sets off no sooner than now, unless it already has."""
        under_way = self.actuals.moving.get(this.rig.name)
        if under_way is None:
            return replace(move, start=row["move_start_day"])
        if under_way.site == this.well.site:
            return replace(move, start=under_way.start)
        # It gets to where it was going, and moves on from there: both legs count.
        days = under_way.days + row["move_days"]
        return replace(move, start=row["move_start_day"] - under_way.days, days=days)


def _past_move(this: TimedWell, move: Move, started: Started) -> Move:
    """Arrivals aren't recorded, so a move took its estimate, or less if the spud came sooner."""
    start = started.move_started
    if start is None:
        start = min(move.start, this.start - move.days)
        start = max(start, this.rig_before.end) if this.rig_before else start
    return replace(move, start=start, days=max(0.0, min(move.days, this.start - start)))

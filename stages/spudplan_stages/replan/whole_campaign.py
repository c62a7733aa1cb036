"""History and a plan for the rest, put together as one schedule of the whole campaign."""

from dataclasses import replace

import pyarrow as pa

from spudplan_stages.model.shape import with_column
from spudplan_stages.model.tables import STEP_SCHEDULES
from spudplan_stages.replan.adopted_plan import Plans, Row, all_rows
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.verify.checker import Checker, Judgement

_FACTS = ("end_day", "move_start_day", "move_days")
_SCHEMA = pa.schema([*STEP_SCHEDULES.schema, *((name, pa.float64()) for name in _FACTS)])


class WholeCampaign:
    """Accounts for what has happened, whichever rules it broke, and for what is planned."""

    def __init__(self, actuals: Actuals, horizon: float | None) -> None:
        self._actuals, oilfield = actuals, actuals.lookup.oilfield
        crews = with_column(oilfield.crews, "ready", list(actuals.paid_from.values()))
        whole = replace(oilfield, crews=crews, horizon=horizon)
        self.checker = Checker(whole, actuals.campaign.settings.start, actuals.campaign.sources)
        moves = actuals.past_moves()
        self._history = [
            one.names
            | {"well": well, "start_day": one.start, "end_day": one.end}
            | dict(zip(("move_start_day", "move_days"), moves.get(one, ()), strict=False))
            for one in actuals.begun
            for well in one.wells
        ]

    def judgement(self, rest: Plans | None = None, plan: int = 1) -> Judgement:
        """`rest` is of the work that is left; with none, it is of history alone."""
        planned = all_rows(rest, plan) if rest else []
        first = {row["rig"]: row for row in reversed(planned) if row["rig"]}
        rows = [row | dict.fromkeys(_FACTS) | self._first_move(row, first) for row in planned]
        judgement = self.checker.account(pa.Table.from_pylist(self._history + rows, _SCHEMA))
        # A rig that sets off no sooner than now isn't held up by a blackout, as it would seem.
        for this in judgement.wells:
            row = first.get(this.rig.name, {})
            if this.wait_reason and row.get("well") == this.name and row["wait_reason"] == "rig":
                this.wait_reason = "rig"
        return judgement

    def _first_move(self, row: Row, first: dict[str, Row]) -> Row:
        """A rig's next move sets off no sooner than now, unless it already has."""
        if first.get(row["rig"]) is not row:
            return {}
        under_way = self._actuals.moving.get(("rig", row["rig"]))
        if under_way is None:
            return {"move_start_day": row["move_start_day"]}
        if under_way.site == row["site"]:
            return {"move_start_day": under_way.start, "move_days": under_way.days}
        # It gets to where it was going, and moves on from there: both legs count.
        return {
            "move_start_day": row["move_start_day"] - under_way.days,
            "move_days": under_way.days + row["move_days"],
        }

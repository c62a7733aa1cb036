"""What the planner should hear in the morning, besides the plan."""

from collections.abc import Iterable

import pyarrow as pa

from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row
from spudplan_stages.replan.figures import rows_of
from spudplan_stages.verify.checker.wording import listed

SOON_DAYS = 30


def crews_running_out(actuals: Actuals, left: Oilfield, schedule: pa.Table) -> list[str]:
    """In the recommended plan. A crew that is leaving about then needs no more work."""
    if all(actuals.started.get(w) and actuals.started[w].finished for w in actuals.lookup.wells):
        return []
    soon = actuals.now + max(SOON_DAYS, actuals.campaign.settings.replan.freeze_days)
    last_end = {row["crew"]: row["end_day"] for row in rows_of(schedule, 1)}
    ends = sorted(
        (last_end.get(name, actuals.paid_from[name]), name)
        for name, until in zip(*(left.crews[c].to_pylist() for c in ("crew", "until")), strict=True)
        if until is None or until > soon
    )
    out = [name for end, name in ends if end <= actuals.now]
    warnings = [
        f"Crew {name} will run out of work on {actuals.wording.when(end)}."
        for end, name in ends
        if actuals.now < end <= soon
    ]
    return warnings + [f"Already out of work, with no wells planned: {listed(out)}."] * bool(out)


def moves_not_begun(actuals: Actuals, adopted: Iterable[Row]) -> list[str]:
    first = {row["rig"]: row for row in reversed(list(adopted))}
    overdue = [
        f"{rig} to {row['well']}"
        for rig, row in sorted(first.items())
        if row["move_days"]
        and row["move_start_day"] < actuals.now - TOLERANCE
        and rig not in actuals.moving
        and (rig not in actuals.last_of_rig or actuals.last_of_rig[rig].finished)
    ]
    if not overdue:
        return []
    return [
        f"The adopted plan has these rig moves begun by now: {listed(overdue)}. The progress table "
        "gives them no move_started, so they are taken to be still ahead."
    ]


def diverted_rigs(actuals: Actuals, rest: pa.Table) -> list[str]:
    first = {row["rig"]: row for row in reversed(rows_of(rest, 1))}
    return [
        f"{rig} set off for {move.well}, but the recommended plan sends it on to "
        f"{first[rig]['well']} first. When it leaves, clear the move_started of {move.well}."
        for rig, move in actuals.moving.items()
        if rig in first and move.well in actuals.lookup.wells and first[rig]["site"] != move.site
    ]


def out_of_date(actuals: Actuals, left: Oilfield, adopted: AdoptedPlan | None) -> list[str]:
    warnings, now, when = [], actuals.now, actuals.wording.when
    if adopted and adopted.memory.as_of_day >= now + 1:
        warnings.append(
            f"The adopted plan was made as of {when(adopted.memory.as_of_day)}, "
            f"later than this one, {when(now)}."
        )
    if left.wells.num_rows and left.horizon is not None and left.horizon <= now:
        warnings.append(
            f"The horizon, {when(left.horizon, closing=True)}, has passed, so production no "
            "longer bears on the order of the wells. Set a later one."
        )
    return warnings

"""What the planner should hear in the morning, besides the plan."""

import math
import shlex
from collections import defaultdict
from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.activity_keys import key
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.replan.adopted_plan import Row, by_key, label
from spudplan_stages.replan.freeze import Freeze, Hold
from spudplan_stages.replan.gains import Gain
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.news import News, deviation, off_plan
from spudplan_stages.verify.checker.wording import counted, listed

SOON_DAYS = 30
SLIP_DAYS = 7
"""A frozen well that slips by this much is worth a warning, as is a spud this far off its date."""


def alerts(actuals: Actuals, left: Oilfield, plan: list[Row]) -> Iterator[str]:
    """`plan` is the recommended one, for the whole campaign."""
    yield from _crews_running_out(actuals, left, plan)
    yield from _diverted_rigs(actuals, plan)
    if left.wells.num_rows and left.horizon is not None and left.horizon <= actuals.now:
        yield (
            f"The horizon, {actuals.wording.when(left.horizon, closing=True)}, has passed, so "
            "production no longer bears on the order of the wells. Set a later one."
        )


def starts_off_plan(actuals: Actuals) -> Iterator[str]:
    """On the night that they are first reported."""
    for one in actuals.begun:
        was = one.planned
        if was and was["status"] != "planned":
            continue
        if off_plan(one) or (was and abs(one.start - was["start_day"]) >= SLIP_DAYS):
            cause = f"Off the plan: {one.label} {deviation(one)}."
            yield str(actuals.wording.problem(cause, ("progress", one.row)))


def holds_given_up(freeze: Freeze, actuals: Actuals, plan: list[Row]) -> Iterator[str]:
    rows = by_key(plan)
    for hold, why in freeze.released.items():
        if hold.column == "crew" and not actuals.campaign.lists_crews:
            continue  # The crew is the rig's own, and the rig's hold says it all.
        is_date, state = hold.column == "start_day", "locked" if hold.locked else "frozen"
        if not hold.is_kept(rows, by_date=True) and (hold.locked or not is_date):
            what = f"{hold.column} {hold.value}"
            if is_date:
                what = f"its date, {actuals.wording.when(math.floor(float(hold.value)))}"
            yield f"{hold.label} can't keep {what}, though it is {state}: {why}"


def overdue_work(overdue: list[News]) -> Iterator[str]:
    """One warning for each spud, and one for each other step: a soak often goes unreported."""
    alike = defaultdict(list)
    for item in overdue:
        alike[item.about[0] or item.about].append(item)
    for first, *others in alike.values():
        places = dict.fromkeys(str(item.about[1] or item.about[2]) for item in others)
        more = f"; nor has that of {listed(places, word='or')}" if others else ""
        yield f"Overdue: {first.text}{more}. If it has, add it to the progress table."


def frozen_slips(frozen: list[Row], changes: pa.Table) -> Iterator[str]:
    """One warning for each reason."""
    changed = by_key(changes.filter(pc.field("plan") == 1).to_pylist())
    slips: dict[str, dict[str, int]] = defaultdict(dict)
    for row in (changed[key(row)] for row in frozen if key(row) in changed):
        if (days := (row["new_start_day"] or -math.inf) - row["old_start_day"]) >= SLIP_DAYS:
            slips[row["reason"]][label(row)] = round(days)
    for why, late in slips.items():
        verb = "slip by up to" if len(late) > 1 else "slips by"
        yield f"Though frozen, {listed(late)} {verb} {counted(max(late.values()))}: {why}."


def freeze_cost(gain: Gain, broken: list[Hold], in_money: bool) -> str:
    names = list(dict.fromkeys(str(hold.activity[1] or hold.activity[2]) for hold in broken))
    if gain.late_days >= 1:
        cost = f"{counted(round(gain.late_days))} of lateness"
    else:
        cost = f"{gain.value:,.0f}{' in npv' * in_money}"
    setting = shlex.quote(f"replan.unfreeze={';'.join(names)}").replace("'", '"')
    return (
        f"The freeze costs {cost}, by holding {listed(names)}. To lift it there, replan with "
        f"--set {setting}"
    )


def _crews_running_out(actuals: Actuals, left: Oilfield, plan: list[Row]) -> Iterator[str]:
    """A crew that is leaving about then needs no more work."""
    drilling = [row for row in plan if not row["step"]]
    if all(row["status"] == "finished" for row in drilling):
        return
    soon = actuals.now + max(SOON_DAYS, actuals.campaign.settings.replan.freeze_days)
    last_end = {row["crew"]: row["end_day"] for row in drilling}
    ends = sorted(
        (last_end.get(name, actuals.paid_from[name]), name)
        for name, until in zip(*(left.crews[c].to_pylist() for c in ("crew", "until")), strict=True)
        if until is None or until > soon
    )
    when, kind = actuals.wording.when, "Crew" if actuals.campaign.lists_crews else "Rig"
    if dates := [(name, when(math.floor(end))) for end, name in ends if actuals.now < end <= soon]:
        (name, date), *others = dates
        more = f"; then {listed(f'{name} on {date}' for name, date in others)}" if others else ""
        yield f"{kind} {name} will run out of work on {date}{more}."
    if out := [name for end, name in ends if end <= actuals.now]:
        yield f"Already out of work, with no wells planned: {listed(out)}."


def _diverted_rigs(actuals: Actuals, plan: list[Row]) -> Iterator[str]:
    first = {("rig", row["rig"]): row for row in reversed(plan) if row["status"] == "planned"}
    for (kind, rig), move in actuals.moving.items():
        row = first.get((kind, rig))
        if row is None or row["site"] == move.site or move.well not in actuals.lookup.wells:
            continue
        then = f"the recommended plan sends it on to {row['well']} first."
        if move.recorded:
            yield (
                f"{rig} set off for {move.well}, but {then} When it leaves, clear the "
                f"move_started of {move.well}."
            )
        else:
            yield f"{rig} is taken to have set off for {move.well} as planned, but {then}"

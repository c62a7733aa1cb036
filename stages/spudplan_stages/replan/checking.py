"""Judging anyone's schedule for a campaign that is under way."""

import math
from collections.abc import Iterator

import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.replan.changes import MINUTE
from spudplan_stages.replan.whole_campaign import WholeCampaign
from spudplan_stages.verify.checker import Checker, Judgement
from spudplan_stages.verify.checker.indicators import last_onstream_day


def judge_rest(schedule: pa.Table, file: str, actuals: Actuals, left: Oilfield) -> Judgement:
    """Of the rows of wells that have yet to spud."""
    campaign = actuals.campaign
    ahead = [well not in actuals.started for well in schedule["well"].to_pylist()]
    checker = Checker(left, campaign.settings.start, {**campaign.sources, "schedule": file})
    return checker.judge(schedule.filter(pa.array(ahead, pa.bool_())))


def judge_whole(schedule: pa.Table, file: str, actuals: Actuals, left: Oilfield) -> Judgement:
    """A spudded well may be left out; if it is there, it must be as it happened."""
    rest, whole = judge_rest(schedule, file, actuals, left), WholeCampaign(actuals, left.horizon)
    wells = whole.timed(rest.schedule.to_pylist())
    horizon = last_onstream_day(wells) if left.horizon is None else left.horizon
    violations = [*_rewritten(schedule, file, actuals), *rest.violations]
    return Judgement(violations, whole.figures(wells, horizon), wells)


def _rewritten(schedule: pa.Table, file: str, actuals: Actuals) -> Iterator[Problem]:
    for row in schedule.to_pylist():
        well = actuals.started.get(row["well"])
        if well is None:
            continue
        start = math.floor(well.start) if row["any_time"] else well.start
        if (row["crew"], row["rig"]) != (well.crew, well.rig) or abs(
            row["start_day"] - start
        ) > MINUTE:
            cause = (
                f"{well.well} was spudded by {well.crew} with {well.rig} on "
                f"{actuals.wording.when(well.start)}, which can't be changed"
            )
            yield Problem(cause, file, row["row"])

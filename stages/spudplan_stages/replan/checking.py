"""Judging anyone's schedule for a campaign that is under way."""

import math
from collections.abc import Iterator
from dataclasses import replace

import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.replan.adopted_plan import RESOURCES, Key, Row, key
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.history.begun import MINUTE, Begun, activity_key
from spudplan_stages.replan.whole_campaign import WholeCampaign
from spudplan_stages.verify.checker import Checker, Judgement


def judge_rest(
    schedule: pa.Table, file: str, actuals: Actuals, left: Oilfield, steps_file: str | None = None
) -> Judgement:
    """Of the rows of the activities that have yet to begin."""
    campaign = actuals.campaign
    sources = {**campaign.sources, "schedule": file, "activities": steps_file or file}
    checker = Checker(left, campaign.settings.start, sources)
    return checker.judge(not_begun(schedule, actuals, left))


def judge_whole(
    schedule: pa.Table, file: str, actuals: Actuals, left: Oilfield, steps_file: str | None = None
) -> Judgement:
    """What has begun may be left out; if it is there, it must be as it happened."""
    rest = judge_rest(schedule, file, actuals, left, steps_file)
    violations = [*rewritten(schedule, file, actuals, left, steps_file), *rest.violations]
    return replace(WholeCampaign(actuals, left.horizon).judgement(rest), violations=violations)


def not_begun(schedule: pa.Table, actuals: Actuals, left: Oilfield) -> pa.Table:
    ahead = [one is None for _, one in _matched(schedule, actuals, left)]
    return schedule.filter(pa.array(ahead, pa.bool_()))


def rewritten(
    schedule: pa.Table, file: str, actuals: Actuals, left: Oilfield, steps_file: str | None = None
) -> Iterator[Problem]:
    """The rows that tell the past otherwise than the progress table does."""
    for row, one in _matched(schedule, actuals, left):
        if one is None:
            continue
        # The progress table's date alone, like the schedule's, may be any time on that day.
        start = one.start if row["start_day"] is None else row["start_day"]
        same_day = math.floor(one.start) == math.floor(start)
        on_time = abs(start - one.start) <= MINUTE or (
            same_day and (row.get("any_time") or one.date_alone)
        )
        if not on_time or any(row.get(kind) != getattr(one, kind) for kind in RESOURCES):
            by = " with ".join(dict.fromkeys(name for _, name in one.resources))
            cause = (
                f"{one.label} {'began' if one.step else 'was spudded'}{by and f' by {by}'} on "
                f"{actuals.wording.when(one.start)}, which can't be changed"
            )
            yield Problem(cause, steps_file if one.step and steps_file else file, row.get("row"))


def _matched(
    schedule: pa.Table, actuals: Actuals, left: Oilfield
) -> Iterator[tuple[Row, Begun | None]]:
    """A site may have a step both behind and ahead of it: then the start tells which is meant."""
    begun: dict[Key, list[Begun]] = {}
    for one in actuals.begun:
        begun.setdefault(key(one.names), []).append(one)
    steps = zip(*(left.well_steps[name].to_pylist() for name in ("well", "step")), strict=True)
    ahead = {activity_key(actuals.lookup, well, step) for well, step in steps}
    for row in schedule.to_pylist():
        start = math.inf if row["start_day"] is None else row["start_day"]
        same = begun.get(key(row), ()) if key(row) not in ahead or start < actuals.now else ()
        yield row, min(same, key=lambda one: abs(one.start - start), default=None)

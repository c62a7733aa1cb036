"""Judging anyone's schedule for a campaign, which may be under way."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.model.activity_keys import Key, key
from spudplan_stages.model.oilfield import missed_limits
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.replan.adopted_plan import RESOURCES, Row
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.history.begun import MINUTE, Begun, activity_key
from spudplan_stages.replan.whole_campaign import WholeCampaign
from spudplan_stages.verify.checker import Checker, Judgement


class ScheduleChecker:
    """Holds schedules to the work and the limits in `state` and, given `actuals`, to the past.

    `files` names the "schedule" and the "activities" for the messages. A schedule may leave out
    what has begun; if that is there, it must be as it happened.
    """

    def __init__(
        self,
        state: RunState,
        actuals: Actuals | None,
        files: Mapping[str, str],
        horizon: float | None = None,
    ) -> None:
        campaign, left = state.campaign, state.oilfield
        left = left if horizon is None else replace(left, horizon=horizon)
        self._limits_left, self._limits = campaign.limits, (actuals or state).campaign.limits
        self._checker = Checker(left, campaign.settings.start, {**campaign.sources, **files})
        self.lookup, self._files, self._actuals = self._checker.lookup, files, actuals
        self._whole = actuals and WholeCampaign(actuals, left.horizon)
        self._begun: dict[Key, list[Begun]] = {}
        self._steps_ahead: set[Key] = set()
        if actuals:
            for one in actuals.begun:
                self._begun.setdefault(key(one.names), []).append(one)
            steps = left.well_steps.select(["well", "step"]).to_pylist()
            self._steps_ahead = {activity_key(actuals.lookup, **row) for row in steps}

    def rest(self, schedule: pa.Table) -> Judgement:
        """Of the rows of the activities that have yet to begin."""
        return self._checker.judge(self.not_begun(schedule))

    def whole(self, schedule: pa.Table) -> tuple[Judgement, list[Problem]]:
        """With the whole campaign's figures and rows; and the limits that it breaks."""
        whole = rest = self.rest(schedule)
        if self._whole:
            violations = [*self.rewritten(schedule), *rest.violations]
            whole = replace(self._whole.judgement(rest), violations=violations)
        told = self._checker.wording.missed_limit
        return whole, [
            told(name, getattr(self._limits, name), whole.indicators[name], "this plan")
            for name in missed_limits(self._limits_left, rest.indicators)
        ]

    def not_begun(self, schedule: pa.Table) -> pa.Table:
        if not self._begun:
            return schedule
        ahead = [self._begun_as(row) is None for row in schedule.to_pylist()]
        return schedule.filter(pa.array(ahead, pa.bool_()))

    def rewritten(self, schedule: pa.Table) -> Iterator[Problem]:
        """The rows that tell the past otherwise than the progress table does."""
        for row in schedule.to_pylist() if self._begun else ():
            if (one := self._begun_as(row)) and not _agrees(row, one):
                by = " with ".join(dict.fromkeys(name for _, name in one.resources))
                cause = (
                    f"{one.label} {'began' if one.step else 'was spudded'}{by and f' by {by}'} on "
                    f"{self._checker.wording.when(one.start)}, which can't be changed"
                )
                file = self._files["activities" if one.step else "schedule"]
                yield Problem(cause, file, row.get("row"))

    def _begun_as(self, row: Row) -> Begun | None:
        """A site may have a step both behind and ahead of it: the start tells which is meant."""
        assert self._actuals
        start = math.inf if row["start_day"] is None else row["start_day"]
        if key(row) in self._steps_ahead and start >= self._actuals.now:
            return None
        same = self._begun.get(key(row), ())
        return min(same, key=lambda one: abs(one.start - start), default=None)


def _agrees(row: Row, one: Begun) -> bool:
    """The progress table's date alone, like the schedule's, may be any time on that day."""
    start = one.start if row["start_day"] is None else row["start_day"]
    on_time = abs(start - one.start) <= MINUTE or (
        math.floor(one.start) == math.floor(start) and (row.get("any_time") or one.date_alone)
    )
    return bool(on_time) and all(row.get(kind) == getattr(one, kind) for kind in RESOURCES)

"""Validating a campaign, and judging anyone's schedule for it."""

from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

import pyarrow as pa

from spudplan.request import Request
from spudplan_stages.errors import Problem
from spudplan_stages.intake import read_schedule
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.replan.adopted_plan import AdoptedPlan, open_adopted
from spudplan_stages.replan.checking import judge_whole
from spudplan_stages.replan.replanner import Replanner
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker import Checker, Judgement


@dataclass(frozen=True, kw_only=True)
class Check:
    """The verdict on a campaign, and on a schedule if one was given."""

    violations: list[Problem]
    indicators: dict[str, float | None]
    """Empty without a schedule."""
    warnings: list[str]
    notes: list[str]
    """How each column was understood, and which defaults apply."""

    @property
    def valid(self) -> bool:
        return not self.violations


def run_check(
    request: Request, schedule: Path | None, plan: int | None, as_of: date | datetime | None = None
) -> Check:
    """The progress table counts if there is an `as_of`, or the schedule is a replan's own."""
    own = _replan_of(schedule, plan) if schedule else None
    campaign = request.read_under_way(own) if own or as_of else request.read()
    if own:
        day = campaign.settings.day(own.campaign.settings.start) + own.memory.as_of_day
        return _check_under_way(Replanner(campaign, as_of or day, own), schedule, plan)
    if as_of:
        adopted = open_adopted(request.runs_folder)
        return _check_under_way(Replanner(campaign, as_of, adopted), schedule, plan)

    warnings: list[str] = []
    given = read_schedule(schedule, campaign, plan, warnings) if schedule else None
    pipeline = Pipeline(RunState(campaign))
    pipeline.estimate_times()
    _prepare(pipeline, given)
    judgement = judge(given, schedule.name, pipeline.state) if schedule else None
    warnings += pipeline.warnings
    if campaign.progress.num_rows:
        warnings.append(
            f"{campaign.sources.get('progress', 'progress')} is not taken into account; "
            "give --as-of to check against what has happened."
        )
    return _verdict(judgement, warnings, campaign)


def _replan_of(schedule: Path, plan: int | None) -> AdoptedPlan | None:
    if not (schedule.parent / "run.json").is_file():
        return None
    run = StoredRun(schedule.parent)
    return AdoptedPlan.of(run, plan or 1) if run.record.replan else None


def _check_under_way(replanner: Replanner, schedule: Path | None, plan: int | None) -> Check:
    # The night's campaign still knows the crews and rigs that have left.
    given = (
        read_schedule(schedule, replanner.state.campaign, plan, replanner.warnings)
        if schedule
        else None
    )
    with replanner.looking_ahead():
        _prepare(replanner.pipeline, given)
        left = replanner.state.oilfield
    judgement = judge_whole(given, schedule.name, replanner.actuals, left) if schedule else None
    return _verdict(
        judgement, replanner.pipeline.warnings + replanner.warnings, replanner.state.campaign
    )


def _prepare(pipeline: Pipeline, given: pa.Table | None) -> None:
    if given is None:
        pipeline.refuse_impossible()
    elif pipeline.state.campaign.settings.horizon == "first-free":
        pipeline.refuse_impossible()
        pipeline.run("partition")


def _verdict(judgement: Judgement | None, warnings: list[str], campaign: Campaign) -> Check:
    return Check(
        violations=judgement.violations if judgement else [],
        indicators=judgement.indicators if judgement else {},
        warnings=warnings,
        notes=list(campaign.notes),
    )


def judge(schedule: pa.Table, file: str, state: RunState) -> Judgement:
    campaign = state.campaign
    sources = {**campaign.sources, "schedule": file}
    return Checker(state.oilfield, campaign.settings.start, sources).judge(schedule)

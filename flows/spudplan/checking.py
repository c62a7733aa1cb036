"""Validating a campaign, and judging anyone's schedule for it."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

import pyarrow as pa

from spudplan.request import Request, schedule_file, schedule_sources
from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake import read_schedule
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.replan.adopted_plan import AdoptedPlan, open_adopted
from spudplan_stages.replan.checking import ScheduleChecker
from spudplan_stages.replan.editing import PlanEditor
from spudplan_stages.replan.replanner import Replanner
from spudplan_stages.runs.adopted import read_adopted
from spudplan_stages.runs.run import StoredRun

Figures = dict[str, float | None]


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A run's plan and an edit of it, with the production of both counted to the run's horizon."""

    run: str
    plan: int
    before: Figures
    after: Figures


@dataclass(frozen=True, kw_only=True)
class Check:
    """The verdict on a campaign, and on a schedule if one was given."""

    violations: list[Problem]
    indicators: Figures
    """Empty without a schedule."""
    warnings: list[str]
    notes: list[str]
    """How each column was understood, and which defaults apply."""
    comparison: Comparison | None = None
    """With the plan that the schedule is an edit of, if its figures differ."""
    campaign: Campaign | None = field(default=None, repr=False, compare=False)
    """As it was read, for wording the figures. It is not part of the public interface."""

    @property
    def valid(self) -> bool:
        return not self.violations


def run_check(
    request: Request,
    schedule: Path | None,
    plan: int | None,
    as_of: date | datetime | None = None,
    activities: Path | None = None,
    against: Path | None = None,
    redate: bool = False,
) -> Check:
    """The progress table counts if there is an `as_of`, or the schedule comes from a replan.

    It comes from the run `against`, or else from the run in whose folder it lies.
    """
    if schedule is None:
        if activities or against or redate:
            raise InputError("give the schedule too: spudplan check CAMPAIGN SCHEDULE")
        inspector = _Inspector(request, None, as_of)
        inspector.prepare(prove=True)
        return inspector.verdict([], {})
    schedule = schedule_file(schedule)
    if against is None and (schedule.parent / "run.json").is_file():
        against = schedule.parent
    run = StoredRun(against) if against else None
    own = AdoptedPlan.of(run, plan or 1) if run and run.record.replan else None
    inspector = _Inspector(request, own, as_of)
    run = run or _presumed_run(request, schedule, as_of is not None)
    given = read_schedule(
        schedule, inspector.campaign, plan, inspector.warnings, activities, redate
    )
    if redate:
        given = _redated(given, schedule, run, plan or 1)
    inspector.prepare(prove=False)
    checker = inspector.checker(schedule_sources(schedule.name, activities))
    judgement, beyond = checker.whole(given)
    inspector.warnings += map(str, beyond)
    if not judgement.steps and judgement.violations and len(inspector.campaign.well_steps):
        inspector.warnings.append("Give the steps other than drilling with --activities FILE.")
    verdict = inspector.verdict(judgement.violations, judgement.indicators)
    # A run that can't be read beside today's campaign is no fault of the schedule.
    with suppress(InputError):
        if run and schedule.resolve() != run.path / "schedule.parquet":
            return replace(verdict, comparison=inspector.compare(given, run, plan or 1))
    return verdict


def _redated(given: pa.Table, file: Path, run: StoredRun | None, plan: int) -> pa.Table:
    """As `adopt --redate` would date it."""
    if run is None:
        raise InputError(f"--redate needs the run that {file.name} comes from: --against RUN")
    return PlanEditor(run, plan, file.name).redated(given)


def _presumed_run(request: Request, schedule: Path, under_way: bool) -> StoredRun | None:
    """A workbook that was saved elsewhere is set against the run of the plan in force."""
    with suppress(InputError):
        if schedule.suffix.lower() == ".xlsx" and (pointer := read_adopted(request.runs_folder)):
            run = StoredRun(request.runs_folder / pointer.run)
            return run if under_way or not run.record.replan else None
    return None


class _Inspector:
    """Holds a schedule to the campaign and, once that is under way, to what has happened."""

    def __init__(
        self, request: Request, own: AdoptedPlan | None, as_of: date | datetime | None
    ) -> None:
        replanner = None
        if own:
            campaign = request.read_under_way(own)
            day = campaign.settings.day(own.campaign.settings.start) + own.memory.as_of_day
            replanner = Replanner(campaign, as_of or day, own)
        elif as_of:
            adopted = open_adopted(request.runs_folder)
            replanner = Replanner(request.read_under_way(), as_of, adopted)
        self._pipeline = replanner.pipeline if replanner else Pipeline(RunState(request.read()))
        self._actuals = replanner.actuals if replanner else None
        self.warnings = replanner.warnings if replanner else []
        # A replan's campaign still knows the crews and rigs that have left.
        self.campaign = campaign = (self._actuals or self._pipeline.state).campaign
        if campaign.has_progress and not replanner:
            self.warnings.append(
                f"{campaign.sources.get('progress', 'progress')} is not taken into account; "
                "give --as-of to check against what has happened."
            )

    def prepare(self, prove: bool) -> None:
        """Run the stages that judging needs; with `prove`, also the proofs of conflict."""
        if not self._actuals:
            self._pipeline.estimate_times()
        needs_partition = not prove and self.campaign.settings.horizon == "first-free"
        if prove or needs_partition:
            self._pipeline.refuse_impossible()
        if needs_partition:
            self._pipeline.run("partition")

    def checker(self, files: dict[str, str], horizon: float | None = None) -> ScheduleChecker:
        return ScheduleChecker(self._pipeline.state, self._actuals, files, horizon)

    def compare(self, given: pa.Table, run: StoredRun, plan: int) -> Comparison | None:
        file = run.path / "schedule.parquet"
        horizon = self._pipeline.state.oilfield.horizon or run.plans["horizon_day"][0].as_py()
        plain, cut = (self.checker(schedule_sources(file.name), day) for day in (None, horizon))
        # As in a run, the horizon is for production and doesn't cut the cost.
        before, after = (
            cut.whole(table)[0].indicators | {"cost": plain.whole(table)[0].indicators["cost"]}
            for table in (read_schedule(file, self.campaign, plan), given)
        )
        if all(_close(before[name], after[name]) for name in before):
            return None
        return Comparison(run=run.path.name, plan=plan, before=before, after=after)

    def verdict(self, violations: list[Problem], indicators: dict[str, Any]) -> Check:
        return Check(
            violations=violations,
            indicators=indicators,
            warnings=[*self._pipeline.warnings, *self.warnings],
            notes=list(self.campaign.notes),
            campaign=self.campaign,
        )


def _close(one: float | None, other: float | None) -> bool:
    if one is None or other is None:
        return one is other
    return math.isclose(one, other, abs_tol=1e-4)

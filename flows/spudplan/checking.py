"""Validating a campaign, and judging anyone's schedule for it."""

from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from spudplan.request import Request
from spudplan_stages.checker import Checker, Judgement
from spudplan_stages.errors import Problem
from spudplan_stages.intake import read_schedule
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.worksheet import Worksheet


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


def run_check(request: Request, schedule: Path | None, plan: int | None) -> Check:
    sheet = Worksheet(request.read())
    given = read_schedule(schedule, sheet.campaign, plan) if schedule else None
    pipeline = Pipeline(sheet)
    pipeline.survey()
    notes = list(sheet.campaign.notes)
    if schedule is None:
        pipeline.refuse_impossible()
        return Check(violations=[], indicators={}, warnings=pipeline.warnings, notes=notes)
    if sheet.campaign.settings.horizon == "first-free":
        pipeline.refuse_impossible()
        pipeline.run("partition")
    judgement = judge(given, schedule.name, sheet)
    return Check(
        violations=judgement.violations,
        indicators=judgement.indicators,
        warnings=pipeline.warnings,
        notes=notes,
    )


def judge(schedule: pa.Table, file: str, sheet: Worksheet) -> Judgement:
    campaign = sheet.campaign
    sources = {**campaign.sources, "schedule": file}
    return Checker(sheet.oilfield, campaign.settings.start, sources).judge(schedule)

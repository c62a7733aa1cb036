"""Reads anyone's schedule: a planner's table, or a run's schedule.parquet or plan.xlsx."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake import limits
from spudplan_stages.intake.columns import CREW, RIG, WELL, WELLS
from spudplan_stages.intake.fields import Field, Kind, Table
from spudplan_stages.intake.findings import Findings, refusal
from spudplan_stages.intake.formats import Sheet, open_sheets
from spudplan_stages.intake.frame import Frame, Numbers
from spudplan_stages.intake.grid import Mask
from spudplan_stages.intake.reader import Reader
from spudplan_stages.intake.sources import read_file, sheets_for
from spudplan_stages.intake.spelling import listing
from spudplan_stages.model import tables
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import HIRED_NAME
from spudplan_stages.model.settings import Settings

ONE_PLAN = Table(
    "schedule",
    "график, расписание, график бурения",
    (
        WELL,
        CREW,
        replace(RIG, absent="the crew's tied rig"),
        Field("start_day", Kind.DAYS, "spud day, день начала", "from the start date"),
        replace(WELLS["start"], absent="from start_day"),
    ),
    limits.MOST_SCHEDULE_ROWS,
)
SCHEDULE = replace(
    ONE_PLAN, fields=(*ONE_PLAN.fields, Field("plan", Kind.NAME, "план", "there is one plan"))
)
_PLAN_SHEET = re.compile(r"(?:plan|план) ?(\d+)", re.IGNORECASE)
_MINUTE = 1 / 1440


def read_schedule(
    path: Path, campaign: Campaign, plan: int | None = None, warnings: list[str] | None = None
) -> pa.Table:
    """The schedule in a file, as GIVEN_SCHEDULE. Of several plans, `plan`, by default the first.

    What is doubtful in the file is added to `warnings`.
    """
    findings = Findings()
    settings = campaign.settings.model_copy(update={"columns": {}})
    reader = Reader(settings, findings)
    with findings.catching():
        table, sheets = _sheets(open_sheets(read_file(path), path.name), plan, path.name)
        frame = reader.frame(table, reader.grid(table, sheets), leftmost=True)
        if table is SCHEDULE:
            frame = _of_plan(frame, plan)
        frame = _without_history(frame, campaign)
        _check_names(frame, campaign)
        start, any_time = _starts(frame, settings)
    findings.raise_errors()
    if warnings is not None:
        warnings += dict.fromkeys(findings.warnings)
    columns = {name: frame.names(name) for name in ("well", "crew", "rig")}
    columns |= {"start_day": start, "any_time": any_time, "row": frame.rows}
    return tables.GIVEN_SCHEDULE.validated(tables.GIVEN_SCHEDULE.table(columns))


def _sheets(sheets: Mapping[str, Sheet], plan: int | None, file: str) -> tuple[Table, list[Sheet]]:
    plans = {
        str(int(match[1])): sheet
        for name, sheet in sheets.items()
        if (match := _PLAN_SHEET.fullmatch(name.strip()))
    }
    if plans:
        return ONE_PLAN, [plans[_wanted(list(plans), plan, file)]]
    return SCHEDULE, sheets_for(SCHEDULE, sheets)


def _wanted(plans: list[str], plan: int | None, source: str) -> str:
    wanted = plans[0] if plan is None and len(plans) == 1 else str(1 if plan is None else plan)
    if wanted not in plans:
        raise refusal(f"has no plan {wanted}; its plans are {listing(plans, 12)}", source)
    return wanted


def _of_plan(frame: Frame, plan: int | None) -> Frame:
    plans = frame.names("plan").unique().drop_null().to_pylist()
    wanted = _wanted(plans or ["1"], plan, frame.source)
    if len(plans) < 2:
        return frame
    frame.refuse(frame.is_empty("plan"), "plan", "empty; expected the number of a plan")
    return frame.only(frame.is_among("plan", [wanted]))


def _without_history(frame: Frame, campaign: Campaign) -> Frame:
    """A replanned schedule lists finished wells that have since left the wells table."""
    past = set(campaign.progress["well"].to_pylist()) - set(campaign.wells["well"].to_pylist())
    return frame.only(~frame.is_among("well", list(past))) if past else frame


def _check_names(frame: Frame, campaign: Campaign) -> None:
    ties = dict(zip(*(campaign.crews[name].to_pylist() for name in ("crew", "rig")), strict=True))
    pairs = zip(frame.name_list("crew"), frame.name_list("rig"), strict=True)
    frame.texts["rig"] = pa.array([rig or ties.get(crew) for crew, rig in pairs], pa.string())
    lacking = frame.is_empty("rig") & frame.is_among("crew", list(ties))
    if "rig" in frame.columns:
        frame.refuse(lacking, "rig", "empty; expected a name")
    elif lacking.any():
        frame.findings.refuse(Problem("the column rig is missing", frame.source))
    hires = [rig for rig in frame.name_list("rig") if rig and HIRED_NAME.fullmatch(rig)]
    for kind, table in (("well", campaign.wells), ("crew", campaign.crews), ("rig", campaign.rigs)):
        frame.refuse_unknown(kind, table[kind].to_pylist(), kind, hires if kind == "rig" else ())


def _starts(frame: Frame, settings: Settings) -> tuple[Numbers, Mask]:
    present = [name for name in ("start_day", "start") if name in frame.columns]
    if not present:
        raise refusal("expected a column start_day, or a column start with dates", frame.source)
    day, date = frame.given("start_day"), frame.given("start")
    alone = frame.dates_alone.get("start", np.zeros(len(frame), bool))
    neither = frame.is_empty("start_day") & frame.is_empty("start")
    frame.refuse(neither, present[0], "empty; expected a start day or a start date")
    # A time just before midnight may have been rounded up to the next date.
    latest = np.where(alone, 1 - tables.TOLERANCE / 2, _MINUTE)
    frame.refuse(
        (day < date - _MINUTE) | (day > date + latest),
        "start",
        lambda index: (
            f'disagrees with "{frame.columns["start_day"].header}", where day {day[index]:g} is '
            f"{settings.moment(day[index]).isoformat(' ', 'minutes')} (day 0 is {settings.start}); "
            "empty the one that you didn't mean"
        ),
    )
    return np.where(np.isnan(day), date, day), np.isnan(day) & alone

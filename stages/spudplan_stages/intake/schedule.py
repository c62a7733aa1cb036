"""Reads anyone's schedule: a planner's table, or a run's schedule.parquet or plan.xlsx."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.cells.grid import Grid, Mask
from spudplan_stages.intake.columns import ACTIVITIES, SCHEDULE
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.formats import Sheet, open_sheets
from spudplan_stages.intake.frame import Frame, Numbers, nullable
from spudplan_stages.intake.messages import Messages, refusal
from spudplan_stages.intake.reader import Reader
from spudplan_stages.intake.sources import PLAN_SHEET, names_table, read_file, sheets_for
from spudplan_stages.intake.spelling import listing
from spudplan_stages.intake.tables.progress import read_step_names
from spudplan_stages.model import tables
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import HIRED_NAME
from spudplan_stages.model.settings import Settings

_ONE_PLAN = replace(SCHEDULE, fields=SCHEDULE.fields[:-1])
"""On a sheet of one plan, a column "plan" is the user's own."""
_MINUTE = 1 / 1440


def read_schedule(
    path: Path,
    campaign: Campaign,
    plan: int | None = None,
    warnings: list[str] | None = None,
    activities: Path | None = None,
    undated: bool = False,
) -> pa.Table:
    """The schedule in a file, as GIVEN_SCHEDULE. Of several plans, `plan`, by default the first.

    The steps other than drilling come from `activities`, or else from the run or the workbook
    that `path` belongs to. What is doubtful in the files is added to `warnings`. With `undated`,
    a row may lack its start, and then has no `start_day`. Rows keep the order of their file.
    """
    messages = Messages()
    given = campaign.settings.input.model_copy(update={"own": ()})
    reader = Reader(campaign.settings.model_copy(update={"columns": {}, "input": given}), messages)
    parts = []
    with messages.catching():
        book = open_sheets(read_file(path), path.name)
        table, sheets, wanted = _sheets(book, plan, path.name)
        frame = reader.frame(table, reader.grid(table, sheets), leftmost=True)
        if table is SCHEDULE:
            plans = frame.distinct("plan")
            wanted = _wanted(plans or ["1"], plan, frame.source)
            frame = _of_plan(frame, wanted)
        frame = _without_history(frame, campaign)
        _check_names(frame, campaign)
        parts.append(_given(frame, campaign.settings, undated))
        for grid in _activity_grids(path, book, activities, reader, campaign):
            frame = _of_plan(reader.frame(ACTIVITIES, grid, leftmost=True), wanted)
            frame = _named_activities(_without_history(frame, campaign), campaign)
            parts.append(_given(frame, campaign.settings, undated))
    messages.raise_errors()
    if warnings is not None:
        warnings += dict.fromkeys(messages.warnings)
    given_rows = pa.concat_tables(parts)
    return given_rows if undated else tables.GIVEN_SCHEDULE.validated(given_rows)


def _given(frame: Frame, settings: Settings, undated: bool) -> pa.Table:
    start, any_time = _starts(frame, settings, undated)
    return frame.to_table(tables.GIVEN_SCHEDULE, start_day=nullable(start), any_time=any_time)


def _activity_grids(
    path: Path, book: Mapping[str, Sheet], file: Path | None, reader: Reader, campaign: Campaign
) -> list[Grid]:
    if file is None and not campaign.steps.num_rows:
        return []
    beside = path.with_name("activities.parquet")
    if file := file or (beside if path.name == "schedule.parquet" and beside.exists() else None):
        book = open_sheets(read_file(file), file.name)
    elif not any(names_table(name, ACTIVITIES) for name in book):
        return []
    first = reader.grid(ACTIVITIES, sheets_for(ACTIVITIES, book))
    # The title lists the sheets in which a long table goes on. A copy in Excel has such a name too.
    title = first.row(0)[0] if len(first.rows) else ""
    rest = [sheet for name, sheet in book.items() if name.endswith(")") and name in title]
    return [first, *(reader.grid(ACTIVITIES, [sheet]) for sheet in rest)]


def _named_activities(frame: Frame, campaign: Campaign) -> Frame:
    """A well's activity is named by the well alone, and a site's by the site and the batch."""
    steps = campaign.steps["step"].to_pylist()
    read_step_names(frame, steps)
    frame.refuse_unknown("well", campaign.wells["well"].to_pylist(), "well")
    past = campaign.step_progress["unit"].drop_null().to_pylist()
    frame.refuse_unknown("unit", campaign.units["unit"].to_pylist(), "unit", past)
    frame = frame.only(frame.is_among("step", steps))
    shared = {row["step"] for row in campaign.steps.to_pylist() if row["per"] == "site"}
    batched = steps[steps.index(tables.DRILL) :] if steps else []
    wells = {
        row["well"]: row for row in campaign.wells.select(["well", "site", "batch"]).to_pylist()
    }
    rows = pa.table({n: frame.names(n) for n in ("step", "well", "site", "batch")}).to_pylist()
    for row in rows:
        if row["step"] not in shared:
            row.update(site=None, batch=None)
            continue
        row |= wells.get(row["well"], {}) | {"well": None}
        if row["step"] not in batched:
            row["batch"] = None
    for name in ("well", "site", "batch"):
        frame.set_names(name, (row[name] for row in rows))
    by_site = frame.is_among("step", shared)
    frame.refuse(by_site & frame.is_empty("site"), "site", "empty; this step is done for a site")
    frame.refuse(~by_site & frame.is_empty("well"), "well", "empty; this step is done for a well")
    frame.refuse_unknown("site", campaign.sites["site"].to_pylist(), "site")
    return frame


def _sheets(
    sheets: Mapping[str, Sheet], plan: int | None, file: str
) -> tuple[Table, list[Sheet], str]:
    plans = {
        str(int(match[1])): sheet
        for name, sheet in sheets.items()
        if (match := PLAN_SHEET.fullmatch(name.strip()))
    }
    if plans:
        wanted = _wanted(list(plans), plan, file)
        return _ONE_PLAN, [plans[wanted]], wanted
    drilling = {name: x for name, x in sheets.items() if not names_table(name, ACTIVITIES)}
    return SCHEDULE, sheets_for(SCHEDULE, drilling or sheets), "1"


def _wanted(plans: list[str], plan: int | None, source: str) -> str:
    wanted = plans[0] if plan is None and len(plans) == 1 else str(1 if plan is None else plan)
    if wanted not in plans:
        raise refusal(f"has no plan {wanted}; its plans are {listing(plans, 12)}", source)
    return wanted


def _of_plan(frame: Frame, wanted: str) -> Frame:
    plans = frame.distinct("plan")
    if plans in ([], [wanted]):
        return frame
    frame.refuse(frame.is_empty("plan"), "plan", "empty; expected the number of a plan")
    return frame.only(frame.is_among("plan", [wanted]))


def _without_history(frame: Frame, campaign: Campaign) -> Frame:
    """A replanned schedule lists finished wells that have since left the wells table."""
    begun = [*campaign.progress["well"].to_pylist(), *campaign.step_progress["well"].to_pylist()]
    past = set(begun) - set(campaign.wells["well"].to_pylist())
    return frame.only(~frame.is_among("well", past)) if past else frame


def _check_names(frame: Frame, campaign: Campaign) -> None:
    crews, rigs = (campaign.crews[name].to_pylist() for name in ("crew", "rig"))
    for kind, other, ties in (
        ("crew", "rig", {rig: crew for crew, rig in zip(crews, rigs, strict=True) if rig}),
        ("rig", "crew", dict(zip(crews, rigs, strict=True))),
    ):
        pairs = zip(frame.name_list(kind), frame.name_list(other), strict=True)
        frame.set_names(kind, (own or ties.get(mate) for own, mate in pairs))
        lacking = frame.is_empty(kind) & (kind == "crew" or frame.is_among("crew", crews))
        if kind in frame.columns:
            frame.refuse(lacking, kind, "empty; expected a name")
        elif lacking.any():
            frame.messages.refuse(Problem(f"the column {kind} is missing", frame.source))
    hires = [rig for rig in frame.name_list("rig") if rig and HIRED_NAME.fullmatch(rig)]
    for kind, table in (("well", campaign.wells), ("crew", campaign.crews), ("rig", campaign.rigs)):
        frame.refuse_unknown(kind, table[kind].to_pylist(), kind, hires if kind == "rig" else ())


def _starts(frame: Frame, settings: Settings, undated: bool) -> tuple[Numbers, Mask]:
    present = [name for name in ("start_day", "start") if name in frame.columns]
    if not present and not undated:
        raise refusal("expected a column start_day, or a column start with dates", frame.source)
    day, date = frame.given("start_day"), frame.given("start")
    alone = frame.dates_alone.get("start", np.zeros(len(frame), bool))
    neither = frame.is_empty("start_day") & frame.is_empty("start")
    if not undated:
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

"""How tonight differs from the adopted plan: in its inputs, in what happened, and in the plans."""

import math
from collections.abc import Iterator, Mapping

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import SHAPES, Campaign
from spudplan_stages.model.results import CHANGES
from spudplan_stages.model.tables import SCHEDULES
from spudplan_stages.pipeline.assess import well_changes
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row
from spudplan_stages.runs.record import PluginRecord

MINUTE = 1 / 1440
"""Times that have been through a spreadsheet agree no better than this."""

_NO_BEARING = {"threads", "timezone", "report", "prune", "input", "columns", "risk"}


def changes_table(adopted: AdoptedPlan, actuals: Actuals, schedule: pa.Table) -> pa.Table:
    """Of the wells that have yet to spud."""
    old = {
        well: row
        for well, row in adopted.wells.items()
        if row["status"] == "planned" and well not in actuals.started
    }
    decisions = ["well", "crew", "rig", "start_day"]
    before = SCHEDULES.from_rows(r for w, r in old.items() if w in actuals.lookup.wells)
    rows: list[Row] = []
    for plan in schedule["plan"].unique().to_pylist() or [1]:
        planned = (pc.field("plan") == plan) & (pc.field("status") == "planned")
        new = schedule.filter(planned).select(decisions)
        rows += [{"plan": plan, **row} for row in _differences(old, new, well_changes(before, new))]
    return CHANGES.validated(CHANGES.from_rows(rows))


def _differences(old: dict[str, Row], new: pa.Table, moved: dict[str, list[str]]) -> Iterator[Row]:
    now = {row["well"]: row for row in new.to_pylist()}
    for well in now | old:
        if well in now and well in old:
            days = {math.floor(rows[well]["start_day"] + MINUTE) for rows in (old, now)}
            words = moved.get(well, []) + ["date"] * (len(days) > 1)
        else:
            words = ["new" if well in now else "cancelled"]
        sides = {
            f"{side}_{name}": rows[well][name]
            for side, rows in (("old", old), ("new", now))
            for name in ("crew", "rig", "start_day")
            if well in rows
        }
        if words:
            yield {"well": well, "change": ", ".join(words), **sides}


def same_inputs(adopted: AdoptedPlan, new: Campaign, plugins: Mapping[str, PluginRecord]) -> bool:
    """Apart from the progress table, the order of rows, and what has no bearing on a plan."""
    old = adopted.campaign
    settings = [campaign.settings.model_dump(exclude=_NO_BEARING) for campaign in (old, new)]
    return (
        settings[0] == settings[1]
        and adopted.record.plugins == plugins
        and all(_same(getattr(old, n), getattr(new, n)) for n in SHAPES if n != "progress")
    )


def _same(old: pa.Table, new: pa.Table) -> bool:
    names = [name for name in new.column_names if name != "row"]
    keys = [(name, "ascending") for name in names if not pa.types.is_list(old[name].type)]
    return bool(old.select(names).sort_by(keys).equals(new.select(names).sort_by(keys)))


def went_as_planned(adopted: AdoptedPlan, actuals: Actuals) -> bool:
    """Whether each spudded well has the crew, rig and dates that the adopted plan gave it."""
    for name, well in actuals.started.items():
        row = adopted.wells.get(name)
        if row is None or (well.crew, well.rig) != (row["crew"], row["rig"]):
            return False
        same_days = abs(well.end - well.start - row["end_day"] + row["start_day"]) <= MINUTE
        ends = _agrees(well.end, row["end_day"]) or (same_days and not well.finished)
        # An end that was worked out from a spud with no time may be up to a day early.
        if row["status"] == "drilling" and row["start_day"].is_integer():
            ends = ends or 0 <= well.end - row["end_day"] < 1
        if not (ends and _agrees(well.start, row["start_day"])):
            return False
    return True


def _agrees(actual: float, planned: float) -> bool:
    """A date with no time agrees with any time on that day."""
    return abs(actual - planned) <= MINUTE or actual == math.floor(planned)

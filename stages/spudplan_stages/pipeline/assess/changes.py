"""Which wells of the adopted plan a new plan changes."""

from collections import defaultdict
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.tables import DRILL, STEP_SCHEDULES

Key = tuple[str | None, ...]
"""An activity's step, well, site and batch, as in STEP_SCHEDULES."""


class Place(NamedTuple):
    """An activity's place in a plan. The field names are the words for a change of each."""

    crew: str | None
    rig: str | None
    unit: str | None
    queue: Key | None
    """The activity before it in its crew's or its unit's queue."""


def activity_changes(adopted: pa.Table, plan: pa.Table) -> dict[Key, list[str]]:
    """For each changed activity that both plans hold, which fields of its `Place` differ."""
    old, new = _places(adopted), _places(plan)
    return {
        key: [
            word
            for word, was, now in zip(Place._fields, old[key], place, strict=True)
            if was != now
        ]
        for key, place in new.items()
        if key in old and old[key] != place
    }


def well_changes(
    adopted: pa.Table, plan: pa.Table, oilfield: Oilfield | None = None
) -> dict[str, list[str]]:
    """The same by well; `changed_wells` is the result's length.

    With the oilfield, a site's activity counts for each of its wells, and an optional well that
    only one of the plans drills is "added" or "dropped".
    """
    changes: dict[str, list[str]] = defaultdict(list)
    before, after = (set(table["well"].to_pylist()) for table in (adopted, plan))
    optional = set(
        oilfield.wells.filter(pc.field("optional"))["well"].to_pylist() if oilfield else ()
    )
    for well in sorted(optional & (before ^ after)):
        changes[well].append("added" if well in after else "dropped")
    members = _wells_by_activity(oilfield) if oilfield else {}
    not_in_both = optional - (before & after)
    for key, words in activity_changes(adopted, plan).items():
        for well in [key[1]] if key[1] else members.get(key, []):
            if well not in not_in_both:
                changes[well] += [word for word in words if word not in changes[well]]
    return dict(changes)


def _places(plan: pa.Table) -> dict[Key, Place]:
    plan = STEP_SCHEDULES.from_table(plan).sort_by(
        [("start_day", "ascending"), ("well", "ascending")]
    )
    names = ("crew", "rig", "unit", "step", "well", "site", "batch")
    last: dict[tuple[str | None, str | None], Key] = {}
    places = {}
    for crew, rig, unit, step, well, *site in zip(
        *(plan[n].to_pylist() for n in names), strict=True
    ):
        key = (step, well, None, None) if well else (step, None, *site)
        if crew or unit:
            places[key] = Place(crew, rig, unit, last.get((crew, unit)))
            last[crew, unit] = key
    return places


def _wells_by_activity(oilfield: Oilfield) -> dict[Key, list[str]]:
    """As if every step were done by site."""
    members: dict[Key, list[str]] = defaultdict(list)
    steps = oilfield.steps["step"].to_pylist()
    tables = (oilfield.wells, oilfield.drilled) if steps else ()
    wells = {w["well"]: w for t in tables for w in t.select(["well", "site", "batch"]).to_pylist()}
    for row in oilfield.well_steps.select(["well", "step"]).to_pylist():
        if well := wells.get(row["well"]):
            batch = well["batch"] if steps.index(row["step"]) > steps.index(DRILL) else None
            members[row["step"], None, well["site"], batch].append(row["well"])
    return members

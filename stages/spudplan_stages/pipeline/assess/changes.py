"""Which wells of the adopted plan a new plan changes."""

from collections import defaultdict
from typing import NamedTuple

import pyarrow as pa

from spudplan_stages.model.activity_keys import Key, key, wells_by_activity
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.production import producing_wells
from spudplan_stages.model.tables import STEP_SCHEDULES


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
        name: [
            word
            for word, was, now in zip(Place._fields, old[name], place, strict=True)
            if was != now
        ]
        for name, place in new.items()
        if name in old and old[name] != place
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
        oilfield.wells["well"].filter(oilfield.wells["optional"]).to_pylist() if oilfield else ()
    )
    for well in sorted(optional & (before ^ after)):
        changes[well].append("added" if well in after else "dropped")
    members = {}
    if oilfield and oilfield.steps:
        members = wells_by_activity(producing_wells(oilfield), oilfield.steps, oilfield.well_steps)
    not_in_both = optional - (before & after)
    for name, words in activity_changes(adopted, plan).items():
        for well in [name[1]] if name[1] else members.get(name, []):
            if well not in not_in_both:
                changes[well] += [word for word in words if word not in changes[well]]
    return dict(changes)


def _places(plan: pa.Table) -> dict[Key, Place]:
    plan = STEP_SCHEDULES.from_table(plan).sort_by(
        [("start_day", "ascending"), ("well", "ascending")]
    )
    last: dict[tuple[str | None, str | None], Key] = {}
    places = {}
    for row in plan.drop_columns(["plan", "start_day", "origin"]).to_pylist():
        if any(queue := (row["crew"], row["unit"])):
            places[key(row)] = Place(row["crew"], row["rig"], row["unit"], last.get(queue))
            last[queue] = key(row)
    return places

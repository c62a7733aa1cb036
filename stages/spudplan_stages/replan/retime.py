"""The adopted plan's crews, rigs and order, with dates that fit what has happened."""

import math
from collections.abc import Iterable

import pyarrow as pa

from spudplan_stages.model.tables import SCHEDULES
from spudplan_stages.replan.adopted_plan import Row
from spudplan_stages.verify.checker.blackouts import first_window
from spudplan_stages.verify.checker.lookup import Lookup

ORIGIN = "the adopted plan"


def retimed(rows: Iterable[Row], lookup: Lookup, slack: float, never_earlier: bool) -> pa.Table:
    """`rows` are in order of start. A well whose crew or rig is gone is left out."""
    crew_free: dict[str, float] = {}
    rig_at: dict[str, tuple[str | None, float]] = {}
    site_free: dict[str, float] = {}
    ends: dict[str, float] = {}
    plan = []
    for row in rows:
        well, crew = lookup.wells[row["well"]], lookup.crews.get(row["crew"])
        rig = lookup.rig(row["rig"])
        if crew is None or rig is None or not math.isfinite(days := lookup.days(well, crew)):
            continue
        releases = [crew_free.get(crew.name, crew.ready), well.earliest, well.start]
        releases += [site_free.get(well.site), *(ends.get(name) for name in well.after)]
        releases += [row["start_day"]] if never_earlier else []
        origin, free = rig_at.get(rig.name, (rig.site, rig.ready))
        if origin is not None:
            move = lookup.move_days(origin, well.site)
            sets_off = first_window(
                lookup.blackouts.of_move(rig.name, origin, well.site), free, move
            )
            releases.append(sets_off + move + (slack if origin != well.site else 0))
        blackouts = lookup.blackouts.of_work(crew.name, rig.name, well.site)
        start = first_window(blackouts, max(day for day in releases if day is not None), days)
        crew_free[crew.name] = ends[well.name] = start + days
        rig_at[rig.name] = well.site, start + days
        if lookup.oilfield.one_rig_per_site:
            site_free[well.site] = start + days
        plan.append(row | {"plan": 1, "start_day": start, "origin": ORIGIN})
    return SCHEDULES.from_rows(plan)

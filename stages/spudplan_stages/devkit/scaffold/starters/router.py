"""A spudplan router: which rig drills each well, and when."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from pydantic import Field

from spudplan_stages import SCHEDULES, MoveTimes, Oilfield, Options, RouteInput, plugin


class RouterOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    margin_days: float = Field(default=0.0, ge=0)
    """Slack to leave after each move."""


@plugin(contract=1)
def starter(inputs: RouteInput, options: RouterOptions) -> pa.Table:
    """Each well gets the rig that can be there first. It knows ties, but no other field rule."""
    rows: list[dict[str, Any]] = []
    for number in inputs.orders["order"].unique().to_pylist():
        queues = defaultdict(list)
        order = inputs.orders.filter(pc.field("order") == number).sort_by("position")
        for row in order.to_pylist():
            queues[row["crew"]].append(row["well"])
        rows += ({"plan": number, **row} for row in _route(inputs.oilfield, queues, options))
        if inputs.job.should_stop():
            break
    return SCHEDULES.from_rows(rows)


def _route(
    field: Oilfield, queues: dict[str, list[str]], options: RouterOptions
) -> Iterator[dict[str, Any]]:
    moves = MoveTimes(field.sites, field.moves)
    site = {well["well"]: well["site"] for well in field.wells.to_pylist()}
    days = {(row["well"], row["crew"]): row["days"] for row in field.durations.to_pylist()}
    tied = {crew["crew"]: crew["rig"] for crew in field.crews.to_pylist()}
    crew_free = {crew["crew"]: crew["ready"] for crew in field.crews.to_pylist()}
    rig_free = {rig["rig"]: (rig["ready"], rig["site"]) for rig in field.rigs.to_pylist()}
    untied = [rig for rig in rig_free if rig not in tied.values()]
    while busy := [crew for crew, queue in queues.items() if queue]:
        crew = min(busy, key=crew_free.__getitem__)
        well = queues[crew].pop(0)
        arrivals = {
            rig: rig_free[rig][0] + moves.days(rig_free[rig][1], site[well]) + options.margin_days
            for rig in ([tied[crew]] if tied[crew] else untied)
        }
        rig = min(arrivals, key=arrivals.__getitem__)
        start = max(crew_free[crew], arrivals[rig])
        crew_free[crew] = start + days[well, crew]
        rig_free[rig] = (crew_free[crew], site[well])
        yield {"well": well, "crew": crew, "rig": rig, "start_day": start, "origin": "first rig"}

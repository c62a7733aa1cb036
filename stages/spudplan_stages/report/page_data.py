"""What the page's scripts draw, in columns. Wells, crews, rigs and sites go by number."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.report.indicators import MAIN, RISK, known
from spudplan_stages.report.reading import Plan, Reading

_FIGURES = (
    *("start_day", "end_day", "onstream_day", "move_start_day", "move_days", "slack_days"),
    *("wait_days", "wait_reason", "late_days", "due_chance", "delay_chance", "status"),
)


def page_data(reading: Reading) -> dict[str, Any]:
    campaign, schedule, replan = reading.campaign, reading.run.schedule, reading.record.replan
    # A schedule may also name hired rigs, and crews or rigs that have since left the tables.
    names = {
        "well": _names(campaign.wells["well"], schedule["well"]),
        "crew": _names(campaign.crews["crew"], schedule["crew"]),
        "rig": _names(campaign.rigs["rig"], schedule["rig"]),
        "site": _names(campaign.sites["site"], schedule["site"], schedule["from_site"]),
    }
    adopted = replan.adopted_indicators if replan else {}
    return {
        "start": campaign.settings.start.isoformat(),
        "today": replan.as_of_day if replan else None,
        "horizon": reading.plans[0]["horizon_day"],
        "names": {kind: listed.to_pylist() for kind, listed in names.items()},
        "wells": _columns(campaign.wells, "rate", "due"),
        "crews": _columns(campaign.crews, "ready", "until"),
        "rigs": _columns(campaign.rigs, "ready", "until"),
        "sites": _columns(campaign.sites, "kind", "latitude", "longitude", "x_km", "y_km"),
        "blackouts": _columns(campaign.blackouts, "kind", "target", "from", "to", "stops"),
        "adopted": {one.column: adopted.get(one.column) for one in MAIN},
        "hasRates": reading.has_rates,
        "indicators": [
            {"column": one.column, "kind": one.kind, "unit": reading.unit(one.kind)}
            for one in known([*MAIN, *RISK], reading)
        ],
        "plans": [_plan(reading, plan, names) for plan in reading.plans],
    }


def _plan(reading: Reading, plan: Plan, names: dict[str, pa.Array]) -> dict[str, Any]:
    schedule, changes = reading.schedule(plan), reading.changes(plan)
    numbered = {
        column: pc.index_in(schedule[column], names[column.removeprefix("from_")]).to_pylist()
        for column in ("well", "crew", "rig", "site", "from_site")
    }
    return {
        **plan,
        "labels": reading.labels(plan),
        "schedule": numbered | _columns(schedule, *_FIGURES),
        "changes": None if changes is None else _columns(changes, *changes.column_names),
    }


def _names(*columns: pa.ChunkedArray) -> pa.Array:
    chunks = [chunk for column in columns for chunk in column.chunks]
    return pa.chunked_array(chunks, pa.string()).drop_null().unique()


def _columns(table: pa.Table, *names: str) -> dict[str, list[Any]]:
    return {name: _shortened(table[name]).to_pylist() for name in names}


def _shortened(column: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.round(column, 6) if pa.types.is_floating(column.type) else column

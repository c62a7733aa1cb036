"""The further columns that a plugin asks for with `reads`."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.errors import InputError, PluginError, Problem, did_you_mean
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.settings import Settings
from spudplan_stages.model.tables import POSITIONS
from spudplan_stages.pipeline.kinds import KINDS, stages_of
from spudplan_stages.pipeline.registry import Installed, installed_points, load
from spudplan_stages.pipeline.views import DRILLING_COLUMNS

_KEYS = {"wells": "well", "crews": "crew", "rigs": "rig", "sites": "site", "units": "unit"}
_NEVER_TEXT = {*DRILLING_COLUMNS["wells"], "uncertainty", "row", *POSITIONS}
"""Any other column of the wells comes as the planner typed it, even if spudplan reads it too."""


def columns_read(settings: Settings, table: str) -> set[str]:
    """Those of a table that the chosen plugins ask for."""
    columns: set[str] = set()
    points = installed_points()
    for stage in stages_of(settings):
        with suppress(InputError, PluginError):  # Told when the stage is to run.
            installed = load(KINDS[stage], getattr(settings, stage).plugin, points)
            columns.update(installed.plugin.reads.get(table, ()))
    return columns


def with_columns_read(
    inputs: Any, installed: Installed, campaign: Campaign, remaining: Mapping[str, pa.Table]
) -> Any:
    """`remaining` has the tables that a replan puts in place of the campaign's."""

    def widened(holder: Any) -> Any:
        for name, columns in installed.plugin.reads.items():
            table = getattr(holder, name)
            offered = _offered(name, table, campaign, remaining) if name in _KEYS else {}
            if missing := [c for c in columns if c not in [*offered, *table.column_names]]:
                hint = did_you_mean(missing[0], [*offered, *table.column_names])
                cause = f'{installed} needs a column "{missing[0]}"{hint}'
                raise InputError([Problem(cause, campaign.sources.get(name))])
            holder = replace(holder, **{name: _appended(table, columns, offered)})
        return holder

    if not hasattr(inputs, "oilfield"):
        return widened(inputs)
    return replace(
        inputs, oilfield=widened(inputs.oilfield), full_oilfield=widened(inputs.full_oilfield)
    )


def _offered(
    name: str, table: pa.Table, campaign: Campaign, remaining: Mapping[str, pa.Table]
) -> dict[str, pa.ChunkedArray]:
    """Every column that the table could have, in the order of its rows."""
    key = _KEYS[name]
    offered = _columns(remaining.get(name, getattr(campaign, name)), key, table[key])
    if "site" in offered:
        sites = remaining.get("sites", campaign.sites).select(["site", *POSITIONS])
        offered = _columns(sites, "site", offered["site"]) | offered
    if name != "wells":
        return offered
    typed = {column: values for column, values in offered.items() if column in _NEVER_TEXT}
    read = {
        column: values.cast(pa.string())
        for column, values in offered.items()
        if column not in typed and not pa.types.is_list(values.type) and values.drop_null()
    }
    extras = _columns(campaign.extras, key, table[key])
    return read | extras | typed


def _columns(source: pa.Table, key: str, names: pa.ChunkedArray) -> dict[str, pa.ChunkedArray]:
    rows = source.take(pc.index_in(names, value_set=source[key].combine_chunks()))
    return dict(zip(rows.column_names, rows.columns, strict=True))


def _appended(table: pa.Table, columns: Sequence[str], offered: Mapping[str, Any]) -> pa.Table:
    for column in columns:
        if column not in table.column_names:
            table = table.append_column(column, offered[column])
    return table

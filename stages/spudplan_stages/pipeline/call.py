"""Calling a plugin, and holding what it returns to its contract."""

import traceback
from typing import Any

import pyarrow as pa

from spudplan_stages.errors import InputError, PluginError
from spudplan_stages.pipeline.meaning import WrongTableError
from spudplan_stages.pipeline.registry import Chosen
from spudplan_stages.tables import Shape


def call(chosen: Chosen, inputs: Any) -> pa.Table:
    installed = chosen.installed
    try:
        table = installed.plugin(inputs, chosen.options)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        raise PluginError(
            f"{installed} failed: {type(error).__name__}: {error} "
            f"({place.filename}, line {place.lineno})"
        ) from error
    try:
        return installed.kind.settle(inputs, _in_shape(table, installed.kind.shape))
    except WrongTableError as error:
        raise PluginError(f"{installed} returned a wrong table: {error}") from None


def _in_shape(table: object, shape: Shape) -> pa.Table:
    if not isinstance(table, pa.Table):
        raise WrongTableError(f"expected a pyarrow.Table, got {type(table).__name__}")
    columns = {}
    for name, column in shape.columns.items():
        if name in table.column_names:
            columns[name] = _cast(table[name], name, column.type)
        elif not column.nullable:
            raise WrongTableError(f"column {name} is missing")
    shaped = shape.table(columns)
    if faults := shape.faults(shaped):
        raise WrongTableError("; ".join(faults))
    return shaped


def _cast(values: pa.ChunkedArray, name: str, wanted: pa.DataType) -> pa.ChunkedArray:
    """Lossless casts only, such as from int32 or from a dictionary of names."""
    try:
        return values.cast(wanted)
    except pa.ArrowException:
        raise WrongTableError(f"column {name} is {values.type}, not {wanted}") from None

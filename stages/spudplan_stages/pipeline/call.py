"""Calling a plugin, and holding what it returns to its contract."""

import traceback
from typing import Any

import pyarrow as pa

from spudplan_stages.errors import InputError, PluginError
from spudplan_stages.model.shape import Shape
from spudplan_stages.model.tables import SCHEDULES, STEP_SCHEDULES
from spudplan_stages.pipeline.registry import Chosen
from spudplan_stages.pipeline.table_checks import WrongTableError


def call(chosen: Chosen, inputs: Any) -> pa.Table:
    installed = chosen.installed
    try:
        table = installed.plugin(inputs, chosen.options)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise PluginError(
            f"{installed} failed: {type(error).__name__}: {error} "
            f"({_place(error, installed.plugin.function.__module__)})"
        ) from error
    try:
        return installed.kind.settle(inputs, _in_shape(table, installed.kind.shape))
    except WrongTableError as error:
        raise PluginError(f"{installed} returned a wrong table: {error}") from None


def _place(error: BaseException, module: str) -> str:
    """The last line of the plugin's own package: one inside a library tells its author little."""
    package = module.partition(".")[0]
    steps = list(traceback.walk_tb(error.__traceback__))
    own = [s for s in steps if s[0].f_globals.get("__name__", "").partition(".")[0] == package]
    frame, line = (own or steps)[-1]
    return f"{frame.f_code.co_filename}, line {line}"


def _in_shape(table: object, shape: Shape) -> pa.Table:
    if not isinstance(table, pa.Table):
        raise WrongTableError(f"expected a pyarrow.Table, got {type(table).__name__}")
    if shape is STEP_SCHEDULES and not {"step", "unit"} <= set(table.column_names):
        shape = SCHEDULES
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

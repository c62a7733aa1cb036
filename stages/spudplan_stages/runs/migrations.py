"""The tables of a stored run, and how those of an earlier format are brought up to date.

A new nullable column needs nothing here: it is empty in older runs. A new table needs a row in
`STORED`, with the format that first has it, and so a new `FORMAT_VERSION`.
"""

from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.model import results, tables
from spudplan_stages.model.campaign import SHAPES
from spudplan_stages.model.shape import Shape, text


@dataclass(frozen=True)
class StoredTable:
    """A table's shape today, and the first format whose runs have the table."""

    shape: Shape
    since: int = 1


_CAMPAIGN_SINCE = dict.fromkeys(
    ("wells", "crews", "rigs", "sites", "tenders", "listed_moves", "blackouts", "progress"), 1
)
_OILFIELD = SHAPES | {"durations": tables.DURATIONS, "moves": tables.MOVES, "drilled": tables.WELLS}
STORED = {
    "plans": StoredTable(results.PLANS),
    "schedule": StoredTable(results.SCHEDULE),
    "changes": StoredTable(results.CHANGES),
    "activities": StoredTable(results.ACTIVITIES, since=2),
    "left_out": StoredTable(results.LEFT_OUT, since=2),
    **{f"tables/{n}": StoredTable(s, _CAMPAIGN_SINCE.get(n, 2)) for n, s in SHAPES.items()},
    **{f"tables/remaining_{name}": StoredTable(shape) for name, shape in _OILFIELD.items()},
    **{f"tables/{n}": StoredTable(s, since=2) for n, s in results.MONEY_TABLES.items()},
    "tables/extras": StoredTable(Shape({"well": text()})),
    "tables/estimate": StoredTable(tables.DURATIONS),
    "tables/moves": StoredTable(tables.MOVES),
    "tables/value": StoredTable(tables.VALUES, since=2),
    "tables/partition": StoredTable(tables.PARTITIONS),
    "tables/clones": StoredTable(tables.PARTITIONS),
    "tables/order": StoredTable(tables.ORDERS),
    "tables/route": StoredTable(tables.STEP_SCHEDULES),
    "tables/refine": StoredTable(tables.STEP_SCHEDULES),
    "tables/given": StoredTable(tables.STEP_SCHEDULES),
    "tables/adopted": StoredTable(tables.STEP_SCHEDULES),
}
"""By path in the run's folder, less ".parquet"."""


def read_table(folder: Path, name: str, format_version: int) -> pa.Table:
    """A run's table as if this version had written it."""
    stored, file = STORED[name], folder / f"{name}.parquet"
    if format_version < stored.since and not file.exists():
        return stored.shape.empty()
    try:
        return _with_all_columns(read_parquet(file), stored.shape)
    except FileNotFoundError:
        cause = "missing, so this run is incomplete"
    except (OSError, pa.ArrowException) as error:
        cause = f"can't be read: {error}"
    raise InputError([Problem(cause, str(file))])


def read_parquet(file: Path) -> pa.Table:
    """With its checksums verified. Most tables are so small that threads only slow it."""
    opened = pq.ParquetFile(file, page_checksum_verification=True, pre_buffer=False)
    return opened.read(use_threads=False)


def _with_all_columns(table: pa.Table, shape: Shape) -> pa.Table:
    """The shape's columns, then the others, such as the planner's own in `schedule`."""
    whole = shape.from_table(table)
    for name in table.schema.names:
        if name not in shape.columns:
            whole = whole.append_column(name, table[name])
    return whole

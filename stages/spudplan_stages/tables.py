"""The shape of every table that stages exchange: Arrow types, held by pandera."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandera.pyarrow as pandera
import pyarrow as pa
from pandera.errors import SchemaErrors

TOLERANCE = 1e-6
"""Days closer than this are equal."""


@dataclass(frozen=True)
class Column:
    """One column: its type, whether it may be empty, and the values it allows."""

    type: pa.DataType
    nullable: bool = False
    checks: tuple[pandera.Check, ...] = ()


def text(nullable: bool = False, among: Iterable[str] = ()) -> Column:
    allowed = list(among)
    return Column(pa.string(), nullable, (pandera.Check.isin(allowed),) if allowed else ())


def integer(nullable: bool = False) -> Column:
    return Column(pa.int64(), nullable)


def number(
    nullable: bool = False, least: float = -math.inf, most: float = math.inf, above: bool = False
) -> Column:
    """A finite number from `least` (or, with `above`, over it) to `most`."""
    within = pandera.Check.in_range(
        least, most, include_min=math.isfinite(least) and not above, include_max=math.isfinite(most)
    )
    return Column(pa.float64(), nullable, (within,))


@dataclass(frozen=True)
class Shape:
    """A table's columns, and the columns that identify a row."""

    columns: Mapping[str, Column]
    unique: tuple[str, ...] = ()

    @cached_property
    def schema(self) -> pa.Schema:
        return pa.schema([(name, column.type) for name, column in self.columns.items()])

    def table(self, columns: Mapping[str, Any]) -> pa.Table:
        """Build the table from lists or arrays; a column left out is all empty."""
        if unknown := columns.keys() - self.columns.keys():
            raise KeyError(f"no such columns: {sorted(unknown)}")
        size = len(next(iter(columns.values()), ()))
        filled = {
            name: columns[name] if name in columns else pa.nulls(size, column.type)
            for name, column in self.columns.items()
        }
        return pa.table(filled, schema=self.schema)

    def from_rows(self, rows: Iterable[Mapping[str, Any]]) -> pa.Table:
        return pa.Table.from_pylist(list(rows), schema=self.schema)

    def faults(self, table: pa.Table) -> list[str]:
        """What pandera finds wrong with `table`; extra columns are no fault."""
        if not table.num_rows and table.schema == self.schema:
            return []  # Most optional tables are empty, and pandera takes 3 ms a column anyway.
        try:
            self._validator.validate(table, lazy=True)
        except SchemaErrors as errors:
            return [_describe(error) for error in errors.schema_errors]
        return []

    def validated(self, table: pa.Table) -> pa.Table:
        """For tables that spudplan built itself, where a fault is a bug."""
        if faults := self.faults(table):
            raise ValueError("; ".join(faults))
        return table

    @cached_property
    def _validator(self) -> pandera.DataFrameSchema:
        columns = {
            name: pandera.Column(column.type, list(column.checks), nullable=column.nullable)
            for name, column in self.columns.items()
        }
        return pandera.DataFrameSchema(columns, unique=list(self.unique) or None)


def _describe(error: Any) -> str:
    column = getattr(error.schema, "name", None)
    return f"column {column}: {error}" if column and column not in str(error) else str(error)


# The campaign, as intake leaves it: defaults filled in, every time in days from `start`.
# `row` is the row as the user sees it; it is empty where no file holds the row.

WELLS = Shape(
    {
        "well": text(),
        "site": text(),
        "days": number(nullable=True, least=0, above=True),
        "complexity": number(least=0, most=1),
        "rate": number(least=0),
        "testing_days": number(least=0),
        "crew": text(nullable=True),
        "rig": text(nullable=True),
        "earliest": number(nullable=True),
        "due": number(nullable=True),
        "start": number(nullable=True),
        "after": Column(pa.list_(pa.string())),
        "rig_class": number(nullable=True, least=0),
        "uncertainty": number(nullable=True, least=0),
        "row": integer(nullable=True),
    },
    unique=("well",),
)
CREWS = Shape(
    {
        "crew": text(),
        "productivity": number(least=0, above=True),
        "wage": number(least=0),  # already divided by the mean wage
        "ready": number(),
        "until": number(nullable=True),
        "rig": text(nullable=True),
        "row": integer(nullable=True),
    },
    unique=("crew",),
)
RIGS = Shape(
    {
        "rig": text(),
        "site": text(),
        "ready": number(),
        "until": number(nullable=True),
        "rig_class": number(nullable=True, least=0),  # empty: it can drill any well
        "row": integer(nullable=True),
    },
    unique=("rig",),
)
SITES = Shape(
    {
        "site": text(),
        # "well" and "rig" mark the site of its own that a row naming no site gets.
        "kind": text(among=("named", "well", "rig")),
        "latitude": number(nullable=True, least=-90, most=90),
        "longitude": number(nullable=True, least=-180, most=360),
        "x_km": number(nullable=True),
        "y_km": number(nullable=True),
    },
    unique=("site",),
)
LISTED_MOVES = Shape({"from": text(), "to": text(), "days": number(least=0)}, unique=("from", "to"))
BLACKOUTS = Shape(
    {
        "kind": text(among=("crew", "rig", "site", "all")),
        "target": text(),
        "from": number(),
        "to": number(),  # half-open
        "stops": text(among=("work", "moves", "both")),
        "row": integer(nullable=True),
    }
)
PROGRESS = Shape(
    {
        "well": text(),
        "crew": text(nullable=True),
        "rig": text(nullable=True),
        "move_started": number(nullable=True),
        "spudded": number(nullable=True),
        "finished": number(nullable=True),
        "expected_end": number(nullable=True),
        "row": integer(nullable=True),
    },
    unique=("well",),
)

GIVEN_SCHEDULE = Shape(
    {
        "well": text(),
        "crew": text(),
        "rig": text(),
        "start_day": number(),
        # The user gave a date alone, which means the earliest feasible time on that day.
        "any_time": Column(pa.bool_()),
        "row": integer(nullable=True),
    }
)
"""Anyone's schedule, as read. A well that is missing or repeated is for the checker to report."""

# What plugins return.

DURATIONS = Shape(
    {"well": text(), "crew": text(), "days": number(least=0, above=True)},
    unique=("well", "crew"),
)
"""A row for each crew that may drill a well. The user's tender matrix has this shape too."""

MOVES = Shape(
    {
        "from": text(nullable=True),
        "to": text(nullable=True),
        "days": number(least=0),
        "days_per_km": number(least=0),
    },
    unique=("from", "to"),
)
"""A move takes `days + days_per_km * km` by the first row of (from, to), (from, empty),
(empty, empty). The open rows keep the table small when there are thousands of sites; they don't
apply within a site, which without a row of its own takes 0 days. An unknown distance is 0 km."""

PARTITIONS = Shape(
    {"partition": integer(), "well": text(), "crew": text()}, unique=("partition", "well")
)

ORDERS = Shape(
    {
        "order": integer(),
        "partition": integer(),
        "well": text(),
        "crew": text(),
        "position": integer(),  # ascending within a crew's queue
    },
    unique=("order", "well"),
)

SCHEDULES = Shape(
    {
        "plan": integer(),
        "well": text(),
        "crew": text(),
        "rig": text(),
        "start_day": number(),
        "origin": text(nullable=True),  # where the plan came from, in a few words
    },
    unique=("plan", "well"),
)
"""The decisions of a plan. Ends, moves, slack and waits follow from these."""

"""The shape of every table that stages exchange: Arrow types, held by pandera."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pyarrow as pa

TOLERANCE = 1e-6
"""Days closer than this are equal."""


@dataclass(frozen=True)
class Column:
    """One column: its type, whether it may be empty, and the values it allows."""

    type: pa.DataType
    nullable: bool = False
    among: tuple[str, ...] = ()
    span: tuple[float, float, bool, bool] | None = None
    """The least and the most, and whether each is itself allowed."""

    def is_plainly_sound(self, values: pa.ChunkedArray) -> bool:
        """Whether the type, the count of empty cells and the values leave nothing to check."""
        if values.type != self.type or (values.null_count and not self.nullable):
            return False
        if values.null_count == len(values):
            return True
        if self.among:
            return set(values.unique().to_pylist()) <= {*self.among, None}
        if not self.span:
            return True
        least, most, with_least, with_most = self.span
        numbers = values.drop_null().to_numpy()
        low, high = numbers.min(), numbers.max()
        above = low >= least if with_least else low > least
        return bool(above and (high <= most if with_most else high < most))


def text(nullable: bool = False, among: Iterable[str] = ()) -> Column:
    return Column(pa.string(), nullable, tuple(among))


def integer(nullable: bool = False) -> Column:
    return Column(pa.int64(), nullable)


def names() -> Column:
    """A list of names, where an empty cell is an empty list."""
    return Column(pa.list_(pa.string()), nullable=True)


def flag(nullable: bool = False) -> Column:
    return Column(pa.bool_(), nullable)


def number(
    nullable: bool = False, least: float = -math.inf, most: float = math.inf, above: bool = False
) -> Column:
    """A finite number from `least` (or, with `above`, over it) to `most`."""
    span = least, most, math.isfinite(least) and not above, math.isfinite(most)
    return Column(pa.float64(), nullable, span=span)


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

    def empty(self) -> pa.Table:
        return self._empty

    @cached_property
    def _empty(self) -> pa.Table:
        return self.table({})

    def from_rows(self, rows: Iterable[Mapping[str, Any]]) -> pa.Table:
        return pa.Table.from_pylist(list(rows), schema=self.schema)

    def from_table(self, table: pa.Table) -> pa.Table:
        """This shape's columns of `table`; those that it lacks are all empty."""
        if table.schema.equals(self.schema, check_metadata=True):
            return table
        return self.table(
            {name: table[name] for name in table.column_names if name in self.columns}
        )

    def faults(self, table: pa.Table) -> list[str]:
        """What pandera finds wrong with `table`; extra columns are no fault."""
        # pandera takes a second to load and 3 ms a column, so it is spared what can't be wrong.
        present = dict(zip(table.column_names, table.columns, strict=True))
        doubtful = {
            name: column
            for name, column in self.columns.items()
            if name not in present or not column.is_plainly_sound(present[name])
        }
        if doubtful or _has_repeats(table, self.unique):
            return _pandera_faults(Shape(doubtful, self.unique), table)
        return []

    def validated(self, table: pa.Table) -> pa.Table:
        """For tables that spudplan built itself, where a fault is a bug."""
        if faults := self.faults(table):
            raise ValueError("; ".join(faults))
        return table


def _has_repeats(table: pa.Table, key: tuple[str, ...]) -> bool:
    if not key or len(table) < 2:
        return False
    return len(table.group_by(list(key), use_threads=False).aggregate([])) < len(table)


def _pandera_faults(shape: Shape, table: pa.Table) -> list[str]:
    import pandera.pyarrow as pandera
    from pandera.errors import SchemaErrors

    columns = {}
    for name, column in shape.columns.items():
        checks = [pandera.Check.isin(list(column.among))] if column.among else []
        checks += [pandera.Check.in_range(*column.span)] if column.span else []
        columns[name] = pandera.Column(column.type, checks, nullable=column.nullable)
    try:
        schema = pandera.DataFrameSchema(columns, unique=list(shape.unique) or None)
        schema.validate(table, lazy=True)
    except SchemaErrors as errors:
        return [_describe(error) for error in errors.schema_errors]
    return []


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
        # Where several are listed, `crew` or `rig` is empty. A well must keep to both columns.
        "listed_crews": names(),
        "listed_rigs": names(),
        "rig_types": names(),  # these two spelt as in `rigs`, and empty without a match there
        "needs": names(),
        "latest": number(nullable=True),
        "after_days": number(nullable=True, least=0),
        "batch": text(nullable=True),
        # The rest count only where money is on.
        "decline": number(nullable=True, least=0, most=1),
        "b": number(nullable=True, least=0),
        "curve": text(nullable=True),
        "value": number(nullable=True),
        "capex": number(nullable=True, least=0),
        "optional": flag(nullable=True),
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
        "rig_type": text(nullable=True),
        "has": names(),
        "day_rate": number(nullable=True, least=0),
        "on_hire": flag(nullable=True),  # in a replan: it has worked, so is paid from `ready` on
    },
    unique=("rig",),
)
WELL_RATINGS = Shape(
    {"well": text(), "rating": text(), "value": number()}, unique=("well", "rating")
)
"""What wells ask of a rig. `rating` is the wells table's column, such as water_depth_m."""
RIG_RATINGS = Shape(
    {
        "rig": text(),
        "rating": text(),
        "least": number(nullable=True),  # both in the unit of the wells' column
        "most": number(nullable=True),
    },
    unique=("rig", "rating"),
)

DRILL = "drill"
"""The row of STEPS that stands for drilling."""
STEPS = Shape(
    {
        "step": text(),
        "needs": text(nullable=True),  # a `kind` of UNITS
        "per": text(among=("well", "site")),
        "site_days": number(least=0),
        "lag": number(least=0),
        "clear_km": number(nullable=True, least=0),
        "row": integer(nullable=True),
    },
    unique=("step",),
)
"""What is done to each well, in order. Unless it is empty, it has the row DRILL."""
WELL_STEPS = Shape(
    {
        "well": text(),
        "step": text(),
        "days": number(least=0),
        "cost": number(least=0),
        # A replan sets these three, for what has happened and for the freeze.
        "earliest": number(nullable=True),
        "start": number(nullable=True),
        "unit": text(nullable=True),
    },
    unique=("well", "step"),
)
"""A row for each step other than drilling that a well doesn't skip, with its own days and cost."""
UNITS = Shape(
    {
        "unit": text(),
        "kind": text(),
        "site": text(nullable=True),  # empty: it comes from nowhere, in 0 days
        "ready": number(),
        "until": number(nullable=True),
        "day_rate": number(nullable=True, least=0),
        "base_days": number(least=0),
        "km_per_day": number(least=0, above=True),
        "on_hire": flag(nullable=True),  # as in RIGS
        "row": integer(nullable=True),
    },
    unique=("unit",),
)
PRICE_DECK = Shape({"from": number(), "price": number()}, unique=("from",))
"""By ascending day. `economics.price` is a deck of one row."""
CURVES = Shape(
    {"curve": text(), "month": integer(), "rate": number(least=0)}, unique=("curve", "month")
)
"""Each curve's months run from 1 without a gap."""
SITES = Shape(
    {
        "site": text(),
        # "well", "rig" and "unit" mark the site of its own that a row naming no site gets.
        "kind": text(among=("named", "well", "rig", "unit")),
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
        "kind": text(among=("crew", "rig", "unit", "site", "all")),
        "target": text(),
        "from": number(),
        "to": number(),  # half-open
        "stops": text(among=("work", "moves", "both", "pause")),
        "row": integer(nullable=True),
        "pace": number(nullable=True, least=0, most=1),  # of a pause; empty is 0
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
STEP_PROGRESS = Shape(
    {
        "well": text(),
        "step": text(),
        "unit": text(nullable=True),
        "started": number(nullable=True),
        "finished": number(nullable=True),
        "expected_end": number(nullable=True),
        "row": integer(nullable=True),
    },
    unique=("well", "step"),
)
"""The rows of the user's progress table that name another step than drilling, well by well."""

_DECISION = {
    "well": text(nullable=True),  # empty for a site's activity
    "crew": text(nullable=True),  # these two for drilling
    "rig": text(nullable=True),
    "start_day": number(),
    "step": text(nullable=True),  # empty for drilling
    "site": text(nullable=True),  # these two name a site's activity
    "batch": text(nullable=True),
    "unit": text(nullable=True),
}

GIVEN_SCHEDULE = Shape(
    {
        **_DECISION,
        # The user gave a date alone, which means the earliest feasible time on that day.
        "any_time": flag(),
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

VALUES = Shape({"well": text(), "day": number(), "worth": number()}, unique=("well", "day"))
"""What a well is worth on the day that it comes onstream, in that day's money. The worth runs
straight between a well's rows, and level beyond them."""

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

STEP_SCHEDULES = Shape({"plan": integer(), **_DECISION, "origin": text(nullable=True)})
"""As SCHEDULES, with a row for every activity of the wells that the plan doesn't leave out."""

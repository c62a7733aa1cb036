"""The shape of an Arrow table: its columns, the values that they allow, and pandera's check."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pyarrow as pa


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


def with_column(table: pa.Table, name: str, values: Any) -> pa.Table:
    """With new values in one of its columns. A list or a numpy array takes the column's type."""
    if not isinstance(values, pa.Array | pa.ChunkedArray):
        values = pa.array(values, table[name].type)
    return table.set_column(table.column_names.index(name), name, values)

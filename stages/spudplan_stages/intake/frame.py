"""A table as read: typed columns that still know where each value came from."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from spudplan_stages.errors import Problem
from spudplan_stages.intake.cells.grid import EPOCH, Cells, Indices, Mask
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.messages import Messages
from spudplan_stages.intake.spelling import suggestion
from spudplan_stages.model.shape import Shape

Numbers = NDArray[np.float64]
Where = Mask | Sequence[bool] | Sequence[int]
"""Some rows: true or false for each, or their indices."""
Cause = str | Callable[[int], str]
"""The same for each row, or worded from a row's index if it comes to be shown."""


@dataclass(frozen=True)
class Column:
    """A column of the file that holds one of spudplan's."""

    cells: Cells
    header: str | Cells
    """In a matrix, each cell has a header of its own."""
    size: float | Numbers | None = None
    """What its unit makes a value be multiplied by; None if it states no unit."""
    mapped: bool = False
    """The user has said what it is."""


@dataclass
class Frame:
    """The rows of one table, by spudplan's column names."""

    table: Table
    messages: Messages
    source: str = ""
    """Empty if the campaign has no such table."""
    rows: Indices = field(default_factory=lambda: np.zeros(0, np.intp))
    readable: bool = True
    """If not, it has no rows, and nothing is known of the names that other tables refer to."""
    separator: str | None = None
    columns: dict[str, Column] = field(default_factory=dict)
    extras: dict[str, Cells] = field(default_factory=dict)
    texts: dict[str, pa.Array] = field(default_factory=dict)
    values: dict[str, Numbers] = field(default_factory=dict)
    """NaN where a cell is empty or was refused."""
    dates_alone: dict[str, Mask] = field(default_factory=dict)
    refused: dict[str, Mask] = field(default_factory=dict)
    """Cells that have an error already, so that one slip gives one message."""
    unread: dict[str, Cells] = field(default_factory=dict)
    """By header, the columns that are none of spudplan's. `extras` has some that are, too."""
    hints: dict[str, str] = field(default_factory=dict)
    decimal_marks: set[str] = field(default_factory=set)
    """Of the numbers so far that can be read one way only."""
    epoch: datetime = EPOCH
    top: int | None = None
    """The header's row."""

    def __len__(self) -> int:
        return len(self.rows)

    def only(self, kept: Mask) -> "Frame":
        """Some rows of a list."""
        return replace(
            self,
            rows=self.rows[kept],
            columns={name: replace(c, cells=c.cells[kept]) for name, c in self.columns.items()},
            extras={name: cells[kept] for name, cells in self.extras.items()},
            texts={name: texts.filter(kept) for name, texts in self.texts.items()},
            values={name: values[kept] for name, values in self.values.items()},
            dates_alone={name: alone[kept] for name, alone in self.dates_alone.items()},
            refused={name: refused[kept] for name, refused in self.refused.items()},
        )

    def names(self, name: str) -> pa.Array:
        return self.texts[name] if name in self.texts else pa.nulls(len(self), pa.string())

    def name_list(self, name: str) -> list[str | None]:
        return list(self.names(name).to_pylist())

    def set_names(self, name: str, names: Iterable[str | None]) -> None:
        self.texts[name] = pa.array(list(names), pa.string())

    def distinct(self, name: str) -> list[str]:
        return list(self.names(name).unique().drop_null().to_pylist())

    def by_key(self, name: str) -> dict[str | None, str | None]:
        """A column of names, by what each row is about."""
        return dict(zip(self.name_list(self.table.key), self.name_list(name), strict=True))

    def given(self, name: str) -> Numbers:
        return self.values.get(name, np.full(len(self), np.nan))

    def numbers(self, name: str) -> Numbers:
        """With the default in the empty cells."""
        given = self.given(name)
        return np.where(np.isnan(given), self.table[name].default, given)

    def header(self, name: str) -> str:
        return str(self.columns[name].header)

    def is_empty(self, name: str) -> Mask:
        if name in self.texts:
            empty = self.texts[name].is_null().to_numpy(zero_copy_only=False)
        else:
            empty = np.isnan(self.given(name))
        return np.asarray(empty & ~self.refused.get(name, np.False_))

    def has(self, name: str) -> bool:
        """Whether any cell of the column is filled."""
        return not self.is_empty(name).all()

    def to_table(self, shape: Shape, **worked_out: Any) -> pa.Table:
        """The model's table: names and numbers as they were read, unless they are `worked_out`."""
        read: dict[str, Any] = {}
        for name in shape.columns.keys() & {known.name for known in self.table.fields}:
            if (column := shape.columns[name]).type == pa.string():
                read[name] = self.names(name)
            elif column.type == pa.float64():
                read[name] = nullable(self.given(name)) if column.nullable else self.numbers(name)
        # No file holds the rows of a table that was derived from another.
        if "row" in shape.columns and self.columns:
            read["row"] = self.rows
        return shape.table(read | worked_out)

    def problem(self, index: int, name: str, cause: Cause) -> Problem:
        cause = cause if isinstance(cause, str) else cause(index)
        row, column = int(self.rows[index]), self.columns.get(name)
        if column is None:
            return Problem(cause, self.source, row, name)
        header = column.header if isinstance(column.header, str) else column.header.text(index)
        return Problem(cause, self.source, row, header, column.cells.text(index) or None)

    def refuse(
        self,
        where: Where,
        name: str,
        cause: Cause,
        unknown: Callable[[int], list[str]] | None = None,
    ) -> None:
        """`unknown` gives a row's unknown names, if those are its fault."""

        def describe(index: int) -> Problem:
            found = self.problem(index, name, cause)
            return self.messages.naming(found, unknown(index)) if unknown else found

        refused = self.refused.setdefault(name, np.zeros(len(self), bool))
        fresh = np.zeros(len(self), bool)
        fresh[where] = True
        if not len(indices := np.flatnonzero(fresh & ~refused)):
            return
        refused |= fresh
        if name in self.texts:
            # A matrix repeats a row's name for each of its cells.
            indices = indices[np.unique(self.rows[indices], return_index=True)[1]]
        self.messages.refuse_each(indices.tolist(), describe)

    def forget(self, name: str) -> None:
        """Count a column as unread after all."""
        column = self.columns.pop(name)
        self.unread[str(column.header)] = column.cells
        self.values.pop(name, None)

    def warn(self, where: Where, name: str, cause: Cause) -> None:
        indices = np.arange(len(self))[where].tolist()
        self.messages.warn_each(indices, lambda index: self.problem(index, name, cause))

    def warn_once(self, where: Mask, name: str, cause: str) -> None:
        """For what holds of the whole column; the first cell is the example."""
        if where.any():
            self.messages.warn(self.problem(int(where.argmax()), name, cause))

    def ask_for(self, setting: str, where: Mask, name: str) -> None:
        """Note that only this setting can tell how these cells are written, if there are any."""
        if where.any():
            example = self.columns[name].cells.text(int(where.argmax()))
            self.messages.unsettled.setdefault(setting, example)

    def warn_of_column(self, name: str, cause: str) -> None:
        self.messages.warn(Problem(cause, self.source, column=self.header(name)))

    def is_among(self, name: str, known: Iterable[str]) -> Mask:
        found = pc.is_in(self.names(name), pa.array(list(known), pa.string()))
        return np.asarray(found.to_numpy(zero_copy_only=False))

    def refuse_unknown(
        self, name: str, known: Collection[str], what: str, excused: Iterable[str] = ()
    ) -> None:
        names = self.names(name)
        self.refuse(
            ~self.is_among(name, [*known, *excused]) & ~self.is_empty(name),
            name,
            lambda index: f"no such {what}{suggestion(names[index].as_py(), known)}",
            lambda index: [names[index].as_py()],
        )

    def refuse_repeats(self, names: Sequence[str], cause: str) -> None:
        """`cause` has a {} for the row where the same values first stand."""
        if len(self) < 2:
            return
        keys, complete = np.zeros(len(self), np.int64), np.ones(len(self), bool)
        for name in names:
            values = nullable(self.values[name]) if name in self.values else self.names(name)
            encoded = values.dictionary_encode()
            indices = encoded.indices.fill_null(-1).to_numpy()
            keys = keys * len(encoded.dictionary) + indices
            complete &= indices >= 0
        keys[~complete] = -1
        _, first, group = np.unique(keys, return_index=True, return_inverse=True)
        self.refuse(
            complete & (first[group] != np.arange(len(self))),
            names[-1],
            lambda index: cause.format(self.rows[first[group[index]]]),
        )


def nullable(values: Numbers) -> pa.Array:
    return pa.array(values, pa.float64(), mask=np.isnan(values))

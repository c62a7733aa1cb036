"""Checks of meaning that several stages make on a plugin's table."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.shape import with_column


class WrongTableError(Exception):
    """A table has the right columns but can't be right. The stage adds the plugin's name."""


def known(table: pa.Table, column: str, among: pa.ChunkedArray, noun: str) -> NDArray[np.int64]:
    """Each row's position in `among`, where every name that isn't empty must be."""
    index = index_of(table[column], among)
    unknown = (index < 0) & table[column].is_valid().to_numpy()
    if unknown.any():
        raise WrongTableError(f'there is no {noun} "{table[column][int(unknown.argmax())]}"')
    return index


def by_well(
    table: pa.Table, group: str, wells: pa.ChunkedArray
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The groups' numbers, ascending, and the row of each group and well; none may be missing."""
    numbers, member = np.unique(table[group].to_numpy(), return_inverse=True)
    rows = np.full((len(numbers), len(wells)), -1)
    rows[member, known(table, "well", wells, "well")] = np.arange(table.num_rows)
    if (rows < 0).any():
        number, well = np.argwhere(rows < 0)[0]
        raise WrongTableError(f'{group} {numbers[number]} leaves out well "{wells[int(well)]}"')
    return numbers, rows


def renumbered(table: pa.Table, group: str, rows: NDArray[np.int64]) -> pa.Table:
    """The groups in `rows`, one to a line, numbered from 1."""
    numbers = np.repeat(np.arange(1, len(rows) + 1), rows.shape[1])
    return with_column(table.take(rows.ravel()), group, numbers)

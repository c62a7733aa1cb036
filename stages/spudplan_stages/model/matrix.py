"""From tables of names to arrays of numbers."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike, NDArray


def index_of(names: pa.ChunkedArray, among: pa.ChunkedArray) -> NDArray[np.int64]:
    """Each name's position in `among`; -1 where it is empty or not there."""
    if not len(names):
        return np.zeros(0, np.int64)
    found = pc.index_in(names, value_set=among.combine_chunks(), skip_nulls=True)
    return np.array((found.fill_null(-1) if found.null_count else found).to_numpy(), np.int64)


def duration_matrix(wells: pa.Table, crews: pa.Table, durations: pa.Table) -> NDArray[np.float64]:
    """Days by well and crew, in the tables' order; infinite where the crew may not drill it."""
    well = index_of(durations["well"], wells["well"])
    crew = index_of(durations["crew"], crews["crew"])
    known = (well >= 0) & (crew >= 0)
    days = np.full((wells.num_rows, crews.num_rows), np.inf)
    days[well[known], crew[known]] = durations["days"].to_numpy()[known]
    return days


def numbers(table: pa.Table, name: str, empty: float = 0.0) -> NDArray[np.float64]:
    """A column as a writable array, with `empty` in its empty cells."""
    values = table[name]
    if values.null_count == len(values):
        return np.full(len(values), empty, np.float64)
    values = values.cast(pa.float64())
    return np.array((values.fill_null(empty) if values.null_count else values).to_numpy())


def flattened(table: pa.Table, name: str) -> tuple[NDArray[np.int64], pa.ChunkedArray]:
    """Every item in a column of lists, and the row that it is in."""
    lists = table[name].combine_chunks()
    rows = np.array(pc.list_parent_indices(lists), dtype=np.int64)
    return rows, pa.chunked_array([pc.list_flatten(lists)])


def grouped(groups: ArrayLike, count: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """`first` and `rows`, such that group g has the rows `rows[first[g] : first[g + 1]]`."""
    groups = np.asarray(groups, np.int64)
    first = np.zeros(count + 1, np.int64)
    np.cumsum(np.bincount(groups, minlength=count), out=first[1:])
    return first, np.argsort(groups, kind="stable")

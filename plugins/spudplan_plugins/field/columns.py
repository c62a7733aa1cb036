"""The two kinds of array that kernels take. One type for each means one compilation."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Days = NDArray[np.float64]
Indices = NDArray[np.int64]


def numbers(table: pa.Table, name: str, empty: float = 0.0) -> Days:
    """A column as a writable array, with `empty` in its empty cells."""
    return np.array(table[name].fill_null(empty).to_numpy(), dtype=np.float64)


def group_starts(groups: Indices, count: int) -> Indices:
    """Where each of `count` groups begins in rows sorted by group, and where the last ends."""
    starts = np.zeros(count + 1, np.int64)
    np.cumsum(np.bincount(groups, minlength=count), out=starts[1:])
    return starts

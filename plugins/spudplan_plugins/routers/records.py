"""Arrays of records. Kernels compile and run faster on one of these than on many columns."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

Records: TypeAlias = Any
"""A structured array. numpy's annotations can't tell the types of its fields."""


def layout(integers: str, reals: str = "") -> np.dtype[np.void]:
    """A record with these fields, their names separated by spaces."""
    fields = [(name, "i8") for name in integers.split()] + [(name, "f8") for name in reals.split()]
    return np.dtype(fields, align=True)


def records(kind: np.dtype[np.void], count: int, **columns: ArrayLike) -> Records:
    """Fields that aren't given are 0."""
    rows = np.zeros(count, kind)
    for name, values in columns.items():
        rows[name] = values
    return rows

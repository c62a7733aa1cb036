"""From tables of names to arrays of numbers."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray


def index_of(names: pa.ChunkedArray, among: pa.ChunkedArray) -> NDArray[np.int64]:
    """Each name's position in `among`; -1 where it is empty or not there."""
    found = pc.index_in(names, value_set=among.combine_chunks(), skip_nulls=True)
    return np.array(found.fill_null(-1).to_numpy(), dtype=np.int64)


def duration_matrix(wells: pa.Table, crews: pa.Table, durations: pa.Table) -> NDArray[np.float64]:
    """Days by well and crew, in the tables' order; infinite where the crew may not drill it."""
    well = index_of(durations["well"], wells["well"])
    crew = index_of(durations["crew"], crews["crew"])
    known = (well >= 0) & (crew >= 0)
    days = np.full((wells.num_rows, crews.num_rows), np.inf)
    days[well[known], crew[known]] = durations["days"].to_numpy()[known]
    return days

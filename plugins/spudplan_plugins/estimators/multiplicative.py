"""The paper's formula (1)."""

import numpy as np
import pyarrow as pa

from spudplan_stages import DURATIONS, EstimateInput, Options, index_of, plugin


@plugin(contract=1)
def multiplicative(inputs: EstimateInput, options: Options) -> pa.Table:
    """days · (1 + complexity · (1 − productivity))"""
    return by_formula(inputs, inputs.crews["productivity"].to_numpy())


def by_formula(inputs: EstimateInput, productivity: np.ndarray) -> pa.Table:
    """Durations of the wells that no tender covers, for crews of this productivity."""
    wells = inputs.wells.filter(index_of(inputs.wells["well"], inputs.tenders["well"]) < 0)
    slowdown = np.outer(wells["complexity"].to_numpy(), 1 - productivity)
    days = wells["days"].to_numpy()[:, None] * (1 + slowdown)
    well, crew = np.indices(days.shape).reshape(2, -1)
    return DURATIONS.table(
        {
            "well": wells["well"].take(well),
            "crew": inputs.crews["crew"].take(crew),
            "days": days.ravel(),
        }
    )

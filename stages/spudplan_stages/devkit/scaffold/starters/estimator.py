"""A spudplan estimator: how long each crew takes for each well."""

import pyarrow as pa
from pydantic import Field

from spudplan_stages import DURATIONS, EstimateInput, Options, plugin


class EstimatorOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    contingency: float = Field(default=0.1, ge=0)
    """Share added to the complex part of each well."""


@plugin(contract=1)
def starter(inputs: EstimateInput, options: EstimatorOptions) -> pa.Table:
    """The usual formula, with a contingency on complex work."""
    tendered = set(inputs.tenders["well"].to_pylist())
    crews = inputs.crews.to_pylist()
    return DURATIONS.from_rows(
        {
            "well": well["well"],
            "crew": crew["crew"],
            "days": well["days"]
            * (1 + well["complexity"] * (1 + options.contingency - crew["productivity"])),
        }
        for well in inputs.wells.to_pylist()
        if well["well"] not in tendered
        for crew in crews
    )

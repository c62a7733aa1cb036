"""A spudplan refiner: other plans than the router's, with every step of every well."""

import numpy as np
import pyarrow as pa
from pydantic import Field

from spudplan_stages import Options, RefineInput, Schedule, dispatch, index_of, plugin


class RefinerOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    tries: int = Field(default=5, ge=1)
    """How many orders of the sites to offer."""


@plugin(contract=1, plans_steps=True)
def starter(inputs: RefineInput, options: RefinerOptions) -> pa.Table:
    """Site by site, the richer ones sooner, each job to whoever can end it first."""
    model, oilfield = inputs.model, inputs.model.oilfield
    site = index_of(oilfield.wells["site"], oilfield.sites["site"])
    richness = np.bincount(site, oilfield.wells["rate"].to_numpy())
    random = np.random.default_rng(inputs.job.seed)
    plans = []
    for attempt in range(options.tries):
        if attempt and inputs.job.should_stop():
            break
        turns = np.argsort(-richness * random.uniform(0.5, 1, len(richness))).argsort()
        # The drillings come first, and only the order of their starts counts. The rest is open.
        wishes = Schedule.open(model, origin="site by site")
        wishes.start[: len(site)] = turns[site]
        if plan := dispatch(model, wishes):
            plans.append(plan)
    return Schedule.table(model, plans)  # The next stage checks and ranks them.

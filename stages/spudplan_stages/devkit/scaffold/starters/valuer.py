"""A spudplan valuer: what each well is worth, by the day on which it comes onstream."""

import numpy as np
import pyarrow as pa
from pydantic import Field

from spudplan_stages import VALUES, Options, Production, ValueInput, plugin

MONTH = 365.25 / 12


class ValuerOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    tax: float = Field(default=0.3, ge=0, le=1)
    """Share of the revenue that is taxed away after a well's first year."""


@plugin(contract=1)
def starter(inputs: ValueInput, options: ValuerOptions) -> pa.Table:
    """Monthly revenue after tax, with a tax holiday in each well's first year."""
    production = Production(inputs.wells, inputs.curves, inputs.life_years)
    ages = np.arange(0, production.last_age + MONTH, MONTH)
    volumes = np.diff(production.cumulative(ages))
    middles = ages[:-1] + MONTH / 2
    kept = np.where(middles < 12 * MONTH, 1, 1 - options.tax)
    discounted = volumes * kept * (1 + inputs.discount) ** (-middles / 365.25)

    changes, prices = (inputs.price_deck[name].to_numpy() for name in ("from", "price"))
    rows = []
    # Once the price has changed for the last time, the worth stays level.
    for day in np.arange(inputs.first_day, max(changes[-1], inputs.first_day) + MONTH, MONTH):
        price = prices[np.maximum(np.searchsorted(changes, day + middles, side="right") - 1, 0)]
        for well, worth in zip(inputs.wells["well"].to_pylist(), discounted @ price, strict=True):
            rows.append({"well": well, "day": day, "worth": worth})
    return VALUES.from_rows(rows)

"""Production by calendar month, up to the horizon."""

from dataclasses import dataclass

import numpy as np

from spudplan_stages.model.matrix import index_of
from spudplan_stages.report.reading import Reading

_LEVEL_DAYS = 366
"""Months are listed for this long after the last well is onstream; the rest is one period."""
_MOST_MONTHS = 1200


@dataclass(frozen=True)
class Monthly:
    months: list[float]
    """The day on which each month starts."""
    production: list[list[float]]
    """For each plan: a figure for each month, and one more if `has_rest`."""
    has_rest: bool


def monthly_production(reading: Reading) -> Monthly:
    campaign, horizon = reading.campaign, reading.plans[0]["horizon_day"]
    every = reading.run.schedule["onstream_day"].to_numpy()
    start = np.datetime64(campaign.settings.start)
    first = np.datetime64(campaign.settings.moment(every.min(initial=0)), "M")
    firsts = (first + np.arange(_MOST_MONTHS + 1)).astype("datetime64[D]")
    edges = (firsts - start).astype(float)
    listed_until = min(horizon, every.max(initial=0) + _LEVEL_DAYS)
    months = edges[:-1][edges[:-1] < listed_until]
    has_rest = bool(edges[len(months)] < horizon)
    days = np.minimum(np.append(edges[: len(months) + 1], [horizon] * has_rest), horizon)

    production = []
    for plan in reading.plans:
        schedule = reading.schedule(plan).sort_by("onstream_day")
        onstream = schedule["onstream_day"].to_numpy()
        # A finished well may have left the wells table; its row is then -1, and its rate 0.
        rates = np.append(campaign.wells["rate"].to_numpy(), 0)
        rate = rates[index_of(schedule["well"], campaign.wells["well"])]
        flowing = np.searchsorted(onstream, days)
        daily, deferred = (np.append(0, np.cumsum(x))[flowing] for x in (rate, rate * onstream))
        production.append(np.diff(daily * days - deferred).tolist())
    return Monthly(months.tolist(), production, has_rest)

"""A plan's production over time: by calendar month, and for the charts."""

import math

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.production import Production
from spudplan_stages.model.record import Floats
from spudplan_stages.report.view import RunView

_LEVEL_DAYS = 366
"""Months are listed for this long after the last well is onstream; the rest is one period."""
_MOST_MONTHS = 1200
_CHART_POINTS = 300


def monthly_production(view: RunView) -> tuple[list[float | str], list[list[float]]]:
    """The first day of each month to the horizon, perhaps with "Later"; and each plan's output."""
    campaign, horizon = view.campaign, view.plans[0]["horizon_day"]
    every = view.run.schedule["onstream_day"].to_numpy()
    start = np.datetime64(campaign.settings.start)
    first = np.datetime64(campaign.settings.moment(every.min(initial=0)), "M")
    firsts = (first + np.arange(_MOST_MONTHS + 1)).astype("datetime64[D]")
    edges = (firsts - start).astype(float)
    listed_until = min(horizon, every.max(initial=0) + _LEVEL_DAYS)
    months = edges[:-1][edges[:-1] < listed_until]
    has_rest = bool(edges[len(months)] < horizon)
    days = np.minimum(np.append(edges[: len(months) + 1], [horizon] * has_rest), horizon)

    production = [
        np.diff(cumulative_production(campaign, view.schedule(plan), days)).tolist()
        for plan in view.plans
    ]
    return [*months.tolist(), *["Later"] * has_rest], production


def chart_days(view: RunView) -> list[float]:
    """From the start until after rank 1's last well is onstream; the horizon is one of them."""
    horizon = view.plans[0]["horizon_day"]
    onstream = view.schedule(view.plans[0])["onstream_day"].to_numpy()
    first, last = math.floor(onstream.min(initial=0)), float(onstream.max(initial=0))
    # Declines show only some time after the last well.
    end = last + (max(730, (last - first) / 2) if view.has_money else (last - first) / 10 + 1)
    if horizon < last + (last - first) / 2:
        end = max(end, horizon + 1)
    step = math.ceil((end - first) / _CHART_POINTS)
    days = np.arange(first, end + step, step, dtype=float).tolist()
    return sorted({*days, *[horizon] * (first < horizon < end)})


def cumulative_production(campaign: Campaign, schedule: pa.Table, days: ArrayLike) -> Floats:
    # A finished well may have left the wells table, and then counts for nothing.
    rows = index_of(schedule["well"], campaign.wells["well"])
    wells, onstream = (
        campaign.wells.take(rows[rows >= 0]),
        schedule["onstream_day"].to_numpy()[rows >= 0],
    )
    if campaign.settings.money_is_on:
        production = Production(wells, campaign.curves, campaign.settings.economics.life_years)
        return np.asarray(production.cumulative(days - onstream[:, None]).sum(axis=0))
    # Constant rates need no table of wells by days.
    order = np.argsort(onstream)
    rate, onstream = wells["rate"].to_numpy()[order], onstream[order]
    flowing = np.searchsorted(onstream, days)
    daily, deferred = (np.append(0, np.cumsum(x))[flowing] for x in (rate, rate * onstream))
    return np.asarray(daily * days - deferred)

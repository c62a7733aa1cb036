from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc
import pytest
from scipy.integrate import quad

from spudplan_plugins.valuers.decline import decline
from spudplan_stages import VALUES, Job, Production, ValueInput
from spudplan_stages.model.tables import CURVES, PRICE_DECK, WELLS
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.table_checks import WrongTableError
from spudplan_stages.pipeline.values import settle_values
from support.campaigns import FIELD_10, campaign_of

YEAR, MONTH = 365.25, 365.25 / 12
FORECASTS = {"ramp": [100, 400, 50, 380, 300, 0, 250, 200], "long": list(range(300, 0, -1))}
CURVE_ROWS = CURVES.from_rows(
    {"curve": name, "month": month, "rate": rate}
    for name, rates in FORECASTS.items()
    for month, rate in enumerate(rates, 1)
)


def wells_of(*rows):
    return WELLS.from_rows({"well": f"W{i}", "rate": 100, **row} for i, row in enumerate(rows))


def arps(*rows):
    return wells_of(*({"rate": rate, "decline": lost, "b": b} for rate, lost, b in rows))


def input_of(wells, deck, discount=0.1, life_years=20):
    return ValueInput(
        wells=wells,
        curves=CURVE_ROWS,
        price_deck=PRICE_DECK.table({"from": list(deck), "price": list(deck.values())}),
        discount=discount,
        life_years=life_years,
        start=date(2027, 1, 1),
        first_day=0.0,
        job=Job(),
    )


def valued(inputs):
    return settle_values(inputs, decline(inputs))


def test_cumulative_production_has_the_published_values():
    wells = arps((5000, 0.7, 0), (5000, 0.7, 0.9), (5000, 0.7, 1))
    production = Production(wells, CURVES.empty(), 20)
    expected = [1_513_167.246, 1_951_443.722, 1_987_200.443]
    assert production.cumulative([5 * YEAR])[:, 0] == pytest.approx(expected, abs=1e-3)
    assert production.rate([-1, 0, YEAR, 21 * YEAR]) == pytest.approx(
        np.array([[0, 5000, 1500, 0]] * 3)
    )


def test_a_forecast_goes_by_month_and_a_steady_well_until_its_life_ends():
    production = Production(wells_of({"curve": "ramp"}, {}), CURVE_ROWS, 1)
    ages = np.array([-1, 0.5, 1.5, 1000]) * MONTH
    assert production.rate(ages).tolist() == [[0, 100, 400, 0], [0, 100, 100, 0]]
    assert production.cumulative(ages) / MONTH == pytest.approx(
        np.array([[0, 50, 300, 1680], [0, 50, 150, 1200]])
    )


def test_the_worths_of_the_whole_well_example():
    wells = arps((300, 0.7, 0.9), (200, 0.6, 0), (400, 0.65, 1), (100, 0.3, 0.5), (5, 0.5, 0))
    worths = valued(input_of(wells, {0: 250}))["worth"].to_pylist()
    assert worths == pytest.approx([30_698_335, 18_053_068, 49_505_915, 25_051_824, 579_058], abs=1)


def by_quadrature(well, deck, day, discount, life):
    lost, b, forecast = well["decline"] or 0, well["b"] or 0, FORECASTS.get(well["curve"])

    def rate(age):
        if forecast:
            return forecast[int(age / MONTH)]
        if b:
            return well["rate"] / (1 + ((1 - lost) ** -b - 1) * age / YEAR) ** (1 / b)
        return well["rate"] * (1 - lost) ** (age / YEAR)

    cuts = [month * MONTH for month in range(len(forecast) + 1)] if forecast else [0, 10, life]
    cuts = sorted({*cuts, *(since - day for since in deck if 0 < since - day < cuts[-1])})
    total = 0.0
    for first, last in pairwise(cuts):
        since = max((d for d in deck if d <= day + (first + last) / 2), default=min(deck))
        volume = quad(lambda age: rate(age) * (1 + discount) ** (-age / YEAR), first, last)[0]
        total += deck[since] * volume
    return total


@pytest.mark.parametrize("seed", range(4))
def test_worths_under_a_price_deck_are_within_a_ten_thousandth(seed):
    random = np.random.default_rng(seed)
    deck = dict(zip(np.sort(random.uniform(-50, 1500, 6)), random.uniform(20, 90, 6), strict=True))
    discount, life_years = [(0.1, 20), (0, 2), (0.5, 30), (0.08, 0.7)][seed]
    declines = [(0.7, 0.9), (0.95, 2), (0.99, 0), (0.1, 1), (0, 0.5)]
    wells = wells_of(
        *({"decline": d, "b": b} for d, b in declines), *({"curve": c} for c in FORECASTS)
    )
    values = valued(input_of(wells, deck, discount, life_years))
    for well in wells.to_pylist():
        rows = values.filter(pc.field("well") == well["well"])
        for day in random.uniform(0, 1600, 12):
            expected = by_quadrature(well, deck, day, discount, life_years * YEAR)
            assert np.interp(day, rows["day"], rows["worth"]) == pytest.approx(expected, rel=1e-4)


def test_the_planners_own_value_goes_over_any_valuers():
    inputs = input_of(wells_of({"value": -7}, {}), {0: 1, 100: 2})
    assert valued(inputs).filter(pc.field("well") == "W0")["worth"].to_pylist() == [-7]
    with pytest.raises(WrongTableError, match='"W1" has no worth'):
        settle_values(inputs, VALUES.empty())


def test_the_stage_runs_only_where_money_is_on():
    def estimated(settings):
        pipeline = Pipeline(RunState(campaign_of(FIELD_10, settings)))
        pipeline.estimate_times()
        return pipeline

    plain = estimated({})
    assert list(plain.records) == ["estimate", "moves"]
    assert plain.state.oilfield.economics is None

    state = estimated({"economics.price": 2, "economics.discount": 0.2}).state
    economics = state.oilfield.economics
    mean_worth = np.mean(economics.values["worth"])
    assert economics.change == pytest.approx(mean_worth * (1.2 ** (1 / YEAR) - 1))
    rigs = state.campaign.rigs
    rigs = rigs.set_column(rigs.column_names.index("day_rate"), "day_rate", [[9.0] * len(rigs)])
    assert replace(state.campaign, rigs=rigs).economics(economics.values).change == 9

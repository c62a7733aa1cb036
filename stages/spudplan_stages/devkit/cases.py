"""Small campaigns that go to the edges of what a plugin may be given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from spudplan_stages.devkit.generator import Tables, generate, plant_rules


@dataclass(frozen=True)
class SampleCampaign:
    """A campaign's tables and settings, and whether it has rules that a plan may miss."""

    build: Callable[[], Tables]
    settings: Mapping[str, Any] = field(default_factory=dict)
    has_rules: bool = False


def _small(**well_columns: object) -> Tables:
    tables = generate(8, 3, 4, seed=1, pads=3)
    tables["wells"] = [{**well, **well_columns} for well in tables["wells"]]
    return tables


def _tied() -> Tables:
    tables = _small()
    tables["crews"][0]["rig"] = "R1"
    return tables


def _bare() -> Tables:
    wells = [{"well": well["well"], "days": well["days"]} for well in _small()["wells"]]
    return {"wells": wells, "crews": [{"crew": "C1"}, {"crew": "C2"}]}


def _tendered() -> Tables:
    tables = _small(days=None)
    tables["durations"] = [
        {"well": well["well"], "crew": crew["crew"], "days": 10 + (7 * w + 3 * c) % 11}
        for w, well in enumerate(tables["wells"])
        for c, crew in enumerate(tables["crews"])
        if (w + c) % 3
    ]
    return tables


def _listed_moves() -> Tables:
    legs = [("P1", "P2", 9), ("P2", "P1", 12), ("P2", "P3", 8), ("Y1", "P1", 7)]
    return {**_small(), "moves": [{"from": a, "to": b, "days": days} for a, b, days in legs]}


def _odd_names() -> Tables:
    tables = _small()
    for well, name in zip(tables["wells"], ["007", "=1+1", "Скв. 12", "<b>"], strict=False):
        well["well"] = name
    return tables


def whole_well() -> Tables:
    """Pads, fracs and flowback on unlike rigs with no crews, with pauses and an optional well."""
    tables = _small(decline=0.6, b=0.8, capex=400_000)
    wells = [{**well, "optional": None, "needs": None} for well in tables["wells"]]
    wells[0] |= {"needs": "HPHT"}
    wells[1] |= {"optional": "yes"}
    wells[2] |= {"optional": "yes", "needs": "deep water"}
    rigs = [{**rig, "day_rate": 5000, "has": None} for rig in tables["rigs"][:2]]
    rigs[1] |= {"has": "HPHT"}
    steps = ("step", "needs", "per", "days", "site_days", "lag", "cost")
    return {
        "wells": wells,
        "rigs": rigs,
        "steps": [
            dict(zip(steps, row, strict=True))
            for row in (
                ("pad", "gang", "site", 1, 5, None, 20_000),
                ("drill", None, None, None, None, None, None),
                ("frac", "frac", "site", 4, 2, 3, 100_000),
                ("flowback", None, "well", 3, None, None, None),
            )
        ],
        "units": [
            {"unit": "Gang", "kind": "gang", "site": None, "day_rate": 1000},
            {"unit": "Spread", "kind": "frac", "site": "Depot", "day_rate": 8000},
        ],
        "blackouts": _paused()["blackouts"],
    }


WHOLE_WELL_SETTINGS = {"economics.price": 300}


def _paused() -> Tables:
    pauses = (("*", 30, 60, 0.5), ("R1", 10, 14, 0))
    rows = [{"target": t, "from": a, "to": b, "stops": "pause", "pace": p} for t, a, b, p in pauses]
    return {**_small(), "blackouts": rows}


def _forecasts() -> Tables:
    tables = _small(curve=None, value=None, decline=0.5)
    tables["wells"][0] |= {"curve": "ramp", "decline": None}
    tables["wells"][1] |= {"value": 1e6}
    tables["curves"] = [
        {"curve": "ramp", "month": month, "rate": rate} for month, rate in enumerate((5, 40, 20), 1)
    ]
    tables["prices"] = [{"from": day, "price": p} for day, p in ((0, 60), (45, 80), (400, 50))]
    return tables


BY_NAME = {
    "pads": SampleCampaign(_small),
    "one well": SampleCampaign(lambda: generate(1, 2, 2)),
    "one crew": SampleCampaign(lambda: generate(5, 1, 2, pads=2)),
    "fewer wells than crews": SampleCampaign(lambda: generate(2, 4, 5)),
    "fewer rigs than crews": SampleCampaign(lambda: generate(7, 3, 1, pads=3)),
    "all wells forced": SampleCampaign(lambda: _small(crew="C2")),
    "all rates zero": SampleCampaign(lambda: _small(rate=0)),
    "a tied crew": SampleCampaign(_tied),
    "no rigs or sites": SampleCampaign(_bare),
    "tender matrix": SampleCampaign(_tendered),
    "listed moves": SampleCampaign(_listed_moves, {"moves.skid_days": 1}),
    "horizon": SampleCampaign(_small, {"horizon": 80}),
    "odd names": SampleCampaign(_odd_names),
    "field rules": SampleCampaign(
        lambda: plant_rules(_small(), share=0.3)[0], {"one_rig_per_site": True}, has_rules=True
    ),
    "pauses": SampleCampaign(_paused),
    "forecasts and prices": SampleCampaign(_forecasts, {"economics.discount": 0.1}),
    "whole well": SampleCampaign(whole_well, WHOLE_WELL_SETTINGS),
}
CASES = tuple(BY_NAME)

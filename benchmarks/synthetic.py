"""The synthetic campaigns of the benchmarks, by name."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from spudplan_stages.devkit.generator import (
    PLAN_TOML,
    Generated,
    Tables,
    generate,
    plant_rules,
    shale,
)

_FLEETS = {20: (4, 5), 60: (8, 11), 100: (10, 13), 200: (20, 26), 1000: (50, 64), 10000: (200, 260)}
_PLANTED = {"rules-15": (0, 0.15)} | {f"rules-60-{seed}": (seed, 0.6) for seed in (1, 2, 3)}
"""The seed, and the share of the rows that have each rule."""
_WELL_DAYS = 40
"""About the mean of the generator's wells."""


def field(wells: int) -> Tables:
    return generate(wells, *_FLEETS[wells], seed=wells)


def planted(name: str) -> tuple[Tables, list[dict[str, Any]]]:
    """One of RULES, and the schedule around which its rules were planted."""
    return plant_rules(field(200), *_PLANTED[name])


def _pads(wells: int) -> Generated:
    return Generated(field(wells), PLAN_TOML)


def _rules(name: str) -> Generated:
    return Generated(planted(name)[0], PLAN_TOML)


def _tied(wells: int, rigs: int, pads: int, move_days: float, km: float) -> Generated:
    """A move of that many km takes `move_days`, half of them whatever the distance."""
    tables = generate(wells, rigs, rigs, seed=round(100 * rigs + move_days), pads=pads)
    for crew, rig in zip(tables["crews"], tables["rigs"], strict=True):
        crew["rig"] = rig["rig"]
    moves = f"base_days = {move_days / 2}\nkm_per_day = {km / (move_days / 2)}\n"
    return Generated(tables, f"start = 2027-01-01\n[moves]\n{moves}")


def _latency(seed: int, clusters: int) -> Generated:
    """One rig and 200 equal wells, scattered around that many points: the least sum of ends."""
    random = np.random.default_rng(seed)
    centres = random.uniform(0, 100, (clusters, 2))[np.arange(201) % clusters]
    places = [
        {"site": f"S{n}", "x_km": x, "y_km": y}
        for n, (x, y) in enumerate(random.normal(centres, 5).round(1).tolist())
    ]
    tables = {
        "wells": [{"well": f"W{n}", **places[n], "days": 1} for n in range(1, 201)],
        "rigs": [{"rig": "R", **places[0]}],
    }
    moves, costs = "base_days = 0\nkm_per_day = 1\n", "crew_day = 0\nmove_day = 0\n"
    return Generated(tables, f"start = 2027-01-01\n[moves]\n{moves}[costs]\n{costs}")


Recipes = dict[str, Callable[[], Generated]]
PADS: Recipes = {f"pads-{wells}": partial(_pads, wells) for wells in _FLEETS}
LATENCY: Recipes = {
    "scattered-200": partial(_latency, 1, 201),
    "clustered-200": partial(_latency, 2, 8),
}
TIED: Recipes = {
    f"tied-{rigs}-moves-{ratio}": partial(_tied, 60, rigs, 60, ratio * _WELL_DAYS, 20)
    for rigs, ratios in {1: (0.1, 1, 3), 2: (0.3,), 3: (1,), 4: (2,), 5: (0.1, 3)}.items()
    for ratio in ratios
} | {f"siberian-{rigs}": partial(_tied, 40 * rigs, rigs, 4 * rigs, 30, 40) for rigs in (2, 4)}
RULES: Recipes = {name: partial(_rules, name) for name in _PLANTED}
SHALE: Recipes = {f"shale-{wells}": partial(shale, wells) for wells in (200, 2000)}
SYNTHETIC = PADS | LATENCY | TIED | RULES | SHALE

"""Seeded synthetic campaigns: pads scattered over a field, and the crews and rigs to drill them."""

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

Row = dict[str, Any]
Tables = dict[str, list[Row]]
"""A campaign as its user would type it: rows by table name."""

BASE_DAYS = 6
KM_PER_DAY = 20
PLAN_TOML = f"""\
# A synthetic campaign from spudplan's own generator.
start = 2027-01-01

[moves]
base_days = {BASE_DAYS}
km_per_day = {KM_PER_DAY}
"""
_FIELD_KM = 120


def generate(wells: int, crews: int, rigs: int, seed: int = 0, pads: int | None = None) -> Tables:
    """By default a pad has four wells on average. Each crew has a rig that is free when it is."""
    random = np.random.default_rng(seed)
    places = [_place(f"P{n + 1}", random) for n in range(pads or max(1, wells // 4))]
    crew_rows = _crews(crews, random)
    ready = [crew["ready"] for crew in crew_rows] + [0.0] * rigs
    return {
        "wells": [
            {"well": f"W{n + 1}", **places[random.integers(len(places))], **_design(random)}
            for n in range(wells)
        ],
        "crews": crew_rows,
        "rigs": [
            {"rig": f"R{n + 1}", **_place(f"Y{n + 1}", random), "ready": ready[n]}
            for n in range(rigs)
        ],
    }


def write_campaign(tables: Mapping[str, list[Row]], folder: Path, toml: str = PLAN_TOML) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "plan.toml").write_text(toml, encoding="utf-8")
    for name, rows in tables.items():
        if not rows and name != "wells":
            continue
        columns = list(dict.fromkeys(column for row in rows for column in row)) or ["well", "days"]
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, columns, lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    return folder


def _place(site: str, random: np.random.Generator) -> Row:
    x, y = random.uniform(0, _FIELD_KM, 2).round(1).tolist()
    return {"site": site, "x_km": x, "y_km": y}


def _design(random: np.random.Generator) -> Row:
    complexity = random.uniform(0, 0.8)
    return {
        "days": round(random.uniform(14, 36) + complexity * random.uniform(20, 55), 1),
        "complexity": round(complexity, 2),
        "rate": round(random.lognormal(4.0, 0.6), 1),
        "testing_days": int(random.integers(5, 21)),
    }


def _crews(count: int, random: np.random.Generator) -> list[Row]:
    skill = random.uniform(0.8, 1.2, count)
    skill /= skill.mean()
    return [
        {
            "crew": f"C{n + 1}",
            "productivity": round(productivity, 3),
            "wage": round(productivity**1.3 * random.uniform(0.95, 1.05), 3),
            "ready": round(random.uniform(0, 30), 1),
        }
        for n, productivity in enumerate(skill.tolist())
    ]

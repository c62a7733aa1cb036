"""Seeded synthetic campaigns of the wider model: shale pads, and offshore wells on a budget."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spudplan_stages.devkit.generator.pads import Row, Tables, write_campaign

_HEADING = "# A synthetic campaign from spudplan's own generator.\nstart = 2027-01-01\n"
_RIG_TYPES = {
    "jackup": {"min_water_depth_m": 0, "max_water_depth_m": 150, "day_rate": 150_000},
    "semi": {"min_water_depth_m": 90, "max_water_depth_m": 1500, "day_rate": 400_000},
    "drillship": {"min_water_depth_m": 500, "max_water_depth_m": 3000, "day_rate": 480_000},
}


class Generated(NamedTuple):
    """A campaign as its user would type it: its tables, and the text of its plan.toml."""

    tables: Tables
    toml: str

    def write(self, folder: Path) -> Path:
        return write_campaign(self.tables, folder, self.toml)


def shale(wells: int, seed: int = 0, money: bool = False, rigs: int | None = None) -> Generated:
    """Pads of 2 to 6 wells that are built, drilled, fracked and tied in. There are no crews, and
    by default a rig for every 30 wells, with units to keep up with the rigs."""
    random = np.random.default_rng(seed)
    rigs = rigs or math.ceil(wells / 30)
    side_km = 4 * math.sqrt(wells)
    rows: list[Row] = []
    while len(rows) < wells:
        x, y = random.uniform(0, side_km, 2).round(1).tolist()
        pad = {"site": f"Pad {len(rows) + 1}", "x_km": x, "y_km": y}
        rock = random.lognormal(5.3, 0.35)
        for _ in range(min(int(random.integers(2, 7)), wells - len(rows))):
            rows.append({"well": f"W{len(rows) + 1}", **pad, **_shale_well(rock, random)})
    yard = {"site": "Yard", "x_km": 0, "y_km": 0}
    fleets = (("construction", 0.2, 6_000), ("frac", 0.35, 90_000), ("pipeline", 0.2, 8_000))
    tables: Tables = {
        "wells": rows,
        "rigs": [{"rig": f"R{n + 1}", **yard, "day_rate": 35_000} for n in range(rigs)],
        "steps": [
            {"step": "pad", "needs": "construction", "per": "site", "days": 1, "site_days": 10},
            {"step": "drill"},
            {"step": "frac", "needs": "frac", "per": "site", "site_days": 3, "lag": 7}
            | {"clear_km": 1},
            {"step": "tie-in", "needs": "pipeline", "per": "well", "days": 3, "cost": 300_000},
        ],
        "units": [
            {"unit": f"{kind.title()} {n + 1}", "kind": kind, **yard, "day_rate": day_rate}
            | {"base_days": 1, "km_per_day": 100}
            for kind, per_rig, day_rate in fleets
            for n in range(math.ceil(per_rig * rigs))
        ],
    }
    toml = f"{_HEADING}\n[moves]\nbase_days = 5\nkm_per_day = 30\nskid_days = 0.5\n"
    return Generated(tables, toml + "\n[economics]\nprice = 200\n" * money)


def offshore(wells: int, seed: int = 0, rigs: int | None = None) -> Generated:
    """Rated rigs, slow winters, permits and predecessors. Two wells in three are optional, and the
    budget pays for half of those. By default there is a rig for every 12 wells."""
    random = np.random.default_rng(seed)
    fleet = [
        {"rig": f"R{n + 1}", "site": "Port", "x_km": 0, "y_km": 0, "rig_type": kind}
        | {"has": "HPHT" if n % 4 < 2 else None, **_RIG_TYPES[kind]}
        for n in range(max(2, rigs or math.ceil(wells / 12)))
        for kind in [("jackup", "semi", "semi", "drillship")[n % 4]]
    ]
    fields = [
        {"site": f"F{n + 1}", "x_km": x, "y_km": y}
        | {"water_depth_m": int(random.choice([70, 120, 320, 900, 1400]))}
        for n in range(math.ceil(wells / 5))
        for x, y in [random.uniform(50, 500, 2).round().tolist()]
    ]
    rows: list[Row] = []
    for number in range(wells):
        well = {"well": f"W{number + 1}", **fields[random.integers(len(fields))]}
        well |= _offshore_well(random)
        appraisals = [w for w in rows if w["site"] == well["site"] and w["optional"] == "no"]
        if appraisals and random.random() < 0.2:
            well |= {"after": appraisals[0]["well"], "after_days": 60}
        rows.append(well)
    years = math.ceil(wells * 100 / len(fleet) / 365)
    winters = [
        {"target": "*", "from": day, "to": day + 120, "stops": "pause", "pace": 0.7}
        for day in range(304, 365 * years, 365)
    ]
    budget = sum(well["capex"] * (0.5 if well["optional"] == "yes" else 1) for well in rows)
    toml = (
        f"{_HEADING}\n[moves]\nbase_days = 3\nkm_per_day = 200\n\n[economics]\nprice = 45\n"
        f"discount = 0.08\n\n[limits]\ncapex = {math.ceil(budget)}\n"
    )
    return Generated({"wells": rows, "rigs": fleet, "blackouts": winters}, toml)


def _shale_well(rock: float, random: np.random.Generator) -> Row:
    length = random.uniform(0.7, 1.3)
    return {
        "days": round(25 * length * random.uniform(0.85, 1.15), 1),
        "frac_days": round(5 * length, 1),
        "rate": round(rock * length * random.lognormal(0, 0.15), 1),
        "decline": round(random.uniform(0.55, 0.8), 2),
        "b": round(random.uniform(0.6, 1.1), 2),
        "testing_days": 10,
        "capex": round(3_500_000 * length, -4),
        "frac_cost": round(4_000_000 * length, -4),
    }


def _offshore_well(random: np.random.Generator) -> Row:
    days = int(random.integers(30, 100))
    return {
        "days": days,
        "needs": "HPHT" if random.random() < 0.15 else None,
        "earliest": int(random.choice([0, 0, 120, 365])),
        "rate": round(random.lognormal(8.1, 0.6)),
        "decline": round(random.uniform(0.2, 0.45), 2),
        "b": float(random.choice([0, 0.3, 0.5])),
        "capex": days * 900_000,
        "optional": "yes" if random.random() < 2 / 3 else "no",
    }

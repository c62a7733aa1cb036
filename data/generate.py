"""Write the example campaigns in this folder again: `python data/generate.py`."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np

from spudplan_stages.devkit.generator import (
    PLAN_TOML,
    Tables,
    generate,
    plant_rules,
    write_campaign,
)

START = date(2027, 1, 1)
RULES_TOML = PLAN_TOML.replace("\n\n", "\none_rig_per_site = true\n\n")
WORKOVERS_TOML = """\
# Synthetic workovers from spudplan's own generator. Each well is shut in until its job is done,
# so `rate` is what it loses a day, and the cost is in tonnes lost.
start = 2027-01-01

[moves]
base_days = 0.5
km_per_day = 120

[costs]
move_day = 5
crew_day = 0
"""
SHALE_TOML = """\
# A synthetic shale campaign: each pad is built, drilled, fracked and tied in. Rates are barrels.
start = 2027-01-01

[moves]
base_days = 5
km_per_day = 40
skid_days = 0.5

[economics]
price = 42
discount = 0.1
currency = "USD"
"""
OFFSHORE_TOML = """\
# A synthetic offshore campaign, with more wells than the budget pays for. Rates are barrels.
start = 2027-01-01

[moves]
base_days = 3
km_per_day = 200

[economics]
discount = 0.08
currency = "USD"

[limits]
capex = 480_000_000
"""


def with_rules() -> Tables:
    """Every field rule, with dates as a planner would type them."""
    tables, _ = plant_rules(generate(40, 4, 6, seed=11), seed=3, share=0.2)
    # These columns mean the end of the day that they name.
    inclusive = ("due", "until", "to")
    for row in (row for rows in tables.values() for row in rows):
        for column in row.keys() & {"earliest", "start", "from", *inclusive}:
            row[column] = START + timedelta(row[column] - (column in inclusive))
    return tables


def workovers() -> Tables:
    """Short jobs on producing wells, by crews that each drive their own hoist."""
    tables, random = generate(48, 4, 4, seed=5, pads=20), np.random.default_rng(5)
    jobs = {"pump change": 3, "tubing change": 5, "acid job": 4, "casing repair": 14, "fishing": 10}
    for well in tables["wells"]:
        job = str(random.choice(list(jobs)))
        days = round(jobs[job] * random.uniform(0.7, 1.4), 1)
        well.update(days=days, rate=round(well["rate"] / 4, 1), testing_days=1, job=job)
    for number, (crew, rig) in enumerate(zip(tables["crews"], tables["rigs"], strict=True), 1):
        rig.update(rig=f"Hoist {number}", ready=0)
        crew.update(rig=rig["rig"], ready=0)
    return tables


def records(header: str, *rows: tuple[object, ...]) -> list[dict[str, object]]:
    return [dict(zip(header.split(), row, strict=True)) for row in rows]


def shale() -> Tables:
    """Three rigs, one frac spread, and one gang that both builds the pads and ties them in."""
    random, wells = np.random.default_rng(7), []
    for pad in "ABCDEF":
        x, y = random.uniform(0, 40, 2).round(1)
        quality = random.uniform(600, 1200)
        wells += [
            {"well": f"{pad}{number}", "site": f"Pad {pad}", "x_km": x, "y_km": y}
            | {"days": int(random.integers(14, 23)), "frac_days": int(random.integers(5, 9))}
            | {"rate": round(quality * random.uniform(0.85, 1.15)), "b": 0.9}
            | {"decline": round(random.uniform(0.6, 0.75), 2), "capex": 2_800_000}
            for number in range(1, 5)
        ]
    return {
        "wells": wells,
        "rigs": records(
            "rig site x_km y_km day_rate",
            *((f"Rig {n}", "Yard", 20, 20, 32_000) for n in (1, 2, 3)),
        ),
        "steps": records(
            "step needs per days site_days lag cost clear_km",
            ("pad", "construction", "site", 1, 8, None, 150_000, None),
            ("drill", *[None] * 7),
            ("frac", "frac", "site", None, 3, 7, 3_500_000, 1),
            ("tie-in", "construction", "site", 1, 4, None, 300_000, None),
        ),
        "units": records(
            "unit kind day_rate base_days km_per_day",
            ("Gang", "construction", 6_000, 1, 100),
            ("Spread", "frac", 85_000, 2, 100),
        ),
    }


def offshore() -> Tables:
    """Rigs that suit only some wells, slow winters, a falling price and a budget."""
    random, wells = np.random.default_rng(9), []
    for field, depth in {"Auk": 70, "Eider": 110, "Gannet": 340, "Skua": 850}.items():
        x, y = random.uniform(0, 300, 2).round()
        for number in range(1, 5):
            days = int(random.integers(35, 80))
            wells.append(
                {"well": f"{field}-{number}", "site": field, "x_km": x, "y_km": y, "days": days}
                | {"water_depth_m": depth, "needs": "HPHT" if field == "Gannet" else None}
                | {"rate": int(random.integers(8, 70)) * 100, "b": 0.3, "capex": days * 700_000}
                | {"decline": round(random.uniform(0.2, 0.4), 2)}
                | {"after": f"{field}-1" if number == 4 else None}
                | {"optional": "no" if number == 1 else "yes"}
            )
    return {
        "wells": wells,
        "rigs": records(
            "rig rig_type min_water_depth_m max_water_depth_m has until day_rate",
            ("Jackup", "jackup", None, 150, None, date(2028, 6, 30), 160_000),
            ("Semi", "semi", 100, 1500, "HPHT", date(2028, 12, 31), 420_000),
        ),
        "blackouts": records(
            "target from to stops pace",
            *(("*", date(y, 11, 1), date(y + 1, 2, 28), "pause", 0.7) for y in (2027, 2028)),
            ("Semi", date(2027, 6, 1), date(2027, 6, 14), "pause", 0),
        ),
        "prices": records("from price", (START, 48), (date(2029, 1, 1), 42)),
    }


if __name__ == "__main__":
    folder = Path(__file__).parent
    write_campaign(generate(60, 8, 11, seed=1), folder / "pads-60")
    write_campaign(with_rules(), folder / "field-rules", RULES_TOML)
    write_campaign(workovers(), folder / "workovers", WORKOVERS_TOML)
    write_campaign(shale(), folder / "shale", SHALE_TOML)
    write_campaign(offshore(), folder / "offshore", OFFSHORE_TOML)

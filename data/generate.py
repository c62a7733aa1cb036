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


if __name__ == "__main__":
    folder = Path(__file__).parent
    write_campaign(generate(60, 8, 11, seed=1), folder / "pads-60")
    write_campaign(with_rules(), folder / "field-rules", RULES_TOML)
    write_campaign(workovers(), folder / "workovers", WORKOVERS_TOML)

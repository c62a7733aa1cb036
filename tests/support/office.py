"""A small campaign on disk that is edited by day and replanned by night."""

from copy import deepcopy
from datetime import date, timedelta

import pyarrow.compute as pc

from spudplan.planning import run_plan
from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan_stages.devkit.generator import write_campaign

START = date(2027, 1, 1)
TOML = f"start = {START}\neffort = 0.005\npartition.keep = 2\norder.keep = 1\nrisk.draws = 0\n"

# Every move between sites takes the 5 base days, and every well 10.
YARD = {
    "wells": [
        {"well": f"W{n}", "site": site, "x_km": 0, "y_km": 0, "days": 10, "rate": 70 - 10 * n}
        for n, site in enumerate("ABABCC", 1)
    ],
    "crews": [{"crew": "C1"}, {"crew": "C2"}],
    "rigs": [{"rig": "R1", "site": "A"}, {"rig": "R2", "site": "B"}, {"rig": "R3", "site": "A"}],
}


def did(well, crew=None, rig=None, spudded=None, finished=None, **more):
    return {"well": well, "crew": crew, "rig": rig, "spudded": spudded, "finished": finished} | more


class Office:
    def __init__(self, folder, tables=YARD):
        self.campaign, self.out = folder / "field", folder / "runs"
        self.tables, self.toml, self.settings = deepcopy(tables), TOML, {}

    def row(self, kind, name):
        return next(row for row in self.tables[f"{kind}s"] if row[kind] == name)

    def delete(self, kind, name):
        self.tables[f"{kind}s"].remove(self.row(kind, name))

    def request(self, **more):
        for file in self.campaign.glob("*.csv"):
            file.unlink()
        write_campaign(
            {k: rows for k, rows in self.tables.items() if rows}, self.campaign, self.toml
        )
        return Request(campaign=self.campaign, out=self.out, settings=self.settings, **more)

    def plan(self):
        return run_plan(self.request())

    def replan(self, day, progress=None, **more):
        if progress is not None:
            self.tables["progress"] = progress
        return run_replan(self.request(**more), START + timedelta(days=day))


def wells_of(run, plan=1):
    rows = run.schedule.filter(pc.field("plan") == plan).to_pylist()
    return {row["well"]: row for row in rows}


def best(run):
    return run.plans.to_pylist()[0]


def warned(run, *words):
    return any(all(word in warning for word in words) for warning in run.warnings)


def as_planned(run, day, plan=1, told=lambda moment: moment):
    """The progress table on that day, had everything gone by the plan."""
    events = {"move_started": "move_start_day", "spudded": "start_day", "finished": "end_day"}
    rows = []
    for row in wells_of(run, plan).values():
        days = {name: row[column] for name, column in events.items()}
        past = {name: told(d) for name, d in days.items() if d is not None and d < day}
        if row["end_day"] == day:
            past["finished"] = told(day)
        if "spudded" in past or (past and row["move_days"]):
            rows.append(did(row["well"], row["crew"], row["rig"]) | past)
    return rows

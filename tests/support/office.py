"""A small campaign on disk that is edited by day and replanned by night."""

import shutil
from copy import deepcopy
from datetime import date, timedelta
from hashlib import sha256

import pyarrow.compute as pc

from spudplan.planning import run_plan
from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan_stages.devkit.generator import write_campaign
from spudplan_stages.replan.adopted_plan import as_given
from spudplan_stages.replan.editing import PlanEditor
from spudplan_stages.replan.locks import adopt_edit
from spudplan_stages.runs.adopted import read_adopted
from spudplan_stages.runs.run import StoredRun

START = date(2027, 1, 1)
TOML = f"""\
start = {START}
effort = 0.005
threads = 1
partition.keep = 2
order.keep = 1
risk.draws = 0
"""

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
    """With an `archive`, a first run that another test has made already is copied from there."""

    def __init__(self, folder, tables=YARD, archive=None):
        self._archive = archive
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

    def plan(self, **more):
        request = self.request(**more)
        return self.once(lambda: run_plan(request), more)

    def once(self, make_run, *arguments):
        if self._archive is None or self.out.exists():
            return make_run()
        inputs = repr([self.tables, self.toml, self.settings, arguments])
        kept = self._archive / sha256(inputs.encode()).hexdigest()
        if kept.exists():
            shutil.copytree(kept, self.out)
            return StoredRun(self.out / read_adopted(self.out).run)
        run = make_run()
        if read_adopted(self.out):
            shutil.copytree(self.out, kept)
        return run

    def replan(self, day, progress=None, **more):
        if progress is not None:
            self.tables["progress"] = progress
        request = self.request(**more)
        return self.once(lambda: run_replan(request, START + timedelta(days=day)), day, more)


def wells_of(run, plan=1):
    rows = run.schedule.filter(pc.field("plan") == plan).to_pylist()
    return {row["well"]: row for row in rows}


def best(run):
    return run.plans.to_pylist()[0]


def warned(run, *words):
    return any(all(word in warning for word in words) for warning in run.warnings)


def as_planned(run, day, plan=1, told=lambda moment: moment, moves=True):
    """The progress table on that day, had everything gone by the plan."""
    events = {"move_started": "move_start_day", "spudded": "start_day", "finished": "end_day"}
    events = events if moves else {name: events[name] for name in ("spudded", "finished")}
    rows = []
    for row in wells_of(run, plan).values():
        days = {name: row[column] for name, column in events.items()}
        past = {name: told(d) for name, d in days.items() if d is not None and d < day}
        if row["end_day"] == day:
            past["finished"] = told(day)
        if "spudded" in past or (past and row["move_days"]):
            rows.append(did(row["well"], row["crew"], row["rig"]) | past)
    return rows


DECISIONS = ("crew", "rig", "start_day")


def decisions(run, plan=1):
    return {
        well: tuple(row[name] for name in DECISIONS) for well, row in wells_of(run, plan).items()
    }


def changes(run):
    rows = (row for row in run.changes.to_pylist() if row["plan"] == 1)
    return {row["well"]: row for row in rows if not row["step"]}


def as_edit(*rows):
    return as_given(dict(zip(("well", *DECISIONS), row, strict=True)) for row in rows)


def own_plan(office, *rows):
    """Adopt a schedule of well, crew, rig, start_day, as an edit of a plan."""

    def adopted():
        run = PlanEditor(office.plan(), 1).publish(as_edit(*rows), "as I like it")
        adopt_edit(run)
        return run

    office.request()
    return office.once(adopted, rows)


POOR = [
    *(("W6", "C1", "R1", 5), ("W5", "C1", "R1", 15), ("W1", "C1", "R3", 25)),
    *(("W4", "C2", "R2", 0), ("W2", "C2", "R2", 10), ("W3", "C2", "R3", 35)),
]

"""A user's program for the first release: `observe` plans, checks, adopts and replans.

Run as a script in an empty folder, it prints what it saw. That release printed first-release.json.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import shutil
from pathlib import Path

import first_plugins
import pyarrow.parquet as pq

import spudplan
import spudplan_stages
from spudplan.cli import run as main
from spudplan_stages.testing import CASES, check_plugin

STAGES = ("estimate", "moves", "partition", "clones", "order", "route", "refine")
PLUGINS = {f"{stage}.plugin": "first" for stage in STAGES} | {"estimate.days_per_km": 2}
FLAGS = [part for name, value in PLUGINS.items() for part in ("--set", f"{name}={value}")]
COMMANDS = ("init", "check", "plan", "scenarios", "replan", "adopt", "serve", "runs", "stage")
PROGRESS = "well,crew,rig,spudded,finished\nW1,C1,R1,2027-01-01,2027-01-25\n"


def command(*arguments):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        status = main([str(argument) for argument in arguments])
    return status, out.getvalue()


def keys(value):
    """The keys of some JSON at every depth, with none of its values."""
    if isinstance(value, list):
        return keys(value[0]) if value else {}
    return {key: keys(item) for key, item in value.items()} if isinstance(value, dict) else {}


def json_keys(*arguments):
    status, text = command(*arguments, "--json")
    return {"status": status, "keys": keys(json.loads(text))}


def columns(table):
    return {field.name: str(field.type) for field in table.schema}


def interface():
    def parameters(function):
        found = inspect.signature(function).parameters.values()
        return {p.name: f"{p.kind.name} {p.default!r}" for p in found}

    names = {package.__name__: package.__all__ for package in (spudplan, spudplan_stages)}
    flags = {name: re.findall(r"--[a-z][a-z-]+", command(name, "--help")[1]) for name in COMMANDS}
    return {
        "names": {key: dict.fromkeys(found, True) for key, found in (names | flags).items()},
        "cases": dict.fromkeys(map(str, CASES), True),
        "functions": {
            function.__name__: parameters(function)
            for function in (spudplan.plan, spudplan.check, spudplan_stages.plugin, check_plugin)
        },
    }


def plan():
    run = spudplan.plan("campaign", out="runs", settings=PLUGINS)
    verdict = spudplan.check("campaign", run.path / "schedule.parquet", plan=1, settings=PLUGINS)
    reopened = spudplan.Run(run.path)
    record = json.loads((run.path / "run.json").read_text("utf-8"))
    return run, {
        "inputs": dict(first_plugins.GIVEN),
        "best": {
            name: value
            for name, value in reopened.plans.to_pylist()[0].items()
            if not re.search(r"_p\d0|expected|bound|gap|best_at|origin", name)
        },
        "schedule": reopened.schedule.drop_columns(["due_chance", "delay_chance"]).to_pydict(),
        "columns": {"plans": columns(run.plans), "schedule": columns(run.schedule)},
        "check": {"valid": verdict.valid, "indicators": verdict.indicators},
        "record": keys(record),
        "settings": record["settings"],
        "files": {file.name: True for file in run.path.iterdir()},
    }


def errors():
    seen = {}
    for settings in ({"efort": 1}, {"limits.finish_day": 1}):
        try:
            spudplan.plan("campaign", out="runs", settings=PLUGINS | settings)
        except spudplan.InputError as error:
            seen["input"] = keys(dataclasses.asdict(error.problems[0]))
        except spudplan.NoPlanError as error:
            seen["no plan"] = {"proved": error.proved, "conflicts": bool(error.conflicts)}
    return seen


def commands(run):
    planning = [*FLAGS, "--direct", "--out", "runs"]
    seen = {
        "plan": json_keys("plan", "campaign", *planning),
        "bad input": json_keys("plan", "campaign", *planning, "--set", "efort=1"),
        "no plan": json_keys("plan", "campaign", *planning, "--set", "limits.finish_day=1"),
        "check": json_keys("check", "campaign", run.path / "plan.xlsx", *FLAGS),
        "stage": json_keys("stage", "order", run.path),
        "adopt": json_keys("adopt", run.path, 1),
    }
    Path("campaign", "progress.csv").write_text(PROGRESS)
    Path("campaign", "durations.csv").write_text("well,crew,days\nW5,C1,21\n")
    status, text = command("replan", "campaign", *planning, "--as-of", "2027-01-26", "--json")
    changes = pq.read_table(Path(json.loads(text)["run"], "changes.parquet"))
    return seen | {
        "replan": {"status": status, "keys": keys(json.loads(text)), "changes": columns(changes)},
        "runs": json_keys("runs", "runs"),
    }


def observe():
    """In the current folder."""
    shutil.copytree(Path(__file__).parent / "campaign", "campaign")
    run, planned = plan()
    seen = {"interface": interface(), **planned, "errors": errors(), "commands": commands(run)}
    return json.loads(json.dumps(seen, default=str))


if __name__ == "__main__":
    text = json.dumps(observe(), indent=1)
    print(re.sub(r"\n {5,}|\n {4}(?=[\]}])", " ", text))

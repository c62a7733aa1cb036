"""Time and memory of whole runs."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import median
from typing import Any

import pyarrow.parquet as pq

import spudplan
from benchmarks.campaigns import each
from benchmarks.measure import isolated, print_header, print_row
from benchmarks.synthetic import SHALE
from spudplan_stages.runs.run import StoredRun

_PAPER = {"refine.plugin": "none", "route.waiting": False, "horizon": "first-free"}
_SEARCHES = ("partition", "order", "route", "refine", "assess")


def startup(*, repeats: int = 5) -> None:
    """Whole processes on 60 wells: the median of warm runs."""
    print_header("Command", "Seconds")
    for campaign in each(["pads-60"]):
        plan = ["plan", str(campaign)]
        commands = {
            "`--help`": ["--help"],
            "`plan --direct`, no refiner": [*plan, "--direct", "--set", "refine.plugin=none"],
            "`plan --direct --time-limit 0.1`": [*plan, "--direct", "--time-limit", "0.1"],
            "`plan --direct`": [*plan, "--direct"],
            "`plan` on the embedded Prefect server": plan,
        }
        for name, command in commands.items():
            _process(command)
            print_row(name, f"{median(_process(command)[0] for _ in range(repeats)):.2f}")


def first_run(*campaigns: str, against: Path | None = None, direct: bool = False) -> None:
    """`spudplan plan` with nothing compiled, and again; also in the checkout `against`'s .venv.

    A later campaign's first run compiles only what the earlier ones didn't need.
    """
    print_header("Campaign", "Release", "First run, s", "Warm, s", "Compiling adds", "Cost")
    releases = {"this": sys.executable}
    if against:
        releases[against.name] = str(against.resolve() / ".venv/bin/python")
    with tempfile.TemporaryDirectory() as caches:
        for campaign in each(campaigns or ["pads-60"]):
            command = ["plan", str(campaign), *["--direct"] * direct]
            for number, (name, python) in enumerate(releases.items()):
                runs = (_process(command, python, f"{caches}/{number}") for _ in range(2))
                (first, _), (warm, cost) = runs
                seconds = (f"{value:.1f}" for value in (first, warm, first - warm))
                print_row(campaign.name, name, *seconds, f"{cost:,.0f}")


def _process(
    arguments: list[str], python: str = sys.executable, kernels: str = ""
) -> tuple[float, float | None]:
    """Its seconds, and rank 1's cost if it plans."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        command = [python, "-m", "spudplan", *arguments]
        # An installed package has its bytecode, so the checkout may keep its own too.
        env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
        env |= {"NUMBA_CACHE_DIR": kernels} if kernels else {}
        subprocess.run(command, cwd=folder, env=env, check=True, capture_output=True)
        seconds, plans = time.perf_counter() - began, Path(folder).rglob("plans.parquet")
        return seconds, next((pq.read_table(file)["cost"][0].as_py() for file in plans), None)


def scale(*wells: int, effort: float = 1) -> None:
    """From files to run folder at 100, 1,000 and 10,000 wells, or at those of them named."""
    names = [f"pads-{size}" for size in wells or (100, 1000, 10000)]
    _whole_runs(names, {"the paper's": _PAPER, "default": {}}, effort)


def steps(*campaigns: str, effort: float = 1) -> None:
    """The same for 200 and 2,000 wells of four steps, and for vaca-muerta beside field-200."""
    _whole_runs(campaigns or (*SHALE, "field-200", "vaca-muerta"), {"default": {}}, effort)


def _whole_runs(names: Iterable[str], methods: dict[str, dict[str, Any]], effort: float) -> None:
    print_header("Campaign", "Method", *_SEARCHES, "Whole run, s", "Peak MB")
    for campaign in each(names):
        isolated(_whole_run, campaign, {"effort": 0.001})  # Compiles what this campaign needs.
        for method, settings in methods.items():
            run = isolated(_whole_run, campaign, settings | {"effort": effort})
            seconds = [f"{value:.1f}" for value in run.result]
            print_row(campaign.name, method, *seconds, f"{run.peak_mb:.0f}")


def _whole_run(campaign: Path, settings: dict[str, object]) -> list[float]:
    began = time.perf_counter()
    with tempfile.TemporaryDirectory() as out:
        stages = StoredRun(spudplan.plan(campaign, out=out, settings=settings).path).record.stages
        return [*(stages[name].seconds for name in _SEARCHES), time.perf_counter() - began]

"""Time and memory of whole runs."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import spudplan
from benchmarks.campaigns import field, on_disk
from benchmarks.measure import isolated, print_header, print_row
from spudplan_stages.runs.run import StoredRun

_PAPER = {"refine.plugin": "none", "route.waiting": False, "horizon": "first-free"}
_SEARCHES = ("partition", "order", "route", "refine", "assess")


def startup(*, repeats: int = 5) -> None:
    """Whole processes on 60 wells: the median of warm runs, and what compiling adds."""
    print_header("Command", "Seconds")
    with on_disk(field(60), "pads-60") as campaign, tempfile.TemporaryDirectory() as empty:
        plan = ["plan", str(campaign)]
        staged = [*plan, "--set", "refine.plugin=none"]
        quick = [*plan, "--direct", "--effort", "0.01"]
        cold, warm = (_seconds(quick, NUMBA_CACHE_DIR=empty) for _ in range(2))
        print_row("first-run compilation", f"{cold - warm:.1f}")
        commands = {
            "`--help`": ["--help"],
            "`plan --direct`, no refiner": [*staged, "--direct"],
            "`plan --direct --time-limit 0.1`": [*plan, "--direct", "--time-limit", "0.1"],
            "`plan --direct`": [*plan, "--direct"],
            "`plan` on the embedded Prefect server": plan,
        }
        for name, command in commands.items():
            _seconds(command)
            print_row(name, f"{median(_seconds(command) for _ in range(repeats)):.2f}")


def _seconds(arguments: list[str], **environment: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        command = [sys.executable, "-m", "spudplan", *arguments]
        # An installed package has its bytecode, so the checkout may keep its own too.
        env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | environment
        subprocess.run(command, cwd=folder, env=env, check=True, capture_output=True)
        return time.perf_counter() - began


def scale(*wells: int) -> None:
    """From files to run folder at 100, 1,000 and 10,000 wells, or at those of them named."""
    print_header("Wells", "Method", *_SEARCHES, "Whole run, s", "Peak MB")
    with on_disk(field(100), "warm-up") as campaign:
        isolated(_whole_run, campaign, {"effort": 0.01})
    for size in wells or (100, 1000, 10000):
        with on_disk(field(size), f"pads-{size}") as campaign:
            for method, settings in (("the paper's", _PAPER), ("default", {})):
                run = isolated(_whole_run, campaign, settings)
                seconds = [f"{value:.1f}" for value in run.result]
                print_row(f"{size:,}", method, *seconds, f"{run.peak_mb:.0f}")


def _whole_run(campaign: Path, settings: dict[str, object]) -> list[float]:
    began = time.perf_counter()
    with tempfile.TemporaryDirectory() as out:
        stages = StoredRun(spudplan.plan(campaign, out=out, settings=settings).path).record.stages
        return [*(stages[name].seconds for name in _SEARCHES), time.perf_counter() - began]

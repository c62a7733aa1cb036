"""The campaigns to measure on, and spudplan's run on one of them."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spudplan.request import Request
from spudplan_stages.devkit.generator import Tables, generate, write_campaign
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.runs.record import StageRecord

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = ROOT.parent / "shared"
"""Other people's campaigns and optima. They are used when present, and never copied here."""

_FLEETS = {20: (4, 5), 60: (8, 11), 100: (10, 13), 200: (20, 26), 1000: (50, 64), 10000: (200, 260)}


def field(wells: int) -> Tables:
    return generate(wells, *_FLEETS[wells], seed=wells)


@contextmanager
def on_disk(tables: Tables, name: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield write_campaign(tables, Path(folder) / name)


def or_default(campaigns: Sequence[Path]) -> Iterator[Path]:
    if campaigns:
        yield from campaigns
    elif REFERENCE.is_dir():
        names = ("field-20", "field-60", "field-200", "field-1000", "north-sea")
        yield from (REFERENCE / "campaigns" / name for name in names)
    else:
        for wells in (20, 60, 200, 1000):
            with on_disk(field(wells), f"pads-{wells}") as campaign:
                yield campaign


def surveyed(campaign: Path, settings: Mapping[str, Any] | None = None) -> Pipeline:
    pipeline = Pipeline(RunState(Request(campaign=campaign, settings=settings or {}).read()))
    pipeline.estimate_times()
    return pipeline


@dataclass(frozen=True)
class Solved:
    best: dict[str, Any]
    """Rank 1's row of the plans table; after partition alone, the least plan_days."""
    stages: dict[str, StageRecord]


def solve(campaign: Path, seed: int, only_partition: bool = False) -> Solved:
    """Twice, the first time with next to no effort, so that no kernel is loaded on the clock."""
    for settings in ({"effort": 0.001}, {"seed": seed}):
        pipeline = surveyed(campaign, settings)
        if only_partition:
            pipeline.run("partition")
            best = {"plan_days": float(pipeline.state.scores().loads.max(axis=1).min())}
        else:
            best = pipeline.solve().plans.to_pylist()[0]
    return Solved(best, pipeline.records)

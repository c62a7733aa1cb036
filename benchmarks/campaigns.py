"""The campaigns to measure on, and spudplan's run on one of them."""

import csv
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.synthetic import SYNTHETIC
from benchmarks.synthetic import field as field
from spudplan.request import Request
from spudplan_stages.devkit.generator import PLAN_TOML, Tables, write_campaign
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.runs.record import StageRecord

SHARED = Path(__file__).resolve().parents[2] / "shared"
"""Other people's campaigns and optima. They are used when present, and never copied here."""
FIELDS = (
    ("field-20", "field-60", "field-200", "field-1000", "north-sea")
    if SHARED.is_dir()
    else ("pads-20", "pads-60", "pads-200", "pads-1000")
)


@contextmanager
def on_disk(tables: Tables, name: str, toml: str = PLAN_TOML) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield write_campaign(tables, Path(folder) / name, toml)


def each(names: Iterable[str]) -> Iterator[Path]:
    """A name is that of a synthetic or a shared campaign, or a path."""
    for name in names:
        places = (Path(name), SHARED / "campaigns" / name, SHARED / "benchmarks" / name)
        if name in SYNTHETIC:
            tables, toml = SYNTHETIC[name]()
            with on_disk(tables, name, toml) as campaign:
                yield campaign
        elif found := [place for place in places if place.exists()]:
            yield found[0].resolve()
        else:
            print(f"| {name} | skipped: it is not here, nor in {SHARED} |")


def rows_of(file: Path) -> list[dict[str, str]]:
    """A CSV file's rows; none if there is no such file."""
    lines = file.read_text(encoding="utf-8").splitlines() if file.exists() else []
    return list(csv.DictReader(lines))


def estimated(campaign: Path, settings: Mapping[str, Any] | None = None) -> Pipeline:
    """The pipeline, run as far as the durations and the moves."""
    pipeline = Pipeline(RunState(Request(campaign=campaign, settings=settings or {}).read()))
    pipeline.estimate_times()
    return pipeline


@dataclass(frozen=True)
class Solved:
    """What one run of spudplan found, and how its stages went."""

    best: dict[str, Any]
    """Rank 1's row of the plans table; after partition alone, the least plan_days."""
    stages: dict[str, StageRecord]

    @property
    def seconds(self) -> float:
        """Of all the stages that make plans."""
        return sum(record.seconds for stage, record in self.stages.items() if stage != "assess")


def solve(campaign: Path, seed: int, only_partition: bool = False, effort: float = 1) -> Solved:
    """Twice, the first time with next to no effort, so that no kernel is loaded on the clock."""
    for settings in ({"effort": 0.001}, {"seed": seed, "effort": effort}):
        pipeline = estimated(campaign, settings)
        if only_partition:
            pipeline.run("partition")
            best = {"plan_days": float(pipeline.state.scores().loads.max(axis=1).min())}
        else:
            best = pipeline.solve().plans.to_pylist()[0]
    return Solved(best, pipeline.records)

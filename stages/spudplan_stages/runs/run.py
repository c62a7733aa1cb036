"""A published run, read from its folder."""

import json
import re
from functools import cached_property
from pathlib import Path

import pyarrow as pa

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.model.campaign import SHAPES, Campaign
from spudplan_stages.model.settings.layers import Layer, build_settings
from spudplan_stages.runs.migrations import read_table
from spudplan_stages.runs.record import FORMAT_VERSION, RunRecord
from spudplan_stages.runs.seal import files_of


class Run:
    """A published run: its folder's `path`, its tables and its `warnings`."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path).resolve()
        self._record = _read_record(self.path)

    def __repr__(self) -> str:
        return f"Run({str(self.path)!r})"

    @cached_property
    def plans(self) -> pa.Table:
        """A row for each plan, by rank, with its indicators."""
        return self._read("plans")

    @cached_property
    def schedule(self) -> pa.Table:
        """A row for each plan and well."""
        return self._read("schedule")

    @cached_property
    def activities(self) -> pa.Table:
        """A row for each plan and activity other than drilling."""
        return self._read("activities")

    @cached_property
    def left_out(self) -> pa.Table:
        """A row for each plan and well that it leaves out, with the reason."""
        return self._read("left_out")

    @property
    def warnings(self) -> list[str]:
        return list(self._record.warnings)

    def _read(self, name: str) -> pa.Table:
        return read_table(self.path, name, self._record.format_version)


class StoredRun(Run):
    """A run with all that spudplan stored for its own use. Only `Run` is public."""

    @property
    def record(self) -> RunRecord:
        return self._record

    @cached_property
    def changes(self) -> pa.Table | None:
        """Only a replan that had an adopted plan has them."""
        return self._read("changes") if "changes.parquet" in files_of(self.path) else None

    @cached_property
    def remaining(self) -> dict[str, pa.Table]:
        """In a replan, the Oilfield's tables for the work that was left, by attribute."""
        found = (re.fullmatch(r"tables/remaining_(\w+)\.parquet", f) for f in files_of(self.path))
        return {name: self.table(f"remaining_{name}") for name in sorted(m[1] for m in found if m)}

    @cached_property
    def campaign(self) -> Campaign:
        record = self._record
        stored = Layer("run.json", record.settings).flat()
        # `start` defaults to the day of the run, so it is carried over even if it wasn't given.
        given = {name: stored[name] for name in [*record.given_settings, "start"]}
        return Campaign(
            name=record.campaign,
            settings=build_settings([Layer("run.json", given)]),
            mean_rate=record.mean_rate,
            sources=record.sources,
            **{name: self.table(name) for name in [*SHAPES, "extras"]},
        )

    def table(self, name: str) -> pa.Table:
        """A table of the campaign, or the output of the stage of that name."""
        return self._read(f"tables/{name}")


def _read_record(folder: Path) -> RunRecord:
    file = folder / "run.json"
    try:
        content = json.loads(file.read_bytes())
        if content["format_version"] > FORMAT_VERSION:
            raise InputError(
                [Problem("written by a later spudplan; upgrade to open it", str(file))]
            )
        return RunRecord.model_validate(content)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError([Problem("not a run folder: it has no run.json", str(folder))]) from None
    except (ValueError, KeyError, TypeError):
        raise InputError([Problem("damaged; it can't be read", str(file))]) from None

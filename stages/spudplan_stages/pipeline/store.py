"""The cache of stage outputs: one Parquet file for each key."""

import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from spudplan_stages.model.shape import Shape
from spudplan_stages.pipeline.job import Findings
from spudplan_stages.runs.durable import write_atomically
from spudplan_stages.runs.history import CACHE_FOLDER
from spudplan_stages.runs.migrations import read_parquet

_FINDINGS = b"spudplan.findings"


@dataclass(frozen=True)
class Store:
    """The cache on disk."""

    folder: Path

    @classmethod
    def under(cls, out: Path) -> "Store":
        return cls(out / CACHE_FOLDER)

    def path(self, key: str) -> Path:
        return self.folder / f"{key}.parquet"

    def get(self, key: str, shape: Shape) -> tuple[pa.Table, Findings] | None:
        """None if it is missing or damaged."""
        try:
            table = read_parquet(self.path(key))
            findings = Findings(**json.loads(table.schema.metadata[_FINDINGS]))
            table = shape.validated(table.replace_schema_metadata())
        except (OSError, pa.ArrowException, ValueError, KeyError, TypeError):
            return None
        with suppress(OSError):
            os.utime(self.path(key))  # Pruning goes by the time of last use.
        return table, findings

    def put(self, key: str, table: pa.Table, findings: Findings) -> None:
        stored = table.replace_schema_metadata({_FINDINGS: json.dumps(asdict(findings))})
        content = pa.BufferOutputStream()
        pq.write_table(stored, content, write_page_checksum=True)
        write_atomically(self.path(key), content.getvalue().to_pybytes())

"""The cache of stage outputs: one Parquet file for each key."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from uuid import uuid4

import pyarrow as pa
import pyarrow.parquet as pq

from spudplan_stages.job import Findings
from spudplan_stages.tables import Shape

_FINDINGS = b"spudplan.findings"


@dataclass(frozen=True)
class Store:
    folder: Path

    @classmethod
    def under(cls, out: Path) -> "Store":
        return cls(out / ".cache")

    def path(self, key: str) -> Path:
        return self.folder / f"{key}.parquet"

    def get(self, key: str, shape: Shape) -> tuple[pa.Table, Findings] | None:
        """None if it is missing or damaged."""
        try:
            table = pq.ParquetFile(self.path(key), page_checksum_verification=True).read()
            findings = Findings(**json.loads(table.schema.metadata[_FINDINGS]))
            return shape.validated(table.replace_schema_metadata()), findings
        except (OSError, pa.ArrowException, ValueError, KeyError, TypeError):
            return None

    def put(self, key: str, table: pa.Table, findings: Findings) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        partial = self.folder / f".{uuid4().hex}.partial"
        try:
            stored = table.replace_schema_metadata({_FINDINGS: json.dumps(asdict(findings))})
            pq.write_table(stored, partial, write_page_checksum=True)
            partial.replace(self.path(key))
        finally:
            partial.unlink(missing_ok=True)

"""Cache keys: hashes of what a stage reads, and of the code that reads it."""

import hashlib
import sys
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from pydantic import BaseModel

_FEW_ROWS = 50
"""So few are quicker to spell out than to hand to Arrow's functions."""


def fingerprint(*values: object) -> str:
    digest = hashlib.sha256()
    for part in _parts(values):
        digest.update(len(part).to_bytes(8))
        digest.update(part)
    return digest.hexdigest()[:32]


@cache
def source_hash(package: str) -> str:
    """Of every file of an imported package, as its code may lean on any of them."""
    module = sys.modules[package]
    folders = [Path(folder) for folder in getattr(module, "__path__", [])]
    files = [file for folder in folders for file in sorted(folder.rglob("*")) if _is_source(file)]
    if not folders and module.__file__:
        files = [Path(module.__file__)]
    return fingerprint([(file.name, file.read_bytes()) for file in files])


def _is_source(file: Path) -> bool:
    return file.is_file() and "__pycache__" not in file.parts and not file.name.startswith(".")


def _parts(value: object) -> Iterator[bytes]:
    if isinstance(value, bytes):
        yield value
    elif isinstance(value, pa.Table):
        for name, column in zip(value.column_names, value.columns, strict=True):
            yield name.encode()
            yield from _column_parts(column)
    elif is_dataclass(value):
        yield from _parts({f.name: getattr(value, f.name) for f in fields(value) if f.compare})
    elif isinstance(value, BaseModel):
        yield from _parts(value.model_dump(mode="json"))
    elif isinstance(value, Mapping):
        yield from _parts(sorted(value.items(), key=lambda item: str(item[0])))
    elif isinstance(value, list | tuple):
        yield b"%d items" % len(value)
        for item in value:
            yield from _parts(item)
    else:
        yield repr(value).encode()


def _column_parts(column: pa.ChunkedArray) -> Iterator[bytes]:
    """The values alone: equal columns can differ in their buffers' offsets and padding."""
    if len(column) <= _FEW_ROWS:
        yield repr(column.to_pylist()).encode()
        return
    yield b"%d of %d empty" % (column.null_count, len(column))
    if column.null_count == len(column):
        return
    if column.null_count:
        yield column.is_null().to_numpy().tobytes()
        column = column.drop_null()
    if pa.types.is_list(column.type):
        yield pc.list_value_length(column).to_numpy().tobytes()
        yield from _column_parts(pc.list_flatten(column))
    elif pa.types.is_string(column.type):
        yield pc.binary_length(column).to_numpy().tobytes()
        whole = pa.ListArray.from_arrays([0, len(column)], column.combine_chunks())
        yield pc.binary_join(whole, "")[0].as_py().encode()
    else:
        yield column.to_numpy().tobytes()

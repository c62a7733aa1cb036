"""Turns a file's bytes into grids. The content decides the format, since extensions lie."""

from collections.abc import Mapping
from functools import partial

from spudplan_stages.intake.formats.delimited import read_delimited
from spudplan_stages.intake.formats.sheet import ReadOptions, Sheet

__all__ = ["EXTENSIONS", "WORKBOOK_EXTENSIONS", "ReadOptions", "Sheet", "open_sheets"]

WORKBOOK_EXTENSIONS = (".xlsx", ".xlsm", ".xls", ".ods")
EXTENSIONS = (".csv", ".tsv", ".txt", ".parquet", *WORKBOOK_EXTENSIONS)


def open_sheets(data: bytes, file: str) -> Mapping[str, Sheet]:
    """A workbook's sheets by name. A file of one table has one sheet, named ""."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from spudplan_stages.intake.formats.workbook import open_workbook

        return open_workbook(data, file)
    if data.startswith(b"PAR1"):
        from spudplan_stages.intake.formats.parquet import read_parquet

        return {"": Sheet(file, partial(read_parquet, data, file))}
    return {"": Sheet(file, partial(read_delimited, data, file))}

"""Parquet files."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from spudplan_stages.intake import limits
from spudplan_stages.intake.cells.grid import TYPED, Cells, Grid, cell_text, encode
from spudplan_stages.intake.formats.sheet import ReadOptions
from spudplan_stages.intake.messages import refusal


def read_parquet(data: bytes, file: str, options: ReadOptions) -> Grid:
    try:
        parquet = pq.ParquetFile(pa.BufferReader(data))
        about = parquet.metadata
        limits.check_rows(about.num_rows, options.most_rows, file)
        limits.check_cells(about.num_rows, about.num_columns, file)
        size = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
        limits.check_bytes(size, file, unpacked=True)
        table = parquet.read()
        chunks = [
            chunk
            for name, column in zip(table.column_names, table.columns, strict=True)
            if not name.startswith("__index_level_")
            for chunk in (pa.array([name]), _texts(column.combine_chunks()))
        ]
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        raise refusal(f"not a readable Parquet file ({error})", file) from None
    by_column = encode(chunks, np.ones((len(chunks) // 2, table.num_rows + 1), bool))
    cells = Cells(by_column.codes.T, by_column.texts, by_column.typed)
    # The column names are no row to the user, so the first record is row 1.
    rows = np.flatnonzero(cells.codes.any(axis=1))
    return Grid(file, cells[rows], rows, "Parquet")


def _texts(column: pa.Array) -> pa.Array:
    kind = column.type
    if pa.types.is_dictionary(kind):
        return _texts(column.dictionary_decode())
    if pa.types.is_timestamp(kind) and _all_midnight(column):
        column = column.cast(pa.date32())  # pandas has no other way to hold a date
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        texts = pc.binary_join_element_wise(TYPED, column.cast(pa.string()), "")
    elif kind in (pa.string(), pa.large_string(), pa.string_view(), pa.binary()):
        texts = column.cast(pa.string())
    else:
        texts = pa.array([_text(value) for value in column.to_pylist()], pa.string())
    return texts.fill_null("")


def _all_midnight(column: pa.Array) -> bool:
    return column.type.tz is None and column.equals(pc.floor_temporal(column, unit="day"))


def _text(value: object) -> str:
    if isinstance(value, list):
        return ";".join(cell_text(item).removeprefix(TYPED) for item in value)
    return cell_text(value)

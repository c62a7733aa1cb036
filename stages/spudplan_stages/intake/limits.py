"""How much spudplan reads. Each limit is checked before the memory is spent."""

from spudplan_stages.errors import InputError
from spudplan_stages.intake.messages import refusal

MOST_WELLS = 20_000
MOST_CREWS = 500
MOST_RIGS = 1_000
MOST_STEPS = 20
MOST_UNITS = 500
MOST_CURVE_ROWS = 1_000_000
MOST_PAIRS = MOST_WELLS * MOST_CREWS
MOST_ROWS = 100_000
"""Of blackouts, of progress, of prices, and of settings."""
MOST_SCHEDULE_ROWS = 2_500_000
MOST_BYTES = 256 * 2**20
"""Of one file, a workbook or a Parquet file counted unpacked."""
MOST_CELLS = 40_000_000
"""Of the rectangle that holds a table, empty cells included."""
SPARE_ROWS = 2_000
"""Titles and subtotals that may come on top of a table's own rows."""


def check_bytes(size: int, file: str, unpacked: bool = False) -> None:
    if size > MOST_BYTES:
        held = f"{size / 2**20:,.0f} MB{' unpacked' if unpacked else ''}"
        raise refusal(f"the file is {held}, and the limit is {MOST_BYTES // 2**20} MB", file)


def check_cells(rows: int, columns: int, file: str) -> None:
    if rows * columns > MOST_CELLS:
        raise refusal(
            f"the filled cells spread over {rows:,} rows and {columns:,} columns, and the limit "
            f"is {MOST_CELLS:,} cells; delete stray cells far from the table",
            file,
        )


def check_rows(rows: int, most: int, file: str) -> None:
    """An early check of a file's rows, when its header isn't known yet."""
    if rows > most + SPARE_ROWS:
        raise too_many_rows(most, file)


def too_many_rows(most: int, file: str) -> InputError:
    return refusal(f"too many rows: the limit for this table is {most:,}", file)

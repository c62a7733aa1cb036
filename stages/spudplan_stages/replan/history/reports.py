"""What the checks of the progress table's rows have in common."""

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.adopted_plan import Row

Fault = tuple[Row, str, str]
"""A row, its column, and the cause."""


def before(first: float, second: float) -> bool:
    """Whether a reported moment is surely the earlier. A date alone may be any time that day."""
    return first + 1 <= second + TOLERANCE if first.is_integer() else first < second - TOLERANCE


def end_of(row: Row) -> float:
    return float("inf") if row["finished"] is None else float(row["finished"])


def cited(row: Row) -> str:
    return str(row["well"]) if row["row"] is None else f"{row['well']} (row {row['row']})"

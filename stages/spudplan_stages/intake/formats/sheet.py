"""What the readers of every format have in common."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from spudplan_stages.intake.cells.grid import EPOCH, Grid, Place
from spudplan_stages.intake.messages import Messages

EPOCH_1904 = datetime(1904, 1, 1)
PASSWORD = "the workbook has a password; save a copy without it"


@dataclass(frozen=True)
class ReadOptions:
    """What a format's reader needs to know about the table that is wanted."""

    most_rows: int
    score: Callable[[Sequence[str]], int]
    """How much a row looks like the header; it tells which separator a text file has."""
    encoding: str | None
    messages: Messages


@dataclass(frozen=True)
class Sheet:
    """A table that can be read, but costs nothing until then."""

    source: str
    read: Callable[[ReadOptions], Grid]


@dataclass
class Formatting:
    """What calamine doesn't tell about a sheet, or would tell only after loading it."""

    shown: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """By row and column, the text of error cells, which it reads as empty, and others' that it
    misreads."""
    padded: dict[int, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))
    """Likewise, the digits of numbers that are shown as 007."""
    unsaved: set[Place] = field(default_factory=set)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    """The totals rows of Excel's tables."""
    epoch: datetime = EPOCH
    filled_rows: int = 0
    last_row: int = 0
    width: int = 0

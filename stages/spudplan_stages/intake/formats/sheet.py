"""What the readers of every format have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from spudplan_stages.intake.findings import Findings
from spudplan_stages.intake.grid import Grid, Place


@dataclass(frozen=True)
class Request:
    most_rows: int
    score: Callable[[Sequence[str]], int]
    """How much a row looks like the header; it tells which separator a text file has."""
    encoding: str | None
    findings: Findings


@dataclass(frozen=True)
class Sheet:
    """A table that can be read, but costs nothing until then."""

    source: str
    read: Callable[[Request], Grid]


@dataclass
class Marks:
    """What calamine doesn't tell about a sheet, or would tell only after loading it."""

    shown: dict[Place, str] = field(default_factory=dict)
    """The text of error cells, which it reads as empty, and of numbers shown as 007."""
    unsaved: set[Place] = field(default_factory=set)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    filled_rows: int = 0
    last_row: int = 0
    width: int = 0

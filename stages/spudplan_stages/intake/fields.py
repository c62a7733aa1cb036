"""How a table that a planner may give, and each of its columns, is described."""

import math
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from spudplan_stages.intake.spelling import key


class Kind(Enum):
    NAME = "a name"
    DAYS = "a number of days"
    MOMENT = "a date or a day number"
    SHARE = "a number or a percentage"
    RATE = "an amount a day"
    ANGLE = "degrees"
    LENGTH = "kilometres"
    AMOUNT = "a number"
    MONEY = "a sum of money"
    DAY_RATE = "a sum of money a day"
    FLAG = "yes or no"


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    synonyms: str
    """Separated by commas. Those after a semicolon count only when no better header is there."""
    absent: str | None = None
    """What holds when it is left out, in words; None for a required column."""
    default: float = math.nan
    least: float = -1e12
    most: float = 1e12
    positive: bool = False
    end_of_day: bool = False
    """A date alone means the end of that day."""
    blanks: bool = False
    """The column is required, but its cells may be empty."""
    added: bool = False
    """Older campaigns may have a column of this name for a purpose of their own."""

    @property
    def expected(self) -> str:
        if self.positive:
            return f"{self.kind.value} above 0"
        if self.most < 1e6:
            return f"{self.kind.value} from {self.least:g} to {self.most:g}"
        return f"{self.kind.value}, 0 or more" if self.least == 0 else self.kind.value


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    synonyms: str
    fields: tuple[Field, ...]
    """The first one says what a row is about."""
    most_rows: int
    added: bool = False
    """Older campaigns may have a file or sheet of this name for a purpose of their own."""

    def __getitem__(self, name: str) -> Field:
        return {field.name: field for field in self.fields}[name]

    @cached_property
    def headers(self) -> dict[str, tuple[Field, int]]:
        """Each known header's field and rank: 0 its own name, 1 a synonym, 2 a vague one."""
        found = {key(field.name): (field, 0) for field in self.fields}
        for field in self.fields:
            for rank, names in enumerate(field.synonyms.split(";"), 1):
                for name in filter(None, map(key, names.split(","))):
                    found.setdefault(name, (field, rank))
        return found

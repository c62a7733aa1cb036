"""How a table that a planner may give, and each of its columns, is described."""

import math
from dataclasses import dataclass
from enum import Enum


class Kind(Enum):
    """What a column holds."""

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
    """A column that spudplan reads. Its other headers are in the vocabulary, under its name."""

    name: str
    kind: Kind
    absent: str | None = None
    """What holds when it is left out, in words; None for a required column."""
    default: float = math.nan
    least: float = -1e12
    most: float = 1e12
    positive: bool = False
    end_of_day: bool = False
    """A date alone means the end of that day."""
    periods: bool = False
    """A month, a quarter or a half means its first day, or with `end_of_day` its last."""
    years: bool = False
    """Its values are more often periods than days, so 2027 is a year and Feb-27 a month."""
    blanks: bool = False
    """The column is required, but its cells may be empty."""
    added: bool = False
    """Older campaigns may have a column of this name for a purpose of their own."""
    money: bool = False
    """It counts only where money is on."""
    entry: str = ""
    """A further entry of the vocabulary that has headers for it."""
    headers: tuple[str, ...] = ()
    """Other headers that no vocabulary can have, since they hold a name of the user's."""

    @property
    def expected(self) -> str:
        if self.positive:
            return f"{self.kind.value} above 0"
        if self.most < 1e6:
            return f"{self.kind.value} from {self.least:g} to {self.most:g}"
        return f"{self.kind.value}, 0 or more" if self.least == 0 else self.kind.value


@dataclass(frozen=True)
class Table:
    """A table that spudplan reads."""

    name: str
    fields: tuple[Field, ...]
    most_rows: int
    added: bool = False
    """Older campaigns may have a file or sheet of this name for a purpose of their own."""
    pairs: bool = False
    """It has days for pairs of names, so it may be a matrix."""

    @property
    def key(self) -> str:
        """The column that says what a row is about."""
        return self.fields[0].name

    @property
    def required(self) -> list[str]:
        return [field.name for field in self.fields if field.absent is None]

    def __getitem__(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)

    def __hash__(self) -> int:
        return hash(self.name)

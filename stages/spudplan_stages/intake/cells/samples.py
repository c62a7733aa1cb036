"""What a column's values look like, whatever its header says."""

import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from spudplan_stages.intake.cells.dates import date_readings, period
from spudplan_stages.intake.cells.grid import Cells
from spudplan_stages.intake.cells.numerals import ENDLESS, NO_NUMBER, degrees, readings
from spudplan_stages.intake.fields import Field, Kind
from spudplan_stages.intake.spelling import key, split_names
from spudplan_stages.intake.vocabulary import translations

_MOST_TEXTS = 40
_EMPTY = re.compile(f"{NO_NUMBER}|{ENDLESS}", re.IGNORECASE)


@dataclass(frozen=True)
class Sample:
    """The first distinct values of a column, judged by the majority."""

    cells: Cells

    @cached_property
    def texts(self) -> list[str]:
        codes, first = np.unique(self.cells.codes, return_index=True)
        texts = self.cells.texts.take(codes[np.argsort(first)][:_MOST_TEXTS]).to_pylist()
        return [text for text in texts if not _EMPTY.match(text)]

    @cached_property
    def dates(self) -> list[date]:
        return [when for text in self.texts for when in list(date_readings(text).values())[:1]]

    @property
    def is_dates(self) -> bool:
        return 2 * len(self.dates) >= len(self.texts) > 0

    @property
    def is_periods(self) -> bool:
        return self._mostly(lambda text: bool(period(text)))

    def has_periods_for(self, field: Field) -> bool:
        """Some values are periods that the field takes, and the rest dates: no day numbers."""
        others = [text for text in self.texts if not period(text, field.years)]
        return field.periods and len(others) < len(self.texts) and all(map(date_readings, others))

    @property
    def is_flags(self) -> bool:
        return self._mostly(lambda text: key(text) in translations("flags")) and self.is_words

    @property
    def is_numbers(self) -> bool:
        return self._mostly(lambda text: bool(readings(text)[0]))

    @property
    def is_words(self) -> bool:
        return bool(self.texts) and not any(readings(text)[0] for text in self.texts)

    @property
    def filled(self) -> int:
        return int(np.count_nonzero(self.cells.codes))

    @property
    def has_repeats(self) -> bool:
        return int(np.count_nonzero(np.unique(self.cells.codes))) < self.filled

    def names_some_of(self, names: Collection[str]) -> bool:
        return self._mostly(lambda text: all(name in names for name in split_names(text, names)))

    def suits(self, field: Field) -> bool:
        if field.kind is Kind.NAME:
            return not self.is_dates
        return not self.texts or self._mostly(lambda text: _may_be(field, text))

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        return 2 * sum(map(test, self.texts)) >= len(self.texts) > 0


def _may_be(field: Field, text: str) -> bool:
    if field.kind is Kind.FLAG:
        return key(text) in translations("flags")
    if date_readings(text) or (field.periods and period(text, field.years)):
        return field.kind is Kind.MOMENT
    numbers: Iterable[float] = readings(text)[0].values()
    if field.kind is Kind.ANGLE and not math.isnan(angle := degrees(text)):
        numbers = [angle]
    most = field.most * (100 if field.kind is Kind.SHARE else 1)
    return any(field.least <= number <= most for number in numbers)

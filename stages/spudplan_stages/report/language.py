"""A page's sentences, numbers and dates, in its reader's language."""

import datetime
import tomllib
from copy import copy
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import cache
from pathlib import Path
from typing import Any, Self

HERE = Path(__file__).parent
NOTHING = "–"


class Language:
    """The words of `words/CODE.toml`, here and in each of `folders`, as "section.key"."""

    def __init__(self, code: str, *folders: Path) -> None:
        self.code = code
        self.words: dict[str, Any] = {}
        for folder in (HERE, *folders):
            self.words |= _words(folder / "words" / f"{code}.toml")

    def worded_for(self, **variants: bool) -> Self:
        """A copy in which the words of each section named as true replace the usual ones."""
        worded = copy(self)
        worded.words = dict(self.words)
        for prefix in (f"{variant}." for variant, applies in variants.items() if applies):
            chosen = (key for key in self.words if key.startswith(prefix))
            worded.words |= {key.removeprefix(prefix): self.words[key] for key in chosen}
        return worded

    def say(self, key: str, /, **values: object) -> str:
        return str(self.words[key].format(**values))

    def count(self, noun: str, count: int) -> str:
        """Such as "3 wells", from the forms listed under `counts`."""
        forms = self.words[f"counts.{noun}"]
        return f"{self.number(count)} {forms[self._plural_form(count)]}"

    def number(self, value: float | None, decimals: int = 0) -> str:
        if value is None:
            return NOTHING
        signs = {",": self.words["format.thousands"], ".": self.words["format.decimal"], "-": "−"}
        # Halves go up, as in the page's scripts and in spreadsheets.
        with localcontext(rounding=ROUND_HALF_UP):
            return f"{Decimal(value):z,.{decimals}f}".translate(str.maketrans(signs))

    def days(self, days: float) -> str:
        """Such as "2.5 days", "3 days" or "1 day"."""
        text = self.number(days, 1).removesuffix(self.words["format.decimal"] + "0")
        return self.say("unit.one_day" if text in ("1", "−1") else "unit.n_days", days=text)

    def amount(self, value: float) -> str:
        """A price or a setting: decimals to four significant digits, and no trailing zeros."""
        exponent = Decimal(f"{value:.4g}").as_tuple().exponent
        return self.number(value, max(0, -int(exponent)))

    def short(self, value: float) -> str:
        """A large sum in millions, such as "94.6M"."""
        if abs(value) < 1e6:
            return self.number(value)
        return self.say("format.millions", value=self.number(value / 1e6, 1 + (abs(value) < 1e7)))

    def percent(self, share: float, decimals: int = 1) -> str:
        return self.say("format.percent", value=self.number(100 * share, decimals))

    def share(self, part: float, whole: float) -> str:
        """A percentage with enough decimals not to read as zero."""
        if not whole:
            return NOTHING
        share = part / abs(whole)
        return self.percent(share, 1 if share >= 0.001 else 2 if share >= 0.0001 else 4)

    def date(self, when: datetime.date) -> str:
        month = self.words["format.months"][when.month - 1]
        return self.say(
            "format.date", day=when.day, month=month, year=when.year, iso=when.isoformat()[:10]
        )

    def month(self, when: datetime.date) -> str:
        return f"{self.words['format.months_alone'][when.month - 1]} {when.year}"

    def _plural_form(self, count: int) -> int:
        if self.code != "ru":
            return int(count != 1)
        last = 0 if 11 <= count % 100 <= 14 else count % 10
        return 0 if last == 1 else 1 if 2 <= last <= 4 else 2


@cache
def _words(file: Path) -> dict[str, Any]:
    sections = tomllib.loads(file.read_text("utf-8"))
    return {f"{name}.{key}": text for name in sections for key, text in sections[name].items()}

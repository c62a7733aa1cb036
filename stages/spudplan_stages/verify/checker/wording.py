"""Days as the planner reads them, and the rows that a message points to."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from spudplan_stages.errors import Problem

Row = tuple[str, int | None]
"""A table's name and the row in it, as the user sees it."""

# Not strftime's, which follow the locale while the sentences around them don't.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_MEASURES = {"m", "ft", "km", "t", "kn", "kips", "psi", "bar", "mpa", "hp", "kw"}


@dataclass(frozen=True)
class Wording:
    """Words a campaign's days and rows. `sources` names each table's file."""

    start: date
    sources: Mapping[str, str]

    @property
    def never(self) -> float:
        """The end of 31 December 9999, the date that planners write for "until further notice"."""
        return (date.max - self.start).days + 1.0

    def when(self, day: float, closing: bool = False) -> str:
        """As in "4 March 2027 14:24 (day 62.6)". A `closing` midnight ends the day before."""
        if closing and day == self.never:
            return "the end of the calendar"
        try:
            moment = datetime.combine(self.start, time()) + timedelta(minutes=round(day * 1440))
            clock = f" {moment:%H:%M}" if moment.time() != time() else ""
            prefix = "the end of " if closing and not clock else ""
            if prefix:
                moment -= timedelta(days=1)
        except OverflowError:
            return f"day {figure(day)}"
        calendar = f"{moment.day} {_MONTHS[moment.month - 1]} {moment.year}"
        return f"{prefix}{calendar}{clock} (day {figure(day)})"

    def problem(self, cause: str, row: Row | None = None) -> Problem:
        if row is None or row[1] is None:
            return Problem(cause)
        return Problem(cause, file=self.sources.get(row[0], row[0]), row=row[1])

    def missed_limit(self, name: str, limit: float, found: float, plan: str) -> Problem:
        """As in "limits.hired_rigs is 0, but this plan has 2"."""
        wanted, got = figure(limit), f"has {figure(found)}"
        if name == "capex":
            wanted, got = f"{limit:,.0f}", f"has {found:,.0f}"
        elif name == "finish_day":
            wanted, got = (
                self.when(limit, closing=True),
                f"runs to {self.when(found, closing=True)}",
            )
        return Problem(f"limits.{name} is {wanted}, but {plan} {got}")

    def cite(self, *rows: Row) -> str:
        """Further rows, to end a sentence with: " (crews.csv, rows 3 and 5)", or nothing."""
        by_file: dict[str, set[int]] = {}
        for table, row in rows:
            if row is not None:
                by_file.setdefault(self.sources.get(table, table), set()).add(row)
        places = [
            f"{file}, row{'s' * (len(numbers) > 1)} {listed(map(str, sorted(numbers)))}"
            for file, numbers in by_file.items()
        ]
        return f" ({'; '.join(places)})" if places else ""


def figure(value: float) -> str:
    """Two decimals at most, unless they would round a real amount to nothing."""
    if 1e-9 < abs(value) < 0.005:
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return f"{round(value, 2) + 0.0:.2f}".rstrip("0").rstrip(".")


def counted(value: float, noun: str = "day") -> str:
    amount = figure(value)
    return f"{amount} {noun}{'' if amount == '1' else 's'}"


def listed(names: Iterable[str], most: int = 6, word: str = "and") -> str:
    """As in "W1, W2 and W3", or the first few and how many more."""
    shown = list(names)
    if len(shown) > most:
        shown = [*shown[: most - 1], f"{len(shown) - most + 1} more"]
    return f" {word} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def rated(rating: str, value: float) -> str:
    """As in "a rating for 398 m of water depth", from water_depth_m or "Water depth (m)"."""
    *name, measure = re.findall(r"[^\W_]+", rating) or [rating]
    if name and measure.lower() in _MEASURES:
        return f"a rating for {figure(value)} {measure} of {' '.join(name)}"
    return f"a rating for {rating.replace('_', ' ')} {figure(value)}"

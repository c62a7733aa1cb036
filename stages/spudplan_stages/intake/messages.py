"""Everything that reading has to tell the user, gathered so that it can be told at once."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TypeVar

from spudplan_stages.errors import InputError, Problem

MOST_ERRORS = 25
MOST_WARNINGS = 5
"""Of one cause in one column; the rest are counted."""
_LONGEST_VALUE = 80

DIALECTS = {"input.date_order": ("dmy", "mdy"), "input.decimal": (".", ",")}
"""The settings that say how values are written, and what each may be."""

Origin = tuple[str | None, str | None]
"""A file or sheet, and a header in it or None for all of it."""
Item = TypeVar("Item")


@dataclass
class Messages:
    """The errors, warnings and notes of one reading."""

    errors: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[Problem] = field(default_factory=list)
    guessed: set[Origin] = field(default_factory=set)
    """What was read, though an older campaign may mean something of its own by it."""
    unknown_names: dict[str, list[str]] = field(default_factory=dict)
    """As in InputError."""
    doubted: set[Origin] = field(default_factory=set)
    """What the doubts that were warned of are about."""
    unsettled: dict[str, str] = field(default_factory=dict)
    """The settings of DIALECTS that the values leave open, each with such a value."""

    def refuse(self, problem: Problem) -> None:
        self.errors.append(_shortened(problem))

    def naming(self, problem: Problem, unknown: list[str]) -> Problem:
        """Note that the problem is that the campaign doesn't have these names."""
        self.unknown_names[_shortened(problem).place] = unknown
        return problem

    def warn(self, problem: Problem) -> None:
        self.warnings.append(str(_shortened(problem)))

    def doubt(self, problem: Problem) -> None:
        """A warning that may be the reason for an error, and so is shown with the errors too."""
        self.warn(problem)
        self.doubts.append(problem)
        self.doubted.add((problem.file, problem.column))

    def note(self, problem: Problem) -> None:
        self.notes.append(str(_shortened(problem)))

    def refuse_each(self, items: Sequence[Item], describe: Callable[[Item], Problem]) -> None:
        for problem in _first(items, describe, MOST_ERRORS):
            self.refuse(problem)

    def warn_each(self, items: Sequence[Item], describe: Callable[[Item], Problem]) -> None:
        for problem in _first(items, describe, MOST_WARNINGS):
            self.warn(problem)

    def doubt_each(self, items: Sequence[Item], describe: Callable[[Item], Problem]) -> None:
        for problem in _first(items, describe, MOST_WARNINGS):
            self.doubt(problem)

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Record an InputError that ends one piece of work, and go on to the next."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.refuse(problem)

    def raise_errors(self) -> None:
        """File by file and row by row, in the order in which the user will mend them."""
        if not self.errors:
            return
        files = list(dict.fromkeys(problem.file for problem in self.errors))
        problems = sorted(dict.fromkeys(self.errors), key=lambda p: (files.index(p.file), _row(p)))
        places = {(problem.file, problem.column) for problem in problems}
        for doubt in dict.fromkeys(self.doubts):
            if doubt.column is None or (doubt.file, doubt.column) in places:
                problems.append(replace(doubt, cause=f"(a possible reason) {doubt.cause}"))
        error = InputError(problems)
        error.unknown_names = self.unknown_names
        raise error


def refusal(cause: str, file: str, row: int | None = None) -> InputError:
    return InputError([Problem(cause, file, row)])


def _first(items: Sequence[Item], describe: Callable[[Item], Problem], most: int) -> list[Problem]:
    problems = [describe(item) for item in items[: most + 1]]
    if len(items) > most + 1:
        cause = f"the same here and in {len(items) - most - 1:,} more after it"
        problems[-1] = replace(problems[-1], cause=f"{problems[-1].cause} ({cause})")
    return problems


def _row(problem: Problem) -> int:
    return problem.row or 0


def _shortened(problem: Problem) -> Problem:
    if problem.value is None or len(problem.value) <= _LONGEST_VALUE:
        return problem
    return replace(problem, value=problem.value[:_LONGEST_VALUE] + "…")

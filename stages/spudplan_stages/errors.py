"""Failures that are told to the user in words, never as a traceback."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input, and where the user finds it."""

    cause: str
    file: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None

    @property
    def place(self) -> str:
        parts = [
            self.file,
            None if self.row is None else f"row {self.row}",
            None if self.column is None else f"column {self.column}",
            None if self.value is None else f'value "{self.value}"',
        ]
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class SpudplanError(Exception):
    """Base of every error that spudplan raises on purpose."""

    exit_status = 2


class InputError(SpudplanError):
    """The campaign, a setting or an argument is wrong. Holds every problem found."""

    def __init__(self, problems: Sequence[Problem] | str) -> None:
        self.problems = [Problem(problems)] if isinstance(problems, str) else list(problems)
        self.unknown_names: dict[str, list[str]] = {}
        """By the `place` of a problem, the names there that the campaign doesn't have."""
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class NoPlanError(SpudplanError):
    """No plan keeps the rules: `proved` impossible, or none found within the effort."""

    exit_status = 1

    def __init__(self, conflicts: Sequence[Problem], proved: bool) -> None:
        self.conflicts = list(conflicts)
        self.proved = proved
        super().__init__(self.conflicts, proved)

    def __str__(self) -> str:
        verdict = (
            "No plan can keep the rules (proved impossible):"
            if self.proved
            else "No plan that keeps the rules was found within this effort (one may exist):"
        )
        return "\n".join([verdict, *(f"  {conflict}" for conflict in self.conflicts)])


class PluginError(SpudplanError):
    """A plugin can't be loaded, raised, or returned a wrong table."""


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A hint to append to a message, or nothing when no known name is close."""
    close = get_close_matches(name, list(known), n=1)
    return f'; did you mean "{close[0]}"?' if close else ""

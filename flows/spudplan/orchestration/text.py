"""Users' text in Prefect's logs, names and Markdown, where it must stay text."""

import re

from spudplan.display import describe_error, one_line

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_BANNED_IN_NAMES = re.compile(r"[/%&<>]")


def printable(text: str) -> str:
    """Logs end up in terminals too, which obey control codes."""
    lines = map(one_line, text.split("\n"))
    return "\n".join(lines).encode(errors="backslashreplace").decode()


def markdown(text: object) -> str:
    """One line that Markdown shows as typed."""
    return _PUNCTUATION.sub(r"\\\g<0>", printable(str(text)).replace("\n", " "))


def prefect_name(text: str) -> str:
    return _BANNED_IN_NAMES.sub("_", printable(text))


def cause_of(error: Exception) -> str:
    return printable(describe_error(error))

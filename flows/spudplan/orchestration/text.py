"""Users' text in Prefect's logs, names and Markdown, where it must stay text."""

import re

_CONTROL_CODES = {code: repr(chr(code))[1:-1] for code in [*range(32), *range(127, 160)]}
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_BANNED_IN_NAMES = re.compile(r"[/%&<>]")


def printable(text: str) -> str:
    """Logs end up in terminals too, which obey control codes."""
    lines = (line.translate(_CONTROL_CODES) for line in text.split("\n"))
    return "\n".join(lines).encode(errors="backslashreplace").decode()


def markdown(text: object) -> str:
    """One line that Markdown shows as typed."""
    return _PUNCTUATION.sub(r"\\\g<0>", printable(str(text)).replace("\n", " "))


def prefect_name(text: str) -> str:
    return _BANNED_IN_NAMES.sub("_", printable(text))


def cause_of(error: Exception) -> str:
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return printable(f"{place}{error.strerror or error}")
    return printable(str(error))

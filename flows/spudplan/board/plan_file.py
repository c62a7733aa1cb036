"""Writing the planner's answers into a campaign's plan.toml."""

import tomllib
from collections.abc import Mapping
from datetime import date
from typing import Any

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake.formats.encoding import detect_encoding
from spudplan_stages.intake.messages import Messages
from spudplan_stages.intake.proposal.draft import quoted
from spudplan_stages.intake.sources import PLAN_FILE
from spudplan_stages.model.settings.layers import Layer


def with_settings(toml: bytes, settings: Mapping[str, Any]) -> bytes:
    """They go on top, as quoted names, which clash with no table below. A line that they
    replace becomes a comment; only if that won't do is the whole file written anew."""
    text = toml.decode(detect_encoding(toml, PLAN_FILE, None, Messages()))
    lines = text.replace("\u00a0", " ").splitlines()
    if (old := _read(lines)) is None:
        raise InputError([Problem("not valid TOML; mend it first", PLAN_FILE)])
    for name in settings.keys() & old.keys():
        wanted = {other: value for other, value in (_read(lines) or {}).items() if other != name}
        options = ([*lines[:n], f"# {line}", *lines[n + 1 :]] for n, line in enumerate(lines))
        lines = next((option for option in options if _read(option) == wanted), lines)
    new = old | dict(settings)
    lines = [*_assignments(settings), *lines]
    return "\n".join([*(lines if _read(lines) == new else _assignments(new)), ""]).encode()


def _read(lines: list[str]) -> dict[str, Any] | None:
    try:
        return Layer(PLAN_FILE, tomllib.loads("\n".join(lines))).flat()
    except tomllib.TOMLDecodeError:
        return None


def _assignments(settings: Mapping[str, Any]) -> list[str]:
    return [
        f"{quoted(name)} = {value if isinstance(value, date) else quoted(value)}"
        for name, value in settings.items()
    ]

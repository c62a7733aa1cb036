"""Writing to the terminal. Users' text is never read as markup or as control codes."""

import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

_CONTROL_CODES = {code: repr(chr(code))[1:-1] for code in [*range(32), *range(127, 160)]}
_PIPE_WIDTH = 200


def console(stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="backslashreplace")
    width = None if stream.isatty() else _PIPE_WIDTH
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def plain(text: object, style: str = "") -> Text:
    return Text(str(text).translate(_CONTROL_CODES), style)


def say(text: object = "", style: str = "", stderr: bool = False) -> None:
    console(stderr).print(plain(text, style), soft_wrap=True)


def say_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}", style="yellow", stderr=True)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]], align: str) -> None:
    """`align` has "<" for each column of words and ">" for each of figures, which never wrap."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header, side in zip(headers, align, strict=True):
        if side == ">":
            table.add_column(header, justify="right", no_wrap=True)
        else:
            table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row))
    console().print(table)


def print_json(content: object) -> None:
    print(json.dumps(content, default=str))


def short_path(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def figure(value: float | None, digits: int = 1) -> str:
    """A count has no decimals, and a rounding error no minus sign."""
    return "–" if value is None else f"{value:z,.{0 if isinstance(value, int) else digits}f}"

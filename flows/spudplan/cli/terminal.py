"""Writing to the terminal. Users' text is never read as markup or as control codes."""

import json
import sys
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from spudplan.display import TextRow, one_line

_PIPE_WIDTH = 200


def console(stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="backslashreplace")
    width = None if stream.isatty() else _PIPE_WIDTH
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def plain(text: object, style: str = "") -> Text:
    return Text(one_line(text), style)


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
    screen = console()
    for line in screen.render_lines(table, pad=False):
        text = Text.assemble(*((part.text, part.style or "") for part in line))
        text.rstrip()
        screen.print(text, soft_wrap=True)


def print_rows(rows: Sequence[TextRow], words: Collection[str]) -> None:
    """The columns named in `words` are set left; the others are figures, under stacked headers."""
    headers = [name if name in words else "\n".join(name.rsplit(maxsplit=1)) for name in rows[0]]
    align = "".join("<" if name in words else ">" for name in rows[0])
    print_table(headers, (list(row.values()) for row in rows), align)


def print_json(content: object) -> None:
    print(json.dumps(content, default=str))


def short_path(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path

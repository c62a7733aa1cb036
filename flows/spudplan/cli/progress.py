"""A line for each finished stage, and progress during a long one, on standard error."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from spudplan.cli.terminal import console, plain

_SECONDS_BETWEEN_LINES = 10


class _Display(logging.Handler):
    """A bar on a terminal; in a file or a pipe, a line now and then."""

    def __init__(self) -> None:
        super().__init__()
        screen = console(stderr=True)
        self.bar = Progress(
            TextColumn("{task.description:<10}", markup=False),
            BarColumn(),
            TaskProgressColumn(),
            TimeElapsedColumn(),
            console=screen,
            transient=True,
            disable=not screen.is_terminal,
        )
        self._task = self.bar.add_task("", visible=False)
        self._stage = self._last_text = ""
        self._last_line = time.monotonic()

    def emit(self, record: logging.LogRecord) -> None:
        if record.name == "spudplan.progress" and isinstance(record.args, tuple):
            self._advance(str(record.args[0]), float(str(record.args[1])))
        elif record.levelno >= logging.INFO:
            self._line(record.getMessage())

    def _advance(self, stage: str, share: float) -> None:
        if stage != self._stage:
            self._stage = stage
            self.bar.reset(self._task, description=stage, visible=True)
        self.bar.update(self._task, total=1, completed=share)
        overdue = time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES
        text = f"{stage:<10} {share:.0%}"
        if self.bar.disable and share and overdue and text != self._last_text:
            self._line(text)

    def _line(self, text: str) -> None:
        self._last_line, self._last_text = time.monotonic(), text
        self.bar.console.print(plain(text, "dim"), soft_wrap=True)


@contextmanager
def showing_progress() -> Iterator[None]:
    log, display = logging.getLogger("spudplan"), _Display()
    level, propagate = log.level, log.propagate
    log.setLevel(logging.DEBUG)
    log.propagate = False
    log.addHandler(display)
    try:
        # What a plugin prints must not end up in the JSON on standard output.
        with redirect_stdout(sys.stderr), display.bar:
            yield
    finally:
        log.removeHandler(display)
        log.setLevel(level)
        log.propagate = propagate

"""Long work, each in a process of its own: the page stays quick, and a cancel is immediate."""

import logging
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection
from typing import Any
from uuid import uuid4

from spudplan.display import describe_error
from spudplan_stages.errors import SpudplanError
from spudplan_stages.pipeline.graph import progress_log

Work = Callable[[], dict[str, Any]]
"""It must be picklable."""


class Job:
    """Work under way. `state` has its `stage` and `share`, and at last a `result` or an `error`."""

    def __init__(self, work: Work) -> None:
        self.state: dict[str, Any] = {"running": True, "stage": None, "share": 0.0}
        context = get_context("spawn")
        reader, writer = context.Pipe(duplex=False)
        self._process = context.Process(target=_perform, args=(work, writer), daemon=True)
        self._process.start()
        writer.close()
        self._listener = threading.Thread(target=self._listen, args=(reader,), daemon=True)
        self._listener.start()

    def cancel(self) -> None:
        """Safe at any moment, since runs and the cache are written whole or not at all."""
        self._process.kill()
        self._listener.join()

    def _listen(self, reader: Connection) -> None:
        with reader, suppress(EOFError, OSError):
            while self.state["running"]:
                self.state = self.state | reader.recv()
        self.state = self.state | {"running": False}
        self._process.join()


class Jobs:
    """The jobs of one board, by name. One runs at a time, since a search takes every core."""

    def __init__(self) -> None:
        self.by_name: dict[str, Job] = {}
        self._starting = threading.Lock()

    def start(self, work: Work) -> str | None:
        """None if another is running."""
        with self._starting:
            if any(job.state["running"] for job in self.by_name.values()):
                return None
            name = uuid4().hex
            self.by_name[name] = Job(work)
            return name

    def cancel_all(self) -> None:
        for job in list(self.by_name.values()):
            job.cancel()


class _Progress(logging.Handler):
    """Passes the searches' progress on to the server."""

    def __init__(self, writer: Connection) -> None:
        super().__init__()
        self._writer = writer

    def emit(self, record: logging.LogRecord) -> None:
        if isinstance(record.args, tuple):
            self._writer.send(dict(zip(("stage", "share"), record.args, strict=True)))


def _perform(work: Work, writer: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then cancels.
    progress_log.setLevel(logging.DEBUG)
    progress_log.addHandler(_Progress(writer))
    try:
        writer.send({"running": False, "result": work()})
    except (SpudplanError, OSError) as error:
        writer.send({"running": False, "error": describe_error(error)})

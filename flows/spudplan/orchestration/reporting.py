"""What every flow shows in the UI: spudplan's log, and a failure's cause with no traceback."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from typing import ParamSpec, TypeVar, cast

from prefect import get_run_logger
from prefect.exceptions import CancelledRun, MissingContextError
from prefect.states import Failed

from spudplan.orchestration.artifacts import show_failure
from spudplan.orchestration.killed import marked_as_alive
from spudplan.orchestration.text import cause_of, printable
from spudplan_stages.errors import SpudplanError

P = ParamSpec("P")
T = TypeVar("T")


def reported(body: Callable[P, T]) -> Callable[P, T]:
    """Goes under `@flow`. Whoever calls the flow still gets the error as it was raised."""

    @wraps(body)
    def flow_body(*args: P.args, **kwargs: P.kwargs) -> T:
        with marked_as_alive(), _forwarding_log():
            try:
                return body(*args, **kwargs)
            except (SpudplanError, OSError) as error:
                cause = cause_of(error)
                get_run_logger().error("%s", cause)
                show_failure(cause)
                return cast(T, Failed(message=_headline(cause), data=error))

    return flow_body


def _is_news(record: logging.LogRecord) -> bool:
    """A deployed run's process would end by logging the cause again, with a traceback."""
    error = record.exc_info and record.exc_info[1]
    told = isinstance(error, SpudplanError | OSError | CancelledRun)
    return not (told and record.funcName == "run_flow")


logging.getLogger("prefect.flow_runs").addFilter(_is_news)


def _headline(cause: str, most: int = 3) -> str:
    lines = [line.strip() for line in cause.splitlines()]
    more = f" … and {len(lines) - most} more in the log" if len(lines) > most else ""
    return "\n".join(lines[:most]) + more


class _ToPrefect(logging.Handler):
    """Copies spudplan's log to the run that is under way."""

    def emit(self, record: logging.LogRecord) -> None:
        # A plugin's own threads are in no run.
        with suppress(MissingContextError):
            get_run_logger().log(record.levelno, "%s", printable(record.getMessage()))


_TO_PREFECT = _ToPrefect(logging.INFO)


@contextmanager
def _forwarding_log() -> Iterator[None]:
    log = logging.getLogger("spudplan")
    log.addHandler(_TO_PREFECT)  # It stays, for the sake of flows in other threads.
    if log.isEnabledFor(logging.INFO):
        yield
        return
    # Nobody else asked for these lines, so they go no further than Prefect.
    level, propagate = log.level, log.propagate
    log.setLevel(logging.INFO)
    log.propagate = False
    try:
        yield
    finally:
        log.setLevel(level)
        log.propagate = propagate

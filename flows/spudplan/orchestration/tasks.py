"""Each step of a run as a Prefect task."""

import errno
import logging
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

from prefect import State, Task
from prefect.cache_policies import NO_CACHE
from prefect.states import Completed, Failed

from spudplan.orchestration.text import cause_of, prefect_name
from spudplan_stages.errors import SpudplanError
from spudplan_stages.pipeline.graph import StageResult
from spudplan_stages.runs.durable import is_in_use

T = TypeVar("T")

RETRY_SECONDS = [1.0, 10.0, 60.0]
_TRANSIENT = {
    errno.EAGAIN,
    errno.EBUSY,
    errno.EHOSTDOWN,
    errno.EHOSTUNREACH,
    errno.EINTR,
    errno.EIO,
    errno.ENETDOWN,
    errno.ENETRESET,
    errno.ENETUNREACH,
    errno.ESTALE,
}

_in_a_step = ContextVar("in_a_step", default=False)
# A stage logs its own line, which Prefect's "Finished in state" after each would bury.
logging.getLogger("prefect.task_runs").addFilter(
    lambda record: not (_in_a_step.get() and record.funcName == "log_finished_message")
)


def run_as_task(name: str, work: Callable[[], T]) -> T:
    """The pipeline's Runner.

    Results and expected errors go around Prefect, which would search every table for futures
    and log a traceback for a planner's typo. The cache is spudplan's own, shared with `--direct`.
    """
    results: list[T] = []
    errors: list[Exception] = []

    def step() -> State[Any]:
        errors.clear()
        try:
            results.append(result := work())
        except (SpudplanError, OSError) as error:
            errors.append(error)
            return Failed(message=cause_of(error))
        hit = isinstance(result, StageResult) and result.cached
        return Completed(name="Cached" if hit else "Completed")

    task = Task(
        step,
        name=prefect_name(name),
        task_run_name=lambda: prefect_name(name),  # A text would be taken for a template.
        cache_policy=NO_CACHE,
        persist_result=False,
        retries=len(RETRY_SECONDS),
        retry_delay_seconds=RETRY_SECONDS,
        retry_condition_fn=lambda task, task_run, state: any(map(is_transient, errors)),
    )
    token = _in_a_step.set(True)
    try:
        state = task(return_state=True)
    finally:
        _in_a_step.reset(token)
    if errors:
        raise errors[0]
    state.result()  # Raises what was not expected.
    return results[0]


def is_transient(error: BaseException | None) -> bool:
    """Whether the error, or the one behind it, is of a disk or a network that may come back."""
    if error is None:
        return False
    if isinstance(error, OSError):
        return (
            isinstance(error, ConnectionError | TimeoutError)
            or error.errno in _TRANSIENT
            or is_in_use(error)
        )
    return is_transient(error.__cause__ or error.__context__)

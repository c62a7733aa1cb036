"""Long work in short steps, so that time limits, progress and Ctrl-C take effect between them."""

import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from typing import TypeAlias, TypeVar

from spudplan_plugins.lanes import in_lanes
from spudplan_stages import Job

Result = TypeVar("Result")
Steps: TypeAlias = Generator[None, None, Result]
"""Work that yields at least every tenth of a second or so, and returns its result."""

_ROUND_SECONDS = 0.2


def finish(steps: Steps[Result], job: Job | None = None) -> Result | None:
    """The result, or None if the job's time is up first."""
    try:
        while job is None or not job.should_stop():
            next(steps)
    except StopIteration as done:
        result: Result = done.value
        return result
    return None


def take_turns(tasks: Sequence[Iterator[None]], job: Job, shares: tuple[float, float]) -> None:
    """Run the tasks side by side, the first ones first, until they are done or time is up.

    The clock only decides where a task pauses, never what it does.
    """
    pending = deque(tasks)
    while pending and not job.should_stop():
        pause = time.monotonic() + _ROUND_SECONDS
        in_lanes(lambda until: _work(pending, until), [pause] * min(job.threads, len(pending)), job)
        job.progress(shares[1] - (shares[1] - shares[0]) * len(pending) / len(tasks))


def _work(pending: deque[Iterator[None]], until: float) -> None:
    while time.monotonic() < until:
        try:
            task = pending.popleft()
        except IndexError:
            return
        for _ in task:
            if time.monotonic() >= until:
                pending.appendleft(task)
                return

"""The one thread pool, and long work in slices, between which time limits and Ctrl-C act."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import cache
from typing import TypeAlias, TypeVar

from spudplan_stages import Job

Piece = TypeVar("Piece")
Result = TypeVar("Result")
Steps: TypeAlias = Generator[None, None, Result]
"""Work that yields at least every tenth of a second or so, and returns its result."""

_ROUND_SECONDS = 0.2


def in_parallel(work: Callable[[Piece], Result], pieces: Iterable[Piece], job: Job) -> list[Result]:
    """`work(piece)` for every piece, on up to `job.threads` threads; results in the pieces' order.

    Pieces must share nothing that they change, so that the thread count can't affect the results.
    On Ctrl-C or an error, pieces not yet begun are dropped and those under way are waited for:
    keep each to about 0.1 s, and run long work with `take_turns`.
    """
    pending, results = deque(enumerate(pieces)), dict[int, Result]()

    def drain() -> None:
        try:
            for number, piece in _taken_from(pending):
                results[number] = work(piece)
        finally:
            pending.clear()

    # The caller works too, and waits for no helper that hasn't begun, so calls may be nested.
    helpers = [_pool(job.threads).submit(drain) for _ in range(1, min(job.threads, len(pending)))]
    try:
        drain()
    finally:
        begun = [helper for helper in helpers if not helper.cancel()]
        wait(begun)
    for helper in begun:
        helper.result()
    return [results[number] for number in range(len(results))]


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads - 1, thread_name_prefix="spudplan-solver")


def _taken_from(pending: deque[Piece]) -> Iterator[Piece]:
    """Its pieces from the front, while other threads take theirs."""
    with suppress(IndexError):
        while True:
            yield pending.popleft()


def finish(steps: Steps[Result]) -> Result:
    """The result, however long it takes."""
    while True:
        try:
            next(steps)
        except StopIteration as done:
            result: Result = done.value
            return result


def take_turns(tasks: Sequence[Iterator[None]], job: Job, shares: tuple[float, float]) -> None:
    """Run the tasks side by side, the first ones first, until they are done or time is up.

    The clock only decides where a task pauses, never what it does.
    """
    pending = deque(tasks)
    while pending and not job.should_stop():
        pause = time.monotonic() + _ROUND_SECONDS
        in_parallel(
            lambda until: _work(pending, until), [pause] * min(job.threads, len(pending)), job
        )
        job.progress(shares[1] - (shares[1] - shares[0]) * len(pending) / len(tasks))


def _work(pending: deque[Iterator[None]], until: float) -> None:
    for task in _taken_from(pending):
        for _ in task:
            if time.monotonic() >= until:
                pending.appendleft(task)
                return
        if time.monotonic() >= until:
            return


def results_of(
    tasks: Sequence[Steps[Result]], job: Job, shares: tuple[float, float]
) -> list[Result]:
    """Run the tasks side by side. Each must end soon by itself once the job's time is up."""
    results: dict[int, Result] = {}

    def recorded(number: int) -> Steps[None]:
        results[number] = yield from tasks[number]

    running = [recorded(number) for number in range(len(tasks))]
    take_turns(running, job, shares)
    for task in running:
        finish(task)
    return [results[number] for number in range(len(tasks))]


def while_in_time(steps: Steps[Result], job: Job) -> Steps[Result | None]:
    """The same work, but given up after the step in which the job's time runs out."""
    try:
        next(steps)
        while not job.should_stop():
            yield
            next(steps)
    except StopIteration as done:
        result: Result = done.value
        return result
    return None

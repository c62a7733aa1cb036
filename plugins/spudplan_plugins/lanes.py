"""Independent pieces of work, run side by side."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from spudplan_stages import Job

Piece = TypeVar("Piece")
Result = TypeVar("Result")


def in_lanes(work: Callable[[Piece], Result], pieces: Iterable[Piece], job: Job) -> list[Result]:
    """`work(piece)` for every piece, on up to `job.threads` threads; results in the pieces' order.

    Pieces must share nothing that they change, so that the thread count can't affect the results.
    On Ctrl-C or an error, pieces not yet begun are dropped and those under way are waited for:
    keep each to about 0.1 s, and run a long search as rounds of such pieces.
    """
    pieces = list(pieces)
    threads = min(job.threads, len(pieces))
    if threads <= 1:
        return [work(piece) for piece in pieces]
    pool = ThreadPoolExecutor(threads, thread_name_prefix="spudplan-lane")
    try:
        return list(pool.map(work, pieces))
    finally:
        pool.shutdown(cancel_futures=True)

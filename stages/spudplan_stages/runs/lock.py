"""Locks between processes and threads. The system frees those of a process that is killed."""

import logging
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

log = logging.getLogger("spudplan")


def locked(out: Path) -> AbstractContextManager[None]:
    """Hold a folder of runs while its adopted plan is relied on or moved. It may be nested."""
    return holding(out / ".lock", f"Waiting for another spudplan to finish in {out}")


@contextmanager
def holding(file: Path, waiting: str = "") -> Iterator[None]:
    """Wait for the lock, and log `waiting` if it isn't free at once."""
    lock = _lock(file, reentrant=True)
    if waiting and not lock.is_locked and is_held(file):
        log.info("%s", waiting)
    with lock:
        yield


def is_held(file: Path) -> bool:
    if not file.exists():
        return False
    try:
        with _lock(file, reentrant=False).acquire(blocking=False):
            return False
    except Timeout:
        return True


def _lock(file: Path, reentrant: bool) -> BaseFileLock:
    # Only the system's own lock on a file that stays, as earlier releases take it too. A marker
    # file in its place would outlive a killed process.
    return FileLock(file.resolve(), is_singleton=reentrant, preserve_lock_file=True)

"""Locks between processes and threads. The system frees those of a process that is killed."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

log = logging.getLogger("spudplan")

_held: set[tuple[int, Path]] = set()


@contextmanager
def locked(out: Path) -> Iterator[None]:
    """Hold a folder of runs while its adopted plan is relied on or moved. It may be nested."""
    with holding(out / ".lock", f"Waiting for another spudplan to finish in {out}"):
        yield


@contextmanager
def holding(file: Path, waiting: str = "") -> Iterator[None]:
    """Wait for the lock, and log `waiting` if it isn't free at once."""
    key = (threading.get_ident(), file.resolve())
    if key in _held:
        yield
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("ab") as handle:
        while not _take(handle):
            if waiting:
                log.info("%s", waiting)
                waiting = ""
            time.sleep(0.05)
        _held.add(key)
        try:
            yield
        finally:
            _held.remove(key)


def is_held(file: Path) -> bool:
    try:
        with file.open("r+b") as handle:
            return not _take(handle)
    except FileNotFoundError:
        return False


def _take(handle: BinaryIO) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(handle.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True

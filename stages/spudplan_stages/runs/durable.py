"""Writing files so that a crash or a power cut leaves the old content or the new, never a part."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

_IN_USE = (32, 33)  # Windows' ERROR_SHARING_VIOLATION and ERROR_LOCK_VIOLATION
_ACCESS_DENIED = 5  # which is what it answers to a rename over, or of the folder of, an open file
_RENAME_WAITS = (0.05, 0.2, 0.5, 1.0, 3.0)


def write_atomically(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = partial_in(file.parent)
    try:
        with naming_in_errors(file):
            partial.write_bytes(content)
            _sync(partial)
            patiently(lambda: partial.replace(file))
    finally:
        partial.unlink(missing_ok=True)
    _sync_names(file.parent)


def move_into_place(partial: Path, folder: Path) -> None:
    """Rename a finished folder, once everything in it is on the disk."""
    for path in [*partial.rglob("*"), partial]:
        (_sync_names if path.is_dir() else _sync)(path)
    patiently(lambda: partial.rename(folder))
    _sync_names(folder.parent)


def patiently(rename: Callable[[], Path]) -> Path:
    """Windows refuses a rename while a virus scanner or a reader has the file open: try again."""
    for seconds in _RENAME_WAITS:
        try:
            return rename()
        except OSError as error:
            if getattr(error, "winerror", None) not in (*_IN_USE, _ACCESS_DENIED):
                raise
        time.sleep(seconds)
    return rename()


def is_in_use(error: OSError) -> bool:
    """Whether Windows refused because another program has the file open."""
    return getattr(error, "winerror", None) in _IN_USE


def partial_in(folder: Path) -> Path:
    """A name for unfinished work, by which pruning knows what a killed run left."""
    return folder / f".{uuid4().hex}.partial"


@contextmanager
def naming_in_errors(path: Path) -> Iterator[None]:
    """A full disk is reported with no file name, or with that of a partial file that is gone."""
    try:
        yield
    except OSError as error:
        # Changed in place, as a new OSError would lose `winerror`, on which retries depend.
        if error.errno is not None:
            error.filename = str(path)
            del error.filename2
            if not is_in_use(error):
                error.strerror = os.strerror(error.errno)
        raise


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDWR if sys.platform == "win32" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _sync_names(folder: Path) -> None:
    # Windows and some network file systems can't sync a folder.
    with suppress(OSError):
        _sync(folder)

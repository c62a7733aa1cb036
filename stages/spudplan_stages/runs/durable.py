"""Writing files so that a crash or a power cut leaves the old content or the new, never a part."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4


def write_atomically(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = partial_in(file.parent)
    try:
        with naming_in_errors(file):
            partial.write_bytes(content)
            _sync(partial)
            partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)
    _sync_names(file.parent)


def move_into_place(partial: Path, folder: Path) -> None:
    """Rename a finished folder, once everything in it is on the disk."""
    for path in [*partial.rglob("*"), partial]:
        (_sync_names if path.is_dir() else _sync)(path)
    partial.rename(folder)
    _sync_names(folder.parent)


def partial_in(folder: Path) -> Path:
    """A name for unfinished work, by which pruning knows what a killed run left."""
    return folder / f".{uuid4().hex}.partial"


@contextmanager
def naming_in_errors(path: Path) -> Iterator[None]:
    """A full disk is reported with no file name, or with that of a partial file that is gone."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, os.strerror(error.errno), str(path)) from error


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

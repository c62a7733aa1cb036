"""Locks, and renames that Windows refuses for a while."""

import errno
import fcntl
import time
from pathlib import Path

import pytest

from spudplan_stages.runs.durable import is_in_use, move_into_place, write_atomically
from spudplan_stages.runs.lock import is_held, locked


def test_the_lock_and_that_of_the_first_release_exclude_each_other(tmp_path):
    with (tmp_path / ".lock").open("ab") as earlier:
        with locked(tmp_path), locked(tmp_path), pytest.raises(BlockingIOError):
            fcntl.flock(earlier, fcntl.LOCK_EX | fcntl.LOCK_NB)
        fcntl.flock(earlier, fcntl.LOCK_EX | fcntl.LOCK_NB)
        assert is_held(tmp_path / ".lock")
    assert not is_held(tmp_path / ".lock")


def refuse_renames(monkeypatch, times, winerror):
    """As Windows does; no other system sets `winerror`."""
    refusals = iter(range(times))

    def refusing(rename):
        def instead(source, target):
            if next(refusals, None) is None:
                return rename(source, target)
            error = PermissionError(errno.EACCES, "in use", str(source), None, str(target))
            error.winerror = winerror
            raise error

        return instead

    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    for name in ("rename", "replace"):
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))


@pytest.mark.parametrize("winerror", [5, 32])
def test_a_rename_is_tried_again_while_the_file_is_in_use(tmp_path, monkeypatch, winerror):
    refuse_renames(monkeypatch, 3, winerror)
    write_atomically(tmp_path / "partial" / "file", b"new")
    refuse_renames(monkeypatch, 3, winerror)
    move_into_place(tmp_path / "partial", tmp_path / "run")
    assert (tmp_path / "run" / "file").read_bytes() == b"new"


def test_a_file_that_stays_in_use_is_named_and_known_as_such(tmp_path, monkeypatch):
    refuse_renames(monkeypatch, 99, 32)
    with pytest.raises(OSError, match=r"in use: '.*/file'$") as raised:
        write_atomically(tmp_path / "file", b"new")
    assert is_in_use(raised.value)
    assert not list(tmp_path.iterdir())

"""The runs in a folder."""

from dataclasses import dataclass
from pathlib import Path

from spudplan_stages.errors import InputError
from spudplan_stages.runs.run import StoredRun

CACHE_FOLDER = ".cache"
"""Beside the runs, it holds the outputs of their stages."""


@dataclass(frozen=True)
class History:
    """The runs in a folder, and the error of each that can't be opened."""

    runs: list[StoredRun]
    """The latest first."""
    unreadable: list[str]


def read_history(out: Path) -> History:
    runs, unreadable = [], []
    for folder in run_folders(out):
        try:
            runs.append(StoredRun(folder))
        except InputError as error:
            unreadable.append(str(error))
    return History(sorted(runs, key=lambda run: run.record.created, reverse=True), unreadable)


def run_folders(out: Path) -> list[Path]:
    folders = (record.parent for record in sorted(out.glob("*/run.json")))
    return [f for f in folders if not f.name.startswith(".") and not f.is_symlink()]

"""The runs in a folder."""

from dataclasses import dataclass
from pathlib import Path

from spudplan_stages.errors import InputError
from spudplan_stages.runs.run import Run


@dataclass(frozen=True)
class History:
    runs: list[Run]
    """The latest first."""
    unreadable: list[str]


def read_history(out: Path) -> History:
    runs, unreadable = [], []
    for folder in run_folders(out):
        try:
            runs.append(Run(folder))
        except InputError as error:
            unreadable.append(str(error))
    return History(sorted(runs, key=lambda run: run._record.created, reverse=True), unreadable)


def run_folders(out: Path) -> list[Path]:
    folders = (record.parent for record in sorted(out.glob("*/run.json")))
    return [f for f in folders if not f.name.startswith(".") and not f.is_symlink()]

"""Bounding a folder of runs. Only what spudplan wrote, and nobody has changed, is removed."""

import re
import shutil
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from spudplan_stages.model.settings.retention import Prune
from spudplan_stages.runs.adopted import read_adopted
from spudplan_stages.runs.durable import partial_in, patiently
from spudplan_stages.runs.history import CACHE_FOLDER, read_history
from spudplan_stages.runs.lock import locked
from spudplan_stages.runs.seal import is_untouched

_RUN = re.compile(r"\d{8}T\d{6}Z-[0-9a-f]{4}")
_STAGE_OUTPUT = re.compile(r"[a-z]+-[0-9a-f]{16,}(-[a-z_]+)*\.parquet")
_PARTIAL = re.compile(r"\.[0-9a-f]{32}\.partial")
_DAY = 86_400


@dataclass
class Pruned:
    """What pruning removed."""

    runs: list[str] = field(default_factory=list)
    cache_files: int = 0
    freed_bytes: int = 0
    spared: list[str] = field(default_factory=list)
    """Old runs in which someone has added or changed a file."""

    def __str__(self) -> str:
        text = (
            f"Pruned {_count(len(self.runs), 'run')} and {_count(self.cache_files, 'cache file')}, "
            f"freeing {self.freed_bytes / 1e6:,.1f} MB."
        )
        if self.spared:
            text += f" Kept, as files were added or changed there: {', '.join(self.spared)}."
        return text


def prune(out: Path, policy: Prune) -> Pruned:
    pruned, stores = Pruned(), [out / CACHE_FOLDER, out / "stages"]
    with locked(out):
        for folder in _old_runs(out, policy):
            if not is_untouched(folder):
                pruned.spared.append(folder.name)
                continue
            # Renamed first, so that a run is complete or absent even if pruning is killed.
            pruned.freed_bytes += _remove(patiently(partial(folder.rename, partial_in(out))))
            pruned.runs.append(folder.name)
        for file in _surplus_outputs(stores, policy):
            pruned.freed_bytes += _remove(file)
            pruned.cache_files += 1
        for modified, _, path in _matching([out, *stores], _PARTIAL):
            # What is younger may be the work of a long sweep that is still under way.
            if time.time() - modified > _DAY:
                pruned.freed_bytes += _remove(path)
    return pruned


def _old_runs(out: Path, policy: Prune) -> list[Path]:
    adopted = read_adopted(out)
    return [
        run.path
        for run in read_history(out).runs[policy.keep_runs :]
        if _RUN.fullmatch(run.path.name)
        and not (adopted and adopted.run == run.path.name)
        and time.time() - run.record.created.timestamp() > policy.keep_days * _DAY
    ]


def _surplus_outputs(stores: list[Path], policy: Prune) -> Iterator[Path]:
    room = policy.cache_mb * 1e6
    for _, size, file in sorted(_matching(stores, _STAGE_OUTPUT), reverse=True):
        room -= size
        if room < 0:
            yield file


def _matching(folders: list[Path], name: re.Pattern[str]) -> Iterator[tuple[float, int, Path]]:
    for path in [path for folder in folders for path in folder.glob("*")]:
        if name.fullmatch(path.name) and not path.is_symlink():
            with suppress(FileNotFoundError):  # A run under way has just finished with it.
                status = path.stat()
                yield status.st_mtime, status.st_size, path


def _remove(path: Path) -> int:
    size = sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file())
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
    return size


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"

"""A list of the files that spudplan wrote in a run, to tell later whether someone has added any."""

import hashlib
import json
from pathlib import Path

_SEAL = ".seal.json"
_LEFT_BY_FILE_BROWSERS = {".DS_Store", "Thumbs.db", "desktop.ini"}


def seal(folder: Path) -> None:
    (folder / _SEAL).write_text(json.dumps(_hashes(folder), indent=2), encoding="utf-8")


def is_untouched(folder: Path) -> bool:
    """Whether all that is in the folder is as spudplan wrote it."""
    try:
        return bool(_hashes(folder).items() <= json.loads((folder / _SEAL).read_bytes()).items())
    except (OSError, ValueError, AttributeError):
        return False


def files_of(folder: Path) -> set[str]:
    """Those that are there, and those that spudplan wrote and someone has since removed."""
    present = {file.relative_to(folder).as_posix() for file in folder.rglob("*")}
    try:
        return present | set(json.loads((folder / _SEAL).read_bytes()))
    except (OSError, ValueError, TypeError):
        return present


def _hashes(folder: Path) -> dict[str, str]:
    return {
        file.relative_to(folder).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()
        for file in sorted(folder.rglob("*"))
        if file.is_file() and file.name not in {_SEAL, *_LEFT_BY_FILE_BROWSERS}
    }

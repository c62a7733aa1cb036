"""Which file or sheet holds which table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from spudplan_stages.errors import Problem
from spudplan_stages.intake import limits
from spudplan_stages.intake.columns import SETTINGS, TABLES
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.findings import Findings, refusal
from spudplan_stages.intake.formats import EXTENSIONS, WORKBOOK_EXTENSIONS, Sheet, open_sheets
from spudplan_stages.intake.spelling import is_misspelling, key, listing, suggestion, words

PLAN_FILE = "plan.toml"
_ALL = (*TABLES, SETTINGS)
_NUMBERING = re.compile(r"^\d+[\W_]+")
_NEAR_PLAN_FILE = re.compile(r"(plan|план)\.(toml\..*|ya?ml|ini|tml|tom)|(settings|config)\.toml")
_OTHER_FORMATS = (".xlsb", ".numbers", ".json", ".xml", ".gz", ".zip", ".dbf", "")


@dataclass
class Sources:
    files: dict[str, bytes] = field(default_factory=dict)
    sheets: dict[str, list[Sheet]] = field(default_factory=dict)
    """For each table that was found, the sheets that may hold it; none if it is unreadable."""
    plan_file: str | None = None
    place: str = ""
    """Where a missing table was looked for, for messages."""
    is_workbook: bool = False


def find_sources(path: Path, findings: Findings) -> Sources:
    sources = Sources(place=str(path))
    if not path.is_dir():
        _add_workbook(sources, path, findings)
    entries = _entries(path if path.is_dir() else path.parent)
    if path.is_dir():
        _add_folder(sources, entries, findings)
    for entry in entries:
        if entry.name.lower() == PLAN_FILE and sources.plan_file != PLAN_FILE:
            with findings.catching():
                sources.files[entry.name] = read_file(entry)
                sources.plan_file = entry.name
    for entry in entries:
        if not sources.plan_file and _NEAR_PLAN_FILE.fullmatch(entry.name.lower()):
            findings.warn(Problem(f"not read; settings belong in {PLAN_FILE}", entry.name))
    return sources


def read_file(path: Path) -> bytes:
    try:
        limits.check_bytes(path.stat().st_size, path.name)
        with path.open("rb") as file:
            data = file.read(limits.MOST_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError):
        near = [entry.name for entry in _entries(path.parent, folders=True)][:1_000]
        raise refusal(f"no such file or folder{suggestion(path.name, near)}", str(path)) from None
    except IsADirectoryError:
        raise refusal("expected a file, but this is a folder", str(path)) from None
    except PermissionError:
        cause = "can't be opened: no permission, or another program has locked it"
        raise refusal(cause, str(path)) from None
    limits.check_bytes(len(data), path.name)
    return data


def names_table(name: str, table: Table) -> bool:
    return key(_NUMBERING.sub("", name)) in _spellings(table)


def _spellings(table: Table) -> list[str]:
    return [key(name) for name in (table.name, *table.synonyms.split(","))]


def _entries(folder: Path, folders: bool = False) -> list[Path]:
    try:
        found = sorted(folder.iterdir())
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return []
    visible = (entry for entry in found if not entry.name.startswith((".", "~$")))
    # A broken link is kept, so that it is reported rather than passed over.
    return [entry for entry in visible if folders or entry.is_file() or not entry.exists()]


def _add_workbook(sources: Sources, path: Path, findings: Findings) -> None:
    data = sources.files[path.name] = read_file(path)
    sheets = open_sheets(data, path.name)
    if "" in sheets:
        cause = (
            "expected a workbook with a sheet for each table, or the folder that holds the tables"
        )
        raise refusal(cause if data else "the file is empty", str(path))
    sources.is_workbook, sources.place = True, path.name
    names = {sheet.source: name for name, sheet in sheets.items()}
    for table, label in _assign(names, findings).items():
        sources.sheets[table.name] = [sheets[names[label]]]


def _add_folder(sources: Sources, entries: list[Path], findings: Findings) -> None:
    files = {entry.name: entry for entry in entries if entry.suffix.lower() in EXTENSIONS}
    found = _assign({name: entry.stem for name, entry in files.items()}, findings)
    books = [entry for entry in files.values() if entry.suffix.lower() in WORKBOOK_EXTENSIONS]
    if not found and len(books) == 1:
        _add_workbook(sources, books[0], findings)
        return
    for table, name in found.items():
        sources.sheets[table.name] = []
        with findings.catching():
            sources.files[name] = read_file(files[name])
            sheets = open_sheets(sources.files[name], name)
            sources.sheets[table.name] = sheets_for(table, sheets)
    for entry in entries:
        if entry.suffix.lower() in _OTHER_FORMATS and any(
            names_table(entry.name.partition(".")[0], table) for table in _ALL
        ):
            cause = "not read; save it as .csv, .xlsx or .parquet"
            findings.doubt(Problem(cause, entry.name))


def sheets_for(table: Table, sheets: Mapping[str, Sheet]) -> list[Sheet]:
    """Of a file that holds one table: the sheet named after it, or else all of them."""
    named = [sheet for name, sheet in sheets.items() if names_table(name, table)]
    return named or list(sheets.values())


def _assign(names: Mapping[str, str], findings: Findings) -> dict[Table, str]:
    """`names` has the name of each file or sheet by its label; gives each table's label."""
    found = {}
    for table in _ALL:
        labels = [label for label, name in names.items() if names_table(name, table)]
        if len(labels) > 1:
            cause = f"this and {listing(labels[1:])} both hold {table.name}; remove or rename one"
            findings.refuse(Problem(cause, labels[0]))
        if labels:
            found[table] = labels[0]
    for label, name in names.items():
        meant = None if any(names_table(name, t) for t in _ALL) else _near_miss(name)
        if meant in found:
            cause = f"not read; the table {meant.name} is read from {found[meant]}"
            findings.warn(Problem(cause, label))
        elif meant:
            findings.doubt(Problem(f'not read; did you mean "{meant.name}"?', label))
    return found


def _near_miss(name: str) -> Table | None:
    parts = words(name)
    for table in _ALL:
        spellings = _spellings(table)
        if any(is_misspelling(key(name), spelling) for spelling in spellings):
            return table
        if set(parts) & {key(table.name), *(s for s in spellings if not s.isascii())}:
            return table
    return None

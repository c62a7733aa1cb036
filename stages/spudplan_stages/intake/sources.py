"""Which file or sheet holds which table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake import limits
from spudplan_stages.intake.columns import BLACKOUTS, CREWS, SETTINGS, TABLES, WELLS
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.formats import EXTENSIONS, Sheet, open_sheets
from spudplan_stages.intake.messages import Messages, refusal
from spudplan_stages.intake.spelling import key, listing, suggestion, words
from spudplan_stages.intake.vocabulary import phrases, word_set

PLAN_FILE = "plan.toml"
PLAN_SHEET = re.compile(r"(?:plan|план) ?(\d+)", re.IGNORECASE)
"""In the workbook that a run writes."""
_ALL = (*TABLES, SETTINGS)
_NUMBERING = re.compile(r"^\d+[\W_]+")
_NEAR_PLAN_FILE = re.compile(r"(plan|план)\.(toml\..*|ya?ml|ini|tml|tom)|(settings|config)\.toml")
_OTHER_FORMATS = (".xlsb", ".numbers", ".json", ".xml", ".gz", ".zip", ".dbf", "")
_MOST_OPENED, _LARGEST_OPENED = 40, 20 * 2**20
"""Of the files that no table's name is on."""


@dataclass(frozen=True)
class Source:
    """A file or a sheet that may hold a table."""

    label: str
    """As messages name it."""
    name: str
    """The file's stem or the sheet's name."""
    file: str
    sheets: tuple[Sheet, ...]
    """Where to look for the table: none if the file can't be opened."""

    @property
    def is_file(self) -> bool:
        return self.label == self.file

    def is_called(self, text: str) -> bool:
        return key(text) in (key(self.label), key(self.name))

    def is_among(self, own: Sequence[str]) -> bool:
        """A column "Progress" of the user's own must not hide the table of that name."""
        names = {key(self.label), key(self.file)}
        names |= set() if _names_any_table(self.name) else {key(self.name)}
        return not names.isdisjoint(map(key, own))


@dataclass
class Sources:
    """The files and sheets of a campaign."""

    place: str
    """Where a missing table was looked for, for messages."""
    is_workbook: bool = False
    data: dict[str, bytes] = field(default_factory=dict)
    """Of each file that was opened."""
    all: list[Source] = field(default_factory=list)
    plan_file: str | None = None
    settings_file: str | None = None


def find_sources(path: Path, messages: Messages) -> Sources:
    """A workbook that lacks wells or crews is completed by the files beside it."""
    sources = Sources(str(path))
    entries = _entries(path if path.is_dir() else path.parent)
    tables = [entry for entry in entries if entry.suffix.lower() in EXTENSIONS]
    if not path.is_dir():
        _add_workbook(sources, path)
        tables = [e for e in tables if e.name != path.name and _names_any_table(e.stem)]
        if all(any(names_table(s.name, table) for s in sources.all) for table in (WELLS, CREWS)):
            for entry in tables:
                cause = f"not read; to read it with {path.name}, give their folder"
                messages.warn(Problem(cause, entry.name))
            tables = []
    tables.sort(key=lambda entry: not _names_any_table(entry.stem))
    has_wells = any(names_table(entry.stem, WELLS) for entry in tables)
    for number, entry in enumerate(tables):
        large = entry.exists() and entry.stat().st_size > _LARGEST_OPENED
        _add_file(sources, entry, number < _MOST_OPENED and not (large and has_wells), messages)
    for entry in entries:
        if entry.name.lower() == PLAN_FILE and sources.plan_file != PLAN_FILE:
            with messages.catching():
                sources.data[entry.name] = read_file(entry)
                sources.plan_file = entry.name
    for entry in entries:
        if not sources.plan_file and _NEAR_PLAN_FILE.fullmatch(entry.name.lower()):
            messages.warn(Problem(f"not read; settings belong in {PLAN_FILE}", entry.name))
        if (
            path.is_dir()
            and entry.suffix.lower() in _OTHER_FORMATS
            and _names_any_table(entry.name.partition(".")[0])
        ):
            messages.doubt(Problem("not read; save it as .csv, .xlsx or .parquet", entry.name))
    return sources


def source_named(sources: Sequence[Source], table: Table, messages: Messages) -> Source | None:
    """The one that has the table's name. A file of its own comes before a sheet."""
    found = [source for source in sources if names_table(source.name, table)]
    found = [source for source in found if source.is_file] or found
    if len(found) < 2:
        return found[0] if found else None
    others = listing(source.label for source in found[1:])
    cause = f"this and {others} both hold {table.name}; remove or rename one"
    if not table.added and (found[0].is_file or len({s.file for s in found}) == 1):
        messages.refuse(Problem(cause, found[0].label))
        return found[0]
    messages.doubt(Problem(cause, found[0].label))
    return None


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


def table_names(table: Table, trade: bool = False) -> list[str]:
    """With `trade`, also those that count only where the table's columns are found."""
    names = [table.name, *phrases(f"tables.{table.name}")]
    return names + phrases(f"trade_tables.{table.name}") * trade


def names_table(name: str, table: Table, trade: bool = False) -> bool:
    name = _NUMBERING.sub("", name)
    spellings = {key(name)}
    if trade and table is BLACKOUTS:
        # "Paradas de sonda" and "Crew leave" say whose they are.
        whose = word_set("words.joining", "words.whose")
        spellings.add("".join(word for word in words(name) if word not in whose))
    return not spellings.isdisjoint(map(key, table_names(table, trade)))


def sheets_for(table: Table, sheets: Mapping[str, Sheet]) -> list[Sheet]:
    """Of a file that holds one table: the sheet named after it, or else all of them."""
    named = [sheet for name, sheet in sheets.items() if names_table(name, table)]
    return named or list(sheets.values())


def _names_any_table(name: str) -> bool:
    return any(names_table(name, table) for table in _ALL)


def _entries(folder: Path, folders: bool = False) -> list[Path]:
    try:
        found = sorted(folder.iterdir())
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return []
    visible = (entry for entry in found if not entry.name.startswith((".", "~$")))
    # A broken link is kept, so that it is reported rather than passed over.
    return [entry for entry in visible if folders or entry.is_file() or not entry.exists()]


def _add_workbook(sources: Sources, path: Path) -> None:
    data = sources.data[path.name] = read_file(path)
    sheets = open_sheets(data, path.name)
    if "" in sheets:
        cause = (
            "expected a workbook with a sheet for each table, or the folder that holds the tables; "
            "spudplan init FOLDER --from FILE makes a campaign of one file"
        )
        raise refusal(cause if data else "the file is empty", str(path))
    sources.is_workbook, sources.place = True, path.name
    sources.all += [Source(x.source, name, path.name, (x,)) for name, x in sheets.items()]


def _add_file(sources: Sources, path: Path, worth_opening: bool, messages: Messages) -> None:
    """Only a file that has a table's name must be readable."""
    table = next((table for table in _ALL if names_table(path.stem, table)), None)
    sheets: Mapping[str, Sheet] = {}
    try:
        if table or worth_opening:
            sources.data[path.name] = read_file(path)
            sheets = open_sheets(sources.data[path.name], path.name)
    except InputError as error:
        (messages.errors if table else messages.doubts).extend(error.problems)
    if (
        any(PLAN_SHEET.fullmatch(name) for name in sheets)
        and not table
        and not any(names_table(name, WELLS) for name in sheets)
    ):
        return
    own = sheets_for(table, sheets) if table else list(sheets.values())
    if table or len(sheets) < 2:
        name = next((name for name in sheets if not table and _names_any_table(name)), None)
        label = sheets[name].source if name else path.name
        sources.all.append(Source(label, name or path.stem, path.name, tuple(own)))
    if len(sheets) > 1:
        sources.all += [
            Source(sheet.source, name, path.name, (sheet,))
            for name, sheet in sheets.items()
            if not table or not names_table(name, table)
        ]

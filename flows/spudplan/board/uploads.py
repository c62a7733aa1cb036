"""Uploaded files. Each is tried in a copy of the campaign, and replaces nothing until adoption."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated
from uuid import uuid4

from pydantic import AfterValidator, BaseModel, Field

from spudplan.board.drafts import FOLDER, Token
from spudplan.board.plan_file import with_settings
from spudplan.request import Request
from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake.campaign import open_tables
from spudplan_stages.intake.columns import TABLE_NAMES, TABLES, WELLS
from spudplan_stages.intake.formats import EXTENSIONS, open_sheets
from spudplan_stages.intake.sources import PLAN_FILE, names_table
from spudplan_stages.intake.tableset import TableSet
from spudplan_stages.pipeline.reads import columns_read
from spudplan_stages.runs.durable import write_atomically
from spudplan_stages.runs.run import StoredRun

MOST_BYTES = 50 * 2**20
EARLIER = "earlier-files"
"""Beside the runs, it keeps each file that an upload replaced."""
_FILE_NAME = re.compile(r'[^.~\s/\\:*?"<>|\x00-\x1f][^/\\:*?"<>|\x00-\x1f]*')
_ReadingSetting = Annotated[
    str, Field(pattern=r"^(columns\..+\..+|input\.(own|date_order|decimal))$")
]


def _known_table(name: str) -> str:
    if name not in TABLE_NAMES:
        raise ValueError("no such table")
    return name


class Upload(BaseModel):
    """A file that was uploaded, and the planner's answers on how to read it."""

    name: Token
    table: Annotated[str, AfterValidator(_known_table)] | None = None
    """What it holds; None for a workbook with a sheet for each table."""
    settings: dict[_ReadingSetting, str | list[str]] = {}

    def file(self, out: Path) -> Path:
        for file in (out / FOLDER / "uploads" / self.name).glob("*"):
            return file
        raise InputError("This upload is no longer on the server. Upload the file again.")


@dataclass(frozen=True)
class Replacement:
    """What an upload does to the campaign's folder."""

    file: str
    """Its name there."""
    replaced: list[str]
    contents: dict[str, bytes]
    """Of the file, and of plan.toml if there are answers to keep."""


def receive(request: Request, name: str, data: bytes) -> Upload:
    """Store the file, with a first guess at what it holds."""
    is_plain = _FILE_NAME.fullmatch(name) and len(name.encode()) <= 200
    if not is_plain or Path(name).suffix.lower() not in EXTENSIONS:
        raise InputError([Problem(f"expected a file of tables: {', '.join(EXTENSIONS)}", name)])
    if not data:
        raise InputError([Problem("the file is empty", name)])
    sheets, token = open_sheets(data, name), uuid4().hex
    write_atomically(request.runs_folder / FOLDER / "uploads" / token / name, data)
    if not request.campaign.is_dir() or len(_named(*sheets)) > 1:
        return Upload(name=token)
    holders = tables_of(request).holders
    known = [table for table, source in holders.items() if source.file == name]
    if len(known) > 1:
        return Upload(name=token)
    guesses = known or _named(Path(name).stem, *sheets) or ["progress"]
    return Upload(name=token, table=guesses[0])


def staged(upload: Upload, request: Request, scratch: Path) -> tuple[Path, Replacement]:
    """A copy of the campaign in `scratch`, with the upload in its place."""
    campaign = request.campaign.resolve()
    copy = scratch / campaign.name
    sources, replacement = tables_of(request).sources, _replacement(upload, request)
    folder = copy if campaign.is_dir() else scratch
    folder.mkdir(exist_ok=True)
    for name in sources.data.keys() - set(replacement.replaced):
        (folder / name).write_bytes(sources.data[name])
    for name, data in replacement.contents.items():
        (folder / name).write_bytes(data)
    return copy, replacement


def install(upload: Upload, request: Request) -> None:
    """Put the upload into the campaign itself, after setting aside the files that it replaces."""
    campaign, replacement = request.campaign, _replacement(upload, request)
    home = campaign if campaign.is_dir() else campaign.parent
    earlier = (
        request.runs_folder / EARLIER / f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}-{upload.name[:4]}"
    )
    for name in {*replacement.replaced, *replacement.contents}:
        if (home / name).exists():
            write_atomically(earlier / name, (home / name).read_bytes())
    for name, data in replacement.contents.items():
        write_atomically(home / name, data)
    for name in set(replacement.replaced) - replacement.contents.keys():
        (home / name).unlink()


def tables_of(request: Request) -> TableSet:
    """As far as they can be found, even in a campaign with errors."""
    return open_tables(request.campaign, request.layers(), columns_read)


def remember_trial(run: StoredRun, upload: Upload | None) -> None:
    """Whoever adopts this run on the board installs the upload with it. None forgets that."""
    if upload:
        write_atomically(_trial_file(run), upload.model_dump_json().encode())
    else:
        _trial_file(run).unlink(missing_ok=True)


def upload_tried_in(run: StoredRun) -> Upload | None:
    file = _trial_file(run)
    return Upload.model_validate_json(file.read_bytes()) if file.exists() else None


def _trial_file(run: StoredRun) -> Path:
    return run.path.parent / FOLDER / "trials" / f"{run.path.name}.json"


def _named(*names: str) -> list[str]:
    return [table.name for table in TABLES if any(names_table(name, table) for name in names)]


def _replacement(upload: Upload, request: Request) -> Replacement:
    file, tables = upload.file(request.runs_folder), tables_of(request)
    data, settings = file.read_bytes(), dict(upload.settings)
    if not request.campaign.is_dir():
        old = [source for source in tables.sources.all if source.file == request.campaign.name]
        sheets = open_sheets(data, file.name)
        if "" in sheets or len(sheets) < min(2, len(old)):
            cause = f"the campaign is one workbook, {request.campaign.name}; upload all of it"
            raise InputError([Problem(cause, file.name)])
        name, replaced = request.campaign.name, {request.campaign.name}
    else:
        name, replaced = _place_in_folder(upload, file, tables)
        if upload.table in tables.reader.settings.input.tables:
            settings[f"input.tables.{upload.table}"] = name
    contents = {name: data}
    if settings:
        plan_file = tables.sources.plan_file or PLAN_FILE
        contents[plan_file] = with_settings(tables.sources.data.get(plan_file, b""), settings)
    return Replacement(name, sorted(replaced), contents)


def _place_in_folder(upload: Upload, file: Path, tables: TableSet) -> tuple[str, set[str]]:
    """A file gives way if the upload has all its tables, or is a new edition of that workbook."""
    held: dict[str, set[str]] = {}
    for table, source in tables.holders.items():
        held.setdefault(source.file, set()).add(table)
    if upload.table:
        name, new = upload.table + file.suffix.lower(), {upload.table}
    else:
        name, new = file.name, set(_named(*open_sheets(file.read_bytes(), file.name)))
    editions = not upload.table and WELLS.name in new
    replaced = {old for old, own in held.items() if own <= new or (editions and WELLS.name in own)}
    return name, replaced | ({name} & tables.sources.data.keys())

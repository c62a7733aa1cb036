"""How an upload is understood: each column, the doubtful ones, and what must be mended."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spudplan.board.uploads import Upload, staged, tables_of
from spudplan.request import Request
from spudplan_stages.errors import InputError
from spudplan_stages.intake.campaign import read_as_far_as_possible
from spudplan_stages.intake.columns import DURATIONS, MOVES, TABLES
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.messages import DIALECTS
from spudplan_stages.intake.tableset import TableSet
from spudplan_stages.intake.unused import suspects

_MOST_SHOWN = 50


def understand(upload: Upload, request: Request) -> dict[str, Any]:
    with TemporaryDirectory() as scratch:
        campaign, replacement = staged(upload, request, Path(scratch))
        tried = replace(request, campaign=campaign, out=request.runs_folder)
        problems: list[str] = []
        warnings: tuple[str, ...] = ()
        notes: tuple[str, ...] = ()
        try:
            read = tried.read_under_way()
            warnings, notes = read.warnings, read.notes
        except InputError as error:
            problems = [str(one).replace(str(campaign), campaign.name) for one in error.problems]
        tables = read_as_far_as_possible(tables_of(tried))
    held = [
        table
        for table in TABLES
        if table.name in tables.holders and tables.holders[table.name].file == replacement.file
    ]
    if not held:
        problems.insert(0, f"{replacement.file}: no table was recognised in it")
    return {
        "file": replacement.file,
        "replaced": replacement.replaced,
        "tables": [_table(tables, table) for table in held],
        "own": tables.reader.settings.input.own,
        "dialects": {
            name: values
            for name, values in DIALECTS.items()
            if name in upload.settings or name in tables.reader.messages.unsettled
        },
        "problems": problems[:_MOST_SHOWN],
        "warnings": warnings[:_MOST_SHOWN],
        "notes": notes,
    }


def _table(tables: TableSet, table: Table) -> dict[str, Any]:
    source, frame = tables.holders[table.name], tables.frames.get(table.name)
    about = {"table": table.name, "source": source.label, "rows": len(frame or ())}
    if table in (DURATIONS, MOVES):  # They may be matrices, whose columns are names.
        return about | {"columns": [], "fields": [], "missing": []}
    table = frame.table if frame else table  # With the columns that the steps add.
    matching = tables.columns_in(source, table)
    read_as = {match.header: name for name, match in matching.chosen.items()}
    doubtful = {match.header for match in matching.chosen.values() if not match.is_sure}
    doubtful |= {match.header for match in matching.rivals}
    doubtful |= {one.header for one in suspects(tables) if one.frame is frame}
    missing = tables.lacking(source, table)
    errors = tables.reader.messages.errors
    if missing or any(error.file == source.label and not error.column for error in errors):
        doubtful |= matching.samples.keys() - read_as.keys()
    owns = tables.reader.settings.input.owns
    columns = [
        {
            "header": header,
            "values": sample.texts[:3],
            "field": read_as.get(header),
            "rating": bool(frame and header not in read_as and header not in frame.unread),
            "doubtful": header in doubtful and not owns(table.name, header),
        }
        for header, sample in matching.samples.items()
        if sample.texts or header in read_as
    ]
    fields = [{"name": field.name, "kind": field.kind.name.lower()} for field in table.fields]
    return about | {"columns": columns, "fields": fields, "missing": missing}

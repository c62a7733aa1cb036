"""Writes example.toml, a small commented campaign, as files for a planner to edit."""

import csv
import io
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake import columns
from spudplan_stages.intake.fields import Kind, Table
from spudplan_stages.intake.formats import WORKBOOK_EXTENSIONS
from spudplan_stages.intake.messages import refusal
from spudplan_stages.intake.sources import PLAN_FILE, names_table

Line = list[Any]
Sheet = tuple[Table, list[Line], list[Line]]
"""A table, the lines down to its header, and its rows."""


def write_template(path: Path) -> None:
    """Write a folder, or a workbook if `path` ends in .xlsx. Nothing is ever overwritten."""
    start = (date.today().replace(day=1) + timedelta(days=31)).replace(day=1)
    example = tomllib.loads(Path(__file__).with_name("example.toml").read_text("utf-8"))
    example["settings"]["start"]["value"] = start
    settings = [[name, x.get("value"), x["about"]] for name, x in example.pop("settings").items()]
    tables = list(_tables(example, start))
    if path.suffix.lower() == ".xlsx":
        write_new({path: _workbook(tables, settings)})
    elif path.suffix.lower() in WORKBOOK_EXTENSIONS or path.suffix.lower() == ".csv":
        raise refusal("expected a folder, or a name that ends in .xlsx", str(path))
    else:
        files = {path / f"{table.name}.csv": csv_bytes(head + rows) for table, head, rows in tables}
        write_new(files | {path / PLAN_FILE: _toml(settings)}, _rivals(path))


def write_new(files: Mapping[Path, bytes], rivals: Sequence[Path] = ()) -> None:
    """Nothing is written if one of the files exists, or there are `rivals`."""
    if rivals := [*rivals, *(file for file in files if file.exists() and file not in rivals)]:
        cause = "exists already; give a new name, since nothing is overwritten"
        raise InputError([Problem(cause, str(rival)) for rival in rivals])
    for file, data in files.items():
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            with file.open("xb") as out:
                out.write(data)
        except OSError as error:
            raise refusal(f"can't be written: {error.strerror}", str(file)) from None


def _rivals(folder: Path) -> list[Path]:
    if not folder.is_dir():
        return [folder] * folder.exists()
    return [
        entry
        for entry in sorted(folder.iterdir())
        if entry.name.lower() == PLAN_FILE
        or any(names_table(entry.stem, table) for table in columns.TABLES)
    ]


def _tables(example: Mapping[str, Any], start: date) -> Iterator[Sheet]:
    for name, given in example.items():
        table = next(table for table in columns.TABLES if table.name == name)
        fields = [field for field in table.fields if field.name not in given.get("without", ())]
        head: list[Line] = [[f"# {comment}"] for comment in given["about"].splitlines()]
        for row in (rows := given.get("rows", ())):
            row |= {n: start + timedelta(row[n]) for n in row if table[n].kind is Kind.MOMENT}
        head.append([field.name for field in fields])
        yield table, head, [[row.get(field.name) for field in fields] for row in rows]


def csv_bytes(lines: Sequence[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(lines)
    # The byte-order mark makes Excel keep the file in UTF-8 when Cyrillic is typed into it.
    return text.getvalue().encode("utf-8-sig")


def _toml(settings: list[Line]) -> bytes:
    lines = [
        f"# {about}\n" + (f"# {name} =\n" if value is None else f"{name} = {value}\n")
        for name, value, about in settings
    ]
    mapping = (
        '# If a table has headers of its own, say what they mean:\n# columns.wells.well = "UWI"\n'
    )
    return "\n".join([*lines, mapping]).encode()


def _workbook(tables: list[Sheet], settings: list[Line]) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(
        data, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}
    ) as book:
        comment = book.add_format({"italic": True, "font_color": "#666666"})
        bold = book.add_format({"bold": True, "bottom": 1})
        text = book.add_format({"num_format": "@"})
        for table, head, rows in tables:
            sheet = book.add_worksheet(table.name)
            for column, name in enumerate(head[-1]):
                # As Text, a name like 12-3 doesn't turn into a date.
                is_name = table[name].kind is Kind.NAME
                sheet.set_column(column, column, 13, text if is_name else None)
            styles = [comment] * (len(head) - 1) + [bold] + [None] * len(rows)
            for row, line in enumerate(head + rows):
                sheet.write_row(row, 0, line, styles[row])
            sheet.freeze_panes(len(head), 0)
        sheet = book.add_worksheet(columns.SETTINGS.name)
        sheet.set_column(0, 1, 20)
        sheet.write_row(0, 0, ("setting", "value", "meaning"), bold)
        for row, setting in enumerate(settings, 1):
            sheet.write_row(row, 0, setting)
    return data.getvalue()

"""A small commented campaign for a planner to edit."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake import columns
from spudplan_stages.intake.fields import Kind, Table
from spudplan_stages.intake.formats import WORKBOOK_EXTENSIONS
from spudplan_stages.intake.messages import refusal
from spudplan_stages.intake.sources import PLAN_FILE, names_table

_SETTINGS = (
    ("moves.base_days", 5, "Days to rig down and rig up when the site changes."),
    ("moves.km_per_day", 50, "How fast a rig travels."),
    ("moves.skid_days", 0.5, "Days between two wells of one site."),
    ("keep", 8, "Most plans to offer."),
    ("economics.price", None, "Net price of a unit produced. With it, plans rank by NPV."),
    ("economics.discount", None, "Discount rate a year; 0.1 if it is not set."),
    ("economics.currency", None, "Shown beside sums of money."),
    ("limits.capex", None, "The most to spend on wells and their steps."),
)
_START = "The date of day 0."


@dataclass(frozen=True)
class _Example:
    """One table of the template."""

    table: Table
    comments: tuple[str, ...]
    header: str
    rows: tuple[tuple[object, ...], ...] = ()

    def lines(self) -> list[list[object]]:
        names = self.header.split()
        comments: list[list[object]] = [[f"# {comment}"] for comment in self.comments]
        return [
            *comments,
            [*names],
            *([*row, *[None] * (len(names) - len(row))] for row in self.rows),
        ]


def write_template(path: Path) -> None:
    """Write a folder, or a workbook if `path` ends in .xlsx. Nothing is ever overwritten."""
    start = (date.today().replace(day=1) + timedelta(days=31)).replace(day=1)
    if path.suffix.lower() == ".xlsx":
        files, rivals = {path: _workbook(start)}, []
    elif path.suffix.lower() in WORKBOOK_EXTENSIONS or path.suffix.lower() == ".csv":
        raise refusal("expected a folder, or a name that ends in .xlsx", str(path))
    else:
        files = {path / f"{one.table.name}.csv": csv_bytes(one.lines()) for one in _examples(start)}
        files[path / PLAN_FILE] = _toml(start)
        rivals = _rivals(path)
    write_new(files, rivals)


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


def _examples(start: date) -> list[_Example]:
    def on(day: int) -> date:
        return start + timedelta(days=day)

    wells = _Example(
        columns.WELLS,
        (
            "Made-up wells: replace them with yours. Only well and days are required.",
            "site is the pad. For its position, latitude and longitude may replace x_km and y_km.",
            "days is the drilling time of an average crew; complexity, 0 to 1, the share of it "
            "that needs skill.",
            "rate is production a day, which begins testing_days after drilling ends.",
            "crew, rig and start force a crew, a rig or a spud date. earliest and due limit the "
            "spud and the end.",
            "after lists wells to finish first, as W1;W2. rig_class is the least that the rig must "
            "have.",
            "rig and rig_type may list several, as R1;R2. needs lists what the rig must have. A "
            "column such as water_depth_m is compared with the rigs' max_water_depth_m.",
            "latest is the last good spud date, after_days the wait after the wells in after. With "
            "steps, frac_days and frac_cost override the step frac, and batch splits a pad.",
            "With a price: decline (0.7 is 70% in the first year) and b, or curve, or value; "
            "capex; and optional, yes if the well may be left out.",
            "uncertainty is how much days may vary (0.2 is 20%). Further columns of your own are "
            "copied to the schedule.",
        ),
        "well site x_km y_km days complexity rate testing_days "
        "crew rig start earliest due after rig_class uncertainty rig_type needs "
        "latest after_days batch decline b curve value capex optional",
        (
            ("W1", "North", 12, 40, 32, 0.4, 85, 7),
            ("W2", "North", 12, 40, 28, 0.3, 60, 7),
            ("W3", "North", 12, 40, 41, 0.7, 120, 10, None, None, None, None, None, "W1"),
            ("W4", "River", 55, 31, 25, 0.2, 45, 5),
            ("W5", "River", 55, 31, 36, 0.5, 95, 7, None, None, None, None, on(150)),
            ("W6", "Ridge", 30, 2, 45, 0.8, 140, 12, None, None, None, on(20)),
        ),
    )
    crews = _Example(
        columns.CREWS,
        (
            "Optional: without this table each rig has a crew of its own.",
            "productivity is 1 for an average crew; wage is in any unit.",
            "ready is when it is free, until when its contract ends: a date or a day number.",
            "rig ties the crew and that rig to each other.",
        ),
        "crew productivity wage ready until rig",
        (("Crew A", 1.1, 120, on(0)), ("Crew B", 0.9, 100, on(10))),
    )
    rigs = _Example(
        columns.RIGS,
        (
            "Optional: without this table each crew has a rig of its own.",
            "site and the position say where the rig stands now. ready and until are as for crews.",
            "rig_class is a number such as the hook load, compared with that of the wells.",
            "rig_type and has (as HPHT;MPD) say which wells it suits. day_rate is its cost a day.",
        ),
        "rig site x_km y_km ready until rig_class rig_type has day_rate",
        (("Rig 1", "North", 12, 40), ("Rig 2", "River", 55, 31), ("Rig 3", "Yard", 20, 20)),
    )
    blackouts = _Example(
        columns.BLACKOUTS,
        (
            "Optional: times off. target is a crew, a rig, a unit, a site, or * for all.",
            "from and to are the first and the last date. stops is work, moves or both.",
            "With stops = pause, work goes on at pace: 0 halts it, 0.7 is 70% of its speed.",
        ),
        "target from to stops pace",
        (("*", on(100), on(114), "moves"),),
    )
    empty = {
        columns.DURATIONS: "each crew's days for a well. A well here gets only the crews listed.",
        columns.MOVES: "days to move a rig between two sites, in place of the estimate.",
        columns.PROGRESS: "the dates of what has really happened, for spudplan replan.",
        columns.STEPS: "what is done to each well, in order, such as pad, drill, frac, tie-in. "
        "needs is a kind of unit; per is well or site; lag is the wait after the previous step.",
        columns.UNITS: "the frac spreads, gangs and so on that steps need, each of one kind.",
        columns.PRICES: "the net price from each date on, in place of economics.price.",
        columns.CURVES: "forecasts that wells name in curve: the rate a day in month 1, 2, 3...",
    }
    return [wells, crews, rigs, blackouts] + [
        _Example(table, (f"Optional: {about}",), " ".join(field.name for field in table.fields))
        for table, about in empty.items()
    ]


def csv_bytes(lines: Sequence[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(lines)
    # The byte-order mark makes Excel keep the file in UTF-8 when Cyrillic is typed into it.
    return text.getvalue().encode("utf-8-sig")


def _toml(start: date) -> bytes:
    settings = (("start", start, _START), *_SETTINGS)
    lines = [
        f"# {about}\n" + (f"# {name} =\n" if value is None else f"{name} = {value}\n")
        for name, value, about in settings
    ]
    mapping = (
        '# If a table has headers of its own, say what they mean:\n# columns.wells.well = "UWI"\n'
    )
    return "\n".join([*lines, mapping]).encode()


def _workbook(start: date) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(
        data, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}
    ) as book:
        comment = book.add_format({"italic": True, "font_color": "#666666"})
        bold = book.add_format({"bold": True, "bottom": 1})
        text = book.add_format({"num_format": "@"})
        for example in _examples(start):
            sheet, top = book.add_worksheet(example.table.name), len(example.comments)
            for column, name in enumerate(example.header.split()):
                # As Text, a name like 12-3 doesn't turn into a date.
                is_name = example.table[name].kind is Kind.NAME
                sheet.set_column(column, column, 13, text if is_name else None)
            for row, line in enumerate(example.lines()):
                sheet.write_row(
                    row, 0, line, comment if row < top else bold if row == top else None
                )
            sheet.freeze_panes(top + 1, 0)
        sheet = book.add_worksheet(columns.SETTINGS.name)
        sheet.set_column(0, 1, 20)
        sheet.write_row(0, 0, ("setting", "value", "meaning"), bold)
        for row, setting in enumerate((("start", start, _START), *_SETTINGS), 1):
            sheet.write_row(row, 0, setting)
    return data.getvalue()

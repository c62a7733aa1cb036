"""Makes a campaign of someone's own files, and proposes how to read them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake import limits
from spudplan_stages.intake.assembly import Assembly
from spudplan_stages.intake.campaign import open_tables
from spudplan_stages.intake.columns import (
    BLACKOUTS,
    CREWS,
    DURATIONS,
    MOVES,
    PRICES,
    RIGS,
    TABLES,
    WELLS,
)
from spudplan_stages.intake.formats import EXTENSIONS, open_sheets
from spudplan_stages.intake.matching import Matching
from spudplan_stages.intake.messages import refusal
from spudplan_stages.intake.proposal.columns import map_columns
from spudplan_stages.intake.proposal.draft import MINE, OWN, Ask, Draft, Setting, quoted
from spudplan_stages.intake.sources import PLAN_FILE, names_table, read_file
from spudplan_stages.intake.spelling import listing, split_names, words
from spudplan_stages.intake.tableset import TableSet
from spudplan_stages.intake.template import csv_bytes, write_new
from spudplan_stages.intake.unused import suspects
from spudplan_stages.model.settings.goals import EconomicsSettings
from spudplan_stages.model.settings.layers import Layer

_DIALECTS = {
    "input.date_order": ("Which comes first in dates?", {"the day": "dmy", "the month": "mdy"}),
    "input.decimal": ("Which is the decimal mark?", {"a point": ".", "a comma": ","}),
}


def propose_campaign(
    folder: Path, paths: Sequence[Path], rigs: int | None = None, ask: Ask = lambda *_: None
) -> list[str]:
    """Copy the files into `folder` and write its plan.toml. Returns the questions left open.

    `rigs` is the size of the fleet, for files that have none. Nothing is ever overwritten.
    """
    given = {path: read_file(path) for path in _files(paths)}
    files = {folder / path.name: data for path, data in given.items()}
    if len(files) < len(given):
        raise InputError("two of the files have the same name; rename one")
    for path, data in given.items():
        open_sheets(data, path.name)
    new = {path: data for path, data in files.items() if not _is_among(path, list(given))}
    write_new({}, [path for path in (*new, folder / PLAN_FILE) if path.exists()])
    with TemporaryDirectory() as scratch:
        trial, draft = Path(scratch), Draft(ask)
        write_new({trial / path.name: data for path, data in files.items()})
        _place_tables(open_tables(trial), draft)
        _propose_money(trial, draft)
        tables = open_tables(trial, draft.layers)
        found = {
            table.name: tables.columns_in(tables.holders[table.name], table)
            for table in TABLES
            if table.name in tables.holders and table not in (DURATIONS, MOVES)
        }
        if "start" not in tables.reader.settings.model_fields_set:
            _propose_start(list(found.values()), draft)
        for table in (table for table in TABLES if table.name in found):
            map_columns(table, found[table.name], tables, draft)
        if fleet := _fleet(found, rigs, draft):
            new[folder / "rigs.csv"] = fleet
            write_new({trial / "rigs.csv": fleet})
        _settle_doubts(trial, draft)
    write_new(new | {folder / PLAN_FILE: draft.toml()})
    return draft.open_questions


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir():
            inside = (entry for entry in sorted(path.iterdir()) if entry.is_file())
            yield from (
                e for e in inside if e.suffix.lower() in EXTENSIONS and e.name[0] not in ".~"
            )
        elif path.suffix.lower() in EXTENSIONS or not path.exists():
            yield path
        else:
            raise refusal(f"expected a file of tables: {', '.join(EXTENSIONS)}", str(path))


def _is_among(path: Path, others: Sequence[Path]) -> bool:
    return path.exists() and any(path.samefile(other) for other in others)


def _place_tables(tables: TableSet, draft: Draft) -> None:
    for table in TABLES:
        source = tables.holders.get(table.name)
        if source and not names_table(source.name, table):
            draft.set(f"input.tables.{table.name}", source.label, f"This holds the {table.name}.")
    spare = [source for source in tables.spare() if tables.columns_in(source, WELLS).samples]
    if WELLS.name not in tables.holders:
        if not spare:
            raise InputError([*tables.reader.messages.doubts, Problem("the files hold no table")])
        longest = max(spare, key=lambda source: tables.columns_in(source, WELLS).rows)
        answers: dict[str, Setting] = {s.label: ("input.tables.wells", s.label) for s in spare}
        if len(spare) == 1:
            draft.set(*answers[longest.label], "This holds the wells.")
        else:
            draft.choose("Which file or sheet lists the wells?", answers, longest.label)
    for source in (source for source in spare if source.label not in draft.values.values()):
        free = [
            table
            for table in (RIGS, CREWS, BLACKOUTS)
            if table.name not in tables.holders and f"input.tables.{table.name}" not in draft.values
        ]
        likely = [table.name for table in free if tables.looks_like(source, table)]
        answers = {table.name: (f"input.tables.{table.name}", source.label) for table in free}
        answers[MINE] = OWN, source.label
        draft.choose(f"What does {quoted(source.label)} hold?", answers, *likely[:1])


def _propose_money(trial: Path, draft: Draft) -> None:
    """Only a setting switches money on, so files that are about money would be half read."""
    switch = "economics.discount", EconomicsSettings().discount
    if open_tables(trial, draft.layers).reader.settings.money_is_on:
        return
    tables = open_tables(trial, [*draft.layers, Layer(PLAN_FILE, dict([switch]))])
    wells = tables.holders.get(WELLS.name)
    chosen = tables.columns_in(wells, WELLS).chosen if wells else {}
    signs = [quoted(match.header) for match in chosen.values() if match.heading.field.money]
    priced = PRICES.name in tables.holders
    if signs := ["prices"] * priced + signs:
        question = f"The files have {listing(signs)}. Should plans be ranked in money, by NPV?"
        likely = "yes" if priced or {"value", "capex"} <= chosen.keys() else "no"
        draft.choose(question, {"yes": switch, "no": None}, likely)


def _propose_start(found: Sequence[Matching], draft: Draft) -> None:
    days = [
        date(when.year, when.month, when.day)
        for matching in found
        for sample in matching.samples.values()
        for when in sample.dates
    ]
    if days and max(days) < date.today():
        draft.set("start", min(days), "Day 0: the first of the files' dates, as all are past.")
    else:
        draft.set("start", date.today(), "Day 0: no work starts before it.")


def _fleet(found: dict[str, Matching], rigs: int | None, draft: Draft) -> bytes | None:
    """A rigs.csv, if the files have neither rigs nor crews: those that wells name, and more."""
    if found.keys() & {RIGS.name, CREWS.name}:
        if rigs is not None:
            raise InputError("--rigs is for files that list no rigs or crews, and these do")
        return None
    wells = found.get(WELLS.name, Matching())
    texts = (
        wells.samples[wells.chosen["rig"].header].cells.to_list() if "rig" in wells.chosen else []
    )
    names = list(
        dict.fromkeys(name for text in texts for name in split_names(text, ()) if words(name))
    )
    if rigs is None and not names:
        answer = (draft.ask("How many rigs are there?", ()) or "").strip()
        rigs = int(answer) if answer.isdecimal() else None
        if rigs is None:
            draft.open_questions.append("How many rigs are there? Taken: 1; add rows to rigs.csv.")
    if rigs is not None and not 1 <= rigs <= limits.MOST_CREWS:
        raise InputError(f"expected from 1 to {limits.MOST_CREWS} rigs")
    more = (f"Rig {number}" for number in range(1, 2 * limits.MOST_CREWS))
    names += [name for name in more if name not in names][: max((rigs or 1) - len(names), 0)]
    return csv_bytes(
        [["rig", "ready", "until", "day_rate"], *([name, "", "", ""] for name in names)]
    )


def _read(trial: Path, draft: Draft) -> TableSet:
    tables = open_tables(trial, draft.layers)
    with suppress(InputError):
        Assembly(tables, {}).build()
    return tables


def _settle_doubts(trial: Path, draft: Draft) -> None:
    """What only a full reading shows: the dialect, and unused columns that may be rules."""
    for suspect in suspects(_read(trial, draft)):
        table, header = suspect.frame.table.name, suspect.header
        answers: dict[str, Setting] = {
            name: (f"columns.{table}.{name}", header)
            for name in suspect.options
            if f"columns.{table}.{name}" not in draft.values
        }
        answers[MINE] = OWN, f"{table}.{header}"
        draft.choose(
            f"{quoted(header)} in the {table} is not used{suspect.reason}. What is it?", answers
        )
    messages = _read(trial, draft).reader.messages
    for name, (question, values) in _DIALECTS.items():
        answers = {answer: (name, value) for answer, value in values.items()}
        if example := next((e for e in messages.errors if name in e.cause), None):
            draft.choose(f"{question} One value is {quoted(example.value)}.", answers)
        elif any(name in warning for warning in messages.warnings):
            draft.choose(question, answers)

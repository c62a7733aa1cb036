"""Which file or sheet is proposed for each table, and what is asked where none is sure."""

from pathlib import Path

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake.campaign import open_tables
from spudplan_stages.intake.columns import BLACKOUTS, CREWS, PROGRESS, RIGS, TABLES, WELLS
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.proposal.draft import MINE, OWN, Draft, Setting, quoted
from spudplan_stages.intake.sources import Source, names_table
from spudplan_stages.intake.tableset import TableSet
from spudplan_stages.intake.unused_sources import has_periods


def place_tables(folder: Path, draft: Draft) -> None:
    tables = open_tables(folder)
    for table in TABLES:
        source = tables.holders.get(table.name)
        if source and not names_table(source.name, table):
            draft.set(f"input.tables.{table.name}", source.label, f"This holds the {table.name}.")
    spare = [source for source in tables.spare() if tables.columns_in(source, WELLS).columns]
    if WELLS.name not in tables.holders:
        _place_wells(spare, tables, draft)
    for source in (source for source in spare if source.label not in draft.values.values()):
        _place_other(source, open_tables(folder, draft.layers), draft)


def _place_wells(spare: list[Source], tables: TableSet, draft: Draft) -> None:
    if not spare:
        raise InputError([*tables.reader.messages.doubts, Problem("the files hold no table")])
    lists = [source for source in spare if WELLS in _by_name(source)]
    lists = lists or [source for source in spare if not _by_name(source)] or spare
    longest = max(lists, key=lambda source: tables.columns_in(source, WELLS).rows)
    answers: dict[str, Setting] = {s.label: ("input.tables.wells", s.label) for s in lists}
    if len(lists) == 1:
        draft.set(*answers[longest.label], "This holds the wells.")
    else:
        draft.choose("Which file or sheet lists the wells?", answers, longest.label)


def _place_other(source: Source, tables: TableSet, draft: Draft) -> None:
    likely = _by_name(source) + [t for t in (RIGS, CREWS) if tables.looks_like(source, t)]
    # Until the fleet is found, periods may be its contracts.
    if tables.holders.keys() & {RIGS.name, CREWS.name}:
        likely += [BLACKOUTS] * has_periods(tables, source)
    elif "day_rate" in tables.columns_in(source, RIGS).chosen:
        likely.append(RIGS)
    free = [t.name for t in TABLES if not (t.name in tables.holders or t.pairs or t is PROGRESS)]
    answers: dict[str, Setting] = {name: (f"input.tables.{name}", source.label) for name in free}
    answers[MINE] = OWN, source.label
    taken = next((table.name for table in likely if table.name in free), "")
    draft.choose(f"What does {quoted(source.label)} hold?", answers, taken)


def _by_name(source: Source) -> list[Table]:
    return [table for table in TABLES if names_table(source.name, table, trade=True)]

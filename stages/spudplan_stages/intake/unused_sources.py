"""The files and sheets that planning doesn't use, and which of them look like a table."""

from itertools import pairwise

from spudplan_stages.errors import Problem
from spudplan_stages.intake.body import figures
from spudplan_stages.intake.columns import ACTIVITIES, BLACKOUTS, SCHEDULE, SETTINGS, TABLES, WELLS
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.sources import Source, names_table, table_names
from spudplan_stages.intake.spelling import is_misspelling, key, words
from spudplan_stages.intake.tableset import TableSet

MOST_JUDGED = 200
"""Of a table's columns."""
OWN = "or else list it in input.own"


def report_unused_sources(tables: TableSet) -> list[str]:
    """Warns of those that may be rules, and returns the names of all."""
    spare = [source for source in tables.spare() if not _is_schedule(source)]
    named = {problem.file for problem in tables.reader.messages.doubts}
    named |= {label for label, header in tables.reader.passed_over if header is None}
    for source in (source for source in spare if source.label not in named):
        _warn_of_source(tables, source)
    return [source.label for source in spare]


def _is_schedule(source: Source) -> bool:
    return any(names_table(source.name, table) for table in (SCHEDULE, ACTIVITIES))


def _warn_of_source(tables: TableSet, source: Source) -> None:
    messages, meant = tables.reader.messages, _near_miss(source.name)
    lacking = tables.lacking(source, meant) if meant else []
    if meant and meant.name in tables.holders:
        cause = f"not read; the table {meant.name} is read from {tables.holders[meant.name].label}"
        messages.warn(Problem(cause, source.label))
    elif has_periods(tables, source):
        holder = tables.holders.get(BLACKOUTS.name)
        fix = f"add them to {holder.label}" if holder else "name it in input.tables.blackouts"
        cause = f"not read, though it holds periods; if they are times off, {fix}, {OWN}"
        messages.warn(Problem(cause, source.label))
    elif meant and lacking and names_table(source.name, meant, trade=True):
        fix = f"name it in input.tables.{meant.name} and that column in columns.{meant.name}"
        cause = f"not read as {meant.name}, since no column is surely {lacking[0]}; {fix}, {OWN}"
        messages.doubt(Problem(cause, source.label))
    elif meant and not (meant.added and lacking):
        cause = f'not read; did you mean "{meant.name}"? If so, rename it, {OWN}'
        messages.doubt(Problem(cause, source.label))


def has_periods(tables: TableSet, source: Source) -> bool:
    """Two columns of dates, or of a rig's days, or those of blackouts; but a well's are not."""
    wells = tables.columns_in(source, WELLS).chosen
    if "well" in wells and wells["well"].is_sure:
        return False
    matching = tables.columns_in(source, BLACKOUTS)
    if not matching.rows:
        return False
    samples = [sample for _, sample in matching.columns[:MOST_JUDGED]]
    fleet = {*tables.names("crews", "crew"), *tables.names("rigs", "rig")}
    whose = [sample for sample in samples if sample.names_some_of(fleet)]
    counted = [figures(s.cells) for s in samples if whose and s is not whose[0] and s.is_numbers]
    ordered = any((first < second).all() for first, second in pairwise(counted))
    dated = sum(sample.is_dates for sample in samples) >= 2
    return dated or ordered or not tables.lacking(source, BLACKOUTS)


def _near_miss(name: str) -> Table | None:
    """The table whose name this one misses by a letter, or contains."""
    parts = set(words(name))
    for table in (*TABLES, SETTINGS):
        spellings = [key(text) for text in table_names(table, trade=True)]
        if key(name) in spellings or any(is_misspelling(key(name), text, 3) for text in spellings):
            return table
    for table in (*TABLES, SETTINGS):
        if parts & {
            key(text) for text in table_names(table) if text == table.name or not text.isascii()
        }:
            return table
    return None

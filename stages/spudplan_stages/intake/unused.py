"""What the campaign has that planning doesn't use, and which of that looks like a rule."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake.body import figures
from spudplan_stages.intake.cells.grid import Cells
from spudplan_stages.intake.cells.samples import Sample
from spudplan_stages.intake.columns import ACTIVITIES, BLACKOUTS, SCHEDULE, SETTINGS, TABLES, WELLS
from spudplan_stages.intake.fields import Kind, Table
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.headers import is_unrelated
from spudplan_stages.intake.layout import find_layout
from spudplan_stages.intake.messages import Messages
from spudplan_stages.intake.sources import Source, names_table, table_names
from spudplan_stages.intake.spelling import is_misspelling, key, listing, words
from spudplan_stages.intake.tables.ratings import Rating
from spudplan_stages.intake.tables.roster import names_in
from spudplan_stages.intake.tableset import TableSet
from spudplan_stages.intake.vocabulary import phrases, word_set

_MOST_JUDGED = 200
_RULED = ("wells", "crews", "rigs", "units")
"""The tables whose further columns may be rules."""
_NAMED = (
    ("wells", "well", "wells", "after"),
    ("rigs", "rig", "rigs", "rig"),
    ("crews", "crew", "crews", "crew"),
    ("rigs", "rig_type", "types of rig", "rig_type"),
    ("rigs", "has", "what rigs have", "needs"),
)
"""A table and its column, what its values are, and the field that refers to them."""
OWN = "or else list it in input.own"


@dataclass(frozen=True)
class Suspect:
    """An unused column that may be a rule."""

    frame: Frame
    header: str
    reason: str
    options: tuple[str, ...] = ()
    """The fields that it may be."""

    def problem(self) -> Problem:
        setting, options = f"the setting columns.{self.frame.table.name}", self.options
        if not self.reason:
            fix = f'did you mean "{options[0]}"? If so, name it in {setting}.{options[0]}'
        elif options:
            fix = f"if it is {' or '.join(options)}, name it so in {setting}"
        else:
            fix = "if it is a rule, see docs/input.md for how to give it"
        cause = f"not used{self.reason}; {fix}, {OWN}"
        return Problem(cause, self.frame.source, column=self.header)


def report_unused(tables: TableSet) -> tuple[str, ...]:
    """Warns of what may be a rule. Returns a line for the columns, and one for files and sheets."""
    messages = tables.reader.messages
    told = {(p.file, p.column) for p in messages.doubts if str(p) in messages.warnings}
    for problem in (suspect.problem() for suspect in suspects(tables)):
        if (problem.file, problem.column) not in told | tables.reader.passed_over:
            messages.doubt(problem)
    spare = [source for source in tables.spare() if not _is_schedule(source)]
    named = {problem.file for problem in messages.doubts}
    named |= {label for label, header in tables.reader.passed_over if header is None}
    for source in (source for source in spare if source.label not in named):
        _warn_of_source(tables, source)
    columns = [
        f"{listing(headers, 12)} in {frame.source}"
        for frame in tables.frames.values()
        if (headers := [*_unread(tables, frame), *_idle_money(tables, frame)])
    ]
    lines = [f"Columns not used: {'; '.join(columns)}"] * bool(columns)
    labels = [source.label for source in spare]
    return (*lines, *[f"Files and sheets not used: {listing(labels, 12)}"] * bool(labels))


def suspects(tables: TableSet) -> Iterator[Suspect]:
    for frame in tables.frames.values():
        for header, cells in list(_unread(tables, frame).items())[:_MOST_JUDGED]:
            if header in frame.hints:
                yield Suspect(frame, header, "", (frame.hints[header],))
            elif frame.table.name in _RULED and (
                found := _by_values(frame, header, cells, tables.frames)
            ):
                yield found


def _unread(tables: TableSet, frame: Frame) -> dict[str, Cells]:
    """A column mapped away, as by `start = ""`, is the user's own too."""
    given, name = tables.reader.settings.input, frame.table.name
    headers = tables.reader.headers(frame.table)
    declined = {field for field, header in headers.mapped.items() if not header}
    plain = replace(headers, mapped={})
    return {
        header: cells
        for header, cells in frame.unread.items()
        if cells.codes.any()
        and not given.owns(name, header)
        and not ((heading := plain.best(header)) and heading.field.name in declined)
    }


def _idle_money(tables: TableSet, frame: Frame) -> list[str]:
    settings = tables.reader.settings
    if settings.money_is_on:
        return []
    idle = {field.name for field in frame.table.fields if field.money}
    idle -= {"capex"} if settings.limits.capex is not None else set()
    idle |= {"day_rate"} if frame.table.name == "units" or "crews" in tables.frames else set()
    return [frame.header(n) for n in frame.columns if n in idle and not frame.is_empty(n).all()]


def _by_values(
    frame: Frame, header: str, cells: Cells, frames: Mapping[str, Frame]
) -> Suspect | None:
    sample = Sample(cells)
    free = [field for field in frame.table.fields if field.name not in {*frame.columns, "end"}]
    free = [] if is_unrelated(words(header)) else free
    if sample.is_dates:
        options = tuple(field.name for field in free if field.kind is Kind.MOMENT)
        return Suspect(frame, header, ", though it holds dates", options)
    if sample.is_numbers and (
        half := _half_of_rating(frame, header, frames) or _days_of_no_step(frame, header, frames)
    ):
        return half
    # Figures are among names like 1, 2, 3 by chance, unless some cells are empty.
    by_chance = sample.is_numbers and cells.codes.all()
    if by_chance or cells.to_list() == frame.name_list(frame.table.fields[0].name):
        return None
    for table, column, what, meant in _NAMED:
        names = names_in(frames.get(table), column) or ()
        known = {part.strip() for name in names for part in name.split(";")}
        if (table == "wells" or table != frame.table.name) and sample.names_some_of(known):
            options = tuple(field.name for field in free if field.name == meant)
            return Suspect(frame, header, f", though it names {what}", options)
    return None


def _half_of_rating(frame: Frame, header: str, frames: Mapping[str, Frame]) -> Suspect | None:
    rating, wells = Rating.of(header), frames.get("wells")
    if frame.table.name != "rigs" or wells is None or not rating.subject:
        return None
    if rating.bound:
        return Suspect(frame, header, f", since {wells.source} has no column to compare it with")
    for other in wells.unread:
        if Rating.of(other).subject == rating.subject and rating.is_of_the_trade:
            reason = f', though {wells.source} has "{other}": a limit has max or min in its header'
            return Suspect(frame, header, reason)
    return None


def _days_of_no_step(frame: Frame, header: str, frames: Mapping[str, Frame]) -> Suspect | None:
    step = [word for word in words(header) if word not in word_set("units.day", "words.joining")]
    usual = "".join(step) in map(key, phrases("words.steps"))
    named_so = frames.get("steps") and header.endswith("_days") and not is_unrelated(step)
    if frame.table.name == "wells" and step != words(header) and (usual or named_so):
        return Suspect(frame, header, ", since no table of steps has such a step")
    return None


def _is_schedule(source: Source) -> bool:
    return any(names_table(source.name, table) for table in (SCHEDULE, ACTIVITIES))


def _warn_of_source(tables: TableSet, source: Source) -> None:
    messages, meant = tables.reader.messages, _near_miss(source.name)
    if meant and meant.name in tables.holders:
        cause = f"not read; the table {meant.name} is read from {tables.holders[meant.name].label}"
        messages.warn(Problem(cause, source.label))
    elif _has_periods(tables, source):
        holder = tables.holders.get(BLACKOUTS.name)
        fix = f"add them to {holder.label}" if holder else "name it in input.tables.blackouts"
        cause = f"not read, though it holds periods; if they are times off, {fix}, {OWN}"
        messages.warn(Problem(cause, source.label))
    elif meant and not (meant.added and tables.lacking(source, meant)):
        cause = f'not read; did you mean "{meant.name}"? If so, rename it, {OWN}'
        messages.doubt(Problem(cause, source.label))


def _has_periods(tables: TableSet, source: Source) -> bool:
    """Two columns of dates, or of a rig's days, or those of blackouts; but a well's are not."""
    reader = replace(tables.reader, messages=Messages())
    wells = tables.columns_in(source, WELLS).chosen
    if not source.sheets or ("well" in wells and wells["well"].is_sure):
        return False
    try:
        grid = reader.grid(BLACKOUTS, source.sheets)
    except InputError:
        return False
    if len(grid.rows) < 2:
        return False
    body = grid.cells[find_layout(grid, reader.headers(BLACKOUTS)).body :]
    samples = [Sample(body[:, i]) for i in range(min(body.codes.shape[1], _MOST_JUDGED))]
    fleet = {
        n for kind in ("crew", "rig") for n in names_in(tables.frames.get(f"{kind}s"), kind) or ()
    }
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

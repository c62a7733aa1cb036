"""The columns that planning doesn't use, and which of them look like a rule."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from spudplan_stages.errors import Problem
from spudplan_stages.intake.cells.grid import Cells
from spudplan_stages.intake.cells.samples import Sample
from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.headers import Headers, is_unrelated
from spudplan_stages.intake.spelling import before_remark, key, listing, words
from spudplan_stages.intake.tables.ratings import Rating
from spudplan_stages.intake.tables.steps import usual_step
from spudplan_stages.intake.tableset import TableSet
from spudplan_stages.intake.unused_sources import MOST_JUDGED, OWN, report_unused_sources
from spudplan_stages.intake.vocabulary import translations, word_set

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


@dataclass(frozen=True)
class Suspect:
    """An unused column that may be a rule."""

    frame: Frame
    header: str
    reason: str
    options: tuple[str, ...] = ()
    """The fields that it may be."""
    remedy: str = "if it is a rule, see docs/input.md for how to give it"
    """If it can be none of them."""

    def problem(self) -> Problem:
        setting, options = f"the setting columns.{self.frame.table.name}", self.options
        if not self.reason:
            fix = f'did you mean "{options[0]}"? If so, name it in {setting}.{options[0]}'
        elif len(options) == 1:
            fix = f"if it is {options[0]}, name it in {setting}.{options[0]}"
        elif options:
            fix = f"if it is {' or '.join(options)}, name it so in {setting}"
        else:
            fix = self.remedy
        cause = f"not used{self.reason}; {fix}, {OWN}"
        return Problem(cause, self.frame.source, column=self.header)


def report_unused(tables: TableSet) -> tuple[str, ...]:
    """Warns of what may be a rule. Returns a line for the columns, and one for files and sheets."""
    messages = tables.reader.messages
    told = messages.doubted | tables.reader.passed_over
    for suspect in suspects(tables):
        problem = suspect.problem()
        if _is_undated_progress(suspect.frame):
            messages.refuse(problem)  # A replan would take its rows to mean that nothing has begun.
        elif (problem.file, problem.column) not in told:
            messages.doubt(problem)
    labels = report_unused_sources(tables)
    columns = [
        f"{listing(headers, 12)} in {frame.source}"
        for frame in tables.frames.values()
        if (headers := [*_unread(tables, frame), *_idle_money(tables, frame)])
    ]
    lines = [f"Columns not used: {'; '.join(columns)}"] * bool(columns)
    return (*lines, *[f"Files and sheets not used: {listing(labels, 12)}"] * bool(labels))


def suspects(tables: TableSet) -> Iterator[Suspect]:
    for frame in tables.frames.values():
        ruled = frame.table.name in _RULED
        for header, cells in list(_unread(tables, frame).items())[:MOST_JUDGED]:
            if header in frame.hints:
                yield Suspect(frame, header, "", (frame.hints[header],))
            elif ruled or (_is_undated_progress(frame) and Sample(cells).is_dates):
                yield from filter(None, [_by_values(frame, header, cells, tables)])


def _is_undated_progress(frame: Frame) -> bool:
    return frame.table.name == "progress" and not frame.values


def _unread(tables: TableSet, frame: Frame) -> dict[str, Cells]:
    """Not those that the user calls their own or maps away, as by `start = ""`, or plugins read."""
    given, name = tables.reader.settings.input, frame.table.name
    headers = tables.reader.headers(frame.table)
    declined = {field for field, header in headers.mapped.items() if not header}
    plain = replace(headers, mapped={})
    # Of the other tables, plugins get only the columns that spudplan knows.
    read = tables.read_by_plugins(name) if frame.unread and name == "wells" else ()
    return {
        header: cells
        for header, cells in frame.unread.items()
        if cells.codes.any()
        and header not in read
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
    filled = {n: frame.header(n) for n in frame.columns if n in idle and frame.has(n)}
    read = tables.read_by_plugins(frame.table.name) if filled else ()
    return [header for name, header in filled.items() if name not in read and header not in read]


def _by_values(frame: Frame, header: str, cells: Cells, tables: TableSet) -> Suspect | None:
    sample, frames = Sample(cells), tables.frames
    free = [field for field in frame.table.fields if field.name not in {*frame.columns, "end"}]
    free = [] if is_unrelated(words(header)) else free

    def suspect(though: str, meant: str | Kind) -> Suspect:
        options = tuple(field.name for field in free if meant in (field.name, field.kind))
        return Suspect(frame, header, f", though it {though}", options)

    if sample.is_dates or sample.is_periods:
        heading = Headers(frame.table).best(header)
        if heading and (name := heading.field.name) in frame.columns:
            return Suspect(frame, header, f', since "{frame.header(name)}" gives {name}')
        return suspect("holds dates", Kind.MOMENT)
    if sample.is_numbers and (
        half := _half_of_rating(frame, header, frames) or _days_of_no_step(frame, header, frames)
    ):
        return half
    if sample.has_repeats and _may_be_site(frame, header, tables):
        return Suspect(frame, header, ", since such an area may hold many pads", ("site",))
    if sample.is_flags and "optional" in (translations("flags").get(key(t)) for t in sample.texts):
        return suspect("says what is optional", "optional")
    if sample.is_flags and (half := _half_of_need(frame, header, tables)):
        return half
    # Figures are among names like 1, 2, 3 by chance, unless some cells are empty.
    by_chance = sample.is_numbers and cells.codes.all()
    if by_chance or cells.to_list() == frame.name_list(frame.table.key):
        return None
    for table, column, what, name in _NAMED:
        known = {part.strip() for text in tables.names(table, column) for part in text.split(";")}
        if (table == "wells" or table != frame.table.name) and sample.names_some_of(known):
            return suspect(f"names {what}", name)
    return None


def _may_be_site(frame: Frame, header: str, tables: TableSet) -> bool:
    """As "Lease" or "Field name", unless the wells have a site or are said to have none."""
    if frame.table.name != "wells" or "site" in frame.columns:
        return False
    named = set(words(before_remark(header))) - word_set("words.name", "words.joining")
    is_area = bool(named) and named <= word_set("words.area")
    return is_area and "site" not in tables.reader.headers(frame.table).mapped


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


def _half_of_need(frame: Frame, header: str, tables: TableSet) -> Suspect | None:
    """As "HPHT?" among the wells, with "HPHT capable" among the rigs."""
    rigs = tables.frames.get("rigs")
    if frame.table.name != "wells" or rigs is None:
        return None
    offers = [other for other, cells in rigs.unread.items() if Sample(cells).is_flags]
    offered = {word for text in (*offers, *rigs.distinct("has")) for word in words(text)}
    if not any(len(word) > 1 for word in offered.intersection(words(before_remark(header)))):
        return None
    remedy = "if wells need it, list it in their column needs and in the rigs' column has"
    return Suspect(frame, header, f", though {rigs.source} mentions it too", (), remedy)


def _days_of_no_step(frame: Frame, header: str, frames: Mapping[str, Frame]) -> Suspect | None:
    named_so = frames.get("steps") and header.endswith("_days") and not is_unrelated(words(header))
    if frame.table.name == "wells" and (named_so or usual_step(header)):
        remedy = "to plan it, give a table steps with a row for it, and units if it needs one"
        return Suspect(frame, header, ", since no table of steps has such a step", (), remedy)
    return None

"""Reads a table that has a header and a row for each thing."""

from dataclasses import dataclass

import numpy as np

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake import limits
from spudplan_stages.intake.body import data_rows
from spudplan_stages.intake.cells.grid import Grid, Indices, column_letters
from spudplan_stages.intake.cells.units import (
    UnitError,
    is_unit_word,
    rate_size,
    size_in_title,
    unit_size,
    unknown_words,
)
from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.frame import Column, Frame
from spudplan_stages.intake.headers import Headers, Rank, usual_words
from spudplan_stages.intake.layout import Layout
from spudplan_stages.intake.matching import Match, Matching, unnamed
from spudplan_stages.intake.messages import Messages
from spudplan_stages.intake.spelling import key, listing, suggestion, words
from spudplan_stages.intake.vocabulary import phrases
from spudplan_stages.model.settings.reading import Input

_UNIT_COLUMNS = set(map(key, phrases("words.unit_column")))


@dataclass(frozen=True)
class ListReader:
    """Turns a grid whose columns have been matched into a frame, and announces each guess."""

    grid: Grid
    layout: Layout
    headers: Headers
    matching: Matching
    given: Input
    messages: Messages

    def frame(self, quiet: bool) -> Frame:
        """If `quiet`, further columns and rival ones are of no interest."""
        table, grid, chosen = self.headers.table, self.grid, self.matching.chosen
        self._require()
        if table.key not in chosen:
            raise InputError([])
        rows = data_rows(grid, self.layout, chosen[table.key].index, self.messages)
        if len(rows) > table.most_rows:
            raise limits.too_many_rows(table.most_rows, grid.source)
        frame = Frame(table, self.messages, grid.source, grid.rows[rows], separator=grid.separator)
        frame.hints, frame.epoch = self.matching.hints, grid.epoch
        frame.top = int(grid.rows[self.layout.header]) or None
        for name, match in chosen.items():
            cells, mapped = grid.cells[rows, match.index], match.rank is Rank.MAPPED
            frame.columns[name] = Column(cells, match.header, self._size(match), mapped)
        warn_of_unsaved(grid, self.layout, rows, [m.index for m in chosen.values()], self.messages)
        if not quiet:
            for match in chosen.values():
                self._announce_guess(match)
            for match in self.matching.rivals:
                self._report_rival(match)
            self._keep_extras(frame, rows)
        return frame

    def _setting(self, name: str) -> str:
        return f"columns.{self.headers.table.name}.{name}"

    def _problem(self, cause: str, match: Match) -> Problem:
        return Problem(cause, self.grid.source, column=match.header)

    def _is_kept(self, match: Match) -> bool:
        """Whether the user may mean a column of their own by it, so the schedule has it too."""
        own = match.name == self.headers.table.key
        return not own and (match.heading.field.added or match.rank >= Rank.TRADE)

    def _announce_guess(self, match: Match) -> None:
        if match.heading.field.absent is None:
            return
        if self._is_kept(match) and match.rank is not Rank.MAPPED and match.name != "days":
            self.messages.guessed.add((self.grid.source, match.header))
        cause = f'taken to mean {match.name}; if it doesn\'t, set {self._setting(match.name)} = ""'
        if match.rank > Rank.TRADE:
            self.messages.doubt(self._problem(cause, match))
        elif match.rank is Rank.TRADE:
            # Shown only beside errors in this column.
            self.messages.doubts.append(self._problem(cause, match))

    def _report_rival(self, rival: Match) -> None:
        best, name = self.matching.chosen[rival.name], rival.name
        fix = f"rename one, or name the right one in the setting {self._setting(name)}"
        place = self.grid.source, int(self.grid.rows[self.layout.header]), rival.header
        tie = rival.rank is best.rank and (rival.header == best.header or best.rank > Rank.MAPPED)
        # Either of "Well name" and "Well ID" will do, and a guess gives way to the first.
        either = name == self.headers.table.key and best.header != rival.header
        guess = (self.grid.source, best.header) in self.messages.guessed
        if tie and not either and not guess:
            first = f'column {column_letters(best.index)}, "{best.header}"'
            self.messages.refuse(Problem(f"this and {first}, both mean {name}; {fix}", *place))
        elif tie or (rival.rank not in (Rank.TRADE, Rank.VAGUE) and best.rank is not Rank.MAPPED):
            cause = f'not used, since "{best.header}" gives {name}; if that is wrong, {fix}'
            self.messages.doubt(Problem(cause, *place))

    def _require(self) -> None:
        names = [name for name in self.layout.names if name]
        for field in self.headers.table.fields:
            mapped = self.headers.mapped.get(field.name)
            if field.name in self.matching.chosen or (field.absent and not mapped):
                continue
            if mapped and field.name == "rig_class" and "rig_type" in self.matching.chosen:
                continue
            if mapped:
                setting = self._setting(field.name)
                cause = f'no column "{mapped}", which {setting} names{suggestion(mapped, names)}'
            else:
                cause = missing_column(
                    self.headers.table.name, field.name, names, self.matching.hints
                )
            row = int(self.grid.rows[self.layout.header]) or None
            self.messages.refuse(Problem(cause, self.grid.source, row))

    def _size(self, match: Match) -> float | None:
        kind, table = match.heading.field.kind, self.headers.table.name
        if self.matching.samples[match.header].has_periods_for(match.heading.field):
            return None  # "Year" is no unit here
        stated = self.given.units.get(table, {}).get(match.name)
        try:
            size = unit_size(kind, words(stated)) if stated else self._size_in_header(match)
            if kind in (Kind.RATE, Kind.DAY_RATE):
                return rate_size(stated or match.header) * (size or 1)
        except UnitError as error:
            fix = f". If it holds those, say which in the setting input.units.{table}.{match.name}"
            cause = f"{error}{fix * (match.rank is Rank.WITH_REMARK)}"
            cause = f"input.units.{table}.{match.name}: {error}" if stated else cause
            self.messages.refuse(self._problem(cause, match))
            return None
        return size

    def _size_in_header(self, match: Match) -> float | None:
        heading, kind = match.heading, match.heading.field.kind
        size = unit_size(kind, heading.unit, vouched=heading.rank is Rank.MAPPED)
        # Only a mapped header's own words can hold a unit that must be refused.
        size = size or unit_size(kind, [w for w in heading.name if len(w) > 1 or w in "hm%"], True)
        fix = f"state the unit in the setting input.units.{self.headers.table.name}.{match.name}"
        if size is None and match.rank is Rank.MAPPED and self._may_state_a_unit(match):
            cause = f"it ends in no unit that is known, so each value is read as {kind.value}"
            self.messages.warn(self._problem(f"{cause}; {fix}", match))
        if kind is Kind.MONEY and "m" in words(match.header):
            self.messages.warn(self._problem(f"M is read as millions; {fix}", match))
        for title in self.layout.titles_over(match.index) if size is None else ():
            if size := size_in_title(kind, title):
                if size != 1:
                    cause = f'states no unit, so that of "{title}" above it is taken'
                    self.messages.warn(self._problem(cause, match))
                break
        return size

    def _may_state_a_unit(self, match: Match) -> bool:
        heading, kind = match.heading, match.heading.field.kind
        if kind is Kind.DAYS and not heading.unit and len(heading.name) > 1:
            usual = usual_words(self.headers.table, heading.field)
            return heading.name[-1] not in usual and bool(unknown_words(kind, heading.name[-1:]))
        if kind is Kind.RATE:
            timed = any(
                is_unit_word(word, Kind.DAYS)
                for word in heading.unit
                if len(word) != 1 or word == "d"
            )
            return not timed and not all(is_unit_word(word, kind) for word in heading.unit)
        return kind is not Kind.MOMENT and bool(unknown_words(kind, heading.unit))

    def _keep_extras(self, frame: Frame, rows: Indices) -> None:
        grid, layout = self.grid, self.layout
        used = {match.index for match in self.matching.chosen.values() if not self._is_kept(match)}
        taken = {"row", *(field.name for field in frame.table.fields if not field.added)}
        for index, header in enumerate(layout.names):
            cells = grid.cells[rows, index]
            if index in used or not (header or cells.codes.any()):
                continue
            if not header:
                if grid.widths is not None and index >= grid.widths[layout.header]:
                    continue  # refused already, as a row that is too long
                header = unnamed(index)
                if not self.given.owns(frame.table.name, header):
                    cause = "has values but no header, so it is not used in planning"
                    self.messages.warn(Problem(cause, frame.source, column=column_letters(index)))
            name, copy = header, 1
            while name in taken:
                copy += 1
                name = f"{header} ({copy})"
            taken.add(name)
            frame.extras[name] = cells
            if all(match.index != index for match in self.matching.chosen.values()):
                frame.unread[header] = cells
            if key(header) in _UNIT_COLUMNS and "days" in frame.columns:
                _refuse_unit_column(frame, header, cells.to_list())


def warn_of_unsaved(
    grid: Grid, layout: Layout, rows: Indices, columns: list[int], messages: Messages
) -> None:
    if not grid.unsaved:
        return
    cause = (
        "the formula has no saved value, so the cell counts as empty or 0; "
        "open the workbook in Excel and save it"
    )
    # A row that holds nothing but such formulas is not among the `rows`.
    skipped = set(np.delete(grid.rows, rows).tolist())
    top, used = grid.rows[layout.header], set(columns)
    places = sorted(p for p in grid.unsaved if p[0] > top and p[0] not in skipped and p[1] in used)
    messages.doubt_each(places, lambda p: Problem(cause, grid.source, p[0], layout.names[p[1]]))


def missing_column(table: str, name: str, headers: list[str], hints: dict[str, str]) -> str:
    close = [header for header, hint in hints.items() if hint == name]
    seen = f'is it "{close[0]}"? R' if close else f"the header has {listing(headers, 12)}. R"
    fix = f", or name it in the setting columns.{table}.{name}"
    if table in ("durations", "moves"):
        fix += "; a matrix needs the names, as the other tables spell them, across its top"
    mappable = table not in ("schedule", "activities")
    return f"the column {name} is missing; {seen}ename the right column{fix * mappable}"


def _refuse_unit_column(frame: Frame, header: str, units: list[str]) -> None:
    for row, unit in zip(frame.rows.tolist(), units, strict=True):
        try:
            harmless = len(unit) < 2 or unit_size(Kind.DAYS, words(unit), True) in (None, 1)
        except UnitError:
            harmless = False
        if unit in ("h", "ч") or not harmless:
            cause = 'a column of units is not read; put the unit in the header, as in "Duration, h"'
            frame.messages.refuse(Problem(cause, frame.source, row, header, unit))
            return

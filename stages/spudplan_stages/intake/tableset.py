"""A campaign's tables, each read from the file or sheet that holds it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake.columns import BLACKOUTS, CREWS, RIGS, SETTINGS, STEPS, TABLES, WELLS
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.headers import Rank
from spudplan_stages.intake.matching import Matching
from spudplan_stages.intake.matrix import Axis
from spudplan_stages.intake.messages import Messages
from spudplan_stages.intake.reader import Reader
from spudplan_stages.intake.sources import Source, Sources, names_table, source_named
from spudplan_stages.intake.spelling import suggestion
from spudplan_stages.intake.tables import pairs
from spudplan_stages.model.settings import Settings

PluginColumns = Callable[[Settings, str], Collection[str]]
"""The columns of a table that the plugins chosen by these settings read."""


@dataclass
class TableSet:
    """The sources of one campaign's tables, and the tables that have been read so far."""

    sources: Sources
    reader: Reader
    plugin_columns: PluginColumns | None = None
    holders: dict[str, Source] = field(default_factory=dict)
    frames: dict[str, Frame] = field(default_factory=dict)
    _trials: dict[tuple[str, Table], Matching] = field(default_factory=dict)

    @classmethod
    def of(
        cls, sources: Sources, reader: Reader, plugin_columns: PluginColumns | None
    ) -> "TableSet":
        """A table is where the settings say, or else under its name, or else is told by content."""
        tables = cls(sources, reader, plugin_columns)
        for table in TABLES:
            if source := tables._find(table):
                tables.holders[table.name] = source
        tables._guess(WELLS)
        if CREWS.name not in tables.holders:
            tables._guess(RIGS)
        if RIGS.name not in tables.holders:
            tables._guess(CREWS)
        return tables

    def read(self, table: Table, axes: Sequence[Axis] = ()) -> Frame:
        messages, source = self.reader.messages, self.holders.get(table.name)
        if source is None:
            return Frame(table, messages)
        if not source.sheets and not messages.errors:
            cause = f"can't be opened; if it is merely large, name it {table.name}"
            messages.refuse(Problem(cause, source.label))
        with messages.catching():
            if source.sheets:
                grid = self.reader.grid(table, source.sheets, axes)
                if not len(grid.rows) and table.name not in (WELLS.name, CREWS.name):
                    messages.warn(Problem("empty, so it is ignored", grid.source))
                    return Frame(table, messages)
                self.frames[table.name] = self.reader.frame(table, grid, axes)
        return self.frames.get(table.name, Frame(table, messages, readable=False))

    def read_pairs(self, table: Table, axes: Sequence[Axis]) -> Frame:
        """Without `axes` a matrix can't be made out, but a list's values can be checked."""
        messages = self.reader.messages
        if axes:
            frame = self.read(table, axes)
        else:
            trial = Messages()
            frame = replace(self, reader=replace(self.reader, messages=trial), frames={}).read(
                table
            )
            messages.errors += [error for error in trial.errors if error.column]
        if frame.source and (not axes or len(frame.columns) < len(table.fields)):
            return Frame(table, messages, readable=False)
        if frame:
            pairs.check_pairs(frame, axes)
        return frame

    def names(self, table: str, column: str) -> list[str]:
        """In a table that has been read."""
        return self.frames[table].distinct(column) if table in self.frames else []

    def read_by_plugins(self, table: str) -> Collection[str]:
        return self.plugin_columns(self.reader.settings, table) if self.plugin_columns else ()

    def refuse_missing(self, *names: str) -> None:
        """One of these tables is needed."""
        forms = [f"a sheet named {n}" if self.sources.is_workbook else f"{n}.csv" for n in names]
        cause = f"no {' or '.join(names)} table; expected {' or '.join(forms)}"
        if len(names) > 1:
            cause += ", which spudplan init FOLDER --from FILES --rigs N writes"
        self.reader.messages.refuse(Problem(cause, self.sources.place))

    def spare(self) -> Iterator[Source]:
        """The files and sheets that hold no table, and that the user hasn't called their own."""
        given, held = self.reader.settings.input, self.holders.values()
        read = {
            sheet.source for source in held if len(source.sheets) == 1 for sheet in source.sheets
        }
        read |= {frame.source for frame in self.frames.values()}
        for source in self.sources.all:
            used = source in held or source.label in read or names_table(source.name, SETTINGS)
            if not used and not source.is_among(given.own):
                yield source

    def columns_in(self, source: Source, table: Table) -> Matching:
        """A trial, of which the user hears nothing."""
        if (trial := (source.label, table)) not in self._trials:
            reader, self._trials[trial] = replace(self.reader, messages=Messages()), Matching()
            with suppress(InputError):
                if source.sheets and len((grid := reader.grid(table, source.sheets)).rows):
                    self._trials[trial] = reader.matching(table, grid)
        return self._trials[trial]

    def lacking(self, source: Source, table: Table) -> list[str]:
        """The required columns that the source doesn't have."""
        found = self.columns_in(source, table).chosen
        return [name for name in table.required if name not in found]

    def _find(self, table: Table) -> Source | None:
        messages, wanted = self.reader.messages, self.reader.settings.input.tables.get(table.name)
        if wanted is not None:
            return self._called(wanted, table) if wanted else None
        spare = [s for s in self.spare() if (s.label, None) not in self.reader.passed_over]
        source = source_named(spare, table, messages)
        if source and not table.added:
            return source
        named = [source] if source else [s for s in spare if names_table(s.name, table, trade=True)]
        return next((source for source in named if self._may_hold(source, table)), None)

    def _may_hold(self, source: Source, table: Table) -> bool:
        """For a name that an older campaign may use for something else."""
        messages, matching = self.reader.messages, self.columns_in(source, table)
        by_name, chosen, required = names_table(source.name, table), matching.chosen, table.required
        found = [name for name, match in chosen.items() if match.is_sure or not table.added]
        lacking = [name for name in required if name not in found]
        sure = by_name and not lacking and all(chosen[n].rank <= Rank.SYNONYM for n in required)
        if table is STEPS and not sure and chosen.keys().isdisjoint(("days", "needs")):
            lacking = required
        # A matrix has no columns to tell it by, and an unreadable file's fault must be told.
        if lacking and not table.pairs and (matching.samples or not by_name):
            if by_name:
                cause = f"not read as {table.name}: it has no column {lacking[0]}"
                messages.doubt(Problem(cause, source.label))
            return False
        if not sure and table is not WELLS:
            messages.guessed.add((source.label, None))
        return True

    def _called(self, name: str, table: Table) -> Source:
        found = [source for source in self.sources.all if source.is_called(name)]
        if not found:
            hint = suggestion(name, [source.label for source in self.sources.all])
            cause = f'no file or sheet "{name}", which input.tables.{table.name} names{hint}'
            self.reader.messages.refuse(Problem(cause, self.sources.place))
        return found[0] if found else Source(name, name, name, ())

    def _guess(self, table: Table) -> None:
        """A table that no plan can do without is taken from the only source that looks like it."""
        if table.name in self.holders or table.name in self.reader.settings.input.tables:
            return
        found = [source for source in self.spare() if self.looks_like(source, table)]
        if len(found) == 1:
            self.holders[table.name] = found[0]
            setting = f'input.tables.{table.name} = "{found[0].label}"'
            cause = f"taken for the {table.name}; to confirm, set {setting}"
            self.reader.messages.doubt(Problem(cause, found[0].label))

    def looks_like(self, source: Source, table: Table) -> bool:
        """By its columns alone. Rigs with two dates each may be contracts or outages."""
        wells = self.columns_in(source, WELLS).chosen
        if table is WELLS:
            return "well" in wells and ("days" in wells or {"start", "end"} <= wells.keys())
        if "well" in wells and wells["well"].is_sure:
            return False
        key = self.columns_in(source, table).chosen.get(table.key)
        return key is not None and key.is_sure and bool(self.lacking(source, BLACKOUTS))

"""Reads each table of a campaign, checks them against each other, and builds the Campaign."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean

import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake import blackouts, columns, fleet, pairs
from spudplan_stages.intake import wells as well_checks
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.findings import Findings
from spudplan_stages.intake.frame import Frame, nullable
from spudplan_stages.intake.matrix import Axis
from spudplan_stages.intake.own_settings import read_settings
from spudplan_stages.intake.reader import Reader
from spudplan_stages.intake.roster import Roster, check_own_names, names_in
from spudplan_stages.intake.sites import Sites, find_sites
from spudplan_stages.intake.sources import Sources, find_sources
from spudplan_stages.model import tables
from spudplan_stages.model.campaign import SHAPES, Campaign, campaign_name
from spudplan_stages.model.settings.layers import Layer

_ATTRIBUTES = {"durations": "tenders", "moves": "listed_moves"}
_WITHOUT = {
    "rigs": "each crew has a rig of its own",
    "durations": "they come from wells.days",
    "moves": "move days come from the moves settings",
}


def read_campaign(
    path: Path, layers: Sequence[Layer] = (), former: Mapping[str, Collection[str]] | None = None
) -> Campaign:
    """Read a folder of tables or a workbook. `layers` override the campaign's own settings.

    `former` has the wells, crews, rigs and sites of earlier days, which rows may still refer to.
    Raises one InputError with every problem found.
    """
    findings = Findings()
    sources = find_sources(path, findings)
    settings = read_settings(sources, layers, findings)
    if "start" not in settings.model_fields_set:
        cause = f"start is not set, so day 0 is today, {settings.start}; set it in plan.toml"
        findings.warn(Problem(cause))
    shelf = _Shelf(sources, Reader(settings, findings), {})
    built = _build(shelf, former or {})
    return Campaign(
        name=campaign_name(path),
        settings=settings,
        extras=built["extras"],
        mean_rate=fmean(built["wells"]["rate"].to_pylist() or [0]) or 1.0,
        sources={_ATTRIBUTES.get(name, name): frame.source for name, frame in shelf.frames.items()},
        files=sources.files,
        warnings=tuple(dict.fromkeys(findings.warnings)),
        notes=tuple(dict.fromkeys(findings.notes)),
        **{name: SHAPES[name].validated(table) for name, table in built.items() if name in SHAPES},
    )


@dataclass
class _Shelf:
    """The campaign's tables, read one at a time."""

    sources: Sources
    reader: Reader
    frames: dict[str, Frame]

    def read(self, table: Table, axes: Sequence[Axis] = ()) -> Frame | None:
        """None if the table is absent or unreadable."""
        findings, required = self.reader.findings, table in (columns.WELLS, columns.CREWS)
        with findings.catching():
            if sheets := self.sources.sheets.get(table.name):
                grid = self.reader.grid(table, sheets, axes)
                if required or len(grid.rows):
                    self.frames[table.name] = self.reader.frame(table, grid, axes)
                else:
                    findings.warn(Problem("empty, so it is ignored", grid.source))
                    del self.sources.sheets[table.name]
        if table.name not in self.sources.sheets:
            if required:
                findings.refuse(Problem(self._missing(table), self.sources.place))
            elif table.name in _WITHOUT:
                findings.note(Problem(f"no {table.name} table: {_WITHOUT[table.name]}"))
        return self.frames.get(table.name)

    def read_pairs(self, table: Table, axes: Sequence[Axis] | None) -> Frame | None:
        if axes is not None:
            frame = self.read(table, axes)
            if frame is None or len(frame.columns) < len(table.fields):
                self.frames.pop(table.name, None)
                return None
            pairs.check_pairs(frame, axes)
            return frame
        # Without the names a matrix can't be made out, but a list's values can be checked.
        trial = Findings()
        if replace(self, reader=replace(self.reader, findings=trial), frames={}).read(table):
            self.reader.findings.errors += [error for error in trial.errors if error.column]
        return None

    def is_unreadable(self, table: Table) -> bool:
        return table.name in self.sources.sheets and table.name not in self.frames

    def _missing(self, table: Table) -> str:
        kind = f"a sheet named {table.name}" if self.sources.is_workbook else f"{table.name}.csv"
        return f"no {table.name} table; expected {kind}"


def _build(shelf: _Shelf, former: Mapping[str, Collection[str]]) -> dict[str, pa.Table]:
    findings = shelf.reader.findings
    wells, crews = shelf.read(columns.WELLS), shelf.read(columns.CREWS)
    rigs = _rigs(shelf, wells, crews)
    progress, stops = shelf.read(columns.PROGRESS), shelf.read(columns.BLACKOUTS)
    roster = Roster(
        names_in(wells, "well"), names_in(crews, "crew"), names_in(rigs, "rig"), progress, former
    )
    if crews is not None:
        fleet.check_crews(crews, roster)
    if progress is not None:
        check_own_names(progress)
    tender_axes = _tender_axes(roster)
    durations = shelf.read_pairs(columns.DURATIONS, tender_axes)
    after = [] if wells is None else _check_wells(shelf, wells, crews, durations, roster)
    sites = None if wells is None else find_sites(wells, rigs)
    move_axes = _move_axes(sites, roster) if sites and rigs is not None else None
    moves = shelf.read_pairs(columns.MOVES, move_axes)
    if moves is not None:
        pairs.warn_of_free_skids(moves, shelf.reader.settings.moves.skid_days)
    stop_rows = []
    if stops is not None:
        blackouts.check_periods(stops)
        if crews is not None and rigs is not None and sites is not None:
            stop_rows = blackouts.blackout_rows(stops, _targets(crews, sites, roster))
    findings.raise_errors()
    assert wells is not None and crews and rigs and sites and tender_axes and move_axes
    fleet.warn_of_classless(rigs, wells)
    return {
        "wells": well_checks.wells_table(wells, sites.of_wells, after),
        "extras": well_checks.extras_table(wells),
        "crews": fleet.crews_table(crews),
        "rigs": fleet.rigs_table(rigs, sites.of_rigs),
        "sites": tables.SITES.from_rows(sites.rows.values()),
        "tenders": pairs.pairs_table(durations, tender_axes, tables.DURATIONS),
        "listed_moves": pairs.pairs_table(moves, move_axes, tables.LISTED_MOVES),
        "blackouts": tables.BLACKOUTS.from_rows(stop_rows),
        "progress": _progress_table(progress),
    }


def _rigs(shelf: _Shelf, wells: Frame | None, crews: Frame | None) -> Frame | None:
    rigs = shelf.read(columns.RIGS)
    if rigs:
        fleet.check_rigs(rigs, wells)
        return rigs
    if shelf.is_unreadable(columns.RIGS):
        return None
    if rigs is not None:
        rigs.findings.warn(Problem(f"has no rows, so {_WITHOUT['rigs']}", rigs.source))
        del shelf.frames["rigs"]
    return None if crews is None else fleet.own_rigs(crews)


def _check_wells(
    shelf: _Shelf, wells: Frame, crews: Frame | None, durations: Frame | None, roster: Roster
) -> list[list[str]]:
    well_checks.check_wells(wells, roster)
    if durations is not None:
        well_checks.check_tendered_crews(wells, durations, roster.crew or [])
    if not shelf.is_unreadable(columns.DURATIONS):
        tendered = (
            [] if durations is None else durations.names("well").unique().drop_null().to_pylist()
        )
        well_checks.check_days(wells, crews, tendered, shelf.reader.headers(columns.WELLS))
    return well_checks.predecessors(wells, roster)


def _tender_axes(roster: Roster) -> list[Axis] | None:
    if roster.well is None or not roster.crew:
        return None
    names = {"well": roster.well, "crew": roster.crew}
    return [Axis(kind, kind, set(names[kind]), set(roster.past(kind))) for kind in names]


def _move_axes(sites: Sites, roster: Roster) -> list[Axis]:
    past = {
        *roster.past("well"),
        *roster.past("rig"),
        *roster.former.get("site", ()),
    } - sites.rows.keys()
    return [Axis(end, "site", set(sites.rows), past) for end in ("from", "to")]


def _targets(crews: Frame, sites: Sites, roster: Roster) -> blackouts.Targets:
    # A rig's own site has the rig's name, and the name means the rig.
    places = {name for name, site in sites.rows.items() if site["kind"] != "rig"}
    return blackouts.Targets(
        {"crew": set(roster.crew or ()), "rig": set(roster.rig or ()), "site": places},
        dict(zip(crews.name_list("crew"), crews.name_list("rig"), strict=True)),
        {name for kind in ("well", "crew", "rig") for name in roster.past(kind)}
        | {*roster.former.get("site", ())},
    )


def _progress_table(progress: Frame | None) -> pa.Table:
    if progress is None:
        return tables.PROGRESS.from_rows([])
    moments = ("move_started", "spudded", "finished", "expected_end")
    return tables.PROGRESS.table(
        {name: progress.names(name) for name in ("well", "crew", "rig")}
        | {name: nullable(progress.given(name)) for name in moments}
        | {"row": progress.rows}
    )

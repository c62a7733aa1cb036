"""Checks a campaign's tables against each other, and turns them into the model's."""

from collections.abc import Collection, Mapping
from typing import Any

import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake import columns
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.matrix import Axis
from spudplan_stages.intake.sources import names_table
from spudplan_stages.intake.tables import blackouts, equipment, fleet, money, pairs, progress, steps
from spudplan_stages.intake.tables import wells as well_checks
from spudplan_stages.intake.tables.ratings import read_ratings
from spudplan_stages.intake.tables.roster import Roster, check_own_names
from spudplan_stages.intake.tables.sites import Sites, find_sites
from spudplan_stages.intake.tableset import TableSet
from spudplan_stages.intake.unused import report_unused
from spudplan_stages.model import tables

WITHOUT = {
    "crews": "each rig has a crew of its own",
    "rigs": "each crew has a rig of its own",
    "durations": "they come from wells.days",
    "moves": "move days come from the moves settings",
}


class Assembly:
    """A campaign's tables on their way to the model's.

    If one is unreadable, whatever can be checked without it still is, so that the user hears of
    every problem at once.
    """

    def __init__(self, given: TableSet, former: Mapping[str, Collection[str]]) -> None:
        self.given = given
        self.settings, self.messages = given.reader.settings, given.reader.messages
        self.steps = given.read(columns.STEPS)
        steps.check_steps(self.steps)
        self.wells = given.read(steps.wells_with_steps(self.steps))
        if self.wells.readable and not self.wells.source:
            given.refuse_missing("wells")
            self.wells.readable = False
        self.crews, self.rigs = given.read(columns.CREWS), given.read(columns.RIGS)
        self.units = given.read(columns.UNITS)
        self.prices, self.curves = given.read(columns.PRICES), given.read(columns.CURVES)
        self.progress, self.stops = given.read(columns.PROGRESS), given.read(columns.BLACKOUTS)
        self.unused: tuple[str, ...] = ()
        self._check_each_table()
        self._complete_fleet()
        named = (self.wells, self.crews, self.rigs, self.units)
        self.roster = Roster({frame.table.key: frame for frame in named}, self.progress, former)

    def build(self) -> dict[str, pa.Table]:
        """By the attributes of a Campaign."""
        wells, built = self.wells, self._tenders()
        listed = well_checks.read_references(wells, self.roster)
        well_checks.check_pins(wells, bool(self.progress or self.roster.former))
        self._check_money()
        sites = find_sites([wells, self.rigs, self.units])
        ratings = read_ratings(wells, self.rigs, self.given.reader)
        built["well_ratings"], built["rig_ratings"] = ratings
        built |= self._moves_and_blackouts(sites)
        self.unused = report_unused(self.given)
        self.messages.raise_errors()
        return built | self._tables(sites, listed, bool(built["listed_moves"].num_rows))

    def _tables(self, sites: Sites, listed: dict[str, Any], has_moves: bool) -> dict[str, pa.Table]:
        """Once every table has been read without an error."""
        wells, rigs, moves = self.wells, self.rigs, self.settings.moves
        fleet.warn_of_classless(rigs, wells)
        steps.warn_of_idle_batches(self.steps, wells)
        if not has_moves and not sites.are_given:
            moves = moves.model_copy(update={"base_days": 0.0})  # as for rigs
        listed["optional"] = money.optional_wells(wells, listed["after"], self.settings.money_is_on)
        asked, offered = equipment.read_equipment(wells, rigs)
        built = {
            "wells": wells.to_table(tables.WELLS, site=sites.of["well"], **listed, **asked),
            "extras": well_checks.extras_table(wells),
            "crews": fleet.crews_table(self.crews),
            "rigs": rigs.to_table(tables.RIGS, site=sites.of["rig"], **offered),
            "units": fleet.units_table(self.units, sites.of["unit"], moves),
            "sites": tables.SITES.from_rows(sites.rows.values()),
            "steps": steps.steps_table(self.steps),
            "well_steps": steps.well_steps_table(self.steps, wells),
            "price_deck": self.prices.to_table(tables.PRICE_DECK).sort_by("from"),
            "curves": money.curves_table(self.curves),
            "progress": progress.progress_table(self.progress, own_crews=not self.crews.columns),
        }
        built["step_progress"] = progress.step_progress_table(
            self.progress, built["wells"], built["well_steps"]
        )
        self.messages.raise_errors()
        return built

    def uses_wider_model(self) -> bool:
        """If not, the campaign may mean something of its own by the added columns."""
        settings = self.settings
        return bool(
            settings.money_is_on
            or settings.limits.capex is not None
            or "finish_day" in settings.costs.model_fields_set
            or any(
                frame
                and frame.table.added
                and (self.given.holders[name].label, None) not in self.messages.guessed
                for name, frame in self.given.frames.items()
            )
            or "pause" in self.stops.distinct("stops")
            or not any(names_table(s.name, columns.CREWS) for s in self.given.holders.values())
        )

    def _check_each_table(self) -> None:
        if self.wells:
            well_checks.days_from_dates(self.wells, "durations" in self.given.holders)
        check_own_names(self.wells)
        money.check_declines(self.wells)
        for frame in filter(len, (self.crews, self.rigs, self.units)):
            fleet.check_resources(frame)
        equipment.check_types(self.rigs)
        self.prices.refuse_repeats(["from"], "this day has its price in row {} already")
        money.check_curves(self.curves)
        steps.match_kinds(self.steps, self.units)
        progress.check_progress(self.progress, self.steps, self.units, self.rigs)
        blackouts.check_periods(self.stops)

    def _complete_fleet(self) -> None:
        """Either of crews and rigs may stand for both."""
        crews, rigs = self.crews, self.rigs
        if not (crews.readable and rigs.readable):
            crews.readable, rigs.readable = bool(crews), bool(rigs)
        elif not crews and not rigs:
            crews.readable = rigs.readable = False
            if crews.source:
                self.messages.refuse(Problem("no crews; expected at least one row", crews.source))
            else:
                self.given.refuse_missing("crews", "rigs")
        elif not rigs:
            self.rigs = fleet.own_rigs(crews)
            self._pass_over(rigs)
        elif not crews:
            self.crews = fleet.own_crews(rigs, self.settings.money_is_on)
            self._pass_over(crews)
        if crews:
            fleet.check_crews(crews, self.rigs)

    def _pass_over(self, empty: Frame) -> None:
        if self.given.frames.pop(empty.table.name, None) is not None:
            cause = f"has no rows, so {WITHOUT[empty.table.name]}"
            self.messages.warn(Problem(cause, empty.source))

    def _tenders(self) -> dict[str, pa.Table]:
        roster, wells = self.roster, self.wells
        kinds = ("well", "crew") if wells.readable and self.crews else ()
        axes = [Axis(kind, kind, set(roster.names(kind)), roster.past(kind)) for kind in kinds]
        durations = self.given.read_pairs(columns.DURATIONS, axes)
        if durations:
            well_checks.check_tendered_crews(wells, durations, roster.names("crew"))
        if durations.readable:
            headers = self.given.reader.headers(columns.WELLS)
            well_checks.check_days(wells, self.crews, durations.distinct("well"), headers)
        return {"tenders": pairs.pairs_table(durations, axes, tables.DURATIONS)}

    def _check_money(self) -> None:
        if not self.settings.money_is_on:
            money.warn_of_unused_money(self.wells, (self.prices, self.curves))
            return
        money.check_earnings(self.wells, self.prices, self.curves, self.settings)
        priced = (self.wells, self.rigs, self.units, self.steps, self.prices)
        money.warn_of_currencies(priced, self.settings.economics.currency)
        money.check_costs(self.wells, self.crews, (self.rigs, self.units), self.settings)

    def _moves_and_blackouts(self, sites: Sites) -> dict[str, pa.Table]:
        roster = self.roster
        if not all(frame.readable for frame in roster.frames.values()):
            self.given.read_pairs(columns.MOVES, [])
            return {}
        gone = {*roster.past("well"), *roster.past("rig"), *roster.former.get("site", ())}
        known = set(sites.rows)
        axes = [Axis(end, "site", known, gone - known) for end in ("from", "to")]
        moves = self.given.read_pairs(columns.MOVES, axes)
        pairs.warn_of_free_skids(moves, self.settings.moves.skid_days)
        names = {kind: set(roster.names(kind)) for kind in ("crew", "rig", "unit")}
        # A rig's or a unit's own site has its name, and the name means the rig or the unit.
        names["site"] = {n for n, site in sites.rows.items() if site["kind"] in ("named", "well")}
        gone |= roster.past("crew") | roster.past("unit")
        targets = blackouts.Targets(names, self.crews.by_key("rig"), gone)
        return {
            "listed_moves": pairs.pairs_table(moves, axes, tables.LISTED_MOVES),
            "blackouts": tables.BLACKOUTS.from_rows(blackouts.blackout_rows(self.stops, targets)),
        }

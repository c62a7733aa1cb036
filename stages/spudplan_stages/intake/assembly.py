"""Checks a campaign's tables against each other, and turns them into the model's."""

from collections.abc import Collection, Mapping

import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake import columns
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.matrix import Axis
from spudplan_stages.intake.sources import names_table
from spudplan_stages.intake.tables import blackouts, equipment, fleet, money, pairs
from spudplan_stages.intake.tables import progress as actuals
from spudplan_stages.intake.tables import steps as well_steps
from spudplan_stages.intake.tables import wells as well_checks
from spudplan_stages.intake.tables.ratings import read_ratings
from spudplan_stages.intake.tables.roster import Roster, check_own_names, names_in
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
    """A campaign's tables on their way to the model's. An unreadable table is None.

    Whatever can be checked without it still is, so that the user hears of every problem at once.
    """

    def __init__(self, given: TableSet, former: Mapping[str, Collection[str]]) -> None:
        self.given = given
        self.settings, self.messages = given.reader.settings, given.reader.messages
        self.steps = given.read(columns.STEPS)
        if self.steps is not None:
            well_steps.check_steps(self.steps)
        self.wells = given.read(
            well_steps.wells_with_steps(self.steps) if self.steps else columns.WELLS
        )
        if self.wells is not None and not self.wells.source:
            given.refuse_missing("wells")
            self.wells = None
        self.crews, self.rigs = given.read(columns.CREWS), given.read(columns.RIGS)
        self.units = given.read(columns.UNITS)
        self.prices, self.curves = given.read(columns.PRICES), given.read(columns.CURVES)
        self.progress, self.stops = given.read(columns.PROGRESS), given.read(columns.BLACKOUTS)
        self.unused: tuple[str, ...] = ()
        self._check_each_table()
        self._complete_fleet()
        named = {"well": self.wells, "crew": self.crews, "rig": self.rigs, "unit": self.units}
        names = {kind: names_in(frame, kind) for kind, frame in named.items()}
        self.roster = Roster(names, self.progress, former)

    def build(self) -> dict[str, pa.Table]:
        if self.crews is not None and self.crews.columns:
            fleet.check_crews(self.crews, self.roster)
        built = self._tenders()
        wells, crews, rigs, units = self.wells, self.crews, self.rigs, self.units
        if wells is not None:
            listed = well_checks.read_references(wells, self.roster)
            well_checks.check_pins(wells, bool(self.progress or self.roster.former))
            self._check_money(wells)
            sites = find_sites([frame for frame in (wells, rigs, units) if frame is not None])
            if rigs is not None:
                ratings = read_ratings(wells, rigs, self.given.reader)
                built["well_ratings"], built["rig_ratings"] = ratings
        complete = all(frame is not None for frame in (wells, crews, rigs, units))
        built |= self._moves_and_blackouts(sites if complete else None)
        self.unused = report_unused(self.given)
        self.messages.raise_errors()
        assert wells is not None
        return built | self._tables(wells, sites, listed, bool(built["listed_moves"].num_rows))

    def _tables(
        self, wells: Frame, sites: Sites, listed: well_checks.References, has_moves: bool
    ) -> dict[str, pa.Table]:
        """Once every table has been read without an error."""
        crews, rigs, units = self.crews, self.rigs, self.units
        assert crews and rigs and units is not None
        assert self.steps is not None and self.progress is not None
        assert self.prices is not None and self.curves is not None
        fleet.warn_of_classless(rigs, wells)
        well_steps.warn_of_idle_batches(self.steps, wells)
        moves = self.settings.moves
        if not has_moves and not sites.are_given:
            moves = moves.model_copy(update={"base_days": 0.0})  # as for rigs
        optional = money.optional_wells(wells, listed.after, self.settings.money_is_on)
        asked, offered = equipment.read_equipment(wells, rigs)
        built = {
            "wells": well_checks.wells_table(wells, sites, listed, asked, optional),
            "extras": well_checks.extras_table(wells),
            "crews": fleet.crews_table(crews),
            "rigs": fleet.rigs_table(rigs, sites.of["rig"], offered),
            "units": fleet.units_table(units, sites.of["unit"], moves),
            "sites": tables.SITES.from_rows(sites.rows.values()),
            "steps": well_steps.steps_table(self.steps),
            "well_steps": well_steps.well_steps_table(self.steps, wells),
            "price_deck": money.price_deck(self.prices),
            "curves": money.curves_table(self.curves),
            "progress": actuals.progress_table(self.progress, own_crews=not crews.columns),
        }
        built["step_progress"] = actuals.step_progress_table(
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
            or (self.stops is not None and blackouts.pauses(self.stops).any())
            or not any(names_table(s.name, columns.CREWS) for s in self.given.holders.values())
        )

    def _check_each_table(self) -> None:
        if self.wells:
            well_checks.days_from_dates(self.wells, "durations" in self.given.holders)
        for frame, check in (
            (self.wells, check_own_names),
            (self.wells, money.check_declines),
            (self.rigs, fleet.check_resources),
            (self.rigs, equipment.check_types),
            (self.units, fleet.check_resources),
            (self.prices, money.check_prices),
            (self.curves, money.check_curves),
        ):
            if frame:
                check(frame)
        if self.steps is not None and self.units is not None:
            well_steps.match_kinds(self.steps, self.units)
        if self.progress is not None:
            actuals.check_progress(self.progress, self.steps, self.units)
        if self.stops is not None:
            blackouts.check_periods(self.stops)

    def _complete_fleet(self) -> None:
        """Either of crews and rigs may stand for both."""
        crews, rigs = self.crews, self.rigs
        if crews is None or rigs is None:
            self.crews, self.rigs = crews or None, rigs or None
        elif not crews and not rigs:
            if not crews.source:
                self.given.refuse_missing("crews", "rigs")
                self.crews = None
            self.rigs = None
        elif not rigs:
            self.rigs = fleet.own_rigs(crews)
            self._pass_over(rigs)
        elif not crews:
            self.crews = fleet.own_crews(rigs, self.settings.money_is_on)
            self._pass_over(crews)

    def _pass_over(self, empty: Frame) -> None:
        if self.given.frames.pop(empty.table.name, None) is not None:
            cause = f"has no rows, so {WITHOUT[empty.table.name]}"
            self.messages.warn(Problem(cause, empty.source))

    def _tenders(self) -> dict[str, pa.Table]:
        names, axes = self.roster.names, None
        if names["well"] is not None and names["crew"]:
            axes = [
                Axis(kind, kind, set(names[kind] or ()), set(self.roster.past(kind)))
                for kind in ("well", "crew")
            ]
        durations = self.given.read_pairs(columns.DURATIONS, axes)
        if durations is None or self.wells is None:
            return {}
        if durations:
            well_checks.check_tendered_crews(self.wells, durations, names["crew"] or [])
        tendered = durations.names("well").unique().drop_null().to_pylist()
        headers = self.given.reader.headers(columns.WELLS)
        well_checks.check_days(self.wells, self.crews, tendered, headers)
        return {"tenders": pairs.pairs_table(durations, axes, tables.DURATIONS)} if axes else {}

    def _check_money(self, wells: Frame) -> None:
        if not self.settings.money_is_on:
            money.warn_of_unused_money(wells, list(filter(None, (self.prices, self.curves))))
        elif self.prices is not None and self.crews is not None:
            money.check_earnings(wells, self.prices, self.curves, self.settings)
            priced = (wells, self.rigs, self.units, self.steps, self.prices)
            money.warn_of_currencies(list(filter(None, priced)), self.settings.economics.currency)
            money.check_costs(
                self.crews, list(filter(None, (self.rigs, self.units))), self.settings
            )

    def _moves_and_blackouts(self, sites: Sites | None) -> dict[str, pa.Table]:
        if sites is None or self.crews is None:
            self.given.read_pairs(columns.MOVES, None)
            return {}
        roster, built = self.roster, {}
        gone = {*roster.past("well"), *roster.past("rig"), *roster.former.get("site", ())}
        axes = [
            Axis(end, "site", set(sites.rows), gone - sites.rows.keys()) for end in ("from", "to")
        ]
        if (moves := self.given.read_pairs(columns.MOVES, axes)) is not None:
            pairs.warn_of_free_skids(moves, self.settings.moves.skid_days)
            built["listed_moves"] = pairs.pairs_table(moves, axes, tables.LISTED_MOVES)
        if self.stops is not None:
            # A rig's or a unit's own site has its name, and the name means the rig or the unit.
            places = {n for n, site in sites.rows.items() if site["kind"] in ("named", "well")}
            targets = blackouts.Targets(
                {kind: set(roster.names[kind] or ()) for kind in ("crew", "rig", "unit")}
                | {"site": places},
                dict(zip(self.crews.name_list("crew"), self.crews.name_list("rig"), strict=True)),
                {*gone, *roster.past("crew"), *roster.past("unit")},
            )
            rows = blackouts.blackout_rows(self.stops, targets)
            built["blackouts"] = tables.BLACKOUTS.from_rows(rows)
        return built

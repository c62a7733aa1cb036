"""A scenario's crews, rigs and units. A larger count always holds all those of a smaller one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, islice
from statistics import fmean, median_low
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.eligibility import suitable_rigs
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Flags
from spudplan_stages.model.tables import DURATIONS, MOVES, POSITIONS, SITES
from spudplan_stages.pipeline.views import sites_of_units_alone
from spudplan_stages.scenarios.definition import Scenario

Row = dict[str, Any]


@dataclass(frozen=True)
class Fleet:
    """Rows of CREWS, RIGS and UNITS. An added rig's `like` is the rig whose ratings it has."""

    crews: list[Row]
    rigs: list[Row]
    units: list[Row]

    @property
    def members(self) -> set[tuple[str, str]]:
        rows = {"crew": self.crews, "rig": self.rigs, "unit": self.units}
        return {(noun, row[noun]) for noun in rows for row in rows[noun]}

    def of_kind(self, kind: str) -> list[Row]:
        """The units of that kind, or with no kind the rigs."""
        return [unit for unit in self.units if unit["kind"] == kind] if kind else self.rigs


def unit_kinds(campaign: Campaign) -> list[str]:
    return list(campaign.units["kind"].unique().to_pylist())


def for_kind(counts: Mapping[str, int], kind: str) -> int | None:
    """Users write a kind in any case."""
    return next((n for name, n in counts.items() if name.casefold() == kind.casefold()), None)


class Fleets:
    """The fleets that scenarios make of a campaign's own."""

    def __init__(self, campaign: Campaign) -> None:
        self._campaign = campaign
        self._own = Fleet(*(t.to_pylist() for t in (campaign.crews, campaign.rigs, campaign.units)))

    def of(self, scenario: Scenario) -> Fleet:
        return Fleet(*self._crews_and_rigs(scenario), self._units(scenario))

    def sites_of(self, fleet: Fleet) -> pa.Table:
        """The campaign's, and `midfield` if some of the fleet start there."""
        sites = self._campaign.sites
        if all(row["site"] != self.midfield["site"] for row in (*fleet.rigs, *fleet.units)):
            return sites
        return pa.concat_tables([sites, SITES.from_rows([self.midfield])])

    def first_site(self, kind: str = "") -> str | None:
        """Where an added unit of that kind starts, or with no kind an added rig."""
        rows, placed = self._own.of_kind(kind), self._placed
        if kind:
            has_moves = any(unit["base_days"] for unit in rows) or self.has_positions
        else:
            has_moves = bool(placed.difference(sites_of_units_alone(self._campaign).to_pylist()))
        # Where moves take no time there is none to save, and a new site would bring them in.
        otherwise = self.midfield if has_moves else rows[0]
        site: str | None = next((row for row in rows if row["site"] in placed), otherwise)["site"]
        return site

    @property
    def has_positions(self) -> bool:
        return not self.midfield.keys().isdisjoint(POSITIONS)

    @cached_property
    def midfield(self) -> Row:
        """A row of SITES, at the median position of the wells' sites if they have any.

        An added rig or unit starts here if none of its kind has a site. From nowhere its first
        move would be free, and it would seem worth a move more than it is.
        """
        sites, wells = self._campaign.sites, self._campaign.wells
        taken = set(sites["site"].to_pylist())
        names = chain({"midfield"} - taken, _new_names("midfield", taken))
        drilled = sites.filter(pc.field("site").isin(wells["site"].unique()))
        known = {axis: drilled[axis].drop_null().to_pylist() for axis in POSITIONS}
        position = {axis: median_low(values) for axis, values in known.items() if values}
        return {"site": next(names), "kind": "named", **position}

    @cached_property
    def _placed(self) -> set[str]:
        """The sites that have a name, a position or listed moves."""
        listed = self._campaign.listed_moves
        return {*listed["from"].to_pylist(), *listed["to"].to_pylist()} | {
            site["site"]
            for site in self._campaign.sites.to_pylist()
            if site["kind"] == "named" or (site["latitude"], site["x_km"]) != (None, None)
        }

    def _crews_and_rigs(self, scenario: Scenario) -> tuple[list[Row], list[Row]]:
        crews, rigs = self._whole_pairs(
            [crew for crew in self._own.crews if crew["crew"] not in scenario.drop_crews],
            [rig for rig in self._own.rigs if rig["rig"] not in scenario.drop_rigs],
        )
        crew_count = _count_asked(scenario.crews, len(crews), scenario.add_crews)
        rig_count = _count_asked(scenario.rigs, len(rigs), scenario.add_rigs)
        all_tied = all(crew["rig"] for crew in self._own.crews)
        if all_tied:
            # A crew is of no use without a rig of its own, so one count alone sets both.
            crew_count = rig_count = min(filter(None, (crew_count, rig_count)), default=len(crews))
            rigs = [rig for rig in rigs if any(crew["rig"] == rig["rig"] for crew in crews)]
        new_crews = _beyond(self._new_crews(), crew_count, crews)
        new_rigs = _beyond(self._new_rigs(), rig_count, rigs)
        if all_tied:
            for crew, rig in zip(new_crews, new_rigs, strict=True):
                crew["rig"] = rig["rig"]
                crew["crew"] = crew["crew"] if self._campaign.lists_crews else rig["rig"]
        kept_crews, kept_rigs = self._by_need(crews, rigs)
        chosen_crews = {crew["crew"] for crew in kept_crews[:crew_count]}
        chosen_rigs = {rig["rig"] for rig in kept_rigs[:rig_count]}
        return self._whole_pairs(
            [crew for crew in crews if crew["crew"] in chosen_crews] + new_crews,
            [rig for rig in rigs if rig["rig"] in chosen_rigs] + new_rigs,
        )

    def _units(self, scenario: Scenario) -> list[Row]:
        left = [unit for unit in self._own.units if unit["unit"] not in scenario.drop_units]
        added: list[Row] = []
        for kind in unit_kinds(self._campaign):
            units = [unit for unit in left if unit["kind"] == kind]
            more = for_kind(scenario.add_units, kind) or 0
            if wanted := _count_asked(for_kind(scenario.units, kind), len(units), more):
                left = [unit for unit in left if unit not in units[wanted:]]
                added += _beyond(self._new_units(kind), wanted, units)
        return left + added

    def _whole_pairs(self, crews: list[Row], rigs: list[Row]) -> tuple[list[Row], list[Row]]:
        """A tied crew and its rig work only with each other, so they leave together."""
        present = {rig["rig"] for rig in rigs}
        crews = [crew for crew in crews if crew["rig"] is None or crew["rig"] in present]
        deserted = {crew["rig"] for crew in self._own.crews} - {crew["rig"] for crew in crews}
        return crews, [rig for rig in rigs if rig["rig"] not in deserted]

    def _by_need(self, crews: list[Row], rigs: list[Row]) -> tuple[list[Row], list[Row]]:
        """Those that a well can't do without, or a kept crew is tied to, are the last to go."""
        forced, needed = set(self._campaign.wells["crew"].drop_null().to_pylist()), self._needed
        crews = sorted(crews, key=lambda c: c["crew"] not in forced and c["rig"] not in needed)
        owner = {crew["rig"]: place for place, crew in enumerate(crews)}
        rigs = sorted(rigs, key=lambda r: (owner.get(r["rig"], len(crews)), r["rig"] not in needed))
        return crews, rigs

    @cached_property
    def _suitable(self) -> Flags:
        """By well and rig."""
        campaign = self._campaign
        tables = ("wells", "crews", "rigs", "sites", "blackouts", "well_ratings", "rig_ratings")
        oilfield = Oilfield(
            **{name: getattr(campaign, name) for name in tables},
            durations=DURATIONS.empty(),
            moves=MOVES.empty(),
            one_rig_per_site=False,
            prices=campaign.prices,
            horizon=None,
        )
        return suitable_rigs(oilfield)[0]

    @cached_property
    def _needed(self) -> set[str]:
        """A few rigs that between them suit every well that is particular about its rig."""
        suitable, needed = self._suitable, set()
        open_wells = suitable[suitable.any(axis=1) & ~suitable.all(axis=1)]
        while len(open_wells):
            rig = open_wells[open_wells.sum(axis=1).argmin()].argmax()
            needed.add(self._own.rigs[rig]["rig"])
            open_wells = open_wells[~open_wells[:, rig]]
        return needed

    @cached_property
    def _best_rigs(self) -> list[Row]:
        """The rig that suits most wells, then those that suit the same ones."""
        rigs = self._own.rigs
        unnamed = self._campaign.wells.select(["rig", "listed_rigs"]).to_pylist()
        suits = self._suitable[[not any(well.values()) for well in unnamed]].T
        classes = [np.inf if rig["rig_class"] is None else rig["rig_class"] for rig in rigs]
        order = sorted(range(len(rigs)), key=lambda r: (-suits[r].sum(), -classes[r]))
        return [rigs[r] for r in order if (suits[r] == suits[order[0]]).all()]

    def _new_crews(self) -> Iterator[Row]:
        crews = self._own.crews
        average = _means(crews, "productivity", "wage", "ready")
        if not self._campaign.lists_crews:  # The wage then stands for the rig's day rate.
            best = {rig["rig"] for rig in self._best_rigs}
            average |= _means([crew for crew in crews if crew["rig"] in best], "wage")
        for name in _new_names("extra-crew", {crew["crew"] for crew in crews}):
            yield {"crew": name, **average, "rig": None}

    def _new_rigs(self) -> Iterator[Row]:
        rigs, best = self._own.rigs, self._best_rigs[0]
        like = {name: best[name] for name in ("rig_class", "rig_type", "has")}
        like |= _means(rigs, "ready") | _means(self._best_rigs, "day_rate")
        site = self.first_site()
        for name in _new_names("extra-rig", {rig["rig"] for rig in rigs}):
            yield {"rig": name, "site": site, "like": best["rig"], **like}

    def _new_units(self, kind: str) -> Iterator[Row]:
        units, site = self._own.of_kind(kind), self.first_site(kind)
        average = _means(units, "ready", "day_rate", "base_days", "km_per_day")
        for name in _new_names(f"extra-{kind}-unit", {unit["unit"] for unit in self._own.units}):
            yield {"unit": name, "kind": kind, "site": site, **average}


def _count_asked(total: int | None, present: int, added: int) -> int | None:
    """None where the scenario doesn't say."""
    return (total or present) + added if total or added else None


def _beyond(new: Iterator[Row], wanted: int | None, present: list[Row]) -> list[Row]:
    return list(islice(new, max(0, (wanted or 0) - len(present))))


def _means(rows: list[Row], *columns: str) -> Row:
    """Over the rows that have a value."""
    given = {name: [row[name] for row in rows if row[name] is not None] for name in columns}
    return {name: fmean(values) if values else None for name, values in given.items()}


def _new_names(stem: str, taken: set[str]) -> Iterator[str]:
    return (f"{stem}-{number}" for number in count(1) if f"{stem}-{number}" not in taken)

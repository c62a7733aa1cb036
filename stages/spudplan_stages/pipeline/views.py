"""What solvers see of an oilfield: everything that a search reads, or the drilling alone."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.eligibility import allowed_durations
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.shape import with_column

DRILLING_COLUMNS = {
    "wells": [
        *("well", "site", "days", "complexity", "rate", "testing_days", "crew", "rig"),
        *("earliest", "due", "start", "after", "rig_class"),
    ],
    "crews": ["crew", "productivity", "wage", "ready", "until", "rig"],
    "rigs": ["rig", "site", "ready", "until", "rig_class"],
    "blackouts": ["kind", "target", "from", "to", "stops"],
}
"""Those of a plugin's `inputs.oilfield`. They are part of contract 1, so never add one."""

_HARMLESS = ("row", "uncertainty", "latest", "batch", "decline", "b", "curve", "value", "capex")
"""The other columns of the wells that a plan may ignore and be valid. Any new one is a rule."""


@dataclass(frozen=True)
class Views:
    """Both views of a campaign's oilfield, each worked out when it is first asked for."""

    oilfield: Oilfield
    campaign: Campaign

    @cached_property
    def full(self) -> Oilfield:
        return for_search(self.oilfield, self.campaign.settings.day(date.max, end_of_day=True))

    @cached_property
    def drilling(self) -> Oilfield:
        return drilling_only(self.full, self.campaign)


def for_search(oilfield: Oilfield, never: float) -> Oilfield:
    """Without the columns that no search reads, so that editing those reruns none."""
    tables = ("crews", "rigs", "blackouts", "steps", "units")
    oilfield = replace(oilfield, crews=_crews_ending_by(oilfield, never))
    return replace(
        oilfield,
        wells=oilfield.wells.drop_columns(["row", "uncertainty"]),
        drilled=oilfield.drilled.drop_columns(["row", "uncertainty"]),
        durations=allowed_durations(oilfield),
        **{name: getattr(oilfield, name).drop_columns("row") for name in tables},
    )


def drilling_only(searched: Oilfield, campaign: Campaign) -> Oilfield:
    """What the paper's stages plan: no steps, pauses or money, and no well that can't be drilled.

    `searched` comes from `for_search`.
    """
    wells, durations = _drillable(searched), searched.durations
    if len(wells) < len(searched.wells):
        durations = rows_of_wells(durations, wells)
    hidden, kind = sites_of_units_alone(campaign), pc.field("kind")
    on_hidden_site = (kind == "site") & pc.field("target").isin(hidden)
    blackouts = searched.blackouts.filter(
        (kind != "unit") & (pc.field("stops") != "pause") & ~on_hidden_site
    )
    return Oilfield(
        wells=wells.select(DRILLING_COLUMNS["wells"]),
        crews=searched.crews.select(DRILLING_COLUMNS["crews"]),
        rigs=searched.rigs.select(DRILLING_COLUMNS["rigs"]),
        sites=searched.sites.filter(~pc.field("site").isin(hidden)),
        blackouts=blackouts.select(DRILLING_COLUMNS["blackouts"]),
        durations=durations,
        moves=searched.moves,
        one_rig_per_site=searched.one_rig_per_site,
        prices=searched.prices,
        horizon=searched.horizon,
    )


def has_more_than_drilling(oilfield: Oilfield) -> bool:
    """Whether it has rules that `drilling_only` hides, so that a plugin may not know them."""
    rules = oilfield.wells.drop_columns([*DRILLING_COLUMNS["wells"], *_HARMLESS]).columns
    return bool(
        oilfield.well_steps.num_rows
        or (oilfield.well_ratings.num_rows and oilfield.rig_ratings.num_rows)
        or "pause" in oilfield.blackouts["stops"].to_pylist()
        or any(any(column.to_pylist()) for column in rules)
    )


def has_optional_wells(oilfield: Oilfield) -> bool:
    """Then a plan can cost less by drilling less, and a bound on cost says nothing."""
    return any(oilfield.wells["optional"].to_pylist())


def sites_of_units_alone(campaign: Campaign) -> pa.Array:
    listed = campaign.listed_moves
    others = (campaign.wells["site"], campaign.rigs["site"], listed["from"], listed["to"])
    sites = set(campaign.units["site"].drop_null().to_pylist())
    if sites:
        sites = sites.difference(*(column.to_pylist() for column in others))
    return pa.array(sorted(sites), pa.string())


def rows_of_wells(table: pa.Table, wells: pa.Table) -> pa.Table:
    return table.filter(pa.array(index_of(table["well"], wells["well"]) >= 0))


def _drillable(searched: Oilfield) -> pa.Table:
    """Without the optional wells that no crew may drill, and those that follow them."""
    wells = searched.wells
    optional = wells.filter(wells["optional"])
    if not optional.num_rows:
        return wells
    followers = defaultdict(list)
    for well in optional.select(["well", "after"]).to_pylist():
        for before in well["after"]:
            followers[before].append(well["well"])
    lost = list(
        set(optional["well"].to_pylist()) - set(searched.durations["well"].unique().to_pylist())
    )
    for well in lost:
        lost += followers.pop(well, [])
    return wells.filter(~pc.field("well").isin(pa.array(lost, pa.string())))


def _crews_ending_by(oilfield: Oilfield, never: float) -> pa.Table:
    """Solvers know no dates, so they learn from `until` that 9999-12-31 is never waited for."""
    crews = oilfield.crews
    openings = (oilfield.blackouts["to"], crews["ready"], oilfield.rigs["ready"])
    if all((pc.max(days).as_py() or 0) < never - 1 for days in openings):
        return crews
    return with_column(crews, "until", pc.min_element_wise(crews["until"], never - 1))

"""The campaign as a scenario changes it."""

from dataclasses import replace
from itertools import product

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.errors import InputError, NoPlanError, Problem, did_you_mean
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.settings import Settings
from spudplan_stages.model.settings.layers import Layer, with_overrides
from spudplan_stages.model.shape import with_column
from spudplan_stages.model.tables import CREWS, DURATIONS, RIG_RATINGS, RIGS, UNITS, WELLS
from spudplan_stages.pipeline.kinds import with_other_plugins
from spudplan_stages.scenarios.definition import Scenario
from spudplan_stages.scenarios.fleet import Fleet, Fleets, unit_kinds

_SHARED_SETTINGS = ("start", "timezone", "horizon", "costs", "input", "columns")


def mistakes(campaign: Campaign, scenario: Scenario, place: str) -> list[Problem]:
    """Unknown names and settings, so that a slip is found before the sweep, not hours into it."""
    named = {
        "crew": (scenario.drop_crews, campaign.crews),
        "rig": (scenario.drop_rigs, campaign.rigs),
        "unit": (scenario.drop_units, campaign.units),
        "well": (list(scenario.earliest), campaign.wells),
    }
    problems = [
        Problem(f'there is no {noun} "{name}"{did_you_mean(name, table[noun].to_pylist())}', place)
        for noun, (names, table) in named.items()
        for name in names
        if name not in table[noun].to_pylist()
    ]
    kinds = unit_kinds(campaign)
    for kind in [*scenario.units, *scenario.add_units]:
        if kind.casefold() not in map(str.casefold, kinds):
            known = f"its kinds are {', '.join(kinds)}" if kinds else "it has no units table"
            problems.append(Problem(f'the campaign has no unit of kind "{kind}"; {known}', place))
    names = list(Layer(place, scenario.settings).flat())
    for name in names:
        if name.partition(".")[0] in _SHARED_SETTINGS or name == "economics.currency":
            problems.append(Problem(f"{name} is the same in all scenarios; use --set", place))
    uses_money = scenario.scale_prices != 1 or any(n.startswith("economics.") for n in names)
    if uses_money and not campaign.settings.money_is_on:
        cause = "the campaign has no economics to change; add --set economics.price=PRICE"
        problems.append(Problem(cause, place))
    try:
        settings_of(campaign, scenario)
    except InputError as error:
        problems += [replace(problem, file=place) for problem in error.problems]
    return problems


def settings_of(campaign: Campaign, scenario: Scenario) -> Settings:
    overrides = Layer("scenario", scenario.settings).flat()
    return with_other_plugins(campaign.settings, overrides, "scenario")


def variant(campaign: Campaign, scenario: Scenario, name: str) -> Campaign:
    """The prices in `cost` hold still: the mean rate and the unit of wages stay the campaign's."""
    fleets = Fleets(campaign)
    fleet = fleets.of(scenario)
    crews = CREWS.from_rows(fleet.crews)
    wells = _freed_if_optional(_delayed(campaign, scenario), fleet)
    changed = replace(
        campaign,
        name=f"{campaign.name}: {name}",
        settings=settings_of(campaign, scenario),
        wells=_scaled(wells, "days", scenario.scale_durations),
        crews=crews,
        rigs=RIGS.from_rows(fleet.rigs),
        units=UNITS.from_rows(fleet.units),
        sites=fleets.sites_of(fleet),
        rig_ratings=_ratings(campaign.rig_ratings, fleet),
        tenders=_scaled(_tenders(campaign, crews), "days", scenario.scale_durations),
        blackouts=_blackouts(campaign.blackouts, fleet),
    )
    if stranded := _stranded(changed, campaign):
        raise NoPlanError(stranded, proved=True)
    return _repriced(changed, scenario.scale_prices)


def _repriced(campaign: Campaign, factor: float) -> Campaign:
    settings = campaign.settings
    if settings.economics.price is not None:
        price = {"economics.price": settings.economics.price * factor}
        settings = with_overrides(settings, price, "scenario")
    deck = _scaled(campaign.price_deck, "price", factor)
    return replace(campaign, settings=settings, price_deck=deck)


def _scaled(table: pa.Table, column: str, factor: float) -> pa.Table:
    return with_column(table, column, pc.multiply(table[column], factor))


def _freed_if_optional(wells: pa.Table, fleet: Fleet) -> pa.Table:
    """An optional well whose crew or rig has left gets it as a list, which none now suits."""
    if not pc.any(wells["optional"]).as_py():
        return wells
    rows, present = wells.to_pylist(), fleet.members
    for well, noun in product(rows, ("crew", "rig")):
        if well["optional"] and well[noun] and (noun, well[noun]) not in present:
            well |= {noun: None, f"listed_{noun}s": [well[noun]]}
    return WELLS.from_rows(rows)


def _ratings(ratings: pa.Table, fleet: Fleet) -> pa.Table:
    rows = ratings.to_pylist()
    return RIG_RATINGS.from_rows(
        row | {"rig": rig["rig"]}
        for rig in fleet.rigs
        for row in rows
        if row["rig"] == rig.get("like", rig["rig"])
    )


def _delayed(campaign: Campaign, scenario: Scenario) -> pa.Table:
    wells = campaign.wells
    days = {well: campaign.settings.day(when) for well, when in scenario.earliest.items()}
    delayed = pa.array([days.get(well) for well in wells["well"].to_pylist()], pa.float64())
    return with_column(wells, "earliest", pc.coalesce(delayed, wells["earliest"]))


def _tenders(campaign: Campaign, crews: pa.Table) -> pa.Table:
    """An added crew takes the mean of the days tendered for a well."""
    tenders = campaign.tenders
    means = tenders.group_by("well", use_threads=False).aggregate([("days", "mean")])
    added = crews["crew"].filter(index_of(crews["crew"], campaign.crews["crew"]) < 0)
    bids = [
        DURATIONS.table(
            {"well": means["well"], "crew": [crew] * len(means), "days": means["days_mean"]}
        )
        for crew in added.to_pylist()
    ]
    return pa.concat_tables([tenders.filter(index_of(tenders["crew"], crews["crew"]) >= 0), *bids])


def _blackouts(blackouts: pa.Table, fleet: Fleet) -> pa.Table:
    present = fleet.members
    kept = [
        row["kind"] in ("site", "all") or (row["kind"], row["target"]) in present
        for row in blackouts.select(["kind", "target"]).to_pylist()
    ]
    return blackouts.filter(pa.array(kept, pa.bool_()))


def _stranded(changed: Campaign, base: Campaign) -> list[Problem]:
    """The wells that need a crew or a rig that the scenario drops."""
    if not changed.crews.num_rows or not changed.rigs.num_rows:
        return [Problem("the scenario leaves no crew with a rig")]
    present = {"crew": changed.crews["crew"].to_pylist(), "rig": changed.rigs["rig"].to_pylist()}
    tendered, still = (set(c.tenders["well"].unique().to_pylist()) for c in (base, changed))
    problems = []
    for well in changed.wells.select(["well", "crew", "rig", "row"]).to_pylist():
        causes = [
            f"{well['well']} is forced to {noun} {well[noun]}, which the scenario drops"
            for noun, names in present.items()
            if well[noun] is not None and well[noun] not in names
        ]
        if well["well"] in tendered and well["well"] not in still:
            causes.append(f"the scenario drops every crew that tendered for {well['well']}")
        problems += [Problem(cause, base.sources.get("wells"), well["row"]) for cause in causes]
    return problems

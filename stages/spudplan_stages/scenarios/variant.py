"""The campaign as a scenario changes it."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.errors import InputError, NoPlanError, Problem, did_you_mean
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.settings import Settings
from spudplan_stages.model.settings.layers import Layer, with_overrides
from spudplan_stages.model.tables import CREWS, DURATIONS, RIGS
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.scenarios.definition import Scenario
from spudplan_stages.scenarios.fleet import fleet

_SHARED_SETTINGS = ("start", "timezone", "horizon", "costs", "input", "columns")


def mistakes(campaign: Campaign, scenario: Scenario, place: str) -> list[Problem]:
    """Unknown names and settings, so that a slip is found before the sweep, not hours into it."""
    named = {
        "crew": (scenario.drop_crews, campaign.crews),
        "rig": (scenario.drop_rigs, campaign.rigs),
        "well": (list(scenario.earliest), campaign.wells),
    }
    problems = [
        Problem(f'there is no {noun} "{name}"{did_you_mean(name, table[noun].to_pylist())}', place)
        for noun, (names, table) in named.items()
        for name in names
        if name not in table[noun].to_pylist()
    ]
    for name in Layer(place, scenario.settings).flat():
        if name.partition(".")[0] in _SHARED_SETTINGS:
            problems.append(Problem(f"{name} is the same in all scenarios; use --set", place))
    try:
        settings_of(campaign, scenario)
    except InputError as error:
        problems += [replace(problem, file=place) for problem in error.problems]
    return problems


def settings_of(campaign: Campaign, scenario: Scenario) -> Settings:
    overrides = Layer("scenario", scenario.settings).flat()
    for stage in KINDS:
        section = getattr(campaign.settings, stage)
        if overrides.get(f"{stage}.plugin", section.plugin) != section.plugin:
            # The campaign's options are those of the campaign's plugin.
            overrides = {f"{stage}.{option}": None for option in section.options} | overrides
    return with_overrides(campaign.settings, overrides, "scenario")


def variant(campaign: Campaign, scenario: Scenario, name: str) -> Campaign:
    """Prices hold still: the mean rate and the unit of wages stay those of the base campaign."""
    crew_rows, rig_rows = fleet(campaign, scenario)
    crews, rigs = CREWS.from_rows(crew_rows), RIGS.from_rows(rig_rows)
    changed = replace(
        campaign,
        name=f"{campaign.name}: {name}",
        settings=settings_of(campaign, scenario),
        wells=_scaled(_delayed(campaign, scenario), scenario.scale_durations),
        crews=crews,
        rigs=rigs,
        tenders=_scaled(_tenders(campaign, crews), scenario.scale_durations),
        blackouts=_blackouts(campaign.blackouts, crews, rigs),
    )
    if stranded := _stranded(changed, campaign):
        raise NoPlanError(stranded, proved=True)
    return changed


def _scaled(table: pa.Table, factor: float) -> pa.Table:
    return table.set_column(
        table.column_names.index("days"), "days", pc.multiply(table["days"], factor)
    )


def _delayed(campaign: Campaign, scenario: Scenario) -> pa.Table:
    wells = campaign.wells
    days = {well: campaign.settings.day(when) for well, when in scenario.earliest.items()}
    delayed = pa.array([days.get(well) for well in wells["well"].to_pylist()], pa.float64())
    earliest = pc.coalesce(delayed, wells["earliest"])
    return wells.set_column(wells.column_names.index("earliest"), "earliest", earliest)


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


def _blackouts(blackouts: pa.Table, crews: pa.Table, rigs: pa.Table) -> pa.Table:
    for kind, table in (("crew", crews), ("rig", rigs)):
        present = pc.field("target").isin(table[kind].combine_chunks())
        blackouts = blackouts.filter((pc.field("kind") != kind) | present)
    return blackouts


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

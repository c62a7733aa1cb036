"""History that has been deleted from the tables, brought back from the adopted plan's run.

Planners retire a crew by deleting its row, and tidy finished wells away. What those did still
decides where the rigs stand and what the campaign has cost.
"""

from collections.abc import Collection
from dataclasses import replace
from statistics import fmean

import pyarrow as pa

from spudplan_stages.model.campaign import SHAPES, Campaign
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row
from spudplan_stages.verify.checker.wording import listed


def restore_deleted(
    campaign: Campaign, adopted: AdoptedPlan, now: float, warnings: list[str]
) -> Campaign:
    old = adopted.campaign
    # Only what was published as history counts: `plan` neither reads nor checks the table.
    spudded = {well for well, row in adopted.wells.items() if row["status"] != "planned"}
    past = [row for row in old.progress.to_pylist() if row["well"] in spudded]
    campaign = _with(campaign, "progress", _lost_progress(campaign, past, warnings))
    _warn_of_rewriting(campaign, past, warnings)
    progress = campaign.progress.to_pylist()
    started = [row for row in progress if row["spudded"] is not None]

    crews = _retired("crew", campaign, old, started, now, warnings)
    campaign = _with_crews(campaign, old, crews)
    # A crew's own rig is left out of the progress table.
    ties = {crew["crew"]: crew["rig"] for crew in old.crews.to_pylist()}
    started = [row | {"rig": row["rig"] or ties.get(row["crew"])} for row in started]
    rigs = _retired("rig", campaign, old, started, now, warnings)
    campaign = _with(campaign, "rigs", rigs)
    campaign = _with(campaign, "rig_ratings", _rows_for("rig", rigs, old.rig_ratings))

    campaign = _with(campaign, "step_progress", _lost_steps(campaign, adopted))
    steps = [row for row in campaign.step_progress.to_pylist() if row["started"] is not None]
    units = _retired("unit", campaign, old, steps, now, warnings)
    campaign = _with(campaign, "units", units)

    wells = _deleted("well", campaign, old, {row["well"] for row in started})
    if first_time := [well["well"] for well in wells if well["row"] is not None]:
        warnings.append(
            f"No longer among the wells, but spudded and so kept as history: {listed(first_time)}."
        )
    campaign = _with_wells(campaign, old, wells)
    sites = {row["site"] for row in wells + rigs + units} | {
        *cancelled_sites(campaign, adopted).values()
    }
    return _with_sites(campaign, old, sites)


def cancelled_sites(campaign: Campaign, adopted: AdoptedPlan) -> dict[str, str]:
    """The site of each cancelled well that the progress table still names."""
    gone = _names(campaign.progress, "well") - _names(campaign.wells, "well")
    known = {
        well["well"]: well["site"] for well in _deleted("well", campaign, adopted.campaign, gone)
    }
    known |= adopted.memory.cancelled_sites
    return {well: site for well, site in known.items() if well in gone}


def _lost_progress(campaign: Campaign, past: list[Row], warnings: list[str]) -> list[Row]:
    listed_now, wells = _names(campaign.progress, "well"), _names(campaign.wells, "well")
    lost: list[Row] = [row | {"row": None} for row in past if row["well"] not in listed_now]
    news = listed_now - {row["well"] for row in past}
    newly_told = [row for row in campaign.progress.to_pylist() if row["well"] in news]
    kept = [
        row
        for row in lost
        if (row["finished"] is not None or row["well"] in wells)
        and not any(_takes_its_place(other, row) for other in newly_told)
    ]
    if kept:
        warnings.append(
            f"Missing from the progress table, and taken from the adopted plan's run: "
            f"{listed(row['well'] for row in kept)}. To say that a well has not started after "
            "all, give it a row with no dates."
        )
    if dropped := [row["well"] for row in lost if row not in kept]:
        warnings.append(
            f"Spudded in the adopted plan, but gone from the progress table: {listed(dropped)}. "
            "Taken as never drilled; to keep a well as history, give it a row with a finished date."
        )
    return kept


def _lost_steps(campaign: Campaign, adopted: AdoptedPlan) -> list[Row]:
    """Of the wells that are still in the campaign, or are kept as history."""
    if not adopted.record.replan:
        return []
    wells = _names(campaign.wells, "well") | _names(campaign.progress, "well")
    told = {(row["well"], row["step"]) for row in campaign.step_progress.to_pylist()}
    skipped = {(row["well"], row["step"]) for row in adopted.campaign.well_steps.to_pylist()}
    skipped -= {(row["well"], row["step"]) for row in campaign.well_steps.to_pylist()}
    listed_now, steps = _names(campaign.wells, "well"), _names(campaign.steps, "step")
    told |= {(well, step) for well, step in skipped if well in listed_now or step not in steps}
    return [
        row | {"row": None}
        for row in adopted.campaign.step_progress.to_pylist()
        if row["well"] in wells and (row["well"], row["step"]) not in told
    ]


def _takes_its_place(new: Row, old: Row) -> bool:
    """As when a well is renamed, or the wrong one had been entered."""
    same_hands = new["crew"] == old["crew"] or new["rig"] == old["rig"]
    return same_hands and new["spudded"] is not None and abs(new["spudded"] - old["spudded"]) < 1


def _warn_of_rewriting(campaign: Campaign, past: list[Row], warnings: list[str]) -> None:
    def differs(was: Row, row: Row) -> bool:
        names = any(row[name] not in (None, was[name]) for name in ("crew", "rig"))
        return names or any(
            was[name] is not None and (row[name] is None or abs(row[name] - was[name]) > TOLERANCE)
            for name in ("spudded", "finished")
        )

    before = {row["well"]: row for row in past}
    rows = [row for row in campaign.progress.to_pylist() if row["well"] in before]
    if edited := [row["well"] for row in rows if differs(before[row["well"]], row)]:
        warnings.append(
            f"The progress table now tells a different past for {listed(edited)} than it did for "
            "the adopted plan. Today's table is used."
        )


def _retired(
    kind: str,
    campaign: Campaign,
    old: Campaign,
    started: list[Row],
    now: float,
    warnings: list[str],
) -> list[Row]:
    """The deleted crews, rigs or units that have worked, with contracts that end with that work."""
    last: dict[str, float] = {}
    for row in started:
        end = now if row["finished"] is None else row["finished"]
        last[row[kind]] = max(end, last.get(row[kind], end))
    rows = _deleted(kind, campaign, old, last)
    if first_time := [row[kind] for row in rows if row["row"] is not None]:
        warnings.append(
            f"No longer among the {kind}s: {listed(first_time)}. Work already begun stays "
            "theirs, and they get no more."
        )
    return [row | {"until": last[row[kind]], "row": None} for row in rows]


def _with_crews(campaign: Campaign, old: Campaign, retired: list[Row]) -> Campaign:
    """Wages are shares of the mean, so both tables are brought to one scale."""
    if not retired:
        return campaign
    crews = campaign.crews.to_pylist()
    before = {crew["crew"]: crew["wage"] for crew in old.crews.to_pylist()}
    both = [crew for crew in crews if crew["crew"] in before]
    was, is_now = sum(before[crew["crew"]] for crew in both), sum(crew["wage"] for crew in both)
    scale = is_now / was if was and is_now else 1.0
    # A rig that is still in the table is free for others.
    rigs = _names(campaign.rigs, "rig")
    crews += [
        crew | {"wage": crew["wage"] * scale, "rig": None if crew["rig"] in rigs else crew["rig"]}
        for crew in retired
    ]
    mean = fmean(crew["wage"] for crew in crews) or 1.0
    rows = (crew | {"wage": crew["wage"] / mean} for crew in crews)
    return replace(campaign, crews=SHAPES["crews"].from_rows(rows))


def _with_wells(campaign: Campaign, old: Campaign, wells: list[Row]) -> Campaign:
    if not wells:
        return campaign
    crews = _names(campaign.crews, "crew")
    no_rules: Row = dict.fromkeys(("crew", "rig", "listed_crews", "listed_rigs", "row"))
    no_rules["after"] = []
    campaign = _with(campaign, "wells", [well | no_rules for well in wells])
    steps = _names(campaign.steps, "step")
    own_steps = [row for row in _rows_for("well", wells, old.well_steps) if row["step"] in steps]
    campaign = _with(campaign, "well_steps", own_steps)
    curves = {well["curve"] for well in wells} - _names(campaign.curves, "curve")
    campaign = _with(
        campaign, "curves", [r for r in old.curves.to_pylist() if r["curve"] in curves]
    )
    tenders = _rows_for("well", wells, old.tenders)
    campaign = _with(campaign, "tenders", [row for row in tenders if row["crew"] in crews])
    extras = _rows_for("well", wells, old.extras)
    return replace(
        campaign,
        extras=pa.concat_tables(
            [campaign.extras, pa.Table.from_pylist(extras, campaign.extras.schema)]
        ),
        mean_rate=fmean(campaign.wells["rate"].to_pylist()) or 1.0,
    )


def _with_sites(campaign: Campaign, old: Campaign, needed: set[str]) -> Campaign:
    sites = _deleted("site", campaign, old, needed)
    if not sites:
        return campaign
    campaign = _with(campaign, "sites", sites)
    back, known = {site["site"] for site in sites}, _names(campaign.sites, "site")
    moves = [
        move
        for move in old.listed_moves.to_pylist()
        if (ends := {move["from"], move["to"]}) & back and ends <= known
    ]
    return _with(campaign, "listed_moves", moves)


def _deleted(kind: str, campaign: Campaign, old: Campaign, needed: Collection[str]) -> list[Row]:
    missing = set(needed) - _names(getattr(campaign, f"{kind}s"), kind)
    rows = getattr(old, f"{kind}s").to_pylist() if missing else []
    return [row for row in rows if row[kind] in missing]


def _rows_for(kind: str, owners: list[Row], table: pa.Table) -> list[Row]:
    names = {owner[kind] for owner in owners}
    return [row for row in table.to_pylist() if row[kind] in names] if names else []


def _with(campaign: Campaign, table: str, rows: list[Row]) -> Campaign:
    if not rows:
        return campaign
    longer = pa.concat_tables([getattr(campaign, table), SHAPES[table].from_rows(rows)])
    return replace(campaign, **{table: longer.combine_chunks()})


def _names(table: pa.Table, column: str) -> set[str]:
    return set(table[column].to_pylist())

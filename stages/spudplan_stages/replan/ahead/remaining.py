"""The work that is left, as an ordinary oilfield that any plugin can solve."""

from collections import defaultdict
from collections.abc import Collection, Mapping

import pyarrow as pa

from spudplan_stages.model import tables
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.tables import DRILL, TOLERANCE
from spudplan_stages.replan.adopted_plan import Row
from spudplan_stages.replan.ahead.places import NotionalSites
from spudplan_stages.replan.history.actuals import Actuals

_LONG_AGO = 10_000
"""A rig still to be delivered has been ready for this many days, so its slack never counts."""


def remaining_tables(
    actuals: Actuals,
    hires: Mapping[str, str | None],
    laid_off: Collection[str],
    warnings: list[str],
) -> dict[str, pa.Table]:
    """`hires` join the fleet, each like the rig named. A `laid_off` crew is worth calling back
    only if that pays for the days since its last well, as `cost` would then count them."""
    whole, places = actuals.lookup.oilfield, NotionalSites(actuals)
    earliest = _earliest_starts(actuals)
    steps = [
        row | {"earliest": earliest[row["well"], row["step"]]}
        for row in whole.well_steps.to_pylist()
        if (row["well"], row["step"]) in earliest
    ]
    wells, unfinished = _wells(actuals, earliest, warnings), {row["well"] for row in steps}
    drilled = [
        row | {"optional": None, "after": []}
        for row in whole.wells.to_pylist()
        if row["well"] in actuals.spudded and row["well"] in unfinished
    ]
    crews = [
        row | {"ready": max(actuals.now, actuals.idle_since(row["crew"]), row["ready"])}
        for row in whole.crews.to_pylist()
    ]
    rigs = [_placed_rig(row, actuals, places) for row in _with_hires(whole.rigs, hires)]
    crews, rigs = _still_working(crews, rigs, wells, actuals)
    for crew in (crew for crew in crews if crew["crew"] in laid_off):
        if (since := actuals.idle_since(crew["crew"])) < crew["ready"]:
            gap = {"from": since, "to": crew["ready"], "stops": "work"}
            places.blackouts.append({"kind": "crew", "target": crew["crew"], **gap})
            crew["ready"] = since

    present = {"crew": {crew["crew"] for crew in crews}, "rig": {rig["rig"] for rig in rigs}}
    ratings = whole.rig_ratings.to_pylist()
    ratings += [
        row | {"rig": hire} for hire in hires for row in ratings if row["rig"] == hires[hire]
    ]
    left = {
        "wells": tables.WELLS.from_rows(wells),
        "drilled": tables.WELLS.from_rows(drilled),
        "well_steps": tables.WELL_STEPS.from_rows(steps),
        "crews": tables.CREWS.from_rows(crews),
        "rigs": tables.RIGS.from_rows(rigs),
        "rig_ratings": tables.RIG_RATINGS.from_rows(ratings),
        "units": tables.UNITS.from_rows(_placed_unit(u, actuals) for u in whole.units.to_pylist()),
        "blackouts": tables.BLACKOUTS.from_rows(
            row
            for row in places.blackouts
            if row["kind"] not in present or row["target"] in present[row["kind"]]
        ),
        "sites": pa.concat_tables([whole.sites, tables.SITES.from_rows(places.sites)]),
        "moves": pa.concat_tables([whole.moves, tables.MOVES.from_rows(places.moves)]),
    }
    open_pairs = (index_of(whole.durations["well"], left["wells"]["well"]) >= 0) & (
        index_of(whole.durations["crew"], left["crews"]["crew"]) >= 0
    )
    return left | {"durations": whole.durations.filter(open_pairs)}


def _earliest_starts(actuals: Actuals) -> dict[tuple[str, str], float]:
    """By well and step, for each that has not begun: the day before which begun work bars it."""
    lookup, now = actuals.lookup, actuals.now
    ends = {(well, one.step or DRILL): one.end for one in actuals.begun for well in one.wells}
    taken_until = _ground_taken(actuals)
    earliest = {}
    for name, well in lookup.wells.items():
        for step in well.steps or [DRILL]:
            if (name, step) in ends:
                continue
            days = [now, taken_until.get((well.site, step), now)]
            if well.steps and (name, previous := well.steps[step].previous or "") in ends:
                days.append(ends[name, previous] + lookup.steps[step].lag)
            if step == DRILL:
                lag = well.after_days or 0.0
                days += [ends[other, DRILL] + lag for other in well.after if (other, DRILL) in ends]
            earliest[name, step] = max(days)
    return earliest


def _ground_taken(actuals: Actuals) -> dict[tuple[str, str], float]:
    """By site and step: until when one_rig_per_site or a clear_km keeps it off that site."""
    lookup = actuals.lookup
    reach = {
        name: step.clear_km for name, step in lookup.steps.items() if step.clear_km is not None
    }
    until: dict[tuple[str, str], float] = defaultdict(lambda: actuals.now)
    for one in (one for one in actuals.begun if one.end > actuals.now):
        if one.step:
            kept_off = {DRILL: reach[one.step]} if one.step in reach else {}
        else:
            kept_off = reach
            if lookup.oilfield.one_rig_per_site:
                until[one.site, DRILL] = max(one.end, until[one.site, DRILL])
        for step, km in kept_off.items():
            for site in lookup.sites_within(one.site, km):
                until[site, step] = max(one.end, until[site, step])
    return until


def _wells(
    actuals: Actuals, earliest: dict[tuple[str, str], float], warnings: list[str]
) -> list[Row]:
    now, spudded = actuals.now, actuals.spudded
    wells = [row for row in actuals.lookup.oilfield.wells.to_pylist() if row["well"] not in spudded]
    for row in wells:
        day = max(earliest[row["well"], DRILL], now if row["earliest"] is None else row["earliest"])
        row["earliest"] = day if day > now else None
        row["after"] = [name for name in row["after"] if name not in spudded]
        if row["start"] is not None and row["start"] < now - TOLERANCE:
            cause = (
                f"{row['well']} is pinned to {actuals.wording.when(row['start'])}, which has "
                "passed with no spud. It is planned like any other well; give it a new start."
            )
            warnings.append(str(actuals.wording.problem(cause, ("wells", row["row"]))))
            row["start"] = None
    return with_required(wells, {well for one in actuals.begun for well in one.wells})


def with_required(wells: list[Row], names: Collection[str]) -> list[Row]:
    """Those wells are no longer optional, nor are the ones that they come after."""
    after = {row["well"]: row["after"] for row in wells if row["optional"]}
    waiting = list(names)
    while waiting:
        waiting += after.pop(waiting.pop(), [])
    return [row if row["well"] in after else row | {"optional": None} for row in wells]


def _with_hires(rigs: pa.Table, hires: Mapping[str, str | None]) -> list[Row]:
    fleet = {row["rig"]: row for row in rigs.to_pylist()}
    alike = ("rig_class", "rig_type", "has", "day_rate")
    return [
        *fleet.values(),
        *(
            {"rig": hire} | {name: fleet[twin][name] if twin else None for name in alike}
            for hire, twin in hires.items()
        ),
    ]


def _placed_rig(rig: Row, actuals: Actuals, places: NotionalSites) -> Row:
    resource, now = ("rig", rig["rig"]), actuals.now
    last, move = actuals.last.get(resource), actuals.moving.get(resource)
    rig = rig | {"on_hire": True} if last else rig
    ready = max(now, rig.get("ready", now))
    if move and move.origin is not None:
        site = places.arriving(move.site)
        return rig | {"site": site, "ready": max(ready, move.start + move.days)}
    if last:
        return rig | {"site": last.site, "ready": max(ready, last.end)}
    if "site" in rig:
        return rig | {"ready": ready}
    return rig | {"site": places.supplier(), "ready": now - _LONG_AGO}


def _placed_unit(unit: Row, actuals: Actuals) -> Row:
    resource, ready = ("unit", unit["unit"]), max(actuals.now, unit["ready"])
    last, move = actuals.last.get(resource), actuals.moving.get(resource)
    if move:
        return unit | {
            "site": move.site,
            "ready": max(ready, move.start + move.days),
            "on_hire": True,
        }
    if last:
        return unit | {"site": last.site, "ready": max(ready, last.end), "on_hire": True}
    return unit | {"ready": ready}


def _still_working(
    crews: list[Row], rigs: list[Row], wells: list[Row], actuals: Actuals
) -> tuple[list[Row], list[Row]]:
    """Without those whose contracts are over, to whom the paper's steps would still give work.

    One that a well is forced on stays, so that the conflict is told in the usual words.
    """

    def over(row: Row) -> bool:
        return row.get("until") is not None and row["until"] <= row["ready"] + TOLERANCE

    forced_crews, forced_rigs = ({well[name] for well in wells} for name in ("crew", "rig"))
    spent = {rig["rig"] for rig in rigs if over(rig)}
    leaving = [
        crew
        for crew in crews
        if (over(crew) or crew["rig"] in spent)
        and crew["crew"] not in forced_crews
        and (crew["rig"] is None or crew["rig"] not in forced_rigs)
    ]
    if len(leaving) == len(crews):
        return crews, rigs
    crews = [crew for crew in crews if crew not in leaving]
    orphans = {crew["rig"] for crew in leaving}
    rigs = [rig | {"until": rig["ready"]} if rig["rig"] in orphans else rig for rig in rigs]
    needed = forced_rigs | {crew["rig"] for crew in crews}
    kept = [rig for rig in rigs if rig["rig"] in needed or not over(rig)]
    # A hired rig is like one in the table, so the only one that suits a well has to stay in it.
    lookup = actuals.lookup
    fleet = [lookup.rigs[rig["rig"]] for rig in kept if rig["rig"] in lookup.rigs]
    suited = all(any(rig.suits(lookup.wells[well["well"]]) for rig in fleet) for well in wells)
    return crews, kept if kept and suited else rigs

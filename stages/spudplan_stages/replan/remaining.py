"""The work that is left, as an ordinary oilfield that any plugin can solve."""

import math
from collections.abc import Collection

import pyarrow as pa

from spudplan_stages.model import tables
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.replan.adopted_plan import Row

_LONG_AGO = 10_000
"""A rig still to be delivered has been ready for this many days, so its slack never counts."""


def remaining_tables(
    actuals: Actuals, hires: Collection[str], laid_off: Collection[str], warnings: list[str]
) -> dict[str, pa.Table]:
    """`hires` join the fleet. A `laid_off` crew is worth calling back only if that pays for the
    days since its last well, as `cost` would then count them."""
    whole = actuals.lookup.oilfield
    places = _Places(actuals)
    wells = _wells(actuals, warnings)
    crews = [row | {"ready": actuals.crew_ready(row["crew"])} for row in whole.crews.to_pylist()]
    hired = [{"rig": name, "rig_class": actuals.lookup.best_class} for name in hires]
    rigs = [_placed(row, actuals, places) for row in whole.rigs.to_pylist() + hired]
    crews, rigs = _still_working(crews, rigs, wells)

    for crew in crews:
        if crew["crew"] in laid_off and (since := actuals.idle_since(crew["crew"])) < crew["ready"]:
            gap = {"from": since, "to": crew["ready"], "stops": "work"}
            places.blackouts.append({"kind": "crew", "target": crew["crew"], **gap})
            crew["ready"] = since
    present = {"crew": {crew["crew"] for crew in crews}, "rig": {rig["rig"] for rig in rigs}}
    left = {
        "wells": tables.WELLS.from_rows(wells),
        "crews": tables.CREWS.from_rows(crews),
        "rigs": tables.RIGS.from_rows(rigs),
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


def _wells(actuals: Actuals, warnings: list[str]) -> list[Row]:
    now, started, whole = actuals.now, actuals.started, actuals.lookup.oilfield
    occupied: dict[str, float] = {}
    for well in started.values() if whole.one_rig_per_site else ():
        occupied[well.site] = max(well.end, occupied.get(well.site, now))
    wells = [row for row in whole.wells.to_pylist() if row["well"] not in started]
    for row in wells:
        ends = [started[name].end for name in row["after"] if name in started]
        permit = now if row["earliest"] is None else row["earliest"]
        earliest = max([permit, occupied.get(row["site"], now), *ends])
        row["earliest"] = earliest if earliest > now else None
        row["after"] = [name for name in row["after"] if name not in started]
        if row["start"] is not None and row["start"] < now - TOLERANCE:
            cause = (
                f"{row['well']} is pinned to {actuals.wording.when(row['start'])}, which has "
                "passed with no spud. It is planned like any other well; give it a new start."
            )
            warnings.append(str(actuals.wording.problem(cause, ("wells", row["row"]))))
            row["start"] = None
    return wells


def _placed(rig: Row, actuals: Actuals, places: "_Places") -> Row:
    name, now = rig["rig"], actuals.now
    last, move = actuals.last_of_rig.get(name), actuals.moving.get(name)
    ready = max(now, rig.get("ready", now))
    if move and move.origin is not None:
        return rig | {
            "site": places.arriving(move.site),
            "ready": max(ready, move.start + move.days),
        }
    if last:
        return rig | {"site": last.site, "ready": max(ready, last.end)}
    if "site" in rig:
        return rig | {"ready": ready}
    return rig | {"site": places.supplier(), "ready": now - _LONG_AGO}


def _still_working(
    crews: list[Row], rigs: list[Row], wells: list[Row]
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
    # Hired rigs are as capable as the best in the table, so that one has to stay in it.
    return crews, kept if _best_class(kept) == _best_class(rigs) else rigs


def _best_class(rigs: list[Row]) -> float | None:
    return max((math.inf if r["rig_class"] is None else r["rig_class"] for r in rigs), default=None)


class _Places:
    """Sites that exist only to give a rig the right first move, and the blackouts still ahead."""

    def __init__(self, actuals: Actuals) -> None:
        self._lookup, self._whole = actuals.lookup, actuals.lookup.oilfield
        self._names: dict[str, str] = {}
        self.sites: list[Row] = []
        self.moves: list[Row] = []
        self.blackouts = [b for b in self._whole.blackouts.to_pylist() if b["to"] > actuals.now]

    def supplier(self) -> str:
        """From here a rig is delivered anywhere at once."""
        name, new = self._named("delivery")
        if new:
            self.sites.append({"site": name, "kind": "rig"})
            self.moves.append({"from": name, "to": None, "days": 0.0, "days_per_km": 0.0})
        return name

    def arriving(self, site: str) -> str:
        """As `site`, except that a rig that has just moved in needs no skid to its first well."""
        if not self._lookup.move_days(site, site):
            return site
        name, new = self._named(f"{site} (arriving)")
        if new:
            sites, moves = self._whole.sites.to_pylist(), self._whole.moves.to_pylist()
            self.sites += [
                row | {"site": name, "kind": "rig"} for row in sites if row["site"] == site
            ]
            self.moves += [
                m | {"from": name} for m in moves if m["from"] == site and m["to"] != site
            ]
            self.moves.append({"from": name, "to": site, "days": 0.0, "days_per_km": 0.0})
            closures = [b for b in self.blackouts if (b["kind"], b["target"]) == ("site", site)]
            self.blackouts += [blackout | {"target": name} for blackout in closures]
        return name

    def _named(self, wish: str) -> tuple[str, bool]:
        if wish in self._names:
            return self._names[wish], False
        name, taken = wish, set(self._whole.sites["site"].to_pylist())
        while name in taken:
            name += "'"
        self._names[wish] = name
        return name, True

"""Where everything stands at the as-of moment."""

import math
from collections import defaultdict
from dataclasses import dataclass

import pyarrow as pa

from spudplan_stages.model.activity_keys import key
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.shape import with_column
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.adopted_plan import Row
from spudplan_stages.replan.history.begun import Begun, agrees, begun_activities
from spudplan_stages.replan.history.expected_ends import ExpectedEnds
from spudplan_stages.replan.history.progress import under_way
from spudplan_stages.runs.record import ReplanRecord
from spudplan_stages.verify.checker.blackouts import first_window
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.wording import Wording


@dataclass(frozen=True, kw_only=True)
class Moving:
    """A rig or a unit on its way to a site, or waiting there."""

    well: str | None
    """None for a site's activity."""
    origin: str | None
    """None for a hired rig on its way to its first well."""
    site: str
    start: float
    days: float
    recorded: bool
    """By the progress table; otherwise it is taken from the adopted plan."""


class Actuals:
    """What has happened, and what is under way. `oilfield` is the whole campaign's."""

    def __init__(
        self, campaign: Campaign, oilfield: Oilfield, record: ReplanRecord, adopted: list[Row]
    ) -> None:
        self.campaign, self.now = campaign, record.as_of_day
        self.lookup = lookup = Lookup(oilfield)
        self.wording = Wording(campaign.settings.start, campaign.sources)
        self.warnings: list[str] = []
        self._sites = {name: w.site for name, w in lookup.wells.items()} | record.cancelled_sites
        self._known_sites = set(oilfield.sites["site"].to_pylist())

        self.begun = begun_activities(campaign, lookup, adopted, self.warnings)
        ends = ExpectedEnds(campaign, lookup, self.now, self._warn)
        for one in self.begun:
            one.end = one.end if one.finished else ends.of(one)
        self.spudded = {one.wells[0]: one for one in self.begun if not one.step}
        self.last = {resource: one for one in self.begun for resource in one.resources}
        """By kind and name: what each crew, rig and unit began last."""
        matched = {id(one.planned) for one in self.begun}
        self.ahead = [row for row in adopted if id(row) not in matched]
        """The adopted plan's activities that have not begun, cancelled ones too."""

        self._reports: dict[str, list[Row]] = defaultdict(list)
        for row in campaign.progress.to_pylist():
            self._reports[row["rig"]].append(row)
        self.moving = self._moves_on_plan(adopted) | self._recorded_moves()
        """By kind and name."""

        first_spud = {one.crew: one.start for one in reversed(self.begun)}
        self.paid_from = {
            name: min(
                max(crew.ready, record.joined_days.get(name, -math.inf)),
                first_spud.get(name, math.inf),
            )
            for name, crew in lookup.crews.items()
        }
        """Each crew's `ready` in the whole campaign's figures."""

    def idle_since(self, crew: str) -> float:
        last = self.last.get(("crew", crew))
        return last.end if last else self.paid_from[crew]

    def with_status(self, table: pa.Table) -> pa.Table:
        """A schedule or activities of the whole campaign. The checker calls them all planned."""
        running = "under way" if "step" in table.column_names else "drilling"
        begun = {
            (key(one.names), one.start): "finished" if one.finished else running
            for one in self.begun
        }
        names = {"step", "well", "site", "batch", "start_day"}.intersection(table.column_names)
        rows = table.select(list(names)).to_pylist()
        status = [begun.get((key(row), row["start_day"]), "planned") for row in rows]
        return with_column(table, "status", status)

    def past_moves(self) -> dict[Begun, tuple[float, float]]:
        """The start and the days of the rig's move to each spudded well.

        Arrivals aren't recorded, so a move took its estimate, or less if the spud came sooner.
        """
        moves = {}
        before: dict[str, Begun] = {}
        for one in self.spudded.values():
            rig = str(one.rig)
            last, before[rig] = before.get(rig), one
            origin, free = self._position("rig", rig, last)
            if origin is None:
                continue
            days = self.lookup.move_days(origin, one.site)
            planned = one.planned["move_start_day"] if one.planned else None
            # A move counts for the well that the rig spudded first on getting there.
            recorded = [
                row["move_started"]
                for row in self._reports[rig]
                if row["move_started"] is not None
                and self._sites[row["well"]] == one.site
                and (last is None or row["move_started"] >= math.floor(free))
                and row["move_started"] <= one.start + TOLERANCE
            ]
            if recorded:
                start = _timed(min(recorded), planned, free)
            else:
                start = self._departure("rig", rig, origin, one.site, free, days)
                start = min(start if planned is None else planned, one.start - days)
                start = max(start, free) if last else start
            moves[one] = start, max(0.0, min(days, one.start - start))
        return moves

    def _position(self, kind: str, name: str, last: Begun | None) -> tuple[str | None, float]:
        """Where a rig or unit stands after `last`, and since when."""
        if last:
            return last.site, last.end
        listed = getattr(self.lookup, f"{kind}s").get(name)
        return (listed.site, listed.ready) if listed else (None, -math.inf)

    def _departure(
        self, kind: str, name: str, origin: str, site: str, day: float, days: float
    ) -> float:
        return first_window(self.lookup.blackouts.of_move(name, origin, site, kind), day, days)

    def _moves_on_plan(self, adopted: list[Row]) -> dict[tuple[str, str], Moving]:
        """Those that the adopted plan has begun by now, unless what has happened rules them out."""
        moves, ahead = {}, set(map(id, self.ahead))
        routes = defaultdict(list)
        for row in adopted:
            routes[("unit", row["unit"]) if row["step"] else ("rig", row["rig"])].append(row)
        for (kind, name), route in routes.items():
            last = self.last.get((kind, name))
            if last:
                on_route = [place for place, row in enumerate(route) if row is last.planned]
                route = route[on_route[0] + 1 :] if on_route and last.finished else []
            if route and id(route[0]) in ahead and (move := self._on_plan(kind, name, route[0])):
                moves[kind, name] = move
        return moves

    def _on_plan(self, kind: str, name: str, row: Row) -> Moving | None:
        lookup, site = self.lookup, str(self._sites.get(row["well"], row["site"]))
        origin, free = self._position(kind, name, self.last.get((kind, name)))
        listed = getattr(lookup, f"{kind}s").get(name)
        if not row["move_days"] or origin is None or site not in self._known_sites:
            return None
        if kind == "rig":
            planned, days = row["move_start_day"], lookup.move_days(origin, site)
        else:
            planned = row["start_day"] - row["move_days"]
            days = lookup.unit_move_days(listed, origin, site)
        # The plan's move is the longer if it began as one to somewhere else.
        days = max(days, row["move_days"])
        earliest = max(planned, free, listed.ready if listed else free)
        start = self._departure(kind, name, origin, site, earliest, days)
        if start >= self.now - TOLERANCE:
            return None
        return Moving(
            well=row["well"], origin=origin, site=site, start=start, days=days, recorded=False
        )

    def _recorded_moves(self) -> dict[tuple[str, str], Moving]:
        planned = {row["well"]: row["move_start_day"] for row in self.ahead if not row["step"]}
        found = {}
        for rig, rows in self._reports.items():
            moves = under_way(rows, [row for row in rows if row["spudded"] is not None])
            if not moves:
                continue
            row = next((row for row in moves if row["well"] in self.lookup.wells), moves[-1])
            well, site = row["well"], self._sites[row["well"]]
            if well not in self.lookup.wells:
                self._warn(
                    row["row"], f"{well} is cancelled, but {rig} is taken to go on to {site}."
                )
            origin, free = self._position("rig", rig, self.last.get(("rig", rig)))
            found["rig", rig] = Moving(
                well=well,
                origin=origin,
                site=site,
                start=_timed(row["move_started"], planned.get(well), free),
                days=0.0 if origin is None else self.lookup.move_days(origin, site),
                recorded=True,
            )
        return found

    def _warn(self, row: int | None, text: str) -> None:
        self.warnings.append(str(self.wording.problem(text, ("progress", row))))


def _timed(reported: float, planned: float | None, free: float) -> float:
    """A move's date alone is its planned time, and no sooner that day than the rig was free."""
    days = [day for day in (planned, free) if day is not None and math.isfinite(day)]
    return max((day for day in days if agrees(reported, day)), default=reported)

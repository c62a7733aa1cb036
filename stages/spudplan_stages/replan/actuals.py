"""Where everything stands at the as-of moment."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.adopted_plan import Row
from spudplan_stages.replan.progress import under_way
from spudplan_stages.runs.record import ReplanRecord
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.wording import Wording, counted

OVERRUN_SHARE = 0.1
"""A well past its end is assumed to need this share of its estimate more, and at least a day."""


@dataclass(frozen=True, kw_only=True)
class Started:
    well: str
    crew: str
    rig: str
    site: str
    start: float
    end: float
    """Expected, unless it is `finished`."""
    finished: bool
    move_started: float | None


@dataclass(frozen=True, kw_only=True)
class Moving:
    """A rig on its way to a well, or waiting there."""

    well: str
    origin: str | None
    """None for a hired rig on its way to its first well."""
    site: str
    start: float
    days: float


class Actuals:
    """`oilfield` is the whole campaign's, and `adopted` has the adopted plan's rows by well."""

    def __init__(
        self,
        campaign: Campaign,
        oilfield: Oilfield,
        memory: ReplanRecord,
        adopted: Mapping[str, Row],
    ) -> None:
        self.campaign, self.now, self._adopted = campaign, memory.as_of_day, adopted
        cancelled, joined = memory.cancelled_sites, memory.joined_days
        self.lookup = Lookup(oilfield)
        self.wording = Wording(campaign.settings.start, campaign.sources)
        self.warnings: list[str] = []
        self._sites = {name: well.site for name, well in self.lookup.wells.items()} | cancelled

        by_rig = defaultdict(list)
        for row in campaign.progress.to_pylist():
            by_rig[row["rig"]].append(row)
        started = [well for rows in by_rig.values() for well in self._history(rows)]
        started.sort(key=lambda well: (well.start, well.end))
        self.started = {well.well: well for well in started}
        self.last_of_crew = {well.crew: well for well in started}
        self.last_of_rig = {well.rig: well for well in started}
        moves = {rig: self._moving(rig, rows) for rig, rows in by_rig.items()}
        self.moving = {rig: move for rig, move in moves.items() if move}

        first_spud = {well.crew: well.start for well in reversed(started)}
        self.paid_from = {
            name: min(max(crew.ready, joined.get(name, -math.inf)), first_spud.get(name, math.inf))
            for name, crew in self.lookup.crews.items()
        }
        """Each crew's `ready` in the whole campaign's figures."""

    def idle_since(self, crew: str) -> float:
        last = self.last_of_crew.get(crew)
        return last.end if last else self.paid_from[crew]

    def crew_ready(self, crew: str) -> float:
        return max(self.now, self.idle_since(crew), self.lookup.crews[crew].ready)

    def _history(self, rows: list[Row]) -> list[Started]:
        """Of one rig. A move counts for the well that the rig spudded first on getting there."""
        spudded = [row for row in rows if row["spudded"] is not None]
        spudded.sort(key=lambda row: (row["spudded"], row["finished"] is None, row["finished"]))
        moves = [row for row in rows if row["move_started"] is not None]
        wells, free = [], -math.inf
        for row in spudded:
            site, finished = self._sites[row["well"]], row["finished"] is not None
            set_off = [
                move["move_started"]
                for move in moves
                if self._sites[move["well"]] == site
                and free - TOLERANCE <= move["move_started"] <= row["spudded"] + TOLERANCE
            ]
            free = row["finished"] if finished else self._expected_end(row)
            wells.append(
                Started(
                    **{name: row[name] for name in ("well", "crew", "rig")},
                    site=site,
                    start=row["spudded"],
                    end=free,
                    finished=finished,
                    move_started=min(set_off, default=None),
                )
            )
        return wells

    def _expected_end(self, row: Row) -> float:
        days = self._estimate(row)
        end: float = row["spudded"] + days if row["expected_end"] is None else row["expected_end"]
        if end < self.now < end + 1 and self._spudded_on_the_day(row):
            end = self.now
        if end < self.now - TOLERANCE:
            more, when = max(1.0, OVERRUN_SHARE * days), self.wording.when
            self._warn(
                row,
                f"{row['well']} has overrun: it was to end on {when(end)} and is not finished. "
                f"It is assumed to need {counted(more)} more, until {when(self.now + more)}; "
                f"give it {'an' if row['expected_end'] is None else 'a new'} expected_end.",
            )
            end = self.now + more
        self._warn_of_obstacles(row, end)
        return end

    def _spudded_on_the_day(self, row: Row) -> bool:
        """As planned, and with no time given: it may have begun, and so end, up to a day later."""
        planned = self._adopted.get(row["well"])
        day = planned and math.floor(planned["start_day"])
        return bool(row["expected_end"] is None and row["spudded"] == day)

    def _estimate(self, row: Row) -> float:
        well = self.lookup.wells[row["well"]]
        days = self.lookup.days(well, self.lookup.crews[row["crew"]])
        if math.isfinite(days):
            return days
        others = self.lookup.durations[well.index]
        days = float(others[np.isfinite(others)].mean())
        if row["expected_end"] is None:
            cause = f"{row['crew']} has no duration for {well.name}, so the other crews' mean"
            self._warn(row, f"{cause}, {counted(days)}, is assumed; give it an expected_end.")
        return days

    def _warn_of_obstacles(self, row: Row, end: float) -> None:
        """A spudded well is never moved, whatever it runs into."""
        crew, rig = self.lookup.crews[row["crew"]], self.lookup.rigs.get(row["rig"])
        obstacles = [
            f"past the contract of {holder.name}"
            for holder in (crew, rig)
            if holder and holder.row and holder.until is not None and end > holder.until + TOLERANCE
        ]
        blackouts = self.lookup.blackouts.of_work(crew.name, row["rig"], self._sites[row["well"]])
        obstacles += [
            f"into a blackout of {b.subject}" for b in blackouts if b.overlaps(self.now, end)
        ]
        limits = {
            "its due date": self.lookup.wells[row["well"]].due,
            "limits.finish_day": self.campaign.limits.finish_day,
        }
        obstacles += [
            f"past {name}"
            for name, day in limits.items()
            if day is not None and end > day + TOLERANCE
        ]
        if obstacles:
            self._warn(
                row,
                f"{row['well']} runs {' and '.join(dict.fromkeys(obstacles))}. It is taken to go "
                f"on until {self.wording.when(end)}; if it won't, set its expected_end.",
            )

    def _moving(self, rig: str, rows: list[Row]) -> Moving | None:
        moves = under_way(rows, [row for row in rows if row["spudded"] is not None])
        live = [row for row in moves if row["well"] in self.lookup.wells]
        if not moves:
            return None
        row = live[0] if live else moves[-1]
        site, last, listed = self._sites[row["well"]], self.last_of_rig.get(rig), self.lookup.rigs
        if not live:
            self._warn(row, f"{row['well']} is cancelled, but {rig} is taken to go on to {site}.")
        origin = last.site if last else listed[rig].site if rig in listed else None
        days = 0.0 if origin is None else self.lookup.move_days(origin, site)
        return Moving(
            well=row["well"], origin=origin, site=site, start=row["move_started"], days=days
        )

    def _warn(self, row: Row, text: str) -> None:
        self.warnings.append(str(self.wording.problem(text, ("progress", row["row"]))))

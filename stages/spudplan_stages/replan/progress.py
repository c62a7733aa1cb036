"""The progress table, completed and refused by row where it can't be true."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import HIRED_NAME
from spudplan_stages.model.tables import PROGRESS, TOLERANCE
from spudplan_stages.replan.adopted_plan import Row
from spudplan_stages.verify.checker.wording import Wording

EVENTS = ("move_started", "spudded", "finished")
_IN_ORDER = (
    ("move_started", "spudded"),
    ("spudded", "finished"),
    ("spudded", "expected_end"),
)
_MOST_HINTS = 20

Fault = tuple[Row, str, str]
"""A row, its column, and the cause."""


def as_of_day(campaign: Campaign, as_of: date | datetime | float | None) -> float:
    """A date alone is its start, or the last thing that the table reports on that day."""
    settings = campaign.settings
    if "start" not in settings.model_fields_set:
        raise InputError(
            "Replanning needs a fixed day 0, or the day numbers would shift every night. "
            "Set start in plan.toml, as in start = 2027-01-01."
        )
    if as_of is None:
        as_of = datetime.now(ZoneInfo(settings.timezone) if settings.timezone else None).date()
    day = settings.day(as_of)
    if isinstance(as_of, datetime | float):
        return day
    events = (event for name in EVENTS for event in campaign.progress[name].drop_null().to_pylist())
    return max([day, *(event for event in events if event < day + 1)])


def checked_progress(campaign: Campaign, now: float, cancelled: Mapping[str, str]) -> Campaign:
    """With tied crews and rigs filled in, and without the rows that report nothing."""
    rig_of = {crew["crew"]: crew["rig"] for crew in campaign.crews.to_pylist() if crew["rig"]}
    crew_of = {rig: crew for crew, rig in rig_of.items()}
    rows = [
        row
        | {
            "crew": row["crew"] or crew_of.get(row["rig"]),
            "rig": row["rig"] or rig_of.get(row["crew"]),
        }
        for row in campaign.progress.to_pylist()
        if any(row[name] is not None for name in (*EVENTS, "expected_end"))
    ]
    audit = _Audit(campaign, now, cancelled)
    faults = [fault for row in rows for fault in (*audit.names(row), *audit.dates(row))]
    # A row whose own dates are wrong would clash with sound rows, and hide the cause.
    unsound = {row["well"] for row, column, _ in faults if column not in ("well", "crew", "rig")}
    faults += audit.clashes([row for row in rows if row["well"] not in unsound])
    if faults:
        file = campaign.sources.get("progress", "progress")
        faults.sort(key=lambda fault: fault[0]["row"] or 0)
        raise InputError(
            [Problem(cause, file, row["row"], column) for row, column, cause in faults]
        )
    return replace(campaign, progress=PROGRESS.from_rows(rows))


class _Audit:
    def __init__(self, campaign: Campaign, now: float, cancelled: Mapping[str, str]) -> None:
        wells = campaign.wells
        self._sites = dict(zip(wells["well"].to_pylist(), wells["site"].to_pylist(), strict=True))
        self._crews = set(campaign.crews["crew"].to_pylist())
        self._rigs = set(campaign.rigs["rig"].to_pylist())
        self._now, self._cancelled = now, cancelled
        self._when = Wording(campaign.settings.start, campaign.sources).when
        self._hints = 0

    def names(self, row: Row) -> Iterator[Fault]:
        well, crew, rig, spudded = row["well"], row["crew"], row["rig"], row["spudded"] is not None
        if well not in self._sites and (spudded or well not in self._cancelled):
            yield row, "well", self._unknown("well", well, self._sites, "keep it among the wells")
        keep = "keep its row, with an until date"
        if crew is None and spudded:
            yield row, "crew", f"{well} is spudded, so it needs its crew"
        elif spudded and crew not in self._crews:
            yield row, "crew", self._unknown("crew", crew, self._crews, keep)
        if rig is None and (spudded or row["move_started"] is not None):
            yield row, "rig", f"work on {well} has begun, so it needs its rig"
        elif rig and rig not in self._rigs and not HIRED_NAME.fullmatch(rig):
            yield row, "rig", self._unknown("rig", rig, self._rigs, keep)

    def dates(self, row: Row) -> Iterator[Fault]:
        well, when = row["well"], self._when
        if row["spudded"] is None and row["finished"] is not None:
            yield row, "spudded", f"{well} is finished, so it needs the date it was spudded"
        elif row["spudded"] is None and row["expected_end"] is not None:
            cause = f"{well} has an expected_end but is not spudded"
            yield row, "spudded", f"{cause}; until it is, change its days in the wells table"
        for name in EVENTS:
            if row[name] is not None and row[name] > self._now + TOLERANCE:
                cause = f"{well} has {name} {when(row[name])}, after the as-of date, "
                hint = "; a forecast goes in expected_end" if name == "finished" else ""
                yield row, name, f"{cause}{when(self._now)}{hint}"
        for first, then in _IN_ORDER:
            if None not in (row[first], row[then]) and row[then] < row[first] - TOLERANCE:
                cause = f"{well} has {then} {when(row[then])}, before {first}, {when(row[first])}"
                yield row, then, cause

    def clashes(self, rows: list[Row]) -> Iterator[Fault]:
        for kind in ("crew", "rig"):
            work = defaultdict(list)
            for row in rows:
                if row[kind] is not None:
                    work[row[kind]].append(row)
            for own in work.values():
                started = [row for row in own if row["spudded"] is not None]
                started.sort(key=lambda row: (row["spudded"], _end(row)))
                yield from self._overlaps(kind, started)
                if kind == "rig":
                    yield from self._moves_at_work(own, started)
                    yield from self._rival_moves(own, started)

    def _overlaps(self, kind: str, started: list[Row]) -> Iterator[Fault]:
        holder = None
        for row in started:
            if holder and row["spudded"] < _end(holder) - TOLERANCE:
                cause = f"{kind} {row[kind]} spuds {row['well']} on {self._when(row['spudded'])}"
                yield row, "spudded", f"{cause}, {self._while_on(holder)}"
            if not holder or holder["finished"] is None or _end(row) > _end(holder):
                holder = row

    def _moves_at_work(self, own: list[Row], started: list[Row]) -> Iterator[Fault]:
        for row in own:
            left, arrived = row["move_started"], row["spudded"]
            for other in started if left is not None else ():
                busy = other["spudded"] + TOLERANCE < left < _end(other) - TOLERANCE
                on_the_way = arrived is not None and left <= other["spudded"] < arrived
                # A rig may have drilled a neighbour first; only an overlap is told as one.
                if busy and arrived is not None and arrived < _end(other) - TOLERANCE:
                    break
                if busy or (on_the_way and self._site(other) != self._site(row)):
                    cause = f"rig {row['rig']} sets off for {row['well']} on {self._when(left)}"
                    detour = f"but then drills {_cited(other)} on another site"
                    yield (
                        row,
                        "move_started",
                        f"{cause}, {self._while_on(other) if busy else detour}",
                    )
                    break

    def _rival_moves(self, own: list[Row], started: list[Row]) -> Iterator[Fault]:
        moving = [row for row in under_way(own, started) if row["well"] in self._sites]
        for row in moving[1:]:
            if self._site(row) != self._site(moving[0]):
                cause = (
                    f"rig {row['rig']} is moving both to {row['well']} and to {_cited(moving[0])}"
                )
                yield row, "move_started", f"{cause}; clear the move that was given up"

    def _while_on(self, row: Row) -> str:
        if row["finished"] is None:
            return f"but is still on {_cited(row)}, which has no finished date"
        return f"but is on {_cited(row)} until {self._when(row['finished'])}"

    def _site(self, row: Row) -> str | None:
        return self._sites.get(row["well"])

    def _unknown(self, kind: str, name: str, known: Collection[str], advice: str) -> str:
        self._hints += 1
        hint = did_you_mean(name, sorted(known)) if self._hints <= _MOST_HINTS else ""
        return f'there is no {kind} "{name}"{hint or "."} If it has done work and is gone, {advice}'


def under_way(own: list[Row], started: list[Row]) -> list[Row]:
    """Of a rig's rows, the moves that no spud has followed, the earliest first."""
    last_spud = max((row["spudded"] for row in started), default=float("-inf"))
    moves = [row for row in own if row["spudded"] is None and row["move_started"] is not None]
    pending = [row for row in moves if row["move_started"] > last_spud + TOLERANCE]
    return sorted(pending, key=lambda row: row["move_started"])


def _end(row: Row) -> float:
    return float("inf") if row["finished"] is None else float(row["finished"])


def _cited(row: Row) -> str:
    return str(row["well"]) if row["row"] is None else f"{row['well']} (row {row['row']})"

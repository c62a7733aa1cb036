"""The progress table, completed and refused by row where it can't be true."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import HIRED_NAME
from spudplan_stages.model.tables import PROGRESS, STEP_PROGRESS, TOLERANCE
from spudplan_stages.replan.adopted_plan import Row, label
from spudplan_stages.replan.history.reports import Fault, before, cited, end_of
from spudplan_stages.replan.history.step_progress import step_faults, without_absent_wells
from spudplan_stages.verify.checker.wording import Wording

EVENTS = ("move_started", "spudded", "finished")
STEP_EVENTS = ("started", "finished")
_MOST_HINTS = 20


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
    columns = [campaign.progress[name] for name in EVENTS]
    columns += [campaign.step_progress[name] for name in STEP_EVENTS]
    events = (event for column in columns for event in column.drop_null().to_pylist())
    return max([day, *(event for event in events if event < day + 1)])


def checked_progress(
    campaign: Campaign, now: float, cancelled: Mapping[str, str], in_plan: Collection[str]
) -> Campaign:
    """With tied crews and rigs filled in, and without the rows that report nothing.

    `in_plan` has the wells that the adopted plan drills.
    """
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
    steps = [
        row
        for row in campaign.step_progress.to_pylist()
        if any(row[name] is not None for name in (*STEP_EVENTS, "expected_end"))
    ]
    audit = _Audit(campaign, now, cancelled)
    spuds = [row["spudded"] for row in rows if row["spudded"] is not None]
    if len(spuds) > 1 and now < min(0.0, *spuds):
        raise InputError(
            f"The as-of date, {campaign.settings.moment(now).date()}, is before the campaign's "
            "start and before every spud in the progress table. Give the right one with --as-of."
        )
    faults = [fault for row in rows for fault in (*audit.names(row), *audit.dates(row))]
    # A row whose own dates are wrong would clash with sound rows, and hide the cause.
    unsound = {row["well"] for row, column, _ in faults if column not in ("well", "crew", "rig")}
    faults += audit.clashes([row for row in rows if row["well"] not in unsound])
    faults += [fault for row in steps for fault in audit.dates(row)]
    if not faults:
        steps = without_absent_wells(campaign, rows, steps, in_plan)
        faults += step_faults(campaign, rows, steps)
    if faults:
        file = campaign.sources.get("progress", "progress")
        faults.sort(key=lambda fault: fault[0]["row"] or 0)
        raise InputError(
            list(dict.fromkeys(Problem(why, file, row["row"], at) for row, at, why in faults))
        )
    return replace(
        campaign, progress=PROGRESS.from_rows(rows), step_progress=STEP_PROGRESS.from_rows(steps)
    )


class _Audit:
    """Finds the rows of the progress table that contradict the campaign or one another."""

    def __init__(self, campaign: Campaign, now: float, cancelled: Mapping[str, str]) -> None:
        wells = campaign.wells
        self._sites = dict(zip(wells["well"].to_pylist(), wells["site"].to_pylist(), strict=True))
        self._crews = set(campaign.crews["crew"].to_pylist())
        self._rigs = set(campaign.rigs["rig"].to_pylist())
        self._now, self._cancelled, self._lists_crews = now, cancelled, campaign.lists_crews
        self._when = Wording(campaign.settings.start, campaign.sources).when
        self._hints = 0

    def names(self, row: Row) -> Iterator[Fault]:
        well, crew, rig, spudded = row["well"], row["crew"], row["rig"], row["spudded"] is not None
        if well not in self._sites and (spudded or well not in self._cancelled):
            yield row, "well", self._unknown("well", well, self._sites, "keep it among the wells")
        keep = "keep its row, with an until date"
        is_hired = self._lists_crews and HIRED_NAME.fullmatch(rig or "")
        names_crew = spudded and (self._lists_crews or crew not in (None, rig))
        if names_crew and crew is None:
            yield row, "crew", f"{well} is spudded, so it needs its crew"
        elif names_crew and crew not in self._crews:
            yield row, "crew", self._unknown("crew", crew, self._crews, keep)
        if rig is None and (spudded or row["move_started"] is not None):
            yield row, "rig", f"work on {well} has begun, so it needs its rig"
        elif rig and rig not in self._rigs and not is_hired:
            yield row, "rig", self._unknown("rig", rig, self._rigs, keep)

    def dates(self, row: Row) -> Iterator[Fault]:
        what, when, start = label(row), self._when, "started" if "step" in row else "spudded"
        if row[start] is None and row["finished"] is not None:
            yield row, start, f"{what} is finished, so it needs the date it was {start}"
        elif row[start] is None and row["expected_end"] is not None:
            cause = f"{what} has an expected_end but is not {start}"
            yield row, start, f"{cause}; until it is, change its days in the wells table"
        for name in STEP_EVENTS if "step" in row else EVENTS:
            if row[name] is not None and row[name] > self._now + TOLERANCE:
                cause = f"{what} has {name} {when(row[name])}, after the as-of date, "
                hint = "; a forecast goes in expected_end" if name == "finished" else ""
                yield row, name, f"{cause}{when(self._now)}{hint}"
        for first, then in (("move_started", start), (start, "finished"), (start, "expected_end")):
            if None not in (row.get(first), row[then]) and before(row[then], row[first]):
                cause = f"{what} has {then} {when(row[then])}, before {first}, {when(row[first])}"
                yield row, then, cause

    def clashes(self, rows: list[Row]) -> Iterator[Fault]:
        for kind in ("crew", "rig") if self._lists_crews else ("rig",):
            work = defaultdict(list)
            for row in rows:
                if row[kind] is not None:
                    work[row[kind]].append(row)
            for own in work.values():
                started = [row for row in own if row["spudded"] is not None]
                started.sort(key=lambda row: (row["spudded"], end_of(row)))
                yield from self._overlaps(kind, started)
                if kind == "rig":
                    yield from self._moves_at_work(own, started)
                    yield from self._rival_moves(own, started)

    def _overlaps(self, kind: str, started: list[Row]) -> Iterator[Fault]:
        holder = None
        for row in started:
            if holder and before(row["spudded"], end_of(holder)):
                cause = f"{kind} {row[kind]} spuds {row['well']} on {self._when(row['spudded'])}"
                yield row, "spudded", f"{cause}, {self._while_on(holder)}"
            if not holder or holder["finished"] is None or end_of(row) > end_of(holder):
                holder = row

    def _moves_at_work(self, own: list[Row], started: list[Row]) -> Iterator[Fault]:
        for row in own:
            left, arrived = row["move_started"], row["spudded"]
            for other in started if left is not None else ():
                busy = other["spudded"] + TOLERANCE < left and before(left, end_of(other))
                on_the_way = arrived is not None and left <= other["spudded"] < arrived
                # A rig may have drilled a neighbour first; only an overlap is told as one.
                if busy and arrived is not None and before(arrived, end_of(other)):
                    break
                if busy or (on_the_way and self._site(other) != self._site(row)):
                    cause = f"rig {row['rig']} sets off for {row['well']} on {self._when(left)}"
                    detour = f"but then drills {cited(other)} on another site"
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
                    f"rig {row['rig']} is moving both to {row['well']} and to {cited(moving[0])}"
                )
                yield row, "move_started", f"{cause}; clear the move that was given up"

    def _while_on(self, row: Row) -> str:
        if row["finished"] is None:
            return f"but is still on {cited(row)}, which has no finished date"
        return f"but is on {cited(row)} until {self._when(row['finished'])}"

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

"""More work than fits between two dates."""

from collections.abc import Iterator

import numpy as np

from spudplan_stages.errors import Problem
from spudplan_stages.model.record import Floats
from spudplan_stages.verify.checker.records import Well
from spudplan_stages.verify.checker.wording import counted, listed
from spudplan_stages.verify.conflicts.pools import Member, Pool
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises, or_never
from spudplan_stages.verify.conflicts.timeline import Timeline

# Of a pool's opening and closing dates, this many of each are tried against each other.
_MOST_DATES = 24


def overloads(
    given: Premises, pools: list[Pool], order: list[Well], timeline: Timeline
) -> Iterator[Problem]:
    """Each well counts with its shortest duration; a well is named in one message at most."""
    ready = np.where(given.by_crew, [crew.ready for crew in given.crews], np.inf).min(axis=1)
    opens, closes = np.maximum(timeline.release, ready), _latest_ends(given, order)
    named = np.zeros(len(given.wells), dtype=bool)
    for pool in pools:
        wells = pool.wells[np.isfinite(closes[pool.wells]) & ~named[pool.wells]]
        if len(wells) < 2:
            continue
        firsts, lasts = _some(opens[wells]), _some(closes[wells])
        after = opens[wells] >= firsts[:, None]
        before = closes[wells] <= lasts[:, None]
        work = (after * given.shortest[wells]) @ before.T
        count = after.astype(float) @ before.T
        room = _free_days(pool.members, firsts, lasts)
        over = (work > room + MARGIN * (count + 1)) & (firsts[:, None] < lasts)
        if over.any():
            first, last = np.unravel_index(np.where(over, count, np.inf).argmin(), over.shape)
            inside = wells[after[first] & before[last]]
            named[inside] = True
            window = firsts.item(first), lasts.item(last)
            yield _told(
                given, pool, [given.wells[i] for i in inside], window, room.item(first, last)
            )


def _latest_ends(given: Premises, order: list[Well]) -> Floats:
    """When each well's shortest duration must be over."""
    crew_until = np.where(given.by_crew, [or_never(crew.until) for crew in given.crews], -np.inf)
    rig_until = np.where(given.by_rig, [or_never(rig.until) for rig in given.rigs], -np.inf)
    pins = np.array([or_never(well.start) for well in given.wells])
    closes: Floats = np.minimum.reduce(
        [
            crew_until.max(axis=1),
            np.where(given.by_hire, np.inf, rig_until.max(axis=1, initial=-np.inf)),
            np.minimum(pins + given.shortest, given.finish),
        ]
    )
    for well in filter(given.is_required, reversed(order)):
        for before in filter(None, map(given.lookup.wells.get, well.after)):
            latest_start = closes[well.index] - given.shortest[well.index] - (well.after_days or 0)
            closes[before.index] = min(closes[before.index], latest_start)
    return closes


def _some(days: Floats) -> Floats:
    """The distinct days, thinned evenly to a few; the first and the last stay."""
    distinct: Floats = np.unique(days)
    if len(distinct) <= _MOST_DATES:
        return distinct
    return distinct.take(np.linspace(0, len(distinct) - 1, _MOST_DATES).astype(np.intp))


def _free_days(members: list[Member], firsts: Floats, lasts: Floats) -> Floats:
    """The days that the members can work between each of `firsts` and each of `lasts`."""
    spans = []
    for member in members:
        free = max(member.ready, firsts[0])
        for blackout in member.calendar.blackouts:
            spans.append((free, min(blackout.begins, member.until)))
            free = max(free, blackout.ends)
        spans.append((free, member.until))
    begins, ends = np.array(spans).T

    def worked_by(days: Floats) -> Floats:
        total: Floats = np.maximum(0, np.minimum(ends, days[:, None]) - begins).sum(axis=1)
        return total

    return np.maximum(0, worked_by(lasts) - worked_by(firsts)[:, None])


def _told(
    given: Premises, pool: Pool, wells: list[Well], window: tuple[float, float], room: float
) -> Problem:
    first, last = window
    wording = given.wording
    ending = [member.row for member in pool.members if member.until <= last]
    closed = [
        ("blackouts", blackout.row)
        for member in pool.members
        for blackout in member.calendar.blackouts
        if blackout.overlaps(first, last)
    ]
    if last == given.finish:
        why = "limits.finish_day"
    elif last in [crew.until for crew in given.crews] + [rig.until for rig in given.rigs]:
        why = "a contract's end"
    else:
        why = "a pinned date" if any(w.start is not None for w in wells) else "their successors"
    rows = [("wells", well.row) for well in wells[1:4]] if len(wells) <= 4 else []
    work = sum(given.shortest.item(well.index) for well in wells)
    cause = (
        f"{listed(well.name for well in wells)} take at least {counted(work)} in all and must be "
        f"drilled between {wording.when(first)} and {wording.when(last, closing=True)}, because "
        f"of {why}; but in that time {pool.name} can give only {counted(room)}"
    )
    if last == given.finish:
        soonest = last + (work - room) / len(pool.members)
        cause += f", so no plan ends before {wording.when(soonest)}"
    rows = [*ending[:3], *closed[:2], *rows]
    lead = rows.pop(0) if ending else ("wells", wells[0].row if len(wells) <= 4 else None)
    return wording.problem(cause + wording.cite(*rows), lead)

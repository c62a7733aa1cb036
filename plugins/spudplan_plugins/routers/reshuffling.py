"""The last resort when no order's queues can be fitted to the rules: book by deadlines alone."""

import numpy as np

from spudplan_plugins.field import Days, Plan
from spudplan_plugins.routers.timetable import Timetabler
from spudplan_plugins.threads import Steps


def reshuffled(
    timetabler: Timetabler, hiring: bool, tries: int, random: np.random.Generator
) -> Steps[Plan | None]:
    """Wells go by the middle of their windows, each to the crew that would finish it first.

    One that finds no slot goes sooner next time, and in the end before the pinned wells.
    """
    field = timetabler.field
    days = field.days.min(axis=1)
    typical = days.mean()
    release, deadline = _windows(timetabler, days)
    last_start = np.minimum(deadline, field.wells.due) - days
    turn = release + np.clip(last_start - release, 0, days.sum() / len(field.crews.ready)) / 2
    pinned = np.isfinite(field.wells.latest)
    first = timetabler.pinned.tolist()
    crew = np.full(len(days), -1)
    for _ in range(tries):
        rest = np.argsort(turn + random.normal(0, 0.3 * typical, len(days))).tolist()
        sequence = list(dict.fromkeys(first + timetabler.with_awaited(rest)))
        handicap = 10 * random.random() * random.random(field.fleet)
        plan, failed = timetabler.in_sequence(sequence, crew, deadline, hiring, handicap)
        if not len(failed):
            return plan
        yield
        turn[failed] -= random.uniform(0.5, 2, len(failed)) * typical
        stuck = failed[pinned[failed] | (turn[failed] < release[failed] - 3 * typical)]
        first = timetabler.with_awaited(random.permutation(stuck).tolist()) + first
        first = list(dict.fromkeys(first))
        # The first wells may be taking the very crews that later ones need, so half try another.
        drawn = (random.random((len(first), field.days.shape[1])) + 1) * np.isfinite(
            field.days[first]
        )
        crew[first] = np.where(random.random(len(first)) < 0.5, drawn.argmax(axis=1), -1)
    return None


def _windows(timetabler: Timetabler, days: Days) -> tuple[Days, Days]:
    """No well can start before the first of these, or end after the second."""
    field, wells = timetabler.field, timetabler.field.wells
    release = np.maximum(wells.earliest, field.crews.ready.min())
    ends = np.minimum(field.crews.until, wells.latest[:, None] + field.days)
    deadline = np.where(np.isfinite(field.days), ends, -np.inf).max(axis=1)
    forced = wells.rig >= 0
    deadline[forced] = np.minimum(deadline[forced], field.rigs.until[wells.rig[forced]])
    sequence = timetabler.with_awaited(list(range(len(days))))
    pairs = [(before, well) for well in sequence for before in timetabler.awaited[well]]
    for before, well in pairs:
        release[well] = max(release[well], release[before] + days[before])
    for before, well in reversed(pairs):
        deadline[before] = min(deadline[before], deadline[well] - days[well], wells.latest[well])
    return release, deadline

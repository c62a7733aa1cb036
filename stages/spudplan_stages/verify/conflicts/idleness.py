"""Waits that no plan avoids, against `limits.idle_days`."""

from collections.abc import Iterator

import numpy as np

from spudplan_stages.errors import Problem
from spudplan_stages.verify.checker.wording import counted, figure
from spudplan_stages.verify.conflicts.case import MARGIN, Case
from spudplan_stages.verify.conflicts.timeline import Timeline


def unavoidable_waits(case: Case, timeline: Timeline) -> Iterator[Problem]:
    limit = case.limits.idle_days
    if limit is None:
        return
    opening = f"limits.idle_days is {figure(limit)}, but"
    allowed = limit + MARGIN * len(case.wells)

    own = np.where(case.by_crew, case.days, 0)
    busy_until = np.array([crew.ready for crew in case.crews]) + own.sum(axis=0) - own
    waits = timeline.release - np.where(case.by_crew, busy_until, -np.inf).max(axis=1)
    well = case.wells[waits.argmax()]
    if waits.max() > allowed:
        cause = (
            f"{opening} {well.name} can't start before "
            f"{case.wording.when(timeline.release.item(well.index))}, and any crew that may drill "
            f"it runs out of other work at least {counted(waits.max())} before that"
        )
        yield case.wording.problem(cause, ("wells", well.row))

    # A tied crew stands idle through every move of its rig but the first.
    sites = {case.wells[index].site for index in np.flatnonzero(~case.by_free_crew)}
    moves = len(sites) - len(case.lookup.tied_crew)
    if moves > 0 and moves * (least := _quickest_move(case)) > allowed:
        yield Problem(
            f"{opening} crews that are tied to their rigs must visit {len(sites)} sites, and so "
            f"wait through at least {counted(moves, 'move')} of {counted(least)} or more"
        )


def _quickest_move(case: Case) -> float:
    """A lower bound on the days from one well's site to another's."""
    sites = {None, *(well.site for well in case.wells)}
    columns = (case.lookup.oilfield.moves[name].to_pylist() for name in ("from", "to", "days"))
    return float(
        min(
            days
            for origin, target, days in zip(*columns, strict=True)
            if origin in sites and target in sites and (origin is None or origin != target)
        )
    )

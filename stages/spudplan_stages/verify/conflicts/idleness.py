"""Waits that no plan avoids, against `limits.idle_days`."""

from collections.abc import Iterator

import numpy as np

from spudplan_stages.errors import Problem
from spudplan_stages.verify.checker.wording import counted, figure
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises
from spudplan_stages.verify.conflicts.timeline import Timeline


def unavoidable_waits(given: Premises, timeline: Timeline) -> Iterator[Problem]:
    limit = given.limits.idle_days
    if limit is None or not given.required.any():
        return
    opening = f"limits.idle_days is {figure(limit)}, but"
    kind = given.lookup.crew_kind
    allowed = limit + MARGIN * len(given.wells)

    own = np.where(given.by_crew, given.days, 0)
    busy_until = np.array([crew.ready for crew in given.crews]) + own.sum(axis=0) - own
    release = np.where(given.required, timeline.release, -np.inf)
    waits = release - np.where(given.by_crew, busy_until, busy_until.min()).max(axis=1)
    well = given.wells[waits.argmax()]
    if waits.max() > allowed:
        cause = (
            f"{opening} {well.name} can't start before "
            f"{given.wording.when(timeline.release.item(well.index))}, and any {kind} that may "
            f"drill it runs out of other work at least {counted(waits.max())} before that"
        )
        yield given.wording.problem(cause, ("wells", well.row))

    # A tied crew stands idle through every move of its rig but the first.
    sites = {
        given.wells[index].site for index in np.flatnonzero(given.required & ~given.by_free_crew)
    }
    moves = len(sites) - len(given.lookup.tied_crew)
    if moves > 0 and moves * (least := _quickest_move(given)) > allowed:
        who = "the rigs" if kind == "rig" else "crews that are tied to their rigs"
        yield Problem(
            f"{opening} {who} must visit {len(sites)} sites, and so "
            f"wait through at least {counted(moves, 'move')} of {counted(least)} or more"
        )


def _quickest_move(given: Premises) -> float:
    """A lower bound on the days from one well's site to another's."""
    sites = {None, *(well.site for well in given.wells)}
    columns = (given.lookup.oilfield.moves[name].to_pylist() for name in ("from", "to", "days"))
    return float(
        min(
            days
            for origin, target, days in zip(*columns, strict=True)
            if origin in sites and target in sites and (origin is None or origin != target)
        )
    )

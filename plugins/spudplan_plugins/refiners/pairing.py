"""A simpler campaign in which every crew is tied to a rig, to start from when rigs are scarce.

With few rigs to spare, good plans keep a crew and a rig together for long runs on one pad. The
search finds such runs far sooner when it can't part them, and adds the hand-overs afterwards.
"""

from dataclasses import replace

import numpy as np

from spudplan_plugins.field import Field
from spudplan_plugins.refiners.goal import Goal
from spudplan_plugins.refiners.problem import Problem
from spudplan_stages import SCHEDULES

PAIRED = "crews paired with rigs"
"""The origin of plans that began so."""
_SCARCE = 1.2
_MANY_WELLS = 300


def paired_problem(problem: Problem) -> Problem | None:
    """None where it is unlikely to help."""
    rigs = int((problem.field.rigs.crew < 0).sum())
    if problem.replanning or not (rigs and problem.free_crews > 1 and problem.has_moves):
        return None
    if rigs >= _SCARCE * problem.free_crews and problem.wells <= _MANY_WELLS:
        return None
    pairs = Problem(_paired(problem.field), SCHEDULES.table({}))
    return pairs if pairs.can_drill(Goal()) else None


def _paired(field: Field) -> Field:
    """The quickest free crews get a free rig each, by order of readiness; the rest are benched."""
    crews = np.flatnonzero(field.crews.rig < 0)
    rigs = np.flatnonzero(field.rigs.crew < 0)
    speed = (field.days.min(axis=1, keepdims=True) / field.days[:, crews]).sum(axis=0)
    crews = crews[np.argsort(-speed, kind="stable")]
    working, benched = crews[: len(rigs)], crews[len(rigs) :]
    working = working[np.argsort(field.crews.ready[working], kind="stable")]
    rigs = rigs[np.argsort(field.rigs.ready[rigs], kind="stable")][: len(working)]

    tied_rig, tied_crew, days = field.crews.rig.copy(), field.rigs.crew.copy(), field.days.copy()
    tied_rig[working], tied_crew[rigs], days[:, benched] = rigs, working, np.inf
    return replace(
        field,
        crews=field.crews._replace(rig=tied_rig),
        rigs=field.rigs._replace(crew=tied_crew),
        days=days,
    )

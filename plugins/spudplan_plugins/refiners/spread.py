"""Plans that are best at something other than cost, and sensible otherwise."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spudplan_plugins.field import Days, Indices, Plan
from spudplan_plugins.refiners.goal import Found, Goal, Score
from spudplan_plugins.refiners.searcher import WARM, Searcher

CONTINUOUS_STRETCH = 1.1
"""A continuous plan's plan_days may be this many times those of the quickest partition."""


@dataclass(frozen=True)
class Spread:
    searcher: Searcher
    goal: Goal
    """That of the best plan so far: the user's limits, and the hires that it needs."""
    plans: Sequence[Plan]
    """The best plan so far, then the given ones."""
    quickest: Indices
    """Each well's crew in the quickest partition."""
    work: float
    """For each plan."""

    def continuous(self) -> Found | None:
        searcher, field = self.searcher, self.searcher.problem.field
        if (self.quickest < 0).any():
            return None
        days = field.days[np.arange(len(self.quickest)), self.quickest]
        loads = np.bincount(self.quickest, days, minlength=searcher.problem.crews)
        working = np.flatnonzero(loads)
        late = working[field.crews.ready[working] < self._first_arrivals()[working]]
        if (field.crews.rig[late] >= 0).any():
            return None
        goal = replace(
            self.goal,
            idle_days=0.0,
            crew_finish=field.crews.ready + CONTINUOUS_STRETCH * loads.max(),
            must_work=working,
        )
        least = self._hires_needed(working)
        if least > searcher.most_hires:
            return None
        if not searcher.problem.can_drill(replace(goal, hires=least)):
            least = 1
        valid = Score(0.0, np.inf, 0, 0.0)
        return searcher.fewest_hires(goal, self.plans, least, valid, 1.4 * self.work)

    def earliest_finish(self) -> Found:
        field, best = self.searcher.problem.field, self.plans[0]
        ends = best.start + field.days[np.arange(len(best.crew)), best.crew]
        last_ends = np.full(field.days.shape[1], -np.inf)
        np.maximum.at(last_ends, best.crew, ends)
        usual = float(np.median(self.searcher.problem.least_days))
        even = float(last_ends[np.isfinite(last_ends)].mean()) - usual / 4
        return self._improve(replace(self.goal, hurry_from=even), "finish")

    def fewest_moves(self) -> Found | None:
        problem = self.searcher.problem
        if not problem.usual_move:
            return None
        surcharge = 40 * problem.usual_step / problem.usual_move
        return self._improve(replace(self.goal, move_surcharge=surcharge), "moves", 8 * WARM)

    def most_slack(self) -> Found | None:
        problem = self.searcher.problem
        if not problem.usual_move:
            return None
        slack = self.goal.slack + max(1.0, round(problem.usual_move / 2))
        return self._improve(replace(self.goal, slack=slack), "slack")

    def _improve(self, goal: Goal, name: str, heat: float = WARM) -> Found:
        searcher = self.searcher
        return searcher.improve(goal, self.plans, self.work, heat, name)

    def _rigs_in_place(self) -> Days:
        """The first day on which each rig of the fleet could stand on a well."""
        field = self.searcher.problem.field
        matrix = field.moves.matrix
        if not matrix.size:
            return field.rigs.ready
        nearest = matrix[np.ix_(field.rigs.site, np.unique(field.wells.site))].min(axis=1)
        return np.asarray(field.rigs.ready + nearest - 1e-6)

    def _first_arrivals(self) -> Days:
        crews = self.searcher.problem.field.crews
        return np.append(self._rigs_in_place(), -np.inf)[crews.rig]

    def _hires_needed(self, working: Indices) -> int:
        """Crews that are ready before enough rigs can be in place need a hired one each."""
        field = self.searcher.problem.field
        ready = np.sort(field.crews.ready[working[field.crews.rig[working] < 0]])
        in_place = np.sort(self._rigs_in_place()[field.rigs.crew < 0])
        short = np.arange(1, len(ready) + 1) - np.searchsorted(in_place, ready, side="right")
        # A rig may serve a second crew once the first has finished for good.
        problem = self.searcher.problem
        soon = ready < ready.min(initial=np.inf) + problem.least_days.sum() / problem.crews / 2
        return int(short[soon].max(initial=0))

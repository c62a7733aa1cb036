"""Plans that are best at something other than cost, and sensible otherwise."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spudplan_plugins.search.goal import Goal, Solution
from spudplan_plugins.search.run import HOT, WARM
from spudplan_plugins.search.searcher import Searcher
from spudplan_plugins.threads import Steps
from spudplan_stages import TOLERANCE, Schedule
from spudplan_stages.model.oilfield import CONTINUOUS_STRETCH
from spudplan_stages.model.record import Floats, Integers


@dataclass(frozen=True)
class Alternatives:
    """Searches for the alternatives to a good plan."""

    searcher: Searcher
    goal: Goal
    """That of the best plan so far: the user's limits, and the hires that it needs."""
    starts: Sequence[Schedule]
    """The best plan so far, then the given ones."""
    work: float
    """For each plan."""

    def continuous(self, quickest: Integers, most_hires: int) -> Steps[Solution | None]:
        """`quickest` is each well's crew in the quickest partition."""
        searcher, model = self.searcher, self.searcher.instance.model
        resources, wells = model.resources, np.flatnonzero(quickest >= 0)
        days = model.days_table[wells, quickest[wells]]
        loads = np.bincount(quickest[wells], days, minlength=resources.crews)
        working = np.flatnonzero(loads)
        tied = working[resources.partner[working] >= 0]
        if (resources.ready[tied] < self._in_place()[resources.partner[tied]]).any():
            return None
        least = self._hires_needed(working)
        if least > most_hires or not len(wells):
            return None
        goal = replace(
            self.goal,
            most_hires=most_hires,
            idle_days=0.0,
            crew_finish=resources.ready[: resources.crews] + CONTINUOUS_STRETCH * loads.max(),
            must_work=working,
        )
        found, hires, work = None, least, 1.4 * self.work
        for attempt in range(7):
            starts = [*self.starts, *([found.schedule] if found else [])]
            trial = replace(goal, hires=hires, most_hires=hires)
            found = yield from searcher.improve(trial, starts, work, WARM, f"continuous {hires}")
            if (found and not found.score.faults) or hires == most_hires:
                break
            hires, work = min(hires + max(1, 2 ** (attempt - 1)), most_hires), 0.75 * work
        return found

    def earliest_finish(self) -> Steps[Solution | None]:
        instance, best = self.searcher.instance, self.starts[0]
        done = np.flatnonzero(np.isfinite(best.start))
        last_ends = np.full(instance.model.resources.first_rig, -np.inf)
        np.maximum.at(
            last_ends,
            best.crew[done],
            best.start[done] + instance.model.days_table[done, best.crew[done]],
        )
        last_ends = last_ends[last_ends > last_ends.max() / 2] if instance.has_steps else last_ends
        even = float(np.mean(last_ends[np.isfinite(last_ends)].tolist() or 0.0))
        goal = replace(self.goal, hurry_from=even - instance.usual_days / 4)
        return self._improve(goal, WARM, "finish")

    def fewest_moves(self) -> Steps[Solution | None]:
        instance = self.searcher.instance
        if not instance.usual_move:
            return None
        goal = replace(self.goal, move_surcharge=40 * instance.usual_change / instance.usual_move)
        return (yield from self._improve(goal, HOT, "moves"))

    def most_slack(self) -> Steps[Solution | None]:
        usual_move = self.searcher.instance.usual_move
        if not usual_move:
            return None
        goal = replace(self.goal, slack=self.goal.slack + max(1.0, round(usual_move / 2)))
        return (yield from self._improve(goal, WARM, "slack"))

    def _improve(self, goal: Goal, warmth: float, name: str) -> Steps[Solution | None]:
        found = yield from self.searcher.improve(goal, self.starts, self.work, warmth, name)
        return found and (yield from self.searcher.postponed(goal, found))

    def _in_place(self) -> Floats:
        """By resource: the first day on which a rig of the fleet could stand on a well."""
        model = self.searcher.instance.model
        resources, sites = model.resources, np.unique(model.activities.site)
        days = resources.ready.copy()
        days[resources.fleet] += model.travel.between(resources.site[resources.fleet], sites).min(
            axis=1
        )
        return days - TOLERANCE

    def _hires_needed(self, working: Integers) -> int:
        """Crews that are ready before enough rigs can be in place need a hired one each."""
        instance, resources = self.searcher.instance, self.searcher.instance.model.resources
        ready = np.sort(resources.ready[working[resources.partner[working] < 0]])
        in_place = np.sort(
            self._in_place()[resources.fleet][resources.partner[resources.fleet] < 0]
        )
        short = np.arange(1, len(ready) + 1) - np.searchsorted(in_place, ready, side="right")
        # A rig may serve a second crew once the first has finished for good.
        soon = ready < ready.min(initial=np.inf) + instance.least_days.sum() / instance.crews / 2
        return int(short[soon].max(initial=0))

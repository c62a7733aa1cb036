"""A first good plan by the ranking: valid, then least late, then fewest hires, then cheapest."""

from collections.abc import Sequence
from dataclasses import replace

from spudplan_plugins.search.goal import Goal, Solution, best_of
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.mending import choose_strictness, mend, with_fewest_hires
from spudplan_plugins.search.run import HOT, WARM
from spudplan_plugins.search.searcher import Searcher
from spudplan_plugins.search.starts import completed, richest_first
from spudplan_plugins.threads import Steps
from spudplan_stages import Job, Model, Schedule


def repair(model: Model, schedules: Sequence[Schedule], job: Job) -> Schedule | None:
    """A valid plan near these, from a short search that hires only if it must; or None."""
    searcher = Searcher(Instance(model), job)
    starts = [completed(searcher.instance, one) for one in schedules]
    goal = Goal(most_hires=searcher.instance.useful_hires)
    found = first_plans(searcher, goal, [*starts, richest_first(searcher.instance)])
    return found[0].schedule if found and not found[0].score.faults else None


def first_plans(searcher: Searcher, goal: Goal, starts: Sequence[Schedule]) -> list[Solution]:
    """The best plan found, and then the best on the present fleet if that is another."""
    on_fleet = _on_fleet(searcher, goal, starts)
    found = [on_fleet] if on_fleet else []
    starts = [*(one.schedule for one in found), *starts]
    if goal.most_hires and (on_fleet is None or any(on_fleet.score[:2])):
        found += _hiring_to_keep_dates(searcher, goal, starts, on_fleet)
    if found and goal.most_hires and searcher.instance.model.oilfield.prices.hired_rig is not None:
        found += searcher.together([_hiring_to_save(searcher, goal, starts, best_of(*found))])
    if not found:
        return []
    best, unhired = best_of(*found), [one for one in found if not searcher.hires_of(one)]
    return [best, best_of(*unhired)] if unhired and searcher.hires_of(best) else [best]


def _on_fleet(searcher: Searcher, goal: Goal, starts: Sequence[Schedule]) -> Solution | None:
    work, fleet = 0.05 * searcher.work, replace(goal, most_hires=0)

    def another_way() -> Steps[Solution | None]:
        in_pairs = yield from searcher.improve_in_pairs(fleet, work)
        # The first wells of long queues never melt, so a search keeps the marks of its start.
        instance = searcher.instance
        afresh = starts if instance.adopted else [richest_first(instance)]
        return in_pairs or (yield from searcher.improve(fleet, afresh, work, HOT, "afresh"))

    methods = searcher.methods
    tries = [searcher.improve(fleet, starts, work, HOT, "first", n) for n in range(len(methods))]
    found = searcher.together(tries if len(tries) > 1 else [*tries, another_way()])
    if not any(found):
        return None
    scores = {method: one.score for method, one in zip(methods, found, strict=False) if one}
    searcher.methods = sorted(scores, key=lambda method: scores[method])
    best = mend(searcher, fleet, best_of(*found), "fleet", goal == Goal())
    if searcher.instance.has_deadlines and not any(best.score[:2]):
        return choose_strictness(searcher, fleet, best)
    return best


def _hiring_to_keep_dates(
    searcher: Searcher, goal: Goal, starts: Sequence[Schedule], on_fleet: Solution | None
) -> list[Solution]:
    """See what plenty of hires would do for faults and late days; if anything, do it with few."""
    work, freely = 0.025 * searcher.work, replace(goal, hires=goal.most_hires)
    (plenty,) = searcher.together([searcher.improve(freely, starts, work, WARM, "plenty")])
    if plenty is None:
        return []
    if on_fleet is None or on_fleet.score.faults:
        # Limits may well be out of reach: the last resort is for the rules alone.
        plenty = mend(searcher, freely, plenty, "plenty", goal == Goal(most_hires=goal.most_hires))
    if on_fleet and on_fleet.score[:2] <= plenty.score[:2]:
        return []
    return [plenty, *searcher.together([with_fewest_hires(searcher, goal, plenty, 0, 2 * work)])]


def _hiring_to_save(
    searcher: Searcher, goal: Goal, starts: Sequence[Schedule], best: Solution
) -> Steps[Solution]:
    """Hire more and more, while that pays."""
    hires, misses = searcher.hires_of(best), 0
    starts = [best.schedule, *starts]
    while hires < goal.most_hires and misses < 2 and not searcher.job.should_stop():
        hires = min(hires + 1 + hires // 4 + searcher.instance.crews // 40, goal.most_hires)
        work, name = 0.015 * searcher.work, f"{hires} hires"
        found = yield from searcher.improve(replace(goal, hires=hires), starts, work, WARM, name)
        misses = 0 if found and found.score < best.score else misses + 1
        best = best_of(best, found)
        starts = [(found or best).schedule, best.schedule]
    return best

"""A first good plan by the ranking: valid, then least late, then fewest hires, then cheapest."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from spudplan_plugins.field import Plan
from spudplan_plugins.refiners.goal import Found, Goal, score_of
from spudplan_plugins.refiners.searcher import HOT, MILD, Searcher


def first_choices(searcher: Searcher, goal: Goal, plans: Sequence[Plan]) -> list[Found]:
    """The best plan found, then the best on the present fleet if that is another."""
    problem = searcher.problem
    found = []
    if problem.can_drill(goal):
        found.append(_on_fleet(searcher, goal, plans))
        plans = [found[0].plan, *plans]
    if searcher.most_hires and problem.can_drill(replace(goal, hires=1)):
        if not found or any(found[0].score[:2]):
            found += _hiring_to_keep_dates(searcher, goal, plans, found)
        if problem.prices.hired_rig is not None:
            found += _hiring_to_save(searcher, goal, plans, min(found, key=score_of))
    if not found:
        return []
    best = min(found, key=score_of)
    on_fleet = [one for one in found if not searcher.hires_of(one.plan)]
    if not on_fleet or not searcher.hires_of(best.plan):
        return [best]
    return [best, min(on_fleet, key=score_of)]


def _on_fleet(searcher: Searcher, goal: Goal, plans: Sequence[Plan]) -> Found:
    work = 0.1 * searcher.pace.lane
    heat = MILD / 2 if searcher.problem.replanning else HOT

    def another_way() -> Found:
        paired = searcher.improve_pairs(goal, work)
        return paired or searcher.improve(goal, plans, work, 1.7 * heat, "hotter")

    runs: list[Callable[[], Found]] = [
        partial(searcher.improve, goal, plans, work, heat, "first"),
        another_way,
    ]
    return searcher.mend(goal, min(searcher.pace.side_by_side(runs), key=score_of), "fleet")


def _hiring_to_keep_dates(
    searcher: Searcher, goal: Goal, plans: Sequence[Plan], known: Sequence[Found]
) -> list[Found]:
    """See what plenty of hires would do for faults and late days; if anything, do it with few."""
    work = 0.05 * searcher.pace.lane
    plenty = searcher.with_hires(goal, searcher.most_hires, plans, work)
    if not known or known[0].score.faults:
        plenty = searcher.mend(replace(goal, hires=searcher.most_hires), plenty, "plenty")
    if known and known[0].score[:2] <= plenty.score[:2]:
        return []
    least = 0 if known else 1
    return [plenty, searcher.fewest_hires(goal, [plenty.plan, *plans], least, plenty.score, work)]


def _hiring_to_save(
    searcher: Searcher, goal: Goal, plans: Sequence[Plan], best: Found
) -> list[Found]:
    """Hire more and more, while that pays."""
    hires, misses = searcher.hires_of(best.plan), 0
    starts = [best.plan, *plans]
    while hires < searcher.most_hires and misses < 2 and not searcher.pace.should_stop():
        hires = min(hires + 1 + hires // 4 + searcher.problem.crews // 40, searcher.most_hires)
        found = searcher.with_hires(goal, hires, starts, 0.03 * searcher.pace.lane)
        misses = 0 if found.score < best.score else misses + 1
        best = min(best, found, key=score_of)
        starts = [found.plan, best.plan]
    return [best]

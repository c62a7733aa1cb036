"""Searches that rid a plan of faults, late days and hires."""

from dataclasses import replace

from spudplan_plugins.search.goal import Goal, Solution, best_of
from spudplan_plugins.search.run import HOT, WARM
from spudplan_plugins.search.searcher import SHEDDING, STRICT, Searcher
from spudplan_plugins.threads import Steps

_MENDING = (0.002, 0.005, 0.01, 0.02, 0.04, 0.08, 0.15)
"""Shares of the work at an effort of 1."""
_MOST_MENDING = 1.5e10


def mend(searcher: Searcher, goal: Goal, found: Solution, name: str, last_resort: bool) -> Solution:
    """Try ever harder for a valid plan, whatever the effort, and for a timely one."""
    full = min(searcher.full_work / 2, _MOST_MENDING)
    for attempt, share in enumerate(_MENDING + (0.3, 0.5, 0.5) * last_resort):
        work, label = share * full, f"{name} {attempt}"
        late = found.score.late_days and share <= max(0.02, 0.15 * searcher.job.effort)
        if not (found.score.faults or late) or searcher.job.should_stop():
            break
        warmth = HOT * (1, 2, 8)[attempt % 3]
        tries = [
            searcher.improve(goal, [found.schedule], work, warmth, label),
            _fit_in(searcher, goal, found, work, label),
        ]
        found = best_of(found, *searcher.together(tries))
    return found


def _fit_in(
    searcher: Searcher, goal: Goal, found: Solution, work: float, name: str
) -> Steps[Solution | None]:
    """Look for any plan that is on time and keeps the rules, and mend the nearest found."""
    run = searcher.start(goal, [found.schedule], f"fit {name}")
    if run is None or not run.state.active:
        return None
    left = yield from run.resolve_overlaps(0.8 * work)
    run.state.strictness = SHEDDING
    yield from run.anneal_queues(0.2 * work + left, WARM)
    return run.best


def choose_strictness(searcher: Searcher, goal: Goal, found: Solution) -> Solution:
    """Anneal a plan that keeps all dates leniently and strictly, and go on as fared better."""
    lenient, strict = (searcher.start(goal, [found.schedule], name) for name in ("lax", "strict"))
    if lenient is None or strict is None:
        return found
    strict.state.strictness = STRICT
    searcher.together([run.anneal_queues(0.02 * searcher.work, HOT) for run in (lenient, strict)])
    if lenient.state.troubled and strict.best.score < lenient.best.score:
        searcher.strictness = STRICT
    return best_of(lenient.best, strict.best)


def with_fewest_hires(
    searcher: Searcher, goal: Goal, found: Solution, least: int, work: float
) -> Steps[Solution]:
    """Try to do with `least` hires, and then with ever more, but fewer than the best has."""
    for attempt in range(7):
        hires = searcher.hires_of(found)
        if hires <= least or searcher.job.should_stop():
            break
        fewer = replace(goal, hires=least if attempt == 0 else (least + hires) // 2)
        found = yield from with_fewer_hires(searcher, fewer, found, work, f"fewer {attempt}")
        if searcher.hires_of(found) == hires:
            least = fewer.hires + 1
        work *= 0.75
    return found


def with_fewer_hires(
    searcher: Searcher, goal: Goal, found: Solution, work: float, name: str
) -> Steps[Solution]:
    """A plan that is no later and hires less, on the way to the goal's hires; else this one."""
    fitted = _fit_in(searcher, goal, found, work / 2, name)
    for search in (fitted, searcher.improve(goal, [found.schedule], work / 2, HOT, name)):
        other = yield from search
        no_later = other and other.score[:2] <= found.score[:2]
        if other and no_later and searcher.hires_of(other) < searcher.hires_of(found):
            return other
    return found

"""The annealing loop."""

from spudplan_plugins.search.objective import HAIR
from spudplan_plugins.search.queues.crew_moves import give_way, move_run
from spudplan_plugins.search.queues.kinds import deal_tickets, note_effect
from spudplan_plugins.search.queues.lists import commit, mark, undo
from spudplan_plugins.search.queues.rebuilding import rebuild
from spudplan_plugins.search.queues.rig_moves import swap_routes
from spudplan_plugins.search.queues.state import CREW_KINDS, NOTE, REBUILDING, TICKETS, Queues
from spudplan_plugins.search.queues.timing import settle
from spudplan_plugins.search.queues.weights import reweigh
from spudplan_stages import kernel
from spudplan_stages.model.jit import ahead, subroutine
from spudplan_stages.model.timing import NEVER

_PENALTY_RANGE = 20.0
"""The highest penalty over the least. With more, a few wells would hold all others fast."""
FEW_WELLS = 12
"""Up to here every plan on the way is a candidate, and few moves are judged by estimate."""


@ahead
@kernel
def anneal_queues(s: Queues, until: int) -> None:
    """Go on until that much work is done, and take stock of the plan before and after.

    A band only makes one sweep. That is done here too, as each kernel compiles all moves anew.
    """
    if s.is_band:
        _sweep(s)
        return
    _try_noted(s)
    while True:
        _set_prices(s)
        _review(s)
        deal_tickets(s)
        if s.work >= until:
            return
        _sweep(s)


@subroutine
def _sweep(s: Queues) -> None:
    place = s.first_place
    for _ in range(s.sweep):
        place = place + 1 if place + 1 < s.stop_place else s.first_place
        rebuilds = s.rebuild_work < s.rebuild_share * s.work
        kind = REBUILDING if rebuilds else s.tickets[s.below(TICKETS)]
        random = s.random
        if _try_move(s, s.order[place], kind):
            if s.is_band:
                _note(s, s.order[place], kind, random)
            elif s.model.activities.wells <= FEW_WELLS:
                _score(s)
        if s.work >= s.budget:
            break


@subroutine
def _note(s: Queues, activity: int, kind: int, random: int) -> None:
    if s.noted < s.note_room:
        note = NOTE * s.noted
        s.notes[note], s.notes[note + 1], s.notes[note + 2] = activity, kind, random
        s.noted += 1


@subroutine
def _try_noted(s: Queues) -> None:
    """Try the moves that bands have handed in, each with the random numbers that it had there."""
    for note in range(0, NOTE * s.noted, NOTE):
        s.random = s.notes[note + 2]
        _try_move(s, s.notes[note], s.notes[note + 1])
    s.noted = 0


@subroutine
def _set_prices(s: Queues) -> None:
    s.cool()
    s.move_surcharge = s.surcharge_by_heat * s.heat * (1 - s.done())
    s.move_price = s.value.move_price[s.model.resources.first_hire] + s.move_surcharge
    s.idle_price = s.strictness * s.day_price * 30.0 ** s.done()
    if s.value.finish_price:
        # No activity has the finish day's price to itself, so those that end last share it.
        s.hurry_from = s.finish - 0.5 * s.usual_days
        s.hurry_price = s.value.finish_price / s.usual_days


@subroutine
def _review(s: Queues) -> None:
    """Sort, price and weigh all activities afresh."""
    _sort(s)
    troubled, s.troubled, least = s.troubled, 0, s.least_penalty()
    for place in range(s.active):
        s.rank[s.order[place]] = place
        _set_penalty(s, s.order[place], troubled, least)
        mark(s, s.order[place], 0.0)
    settle(s, 4 * NEVER)
    commit(s)
    for place in range(s.active - 1, -1, -1):
        activity = s.order[place]
        reweigh(s, activity)
        idles = s.idle_days > s.idle_limit + HAIR and s.idle[activity] > HAIR
        if idles or _is_amiss(s, activity):
            s.troubled_activity[s.troubled] = activity
            s.troubled += 1
    s.work += 40 * s.active
    _score(s)


@subroutine
def _sort(s: Queues) -> None:
    step = s.model.activities.step
    for place in range(1, s.active):
        activity = s.order[place]
        while place > 0:
            before = s.order[place - 1]
            if step[before] != step[activity] or s.start[before] <= s.start[activity]:
                break
            s.order[place], place = before, place - 1
        s.order[place] = activity


@subroutine
def _score(s: Queues) -> None:
    missed_pins = 0.0
    for entry in range(s.active if s.has_deadlines else 0):
        activity = s.order[entry]
        if s.model.activities.pin[activity] < NEVER:
            missed_pins += s.fault[activity] - s.unwanted[s.rig[activity]]
    s.work += 10 * s.active
    s.finish = s.keep_if_best(missed_pins)


@subroutine
def _is_amiss(s: Queues, activity: int) -> bool:
    return s.fault[activity] > 0 or s.late_days(activity, s.start[activity], s.end[activity]) > HAIR


@subroutine
def _set_penalty(s: Queues, activity: int, troubled: int, least: float) -> None:
    """One that stays late or at fault grows dearer, until the others make way for it. With many
    such that goes slowly, or the whole plan would freeze."""
    factor = 1 + 0.08 * min(1.0, 10 / (1 + troubled)) if _is_amiss(s, activity) else 0.99
    s.penalty[activity] = max(min(factor * s.penalty[activity], _PENALTY_RANGE * least), least)


@subroutine
def _try_move(s: Queues, activity: int, kind: int) -> bool:
    # Estimates can be wrong where rules or a horizon bend the cost, so some moves skip them.
    few = s.model.activities.wells <= FEW_WELLS
    exactly = s.below(2 if few else 64 if s.has_rules else 1024) == 0
    if s.troubled and s.below(4 * s.troubled + s.active) < s.troubled:
        activity, exactly = _culprit(s), s.below(4) == 0
    if s.crew[activity] == s.model.resources.nobody and not s.model.rivals.count:
        s.work += 5
        return False
    # Early wells hold up more production, so their moves need more heat.
    hotter = 1 + s.front_heat * (1 - s.rank[activity] / s.active)
    s.limit = hotter * s.heat * s.exponential()
    work, rebuilds = s.work, kind == REBUILDING
    s.tried += 1
    if s.crew[activity] == s.model.resources.nobody or (s.model.rivals.count and s.below(50) == 0):
        s.work += 20
        edited = give_way(s, activity)
    elif rebuilds:
        edited = rebuild(s, activity)
    elif kind < CREW_KINDS:
        edited = move_run(s, activity, kind, exactly)
    else:
        edited = swap_routes(s, activity, kind - CREW_KINDS, exactly)
    accepted = edited and settle(s, s.limit)
    if accepted:
        if not rebuilds:
            s.note_climb(s.delta / hotter)
            note_effect(s, kind)
        _accept(s)
    elif s.written or s.touched:
        undo(s)
    if rebuilds:
        s.rebuild_work += s.work - work
    else:
        s.kind_work[kind] += s.work - work
        s.climb_tries += 1
    return accepted


@subroutine
def _culprit(s: Queues) -> int:
    """A late or faulty activity, or one that may be holding it up."""
    activity, links, rivals = (
        s.troubled_activity[s.below(s.troubled)],
        s.model.activities.links,
        s.model.rivals,
    )
    while s.below(4):
        way = s.below(4)
        other = s.crew_prev[activity] if way < 2 else s.rig_prev[activity]
        awaited = links.first[activity + 1] - links.first[activity]
        opposed = rivals.stop[activity] - rivals.first[activity]
        if way == 0 and awaited:
            other = links.before[links.first[activity] + s.below(awaited)]
        elif way == 3 and opposed:
            other = rivals.activity[rivals.first[activity] + s.below(opposed)]
        if other < s.heads and s.crew[other] >= 0:
            activity = other
    return int(activity)


@subroutine
def _accept(s: Queues) -> None:
    """Keep the move, and bring the weights along the touched queues up to date."""
    for entry in range(s.touched - 1, -1, -1):
        activity = s.touched_activity[entry]
        reweigh(s, activity)
        activity = s.crew_prev[activity]
        while activity < s.heads and not s.is_touched[activity]:
            old, deadline = s.weight[activity], s.deadline[activity]
            reweigh(s, activity)
            s.work += 8
            changed = (
                abs(s.weight[activity] - old) > 1e-6 * abs(old) or s.deadline[activity] != deadline
            )
            activity = s.crew_prev[activity] if changed else s.last
    s.work += 12 * s.touched
    commit(s)

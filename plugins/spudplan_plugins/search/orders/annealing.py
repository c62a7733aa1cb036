"""The annealing loop, which books the order anew from the first turn that a move changes."""

import numpy as np

from spudplan_plugins.search.objective import EVENNESS, FAULT_WEIGHT
from spudplan_plugins.search.orders.moves import FEW, commit, make_move, rewind, undo
from spudplan_plugins.search.orders.state import AS_BEFORE, Ordering
from spudplan_stages import kernel
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.timing import NEVER

_LOOKAHEAD = 200
"""A move that looks bad this many turns after its last edit is given up."""
_SWEEP = 100
"""Tries between reviews, at the least."""


@kernel
def anneal_order(o: Ordering, until: int) -> None:
    """Go on until that much work is done. Moves run from the last turn to the first, so that
    the bookings before each are still there."""
    s = o.annealer
    while s.work < until:
        if o.sweep <= 0:
            _review(o)
        o.sweep -= 1
        s.work += 60
        s.tried += 1
        s.climb_tries += 1
        before = _cost(o, o.kept_total[o.size], o.kept_finish[o.size])
        s.limit = s.heat * s.exponential()
        if make_move(o, o.order[o.sweep * o.size // max(o.size, _SWEEP)]):
            rise = _book_rest(o) - before
            if rise <= s.limit:
                s.note_climb(rise)
                commit(o)
                _score(o, before + rise)
                continue
        undo(o)


@subroutine
def _review(o: Ordering) -> None:
    """Set the heat and the penalties, and book all afresh under them."""
    s = o.annealer
    s.cool()
    o.penalty, o.sweep = s.least_penalty(), max(o.size, _SWEEP)
    o.capex_price = min(max(o.capex_price * (1.1 if o.capex > s.capex_limit else 0.97), 1e-4), 1e4)
    rewind(o, 0)
    o.low, o.high = 0, o.size
    _score(o, _book_rest(o))
    commit(o)


@subroutine
def _score(o: Ordering, cost: float) -> None:
    """While the best plan is at fault or late, penalties can't tell which plan beats it."""
    s = o.annealer
    if o.capex <= s.capex_limit * (1 + 1e-12) and cost < o.record:
        o.record = cost
    elif s.best_score[0] + s.best_score[1] + s.best_score[2] == 0 and o.size > FEW:
        return
    s.work += 25 * o.size
    s.keep_if_best(0.0)


@subroutine
def _cost(o: Ordering, total: float, finish: float) -> float:
    s = o.annealer
    return total + s.value.finish_price * finish + o.capex_price * max(0.0, o.capex - s.capex_limit)


@subroutine
def _book_rest(o: Ordering) -> float:
    """Book the turns that aren't, and return the cost; infinite if it was given up."""
    s, last_look = o.annealer, -1 if o.toggled else o.high + _LOOKAHEAD
    while o.booked < o.size:
        turn = o.booked
        if turn == last_look and o.total[turn] > o.kept_total[turn] + 2 * s.limit:
            return np.inf
        activity = o.order[turn]
        charge = _book(o, activity, turn) if o.needed[activity] else s.dropping_cost(activity)
        o.total[turn + 1] = o.total[turn] + charge
        o.finish[turn + 1] = max(o.finish[turn], s.end[activity])
        o.booked += 1
    return _cost(o, o.total[o.size], o.finish[o.size])


@subroutine
def _book(o: Ordering, activity: int, turn: int) -> float:
    """Book it as it wishes, and return its cost with penalties."""
    s, crew, rig = o.annealer, o.crew[activity], o.rig[activity]
    if AS_BEFORE in (crew, rig):
        before = _mate_before(o, activity, turn)
        crew = s.crew[before] if crew == AS_BEFORE and before >= 0 else crew
        rig = s.rig[before] if rig == AS_BEFORE and before >= 0 else rig
    choices = 1 + (s.neighbours.crew_count[activity] - 1) * (crew < 0)
    s.work += o.booking_work * (
        2 + choices + (rig < 0) * (s.free_crews > 0) * (s.rigs_end - s.crews)
    )
    o.book(activity, crew, rig)
    crew, rig, start, end = s.crew[activity], s.rig[activity], s.start[activity], s.end[activity]
    amiss = s.late_days(activity, start, end) + FAULT_WEIGHT * s.trouble(
        activity, crew, rig, start, end
    )
    cost = (
        s.cost(activity)
        + o.penalty * amiss
        + s.change_cost(activity, crew, rig, s.crew_prev[activity])
    )
    if s.idle_limit < NEVER:
        cost += s.day_price * s.idle_before(activity)
    if s.value.finish_price and crew != s.model.resources.nobody:
        cost += EVENNESS * s.value.finish_price * (end - s.end[s.crew_prev[activity]]) / s.crews
    return cost


@subroutine
def _mate_before(o: Ordering, activity: int, turn: int) -> int:
    """The activity booked last, if it is of the same step and site; else -1."""
    while turn > 0:
        turn -= 1
        before = o.order[turn]
        if o.needed[before]:
            mates = o.annealer.neighbours.mates_first
            return int(before) if mates[before] == mates[activity] else -1
    return -1

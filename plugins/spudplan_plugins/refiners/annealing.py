"""The annealing loop."""

from spudplan_plugins.refiners.chance import below, draw_limit
from spudplan_plugins.refiners.crew_moves import swap_runs, take_turn
from spudplan_plugins.refiners.links import commit, undo
from spudplan_plugins.refiners.menu import next_kind, note_effect, rewrite_menu
from spudplan_plugins.refiners.record import step
from spudplan_plugins.refiners.rig_moves import swap_routes
from spudplan_plugins.refiners.state import CREW_KINDS, FAULT_WEIGHT, HAIR, State
from spudplan_plugins.refiners.timing import retime, reweigh, settle
from spudplan_stages import inlined, kernel

FEW_WELLS = 12
"""Up to here every plan on the way is a candidate, and few moves are sifted by estimate."""
_QUENCH = 0.08
"""The last share of the work, in which the heat is taken away altogether."""
_PENALTY_GROWTH = 1000.0


@kernel
def anneal(s: State, until: int) -> None:
    """Go on until that much work is done. If it is already, only take stock of the plan."""
    stock_only = s.work >= until
    while stock_only or s.work < until:
        _set_prices(s)
        _review(s)
        if stock_only:
            return
        rewrite_menu(s)
        turns = 12 * s.wells + 100
        s.tried += turns
        for turn in range(turns):
            if _try_move(s, s.order[turn % s.wells]) and s.wells <= FEW_WELLS:
                _keep_if_best(s)
        _sort(s)


@step
def _sort(s: State) -> None:
    for place in range(1, s.wells):
        well = s.order[place]
        while place > 0 and s.start[s.order[place - 1]] > s.start[well]:
            s.order[place] = s.order[place - 1]
            place -= 1
        s.order[place] = well


@step
def _set_prices(s: State) -> None:
    done = min(1.0, s.work / max(1, s.budget))
    s.heat = s.first_heat * (s.last_heat / s.first_heat) ** done
    s.heat *= min(1.0, 0.05 + (1 - done) / _QUENCH)
    s.least_penalty = 0.2 * s.strictness * s.day_price * _PENALTY_GROWTH ** (done * done)
    s.idle_price = s.strictness * s.day_price * 30.0**done


@step
def _review(s: State) -> None:
    """Price and weigh all wells afresh. `s.order` must put each after its predecessors."""
    troubled, s.troubled = s.troubled, 0
    for place in range(s.wells):
        well = s.order[place]
        s.rank[well] = place
        _set_penalty(s, well, troubled)
        retime(s, well)
        idles = s.kept_idle > s.idle_limit + HAIR and s.wait[well] > HAIR
        if s.fault[well] > 0 or s.end[well] > s.due[well] + HAIR or idles:
            s.troubled_well[s.troubled] = well
            s.troubled += 1
    commit(s)
    for place in range(s.wells - 1, -1, -1):
        reweigh(s, s.order[place])
    s.work += 40 * s.wells
    _keep_if_best(s)


@step
def _set_penalty(s: State, well: int, troubled: int) -> None:
    """A well that stays late or at fault grows dearer, until the others make way for it. With
    many such wells that goes slowly, or the whole plan would freeze."""
    if s.fault[well] > 0 or s.end[well] > s.due[well] + HAIR:
        most = 0.2 * s.strictness * s.day_price * _PENALTY_GROWTH
        s.grudge[well] = min((1 + 0.15 * min(1.0, 4 / (1 + troubled))) * s.penalty[well], most)
    else:
        s.grudge[well] *= 0.98
    s.penalty[well] = max(s.grudge[well], s.least_penalty)


@inlined
def _try_move(s: State, well: int) -> bool:
    # Estimates can be wrong where rules or a horizon bend the cost, so some moves skip them.
    unsifted = below(s, 2 if s.wells <= FEW_WELLS else 64 if s.has_rules else 1024) == 0
    if s.troubled and below(s, 4 * s.troubled + s.wells) < s.troubled:
        well, unsifted = _culprit(s), below(s, 4) == 0
    draw_limit(s)
    # Early wells hold up more production, so their moves need more heat.
    s.limit *= 1 + (1 - s.rank[well] / s.wells) ** 2
    kind, work = next_kind(s), s.work
    if s.one_per_site and s.site_next[well] != s.last and below(s, 50) == 0:
        take_turn(s, well, s.start[s.site_next[well]])
        edited = True
    elif kind < CREW_KINDS:
        edited = swap_runs(s, well, kind, unsifted)
    else:
        edited = swap_routes(s, well, kind - CREW_KINDS, unsifted)
    accepted = edited and settle(s, s.limit)
    if accepted:
        note_effect(s, kind)
        _accept(s)
    elif edited:
        undo(s)
    s.kind_work[kind] += s.work - work
    return accepted


@step
def _culprit(s: State) -> int:
    """A late or faulty well, or one that may be holding it up."""
    well = s.troubled_well[below(s, s.troubled)]
    while below(s, 4):
        way = below(s, 4)
        other = s.crew_prev[well] if way < 2 else s.rig_prev[well]
        earlier = s.after_first[well + 1] - s.after_first[well]
        if way == 0 and earlier:
            other = s.after[s.after_first[well] + below(s, earlier)]
        elif way == 3 and s.one_per_site:
            other = s.site_prev[well]
        if other < s.wells:
            well = other
    return int(well)


@step
def _accept(s: State) -> None:
    """Keep the move, and bring the weights along the touched queues up to date."""
    for entry in range(s.touched - 1, -1, -1):
        well = s.touched_well[entry]
        reweigh(s, well)
        well = s.crew_prev[well]
        while well < s.wells and not s.is_touched[well]:
            old = s.weight[well]
            reweigh(s, well)
            s.work += 8
            well = s.crew_prev[well] if s.weight[well] != old else s.last
    s.work += 12 * s.touched
    commit(s)


@step
def _keep_if_best(s: State) -> None:
    faults, late, hires, cost = 0.0, 0.0, 0.0, 0.0
    for well in range(s.wells):
        overdue = max(0.0, s.end[well] - s.due[well])
        faults += s.fault[well]
        late += overdue
        cost += s.cost[well] - s.penalty[well] * (FAULT_WEIGHT * s.fault[well] + overdue)
        cost += s.bench_price * s.must_work[s.crew_prev[well]]
        hires += s.rig_prev[well] >= s.first_rig + s.fleet
    for head in range(s.wells, s.first_rig):
        faults += s.must_work[head] and s.crew_next[head] == s.last
    s.work += 4 * s.wells
    if s.idle > s.idle_limit + HAIR:
        faults += s.idle - s.idle_limit
    if s.hire_price >= 0:
        cost, hires = cost + s.hire_price * hires, 0.0
    if _beats_best(s, faults, late, hires, cost):
        s.best_score[0], s.best_score[1] = faults, late
        s.best_score[2], s.best_score[3] = hires, cost
        for well in range(s.wells):
            s.best_crew[well], s.best_rig[well] = s.crew[well], s.rig[well]
            s.best_start[well] = s.start[well]


@step
def _beats_best(s: State, faults: float, late: float, hires: float, cost: float) -> bool:
    if abs(faults - s.best_score[0]) > HAIR:
        return bool(faults < s.best_score[0])
    if abs(late - s.best_score[1]) > HAIR:
        return bool(late < s.best_score[1])
    if hires != s.best_score[2]:
        return bool(hires < s.best_score[2])
    return bool(cost < s.best_score[3])

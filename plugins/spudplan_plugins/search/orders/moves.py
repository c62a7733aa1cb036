"""Moves on an order of dispatch, and how a rejected one is taken back."""

from spudplan_plugins.search.orders.state import ANY, AS_BEFORE, BATCH, SINGLE, SITE, WELL, Ordering
from spudplan_stages.model.jit import subroutine
from spudplan_stages.model.timing import NEVER

FEW = 16
"""With no more activities than this, they move one by one from the start."""


@subroutine
def make_move(o: Ordering, activity: int) -> bool:
    """Edit the order around the activity. False if that breaks a link, or changes nothing."""
    s = o.annealer
    o.low, o.high, o.toggled = o.size, 0, 0
    draw = s.below(100)
    if draw < 30 and o.options:
        return _change_wells(o) and _keeps_links(o)
    if not o.needed[activity]:
        return False
    if draw >= 85:
        return _change_wish(o, activity)
    way = _any_way(o)
    other = _anywhere_near(o, o.position[activity], _span(o, way, activity))
    if o.group[way * o.size + other] == o.group[way * o.size + activity]:
        return False
    was = _edge(o, way, activity, False)
    later = o.position[other] > was
    _relocate(o, way, activity, _edge(o, way, other, later))
    if s.below(3) == 0:
        _relocate(o, way, other, was + (0 if later else _span(o, way, activity)))
    return _keeps_links(o)


@subroutine
def _any_way(o: Ordering) -> int:
    """Single activities move only late, as they would pull the groups apart."""
    s = o.annealer
    if (s.done() > 0.7 or o.size <= FEW) and s.below(2):
        return SINGLE
    draw = s.below(10)
    if o.has_site_steps:
        return SITE if draw < 7 else BATCH if draw < 9 else WELL
    return WELL if draw < 8 else SITE


@subroutine
def _anywhere_near(o: Ordering, turn: int, span: int) -> int:
    s = o.annealer
    reach = span * (2 + s.below(12)) if s.below(4) else 1 + s.below(o.size)
    low, high = max(0, turn - reach), min(o.size - 1, turn + reach)
    return int(o.order[low + s.below(high - low + 1)])


@subroutine
def _span(o: Ordering, way: int, activity: int) -> int:
    """How many activities its group has."""
    group = o.group[way * o.size + activity]
    return int(o.member_first[group + 1] - o.member_first[group])


@subroutine
def _edge(o: Ordering, way: int, activity: int, after: bool) -> int:
    """The first turn of its group, or the turn after the last."""
    group, turn = o.group[way * o.size + activity], o.position[activity]
    for entry in range(o.member_first[group], o.member_first[group + 1]):
        other = o.position[o.member[entry]]
        turn = max(turn, other) if after else min(turn, other)
    return int(turn + after)


@subroutine
def _relocate(o: Ordering, way: int, activity: int, target: int) -> None:
    """Gather its group before the turn `target`, and perhaps forget the group's wishes."""
    group, target = o.group[way * o.size + activity], min(target, o.size)
    low = min(target, _edge(o, way, activity, False))
    high = max(target, _edge(o, way, activity, True))
    _open(o, low, high)
    size, afresh = 0, o.annealer.below(2) == 0
    for part in range(3):
        for turn in range(target if part == 2 else low, target if part == 0 else high):
            one = o.order[turn]
            if (o.group[way * o.size + one] == group) == (part == 1):
                o.scratch[size] = one
                size += 1
                if part == 1 and afresh and o.crew[one] >= 0:
                    o.crew[one] = o.rig[one] = AS_BEFORE
    for entry in range(size):
        o.order[low + entry] = o.scratch[entry]
        o.position[o.scratch[entry]] = low + entry
    o.annealer.work += 6 * size


@subroutine
def _change_wish(o: Ordering, activity: int) -> bool:
    s, draw = o.annealer, o.annealer.below(4)
    was = o.crew[activity], o.rig[activity]
    _open(o, o.position[activity], o.position[activity] + 1)
    if draw < 2:
        o.crew[activity] = o.rig[activity] = ANY if draw else AS_BEFORE
    elif draw == 2 and s.free_crews:
        o.rig[activity] = s.crews + s.below(s.rigs_end - s.crews)
    else:
        o.crew[activity] = s.any_crew(activity, False)
    return was != (o.crew[activity], o.rig[activity])


@subroutine
def _change_wells(o: Ordering) -> bool:
    """Drop or add up to three optional wells. One that is added may take another's turn."""
    s, vacated = o.annealer, -1
    for _ in range(1 + s.below(3)):
        well = o.option[s.below(o.options)]
        if not _toggle_with_links(o, well):
            return False
        if not s.drilled[well]:
            vacated = well
        elif s.below(4):
            o.crew[well] = o.rig[well] = ANY if s.below(2) else s.any_crew(well, False)
            turn = o.position[vacated] if vacated >= 0 else s.below(o.size + 1)
            _relocate(o, SITE if o.has_site_steps else WELL, well, turn)
    return True


@subroutine
def _toggle_with_links(o: Ordering, well: int) -> bool:
    """Add it with those that it follows, or drop it with those that follow it."""
    s, links, entry = o.annealer, o.annealer.model.activities.links, o.toggled
    adding, drillings = not s.drilled[well], s.model.activities.drillings
    if not _note_toggle(o, well):
        return False
    while entry < o.toggled:
        well, entry = o.toggled_well[entry], entry + 1
        first = links.first if adding else links.onward_first
        for link in range(first[well], first[well + 1]):
            other = links.before[link] if adding else links.after[links.onward[link]]
            if other < drillings and s.drilled[other] != adding and not _note_toggle(o, other):
                return False
    return True


@subroutine
def _note_toggle(o: Ordering, well: int) -> bool:
    if not o.is_option[well] or o.toggled == o.size:
        return False
    o.toggled_well[o.toggled] = well
    o.toggled += 1
    _toggle(o, well)
    return True


@subroutine
def _toggle(o: Ordering, well: int) -> None:
    s = o.annealer
    s.drilled[well] = not s.drilled[well]
    for entry in range(o.well_first[well], o.well_first[well + 1]):
        activity = o.well_activity[entry]
        _open(o, o.position[activity], o.position[activity] + 1)
        o.capex -= s.outlay[activity] * o.needed[activity]
        o.needed[activity] = s.is_needed(activity)
        o.capex += s.outlay[activity] * o.needed[activity]


@subroutine
def _keeps_links(o: Ordering) -> bool:
    links = o.annealer.model.activities.links
    for turn in range(o.low, o.high):
        for link in range(links.first[o.order[turn]], links.first[o.order[turn] + 1]):
            if o.position[links.before[link]] > turn:
                return False
    return True


@subroutine
def _open(o: Ordering, low: int, high: int) -> None:
    """Call before editing these turns."""
    o.low, o.high = min(o.low, low), max(o.high, min(high, o.size))
    rewind(o, o.low)


@subroutine
def rewind(o: Ordering, turn: int) -> None:
    """Take back the bookings from that turn on."""
    s = o.annealer
    while o.booked > turn:
        o.booked -= 1
        s.work += 3
        if s.end[o.order[o.booked]] > -NEVER:
            s.unbook(o.order[o.booked])


@subroutine
def undo(o: Ordering) -> None:
    rewind(o, o.low)
    for entry in range(o.toggled):
        _toggle(o, o.toggled_well[entry])
    for turn in range(o.low, o.high):
        activity = o.order[turn] = o.kept_order[turn]
        o.position[activity] = turn
        o.crew[activity], o.rig[activity] = o.kept_crew[activity], o.kept_rig[activity]


@subroutine
def commit(o: Ordering) -> None:
    for turn in range(o.low, o.high):
        activity = o.kept_order[turn] = o.order[turn]
        o.kept_crew[activity], o.kept_rig[activity] = o.crew[activity], o.rig[activity]
    for turn in range(o.low, o.size + 1):
        o.kept_total[turn], o.kept_finish[turn] = o.total[turn], o.finish[turn]

"""What the field allows: rigs that fit, move days, and windows between blackouts."""

from spudplan_plugins.field import Blackouts, Moves, move_days, move_window, work_window
from spudplan_plugins.refiners.record import shaped, small_step, step
from spudplan_plugins.refiners.state import State


@small_step
def fits(s: State, well: int, rig: int) -> bool:
    forced = s.forced_rig[well]
    return bool(
        (forced < 0 or forced == rig) and s.rig_class[s.first_rig + rig] >= s.rig_class[well]
    )


@small_step
def travel(s: State, node: int, well: int) -> float:
    """Days that a rig moves from the site of `node` to that of `well`."""
    origin, target = s.site[node], s.site[well]
    if origin < 0 or target < 0:
        return 0.0
    if s.matrix_sites:
        return float(s.matrix[origin * s.sites + target])
    return _far_travel(s, origin, target)


@small_step
def lead(s: State, node: int, well: int, move: float) -> float:
    """Days that must pass between the two on one rig, blackouts aside."""
    return move + (s.slack if s.site[node] != s.site[well] else 0.0)


@step
def move_start(s: State, node: int, well: int, rig: int, move: float) -> float:
    s.work += 15
    return move_window(_blackouts(s), rig, s.site[node], s.site[well], s.end[node], move)


@step
def work_start(s: State, well: int, crew: int, rig: int, day: float) -> float:
    s.work += 15
    days = s.days[well * s.crews + crew]
    return work_window(_blackouts(s), crew, rig, s.site[well], day, days)


@step
def _blackouts(s: State) -> Blackouts:
    first_site = s.crews + s.fleet + 1
    calendars = shaped(s.calendars, (2 * (first_site + s.sites), 2))
    return Blackouts(shaped(s.spans, (s.span_count, 2)), calendars, s.crews, first_site)


@step
def _far_travel(s: State, origin: int, target: int) -> float:
    s.work += 15
    moves = Moves(
        shaped(s.matrix, (s.matrix_sites, s.matrix_sites)),
        shaped(s.places, (s.sites, 9)),
        shaped(s.listed_first, (s.sites + 1,)),
        shaped(s.listed_site, (s.listed,)),
        shaped(s.listed_days, (s.listed,)),
    )
    return move_days(moves, origin, target)

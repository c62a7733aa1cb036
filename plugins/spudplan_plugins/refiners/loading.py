"""Putting a plan into the state, with a dispatch rule for whatever it leaves open."""

import numpy as np

from spudplan_plugins.field import Indices
from spudplan_plugins.refiners.record import step
from spudplan_plugins.refiners.rules import fits, lead, travel
from spudplan_plugins.refiners.state import NEVER, State
from spudplan_stages import kernel


@kernel
def append_wells(s: State, crews: Indices, rigs: Indices, tails: Indices) -> None:
    """Build the lists in `s.order`, with rough dates. A well keeps its crew and its rig if it may;
    otherwise it gets those that finish it soonest. `tails` is each head's last node so far."""
    for place in range(s.wells):
        well = s.order[place]
        crew, rig = crews[well], rigs[well]
        if crew < 0 or s.days[well * s.crews + crew] == np.inf:
            crew = _quickest_crew(s, well, tails)
        ready = max(s.end[tails[s.wells + crew]], s.earliest[well])
        if s.tied_rig[crew] >= 0:
            rig = s.tied_rig[crew]
        elif not (0 <= rig < s.rigs and s.tied_crew[rig] < 0 and fits(s, well, rig)):
            rig = _cheapest_rig(s, well, ready, tails)
        start = min(max(ready, _arrival(s, tails[s.first_rig + rig], well)), s.pin[well])
        s.start[well], s.end[well] = start, start + s.days[well * s.crews + crew]
        for row, head in enumerate(
            (s.wells + crew, s.first_rig + rig, s.first_site + s.site[well])
        ):
            first = 3 * row * s.nodes
            s.links[first + tails[head]] = well
            s.links[first + s.nodes + well] = tails[head]
            s.links[first + 2 * s.nodes + well] = s.links[first + 2 * s.nodes + head]
            tails[head] = well


@step
def _arrival(s: State, node: int, well: int) -> float:
    return float(s.end[node] + lead(s, node, well, travel(s, node, well)))


@step
def _quickest_crew(s: State, well: int, tails: Indices) -> int:
    best, least = s.quick_crews[well * s.crews], np.inf
    for crew in range(s.crews):
        start = max(s.end[tails[s.wells + crew]], s.earliest[well])
        if s.tied_rig[crew] >= 0:
            start = max(start, _arrival(s, tails[s.first_rig + s.tied_rig[crew]], well))
        days = s.days[well * s.crews + crew]
        # The days count twice: they also hold up the wells that come later.
        price = start + 2 * days + 100 * max(0.0, start + days - s.until[s.wells + crew])
        if price < least:
            best, least = crew, price
    return int(best)


@step
def _cheapest_rig(s: State, well: int, ready: float, tails: Indices) -> int:
    best, least = -1, NEVER
    for rig in range(s.rigs):
        if s.tied_crew[rig] < 0 and fits(s, well, rig):
            node = tails[s.first_rig + rig]
            start = max(ready, _arrival(s, node, well))
            price = s.move_price * travel(s, node, well) + s.day_price * (start - ready)
            price += 100 * s.day_price * max(0.0, start - s.until[s.first_rig + rig])
            if price < least or best < 0:
                best, least = rig, price
    return best

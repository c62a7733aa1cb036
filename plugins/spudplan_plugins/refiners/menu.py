"""Which kind of move to try next: mostly those that have lately changed the plan for least work.

Pad fields, tender matrices and tied fleets each reward quite different moves.
"""

from spudplan_plugins.refiners.chance import below
from spudplan_plugins.refiners.record import step
from spudplan_plugins.refiners.state import MENU, State


@step
def next_kind(s: State) -> int:
    return int(s.menu[below(s, MENU)])


@step
def note_effect(s: State, kind: int) -> None:
    """Call when a move is accepted. Up or down, a change in cost shows that the search moves."""
    s.kind_effect[kind] += min(abs(s.delta) / s.heat, 3.0)


@step
def rewrite_menu(s: State) -> None:
    effect, work = 1.0, 1.0
    for kind in range(s.kinds):
        s.kind_effect[kind] *= 0.99
        s.kind_work[kind] *= 0.99
        effect += s.kind_effect[kind]
        work += s.kind_work[kind]
    total = 0.0
    for kind in range(s.kinds):
        # Three average effects are credited beforehand, and no kind dies out.
        use = (s.kind_effect[kind] + 3) / (s.kind_work[kind] * effect / work + 3)
        total += use + 0.15
        s.kind_share[kind] = total
    kind = 0
    offset = below(s, 64) / 64
    for entry in range(MENU):
        while s.kind_share[kind] * MENU < (entry + offset) * total:
            kind += 1
        s.menu[entry] = kind
    s.work += 4 * MENU

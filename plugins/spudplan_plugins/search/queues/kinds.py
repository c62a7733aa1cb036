"""Which kind of move to try next: mostly those that have lately changed the plan for least work.

Pad fields, tender matrices and tied fleets each reward quite different moves.
"""

from spudplan_plugins.search.queues.state import TICKETS, Queues
from spudplan_stages.model.jit import subroutine


@subroutine
def note_effect(s: Queues, kind: int) -> None:
    """Call when a move is accepted. Up or down, a change in cost shows that the search moves."""
    s.kind_effect[kind] += min(abs(s.delta) / s.heat, 3.0)


@subroutine
def deal_tickets(s: Queues) -> None:
    effect, work = 1.0, 1.0
    for kind in range(s.kinds):
        s.kind_effect[kind] *= 0.99
        s.kind_work[kind] *= 0.99
        effect += s.kind_effect[kind]
        work += s.kind_work[kind]
    total = 0.0
    for kind in range(s.kinds):
        # Three average effects are credited beforehand, and no kind dies out.
        total += (s.kind_effect[kind] + 3) / (s.kind_work[kind] * effect / work + 3) + 0.02
        s.kind_share[kind] = total
    kind, offset = 0, s.below(64) / 64
    for ticket in range(TICKETS):
        while s.kind_share[kind] * TICKETS < (ticket + offset) * total:
            kind += 1
        s.tickets[ticket] = kind
    s.work += 3 * TICKETS

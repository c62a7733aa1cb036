"""The wells in an order that respects `after`, and the cycles that allow none."""

from graphlib import CycleError, TopologicalSorter

from spudplan_stages.errors import Problem
from spudplan_stages.verify.checker.records import Well
from spudplan_stages.verify.conflicts.premises import Premises

_MOST_CYCLES = 5
_MOST_LINKS = 12


def order_wells(given: Premises) -> tuple[list[Well], list[Problem]]:
    """Predecessors first; or no order and a few of the cycles."""
    wells = given.lookup.wells
    follows = {name: [p for p in well.after if p in wells] for name, well in wells.items()}
    cycles: list[Problem] = []
    while len(cycles) < _MOST_CYCLES:
        try:
            order = [wells[name] for name in TopologicalSorter(follows).static_order()]
        except CycleError as error:
            ring = [wells[name] for name in error.args[1]]
            others = given.wording.cite(*(("wells", well.row) for well in ring[1:-1][:4]))
            cause = f"{arrows(ring)} is a cycle: each must be finished before the next{others}"
            cycles.append(given.wording.problem(cause, ("wells", ring[0].row)))
            follows |= {well.name: [] for well in ring}
        else:
            return ([] if cycles else order), cycles
    return [], cycles


def arrows(chain: list[Well]) -> str:
    names = [well.name for well in chain]
    if len(names) > _MOST_LINKS:
        names = [*names[:4], f"({len(names) - 8} more)", *names[-4:]]
    return " → ".join(names)

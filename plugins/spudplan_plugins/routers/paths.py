"""Shortest augmenting paths for a min-cost matching of visits to the handovers of rigs.

A handover is a rig that comes free: at its starting place, after a well, or by being hired. Each
has a price, and every matched visit holds its arc of least `cost - price`. One more node, the
last, is the pool through which a path may take up one unused handover and let another go.
Costs are whole numbers, so that ties are ties and optimality is exact.
"""

from spudplan_plugins.field import Indices
from spudplan_plugins.field.lean import inner_kernel, lean_kernel
from spudplan_plugins.routers.records import Records, layout
from spudplan_stages import TOLERANCE

ARC = layout("handover cost", "slack")
NODE = layout("holder price distance via via_arc place heap touched")
"""A handover. `heap` and `touched` are lists of nodes that just share the array; the heap never
reaches the last row, which holds its size."""

UNUSED, OWED = -1, -2
"""Holders that aren't visits. An owed handover has lost its visit, and a path must end there."""
FAR = 2**62
_POOL = -1
_WORK_PER_CALL = 5_000_000


@lean_kernel
def augment(
    arcs: Records,
    counts: Indices,
    nodes: Records,
    held: Indices,
    visits: Indices,
    least_slack: float,
    repairing: bool,
) -> int:
    """Match some of `visits`, from the first on, and say how many. `held` is each visit's arc.

    When `repairing`, paths end at the owed handovers; otherwise in the pool.
    """
    work = 0
    for done in range(len(visits)):
        if work > _WORK_PER_CALL:
            return done
        end, touched, steps = _search(
            arcs, counts, nodes, held, visits[done], least_slack, repairing
        )
        _flip(arcs, nodes, held, visits[done], end)
        length = nodes[end]["distance"]
        for index in range(touched):
            node = nodes[nodes[index]["touched"]]
            node["price"] -= max(0, length - node["distance"])
            node["distance"], node["place"] = FAR, -1
        work += steps
    return len(visits)


@inner_kernel
def _search(
    arcs: Records,
    counts: Indices,
    nodes: Records,
    held: Indices,
    visit: int,
    least_slack: float,
    repairing: bool,
) -> tuple[int, int, int]:
    """Dijkstra's search: where the path ends, how many nodes it touched, and the work done."""
    pool = len(nodes) - 1
    end, limit = -1, FAR
    base = touched = steps = nodes[pool]["heap"] = 0
    while True:
        count = pool if visit == _POOL else counts[visit]
        steps += count
        for arc in range(count):
            if visit == _POOL:
                if nodes[arc]["holder"] == UNUSED:
                    continue
                node, distance = arc, base
            else:
                if arcs[visit, arc]["slack"] < least_slack - TOLERANCE:
                    continue
                node, distance = arcs[visit, arc]["handover"], base + arcs[visit, arc]["cost"]
            distance -= nodes[node]["price"]
            via = visit
            while distance < limit and distance < nodes[node]["distance"]:
                this = nodes[node]
                if this["distance"] == FAR:
                    nodes[touched]["touched"] = node
                    touched += 1
                this["distance"], this["via"], this["via_arc"] = distance, via, arc
                if this["holder"] == OWED or (node == pool and not repairing):
                    end, limit = node, distance
                elif node == pool or this["holder"] >= 0:
                    _push(nodes, node)
                else:
                    distance += this["price"] - nodes[pool]["price"]
                    via, node = node, pool

        if nodes[pool]["heap"] == 0 or nodes[nodes[0]["heap"]]["distance"] >= limit:
            return end, touched, steps
        node = _pop(nodes)
        base = nodes[node]["distance"] + nodes[node]["price"]
        visit = _POOL if node == pool else nodes[node]["holder"]
        if node != pool:
            base -= arcs[visit, held[visit]]["cost"]


@inner_kernel
def _flip(arcs: Records, nodes: Records, held: Indices, first: int, node: int) -> None:
    pool = len(nodes) - 1
    while True:
        if node == pool:
            node = nodes[pool]["via"]
        visit = nodes[node]["via"]
        if visit == _POOL:
            nodes[node]["holder"], node = UNUSED, pool
            continue
        given_up = arcs[visit, held[visit]]["handover"]
        nodes[node]["holder"], held[visit] = visit, nodes[node]["via_arc"]
        if visit == first:
            return
        node = given_up


@inner_kernel
def _push(nodes: Records, node: int) -> None:
    place = nodes[node]["place"]
    if place < 0:
        place = nodes[-1]["heap"]
        nodes[-1]["heap"] += 1
    while place > 0:
        parent = nodes[(place - 1) >> 1]["heap"]
        if nodes[parent]["distance"] <= nodes[node]["distance"]:
            break
        nodes[place]["heap"], nodes[parent]["place"] = parent, place
        place = (place - 1) >> 1
    nodes[place]["heap"], nodes[node]["place"] = node, place


@inner_kernel
def _pop(nodes: Records) -> int:
    queued = nodes[-1]["heap"] = nodes[-1]["heap"] - 1
    top: int = nodes[0]["heap"]
    node, place, child = nodes[queued]["heap"], 0, 1
    while child < queued:
        if nodes[nodes[child + 1]["heap"]]["distance"] < nodes[nodes[child]["heap"]]["distance"]:
            child += 1
        lesser = nodes[child]["heap"]
        if nodes[node]["distance"] <= nodes[lesser]["distance"]:
            break
        nodes[place]["heap"], nodes[lesser]["place"] = lesser, place
        place, child = child, 2 * child + 1
    nodes[place]["heap"], nodes[node]["place"] = node, place
    return top

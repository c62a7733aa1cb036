"""Lower bounds on a plan's cost, where money is off."""

from typing import NamedTuple

import numpy as np

from spudplan_plugins.bounds.moves import Moves
from spudplan_plugins.bounds.queues import Queues
from spudplan_plugins.bounds.routes import Routes
from spudplan_plugins.bounds.workload import Workload
from spudplan_plugins.threads import Steps
from spudplan_stages.model.model import Model
from spudplan_stages.model.schedule import Schedule

_FOR_ROUTES = 0.8
"""Their share of the work, where they apply."""
_ROUNDING = 1e-10


class Bounds(NamedTuple):
    """Costs that no valid plan can beat, however late it is."""

    any_fleet: float
    present_fleet: float
    """For the plans that hire no rig."""


def lower_bounds(model: Model, known: Schedule, cost: float, work: float) -> Steps[Bounds]:
    """`known` is a good valid plan of that `cost`. A unit of `work` is about a nanosecond."""
    if not model.activities.drillings:
        return Bounds(0.0, 0.0)
    workload, moves, resources = Workload(model), Moves(model), model.resources
    finish = model.value.finish_price * workload.least_finish()
    can_hire = (resources.partner[: resources.crews] < 0).any()
    move_cost = yield from moves.least_cost(np.inf)
    queues = Queues(workload.crews(moves), moves, workload.rig_arrivals(moves))
    yield
    rigs = workload.busy_rigs(moves)
    routes = Routes.within(_FOR_ROUTES * work, rigs, moves) if rigs else None
    for_queues = work * (1 - _FOR_ROUTES if routes else 1) / (2 if rigs and can_hire else 1)

    target = cost - finish
    present = move_cost + (yield from queues.maximise(known.crew, target - move_cost, for_queues))
    if rigs and can_hire:
        on_rigs = Queues(rigs, moves).maximise(known.rig, target - move_cost, for_queues)
        present = max(present, move_cost + (yield from on_rigs))
    if routes and present < target:
        present = max(present, (yield from routes.maximise(known, target, _FOR_ROUTES * work)))
    hiring = present
    if can_hire:
        hiring = queues.with_rigs_at_hand + (yield from moves.least_cost(moves.hire_price))
    bounds = np.array([hiring, max(hiring, present)]) + finish
    return Bounds(*(bounds - _ROUNDING * abs(bounds)).tolist())

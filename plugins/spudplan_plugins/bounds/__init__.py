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
    yield
    can_hire = (resources.partner[: resources.crews] < 0).any()
    move_cost = yield from moves.least_cost(np.inf)
    crews, rigs = workload.crews(moves), workload.rigs(moves)
    rigs_bind = rigs is not None and workload.keeps_busy(rigs, moves)
    routes = Routes.within(0.8 * work, rigs, moves) if rigs and rigs_bind else None
    work_each = work * (0.2 if routes else 1.0) / (2 if can_hire and rigs_bind else 1)

    queues = Queues(crews, moves, workload.rig_arrivals(moves))
    target = cost - finish - move_cost
    present = move_cost + (yield from queues.maximise(known.crew, target, work_each))
    if rigs and rigs_bind and can_hire:
        on_rigs = Queues(rigs, moves).maximise(known.rig, target, work_each)
        present = max(present, move_cost + (yield from on_rigs))
    if routes and present < cost - finish:
        present = max(present, (yield from routes.maximise(known, cost - finish, 0.8 * work)))
    hiring = present
    if can_hire:
        hiring = queues.with_rigs_at_hand + (yield from moves.least_cost(moves.hire_price))
    bounds = np.array([hiring, max(hiring, present)]) + finish
    return Bounds(*(bounds - _ROUNDING * abs(bounds)).tolist())

"""A simpler campaign in which every crew is tied to a rig, to start from when rigs are scarce.

With few rigs to spare, good plans keep a crew and a rig together for long runs on one pad. The
search finds such runs far sooner when it can't part them, and adds the hand-overs afterwards.
"""

from dataclasses import replace

import numpy as np

from spudplan_plugins.search.instance import Instance
from spudplan_stages import Model, index_of
from spudplan_stages.model.shape import with_column

PAIRED = "crews paired with rigs"
"""The origin of plans that began so."""

_SCARCE = 1.2


def paired(instance: Instance) -> Instance | None:
    """The quickest free crews get a free rig each, by order of readiness; the rest are benched.

    None where that is unlikely to help.
    """
    model, resources = instance.model, instance.model.resources
    crews = np.flatnonzero(resources.partner[: resources.crews] < 0)
    rigs = np.flatnonzero(resources.partner[resources.fleet] < 0)
    if instance.adopted or instance.free_crews < 2 or not len(rigs):
        return None
    if len(rigs) >= _SCARCE * instance.free_crews or not instance.has_moves:
        return None
    speed = (instance.least_days[:, None] / model.days_table[:, crews]).sum(axis=0)
    working, benched = np.split(crews[np.argsort(-speed, kind="stable")], [len(rigs)])
    working = working[np.argsort(resources.ready[working], kind="stable")]
    rigs = rigs[np.argsort(resources.ready[resources.fleet][rigs], kind="stable")]
    oilfield, ties = model.oilfield, model.oilfield.crews["rig"].to_pylist()
    for crew, rig in zip(working, rigs, strict=False):
        ties[crew] = oilfield.rigs["rig"][rig].as_py()
    at_work = ~np.isin(index_of(oilfield.durations["crew"], oilfield.crews["crew"]), benched)
    tied = with_column(oilfield.crews, "rig", ties)
    return Instance(
        Model(replace(oilfield, crews=tied, durations=oilfield.durations.filter(at_work)))
    )

"""The ways to share a run's work between the order of dispatch and the queues."""

from typing import NamedTuple

import numpy as np

from spudplan_plugins.search.instance import Instance

_FEW = 8
"""With no more activities, it matters that the order of dispatch can reach every plan."""


class Method(NamedTuple):
    """A run anneals the order of dispatch for a share of its work, and then the queues."""

    order_share: float = 0.0
    as_flow_line: bool = False
    """Whether that order is annealed on the simpler campaign of a flow line."""

    @property
    def is_mainly_order(self) -> bool:
        return self.order_share > 0.5


def methods_for(instance: Instance) -> list[Method]:
    """Those worth a try. Which is best depends on how closely the steps hold each other up."""
    model = instance.model
    has_options = bool(model.activities.optional.any())
    methods = [Method(0.3 * has_options)]
    has_units = np.isfinite(model.days_table[:, model.resources.units]).any()
    helps = has_units or has_options or model.value.finish_price or instance.size <= _FEW
    if helps and not instance.adopted:
        methods.append(Method(0.75))
        if has_units and not (has_options or instance.is_shared.any()):
            methods.append(Method(0.75, as_flow_line=True))
    return methods

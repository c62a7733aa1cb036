"""The rig moves that no plan can avoid."""

import numpy as np

from spudplan_plugins.threads import Steps
from spudplan_stages.model.model import Model
from spudplan_stages.model.travel import MOST_TABULATED_SITES


class Moves:
    """Days that moves take at least. Only the sites with wells to drill are numbered."""

    def __init__(self, model: Model) -> None:
        travel, resources = model.travel, model.resources
        sites, self.site, self.wells_on = np.unique(
            model.activities.site[: model.activities.drillings],
            return_inverse=True,
            return_counts=True,
        )
        self.price = float(model.value.move_price[resources.first_hire])
        self.hire_price = float(model.value.hire_price[resources.first_hire])
        self.first = travel.between(resources.site[resources.fleet], sites)
        """By rig of the fleet and site."""
        if len(sites) <= MOST_TABULATED_SITES:
            self.between = travel.between(sites, sites)
            self.skid = self.between.diagonal().copy()
            np.fill_diagonal(self.between, np.inf)
        else:
            shortest = travel.shortest_departures()[sites, None]
            self.between = np.broadcast_to(shortest, (len(sites), len(sites)))
            self.skid = np.zeros(len(sites))
        entry = np.minimum(self.between.min(axis=0), np.where(self.wells_on > 1, self.skid, np.inf))
        self.entry = np.nan_to_num(entry, posinf=0.0)
        """By site: the shortest move to one of its wells from another well."""

    def least_cost(self, hire_price: float) -> Steps[float]:
        """The first arrivals at the sites form a forest, rooted at the fleet and at hired rigs."""
        if not (self.price and hire_price):
            return 0.0
        hire = hire_price / self.price
        days = float((self.wells_on - 1) @ np.minimum(self.entry, hire))
        nearest = self.first.min(axis=0, initial=hire)
        reached = np.zeros(len(nearest), bool)
        for count in range(len(nearest)):
            site = nearest.argmin()
            days += nearest[site]
            reached[site] = True
            nearest = np.minimum(nearest, np.minimum(self.between[site], self.between[:, site]))
            nearest[reached] = np.inf
            if count % 1000 == 999:
                yield
        return self.price * days if days < np.inf else 0.0

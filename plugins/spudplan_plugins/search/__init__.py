"""The one search for good plans: simulated annealing on the model, for routers and refiners."""

from spudplan_plugins.search.first_plans import repair

__all__ = ["repair"]

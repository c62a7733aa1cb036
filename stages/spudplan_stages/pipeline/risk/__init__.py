"""How plans fare when wells and moves don't take the days that were planned."""

from spudplan_stages.pipeline.risk.estimate import PlanRisk, estimate_risk

__all__ = ["PlanRisk", "estimate_risk"]

"""`init --from`: a plan.toml proposed for someone's own files."""

from spudplan_stages.intake.proposal.campaign import propose_campaign

__all__ = ["propose_campaign"]

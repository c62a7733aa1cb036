"""Quick proofs that a campaign's rules can't all be kept, made before any search."""

from spudplan_stages.model.eligibility import allowed_durations
from spudplan_stages.verify.conflicts.proofs import find_conflicts

__all__ = ["allowed_durations", "find_conflicts"]

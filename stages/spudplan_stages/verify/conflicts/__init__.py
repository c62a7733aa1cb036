"""Quick proofs that a campaign's rules can't all be kept, made before any search."""

from spudplan_stages.verify.conflicts.proofs import find_conflicts

__all__ = ["find_conflicts"]

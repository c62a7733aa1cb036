"""Quick proofs that a campaign's rules can't all be kept, made before any search."""

from spudplan_stages.conflicts.allowed import allowed_durations

__all__ = ["allowed_durations"]

"""Settings that bound what is kept on disk."""

from pydantic import Field

from spudplan_stages.model.settings.section import Section


class Prune(Section):
    """How many runs, and how much of the cache, pruning keeps."""

    keep_runs: int = Field(default=30, ge=1)
    """Pruning keeps this many of the latest runs, however old."""
    keep_days: float = Field(default=90.0, ge=0)
    """Pruning keeps the runs of this many days, however many."""
    cache_mb: float = Field(default=500.0, ge=0)
    """Megabytes of stage outputs that pruning keeps, the most recently used first."""

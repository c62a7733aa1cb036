"""Settings of nightly replanning."""

from pydantic import Field

from spudplan_stages.model.settings.section import Section


class Replan(Section):
    freeze_days: float = Field(default=14.0, ge=0)
    """Wells due to spud within this many days keep their crew and rig."""

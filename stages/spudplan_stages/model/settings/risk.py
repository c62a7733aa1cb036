"""Settings of the Monte Carlo estimate of risk."""

from pydantic import Field

from spudplan_stages.model.settings.section import Section


class Risk(Section):
    """How much work and moves vary, and how often a plan is played out."""

    # The upper bounds catch a percentage typed where a share is meant.
    uncertainty: float = Field(default=0.2, ge=0, le=3)
    """Standard deviation of a well's or a step's days over their mean, unless the well has one."""
    move_uncertainty: float = Field(default=0.3, ge=0, le=3)
    """The same for the days of a move."""
    draws: int = Field(default=1000, ge=0, le=1_000_000)
    """How many times each plan is played out; 0 switches the estimate off."""

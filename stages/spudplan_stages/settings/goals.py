"""Settings that say what a good plan is."""

from pydantic import Field

from spudplan_stages.settings.section import Moment, Section


class Costs(Section):
    production: float = Field(default=1.0, ge=0)
    """Price of a unit of production deferred."""
    move_day: float | None = Field(default=None, ge=0)
    """Price of a day of rig move. Unset: two days of the mean well's production."""
    crew_day: float | None = Field(default=None, ge=0)
    """Price of a day of the average crew. Unset: two days of the mean well's production."""
    hired_rig: float | None = Field(default=None, ge=0)
    """Price of hiring a rig. Unset: fewer hires always rank first."""
    change: float | None = Field(default=None, ge=0)
    """Price of changing a well of the adopted plan. Unset: one crew day."""


class LimitSettings(Section):
    finish_day: Moment | None = None
    """Latest end of the last well: a day, or a date (its end)."""
    idle_days: float | None = Field(default=None, ge=0)
    """Most idle crew days."""
    min_slack_days: float | None = Field(default=None, ge=0)
    """Least slack after any move between sites."""
    hired_rigs: int | None = Field(default=None, ge=0)
    """Most hired rigs."""

"""Settings that say what a good plan is."""

from pydantic import Field

from spudplan_stages.model.settings.section import Moment, Section


class Costs(Section):
    """The prices in `cost`."""

    production: float = Field(default=1.0, ge=0)
    """Price of a unit of production deferred."""
    move_day: float | None = Field(default=None, ge=0)
    """Price of a day of rig move. Unset: two days of the mean well's production."""
    crew_day: float | None = Field(default=None, ge=0)
    """Price of a day of the average crew. Unset: two days of the mean well's production."""
    hired_rig: float | None = Field(default=None, ge=0)
    """Price of hiring a rig. Unset: fewer hires always rank first."""
    change: float | None = Field(default=None, ge=0)
    """Price of changing a well of the adopted plan. Unset: a crew day; with money on, a rig day."""
    finish_day: float = Field(default=0.0, ge=0)
    """Price of each day until the last activity ends."""


class EconomicsSettings(Section):
    """Money. Setting any of these ranks plans by npv."""

    price: float | None = None
    """Money for a unit produced, net of royalty and variable cost."""
    discount: float = Field(default=0.1, ge=0, le=1)
    """Discount rate a year (0.1 is 10%)."""
    life_years: float = Field(default=20.0, gt=0, le=200)
    """How long a well earns, unless it follows a forecast curve."""
    currency: str = ""
    """Shown beside sums of money, such as "USD"."""


class LimitSettings(Section):
    """Bounds on the indicators, which every offered plan keeps."""

    finish_day: Moment | None = None
    """Latest end of the last activity: a day, or a date (its end)."""
    idle_days: float | None = Field(default=None, ge=0)
    """Most idle crew days."""
    min_slack_days: float | None = Field(default=None, ge=0)
    """Least slack after any move between sites."""
    hired_rigs: int | None = Field(default=None, ge=0)
    """Most hired rigs."""
    capex: float | None = Field(default=None, ge=0)
    """Most spending on wells and their steps, undiscounted."""

"""Reads campaigns and schedules as planners keep them, and says what is wrong with them."""

from spudplan_stages.intake.campaign import read_campaign
from spudplan_stages.intake.schedule import read_schedule
from spudplan_stages.intake.template import write_template

__all__ = ["read_campaign", "read_schedule", "write_template"]

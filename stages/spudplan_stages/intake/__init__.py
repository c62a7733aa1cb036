"""Reads campaigns and schedules."""

from spudplan_stages.intake.plain import read_campaign, read_schedule

__all__ = ["read_campaign", "read_schedule"]

"""Refusing bad input before the seconds that a server takes to start."""

from spudplan.request import Request
from spudplan_stages.campaign import Campaign
from spudplan_stages.intake import read_schedule
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import choose_all


def refuse_bad_input(request: Request) -> Campaign:
    campaign = request.read()
    choose_all(campaign.settings, KINDS)
    if request.start_from:
        read_schedule(request.start_from, campaign)
    return campaign

"""Refusing bad input before the seconds that a server takes to start."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from typing import NoReturn

from spudplan.request import Request
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import choose_all
from spudplan_stages.replan.adopted_plan import open_adopted
from spudplan_stages.replan.replanner import Replanner


def refuse_bad_input(request: Request) -> Campaign:
    return _checked(request.read(), request)


def _checked(campaign: Campaign, request: Request) -> Campaign:
    choose_all(campaign.settings, KINDS)
    request.read_own_plan(campaign, warnings=[])
    return campaign


def refuse_bad_actuals(request: Request, as_of: date | datetime | None) -> Campaign:
    """Bad input too. A replan is begun, and given up when it comes to its first stage."""
    campaign = _checked(request.read_under_way(), request)
    with suppress(_FirstStageError):
        Replanner(campaign, as_of, open_adopted(request.runs_folder), runner=_give_up)
    return campaign


class _FirstStageError(Exception):
    """Ends a replan once its input has been checked."""


def _give_up(name: str, work: Callable[[], object]) -> NoReturn:
    raise _FirstStageError

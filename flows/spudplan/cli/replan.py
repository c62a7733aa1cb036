"""`spudplan replan`"""

from contextlib import suppress
from datetime import date, datetime
from typing import Annotated

from cyclopts import Parameter

from spudplan.cli.flags import NO_FLAGS, Activities, Campaign, Direct, From, Json, RunFlags, Trial

AsOf = Annotated[
    str | None,
    Parameter(help="Nothing new starts before this date. Default: today, in the campaign's zone."),
]


def replan(
    campaign: Campaign,
    /,
    *,
    as_of: AsOf = None,
    flags: RunFlags = NO_FLAGS,
    start_from: From = None,
    activities: Activities = None,
    trial: Trial = False,
    direct: Direct = False,
    json: Json = False,
) -> None:
    """Plan the rest from what has happened, changing the adopted plan only where it pays."""
    from spudplan.cli.progress import showing_progress
    from spudplan.cli.show_changes import show_changes, show_trial
    from spudplan.cli.show_run import show_run
    from spudplan.replanning import run_replan

    request, moment = flags.request(campaign, start_from, trial, activities), moment_of(as_of)
    with showing_progress():
        if direct:
            run = run_replan(request, moment)
        else:
            from spudplan.orchestration import replan_with_prefect

            run = replan_with_prefect(request, moment)
    if not json:
        show_changes(run)
    show_run(run, json)
    if trial and not json:
        show_trial(run)


def moment_of(text: str | None) -> date | datetime | None:
    from spudplan_stages.errors import InputError, Problem

    if text is None:
        return None
    for parse in (date.fromisoformat, datetime.fromisoformat, _dotted_date):
        with suppress(ValueError):
            return parse(text.strip())
    cause = "expected a date such as 2027-03-01, or with a time, 2027-03-01T06:00"
    raise InputError([Problem(cause, "--as-of", value=text)])


def _dotted_date(text: str) -> date:
    return datetime.strptime(text, "%d.%m.%Y").date()

"""`spudplan plan`"""

from spudplan.cli.flags import NO_FLAGS, Activities, Campaign, Direct, From, Json, RunFlags, Trial


def plan(
    campaign: Campaign,
    /,
    *,
    flags: RunFlags = NO_FLAGS,
    start_from: From = None,
    activities: Activities = None,
    trial: Trial = False,
    direct: Direct = False,
    json: Json = False,
) -> None:
    """Offer a ranked set of checked, different plans."""
    from spudplan.cli.progress import showing_progress
    from spudplan.cli.show_changes import show_trial
    from spudplan.cli.show_run import show_run
    from spudplan.planning import run_plan

    request = flags.request(campaign, start_from, trial, activities)
    with showing_progress():
        if direct:
            run = run_plan(request)
        else:
            from spudplan.orchestration import plan_with_prefect

            run = plan_with_prefect(request)
    show_run(run, json)
    if trial and not json:
        show_trial(run)

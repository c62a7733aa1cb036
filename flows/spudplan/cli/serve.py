"""`spudplan serve`"""

from dataclasses import replace
from typing import Annotated

from cyclopts import Parameter

from spudplan.cli.flags import NO_FLAGS, Campaign, Host, RunFlags


def serve(
    campaign: Campaign,
    /,
    *,
    cron: Annotated[
        str, Parameter(help='When to replan. Default: "0 2 * * *", every night at 02:00.')
    ] = "0 2 * * *",
    timezone: Annotated[
        str | None,
        Parameter(help="Such as Europe/Oslo. Default: the campaign's, or the machine's."),
    ] = None,
    host: Host = None,
    port: Annotated[int | None, Parameter(help="Default: 4200; 0 takes any free one.")] = None,
    board_port: Annotated[
        int | None, Parameter(help="The planning board's. Default: 4201 if it is free.")
    ] = None,
    flags: RunFlags = NO_FLAGS,
) -> None:
    """Start Prefect's server and UI and the planning board, and replan every night."""
    from spudplan.cli.terminal import say
    from spudplan.orchestration.preflight import refuse_bad_actuals

    if timezone:
        flags = replace(flags, assignments=[*(flags.assignments or ()), f"timezone={timezone}"])
    request = flags.request(campaign)
    zone = refuse_bad_actuals(request, None).settings.timezone

    from spudplan.orchestration.serving import Service, serve_campaign

    # The form shows them as the user typed them.
    parameters = {
        "campaign": str(campaign.resolve()),
        "out": str(request.runs_folder),
        "config": flags.config and str(flags.config.resolve()),
        "settings": flags.assignments or [],
        "effort": flags.effort,
        "time_limit": flags.time_limit,
        "seed": flags.seed,
        "rerun": flags.rerun or [],
    }
    serve_campaign(Service(request, parameters, cron, zone, host, port, board_port), announce=say)

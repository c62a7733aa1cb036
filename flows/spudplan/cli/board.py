"""`spudplan board`"""

import os
import signal
import threading
from typing import Annotated

from cyclopts import Parameter

from spudplan.cli.flags import NO_FLAGS, Campaign, Host, RunFlags


def board(
    campaign: Campaign,
    /,
    *,
    host: Host = None,
    port: Annotated[
        int | None, Parameter(help="Default: 4201 if it is free; 0 takes any free one.")
    ] = None,
    flags: RunFlags = NO_FLAGS,
) -> None:
    """Serve a page on which to see the plan, drag wells, and adopt the result."""
    from spudplan.board.guards import PASSWORD, Access
    from spudplan.board.server import serving_board
    from spudplan.cli.terminal import say

    access, request = Access.of(host, os.environ.get(PASSWORD)), flags.request(campaign)
    stopped = threading.Event()
    with serving_board(request, access, port) as url:
        for one in (signal.SIGINT, signal.SIGTERM):
            signal.signal(one, lambda *_: stopped.set())
        say(f"Board:     {url}")
        say(f"Runs:      {request.runs_folder}")
        say("Serving; Ctrl-C stops it.")
        while not stopped.wait(1):  # On Windows, a wait without end is deaf to Ctrl-C.
            pass
    say("Stopped.")

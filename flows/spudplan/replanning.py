"""One night's run: from the campaign's files and the adopted plan to a new adopted plan."""

from datetime import date, datetime
from functools import partial

from spudplan.planning import start_from
from spudplan.request import Request
from spudplan_stages.pipeline.graph import Runner, run_directly
from spudplan_stages.pipeline.store import Store
from spudplan_stages.publish import publish
from spudplan_stages.replan.adopted_plan import open_adopted
from spudplan_stages.replan.history.progress import as_of_day
from spudplan_stages.replan.replanner import Replanner
from spudplan_stages.runs.adopted import adopt
from spudplan_stages.runs.lock import locked
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker import Judgement


def run_replan(
    request: Request, as_of: date | datetime | None, runner: Runner = run_directly
) -> StoredRun:
    """With no `as_of`, as of today in the campaign's time zone."""
    out = request.runs_folder
    campaign = runner("intake", request.read_under_way)
    as_of_day(campaign, as_of)  # Refuses a campaign with no start before `out` is made.
    # Held throughout, so that a plan adopted meanwhile takes effect afterwards, and isn't undone.
    with locked(out):
        replanner = Replanner(
            campaign, as_of, open_adopted(out), Store.under(out), runner, request.rerun
        )
        outcome = replanner.replan(partial(_start_from, request) if request.start_from else None)
        run = runner("publish", lambda: publish(outcome, out))
        if not request.trial:
            adopt(run, 1, replanner.kept_locks)
    return run


def _start_from(request: Request, replanner: Replanner) -> Judgement:
    state = replanner.state
    own = request.read_own_plan(state.campaign, replanner.warnings)
    assert own
    return start_from(own, state, replanner.actuals, replanner.warnings)

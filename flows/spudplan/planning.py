"""One planning run, from the campaign's files to a run folder."""

from spudplan.request import OwnPlan, Request
from spudplan_stages.model.results import YOURS
from spudplan_stages.pipeline.graph import Pipeline, Runner, run_directly
from spudplan_stages.pipeline.schedules import plan_of, stacked
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.store import Store
from spudplan_stages.publish import outcome_of, publish
from spudplan_stages.replan.checking import ScheduleChecker
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.runs.adopted import adopting, replacement_warnings
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker import Judgement


def run_plan(request: Request, runner: Runner = run_directly) -> StoredRun:
    out = request.runs_folder
    adopt = adopting(out, request.trial)
    state = RunState(runner("intake", request.read))
    warnings: list[str] = []
    own = request.read_own_plan(state.campaign, warnings)
    pipeline = Pipeline(state, Store.under(out), runner, request.rerun)
    pipeline.estimate_times()
    if own:
        start_from(own, state, None, warnings)
    if under_way := state.campaign.has_progress:
        warnings.append(
            f"{state.campaign.sources.get('progress', 'progress')} is ignored: every well is "
            "planned from day 0. `spudplan replan` plans from what has happened."
        )
    if not request.trial:
        warnings += replacement_warnings(out, under_way)
    outcome = outcome_of(pipeline, pipeline.solve(), warnings)
    return runner("publish", lambda: adopt(publish(outcome, out)))


def start_from(
    own: OwnPlan, state: RunState, actuals: Actuals | None, warnings: list[str]
) -> Judgement:
    """Add the planner's own schedule to the starting plans, and say if it isn't listed as it is."""
    judgement = ScheduleChecker(state, actuals, own.sources).rest(own.rows)
    file, violations = own.sources["schedule"], judgement.violations
    if not violations:
        plan = plan_of(judgement, YOURS)
    elif plan := state.completer.with_steps(judgement, YOURS):
        warnings.append(f"{file} has only the drilling, so the other steps were added to it.")
    else:
        plan = plan_of(judgement, f"from {YOURS}")
        warnings.append(
            f"{file} is only a starting point, as it breaks the rules ({len(violations)} in all; "
            f"`spudplan check` lists them). The first: {violations[0]}"
        )
    state.given = stacked(state.given, plan)
    return judgement

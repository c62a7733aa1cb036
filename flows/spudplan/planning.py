"""One planning run, from the campaign's files to a run folder."""

from spudplan.request import Request
from spudplan_stages.intake import has_progress
from spudplan_stages.model.results import YOURS
from spudplan_stages.pipeline.graph import Pipeline, Runner, run_directly
from spudplan_stages.pipeline.schedules import plan_of, stacked
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.store import Store
from spudplan_stages.publish import outcome_of, publish
from spudplan_stages.runs.adopted import adopting, replacement_warnings
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.verify.checker import Checker, Judgement


def run_plan(request: Request, runner: Runner = run_directly) -> StoredRun:
    out = request.runs_folder
    adopt = adopting(out, request.trial)
    state = RunState(runner("intake", request.read))
    warnings: list[str] = []
    own = request.read_own_plan(state.campaign, warnings)
    pipeline = Pipeline(state, Store.under(out), runner, request.rerun)
    pipeline.estimate_times()
    if own:
        sources = {**state.campaign.sources, **own.sources}
        checker = Checker(state.oilfield, state.campaign.settings.start, sources)
        warnings += start_from(checker.judge(own.rows), own.sources["schedule"], state)
    if under_way := has_progress(state.campaign):
        warnings.append(
            f"{state.campaign.sources.get('progress', 'progress')} is ignored: every well is "
            "planned from day 0. `spudplan replan` plans from what has happened."
        )
    if not request.trial:
        warnings += replacement_warnings(out, under_way)
    outcome = outcome_of(pipeline, pipeline.solve(), warnings)
    return runner("publish", lambda: adopt(publish(outcome, out)))


def start_from(judgement: Judgement, file: str, state: RunState) -> list[str]:
    """Add the planner's own schedule to the starting plans, and say if it isn't listed as it is."""
    violations = judgement.violations
    if not violations:
        state.given = stacked(state.given, plan_of(judgement, YOURS))
        return []
    if completed := state.completer.with_steps(judgement, YOURS):
        state.given = stacked(state.given, completed)
        return [f"{file} has only the drilling, so the other steps were added to it."]
    state.given = stacked(state.given, plan_of(judgement, f"from {YOURS}"))
    return [
        f"{file} is only a starting point, as it breaks the rules ({len(violations)} in all; "
        f"`spudplan check` lists them). The first: {violations[0]}"
    ]

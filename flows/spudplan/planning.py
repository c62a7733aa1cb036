"""One planning run, from the campaign's files to a run folder."""

from spudplan.checking import judge
from spudplan.request import Request
from spudplan_stages.checker import Judgement
from spudplan_stages.intake import read_schedule
from spudplan_stages.pipeline.graph import Pipeline, Runner, run_directly
from spudplan_stages.pipeline.schedules import as_plan, stacked
from spudplan_stages.pipeline.store import Store
from spudplan_stages.pipeline.worksheet import Worksheet
from spudplan_stages.runs.adopted import adopting
from spudplan_stages.runs.publish import Outcome, publish, run_record
from spudplan_stages.runs.run import Run


def run_plan(request: Request, runner: Runner = run_directly) -> Run:
    out = request.runs_folder
    adopt = adopting(out)
    sheet = Worksheet(runner("intake", request.read))
    warnings: list[str] = []
    file = request.start_from
    own = read_schedule(file, sheet.campaign, warnings=warnings) if file else None
    pipeline = Pipeline(sheet, Store.under(out), runner, request.rerun)
    pipeline.survey()
    if file:
        warnings += start_from(judge(own, file.name, sheet), file.name, sheet)
    if sheet.campaign.progress.num_rows:
        warnings.append(
            f"{sheet.campaign.sources.get('progress', 'progress')} is ignored: every well is "
            "planned from day 0. `spudplan replan` plans from what has happened."
        )
    assessment = pipeline.solve()
    outcome = Outcome(
        sheet=sheet,
        record=run_record(pipeline, warnings),
        plans=assessment.plans,
        schedule=assessment.schedule,
    )
    return runner("publish", lambda: adopt(publish(outcome, out)))


def start_from(judgement: Judgement, file: str, sheet: Worksheet) -> list[str]:
    """Add the planner's own schedule to the starting plans, and say if it can't be offered."""
    sheet.given = stacked(sheet.given, as_plan(judgement.schedule, "your schedule"))
    if not (violations := judgement.violations):
        return []
    return [
        f"{file} is only a starting point, as it breaks the rules ({len(violations)} in all; "
        f"`spudplan check` lists them). The first: {violations[0]}"
    ]

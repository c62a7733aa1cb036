"""Adopting a run's plan, with the edits that the planner has made in its workbook."""

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.runs.adopted import adopt, refuse_unknown_plan
from spudplan_stages.runs.run import StoredRun
from spudplan_stages.runs.seal import is_untouched

WORKBOOK = "plan.xlsx"


def run_adopt(
    run: StoredRun, plan: int, *, note: str = "", redate: bool = False, original: bool = False
) -> StoredRun | None:
    """An edit becomes a run of its own, which is returned."""
    if redate and original:
        raise InputError(f"--redate works from {WORKBOOK}, which --original ignores; give one.")
    refuse_unknown_plan(run, plan)
    may_be_edited = not original and (run.path / WORKBOOK).exists() and not is_untouched(run.path)
    if (redate or may_be_edited) and (edited := _adopt_workbook(run, plan, note, redate)):
        return edited
    if note:
        raise InputError(
            f"--note is for an edited plan, but plan {plan} in {WORKBOOK} is unedited."
        )
    adopt(run, plan)
    return None


def _adopt_workbook(run: StoredRun, plan: int, note: str, redate: bool) -> StoredRun | None:
    # Imported here, so that adopting a plan as it is doesn't wait for the model.
    from spudplan_stages.intake import read_schedule
    from spudplan_stages.replan.editing import PlanEditor
    from spudplan_stages.replan.locks import adopt_edit

    editor = PlanEditor(run, plan, WORKBOOK)
    try:
        edit = read_schedule(run.path / WORKBOOK, run.campaign, plan, undated=redate)
        if not redate and not editor.differs(edit):
            return None
        edited = editor.publish(editor.redated(edit) if redate else edit, note)
    except InputError as error:
        ways = "" if redate else "give --redate to have its dates worked out anew from its queues, "
        advice = (
            f"Nothing is adopted. {WORKBOOK} was edited: mend it, {ways}or give --original to "
            "adopt the plan as it was published."
        )
        raise InputError([*error.problems, Problem(advice)]) from None
    adopt_edit(edited)
    return edited

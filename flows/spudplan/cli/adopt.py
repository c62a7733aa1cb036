"""`spudplan adopt`"""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from spudplan.cli.flags import Json

Folder = Annotated[Path, Parameter(help="A run's folder; under runs/, its name is enough.")]
Plan = Annotated[int, Parameter(help="The number of one of its plans.")]


def adopt(
    run: Folder,
    plan: Plan,
    /,
    *,
    note: Annotated[str, Parameter(help="Why plan.xlsx was edited; kept with the new run.")] = "",
    redate: Annotated[
        bool, Parameter(help="Keep the queues in plan.xlsx, and work their dates out anew.")
    ] = False,
    original: Annotated[bool, Parameter(help="Ignore any edits in plan.xlsx.")] = False,
    json: Json = False,
) -> None:
    """Put a plan in force, with your edits in its plan.xlsx, so that replans keep close to it."""
    from spudplan.adopting import run_adopt
    from spudplan.cli.progress import showing_progress
    from spudplan.cli.show_changes import show_edit
    from spudplan.cli.terminal import print_json, say
    from spudplan_stages.runs.run import StoredRun

    chosen = StoredRun(run_folder(run))
    with showing_progress():
        edited = run_adopt(chosen, plan, note=note, redate=redate, original=original)
    if json:
        print_json({"run": (edited or chosen).path, "plan": 1 if edited else plan})
    elif edited:
        show_edit(edited, chosen, plan)
    else:
        say(f"Adopted plan {plan} of run {chosen.path.name}; the next replan starts from it.")


def run_folder(run: Path) -> Path:
    """`spudplan runs` lists names alone."""
    candidates = [run, *(campaign / run for campaign in sorted(Path("runs").glob("*")))]
    return next((folder for folder in candidates if folder.is_dir()), run)

"""`spudplan adopt`"""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from spudplan.cli.flags import Json

Folder = Annotated[Path, Parameter(help="A run's folder; under runs/, its name is enough.")]
Plan = Annotated[int, Parameter(help="The number of one of its plans.")]


def adopt(run: Folder, plan: Plan, /, *, json: Json = False) -> None:
    """Put a plan in force, so that the next replan keeps close to it."""
    from spudplan.cli.progress import showing_progress
    from spudplan.cli.terminal import print_json, say
    from spudplan_stages.runs import adopted
    from spudplan_stages.runs.run import StoredRun

    chosen = StoredRun(run_folder(run))
    with showing_progress():
        adopted.adopt(chosen, plan)
    if json:
        print_json({"run": chosen.path, "plan": plan})
    else:
        say(f"Adopted plan {plan} of run {chosen.path.name}; the next replan starts from it.")


def run_folder(run: Path) -> Path:
    """`spudplan runs` lists names alone."""
    candidates = [run, *(campaign / run for campaign in sorted(Path("runs").glob("*")))]
    return next((folder for folder in candidates if folder.is_dir()), run)

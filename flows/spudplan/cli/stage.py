"""`spudplan stage`"""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from spudplan.cli.adopt import run_folder
from spudplan.cli.flags import Json, Set, Stage, settings_of


def stage(
    stage: Stage,
    run: Annotated[Path, Parameter(help="A run's folder. It is left as it is.")],
    /,
    *,
    assignments: Set = None,
    json: Json = False,
) -> None:
    """Rerun one stage on a run's stored tables."""
    from spudplan.cli.progress import showing_progress
    from spudplan.cli.terminal import print_json, say, say_warnings, short_path
    from spudplan.restaging import rerun_stage

    with showing_progress():
        result = rerun_stage(stage, run_folder(run), settings_of(assignments))
    say_warnings(result.warnings)
    if json:
        print_json(vars(result))
    else:
        verdict = "the same as" if result.unchanged else "different from"
        say(f"{result.rows:,} rows, {verdict} the run's: {short_path(result.table)}")

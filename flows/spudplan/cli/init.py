"""`spudplan init`"""

import shlex
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter


def init(
    path: Annotated[Path, Parameter(help="A new folder, or a new workbook if it ends in .xlsx.")], /
) -> None:
    """Write a filled-in campaign to edit."""
    from spudplan.cli.terminal import say
    from spudplan_stages.intake import write_template

    write_template(path)
    place = path if path.name else Path.cwd()
    say(f"Wrote {place}. Put your wells, crews and rigs in it, then run:")
    say(f"  spudplan plan {shlex.quote(str(path))}")

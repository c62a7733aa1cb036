"""`spudplan init`"""

import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter


def init(
    path: Annotated[Path, Parameter(help="A new folder, or a new workbook if it ends in .xlsx.")],
    /,
    *,
    files: Annotated[
        list[Path] | None,
        Parameter(
            name="--from",
            consume_multiple=True,
            negative=(),
            help="Your own files or folders: copy them, and propose how to read them.",
        ),
    ] = None,
    rigs: Annotated[
        int | None, Parameter(help="With --from: the number of rigs, if the files list none.")
    ] = None,
) -> None:
    """Write a filled-in campaign to edit, or make one of your own files."""
    from spudplan.cli.terminal import say
    from spudplan_stages.errors import InputError
    from spudplan_stages.intake import write_template

    if files is not None:
        _from_files(path, files, rigs)
    elif rigs is not None:
        raise InputError("--rigs goes with --from")
    else:
        write_template(path)
        place = path if path.name else Path.cwd()
        say(f"Wrote {place}. Put your wells, crews and rigs in it, then run:")
    say(f"  spudplan plan {shlex.quote(str(path))}")


def _from_files(folder: Path, files: Sequence[Path], rigs: int | None) -> None:
    from spudplan.cli.terminal import say
    from spudplan_stages.errors import InputError
    from spudplan_stages.intake import read_campaign
    from spudplan_stages.intake.proposal import propose_campaign

    questions = propose_campaign(folder, files, rigs, _ask)
    say(f"Wrote {folder / 'plan.toml'}, which says how your files are read.")
    if questions:
        say("Left for you to decide there:")
    for question in questions:
        say(f"  {question}")
    try:
        campaign = read_campaign(folder)
    except InputError as error:
        say("To mend before planning:")
        for problem in error.problems:
            say(f"  {problem}")
        say("Then run:")
    else:
        say(f"It has {campaign.wells.num_rows:,} wells and {campaign.rigs.num_rows:,} rigs. Run:")


def _ask(question: str, answers: Sequence[str]) -> str | None:
    """Only a person at a terminal is asked."""
    from spudplan.cli.terminal import say

    if not (sys.stdin and sys.stdin.isatty()):
        return None
    say(question, style="bold")
    numbered = {str(number): answer for number, answer in enumerate(answers, 1)}
    for number, answer in numbered.items():
        say(f"  {number}. {answer}")
    while True:
        try:
            typed = input("Type a number, or Enter to decide later: ").strip()
        except EOFError:
            return None
        if not typed or typed in answers or (typed.isdecimal() and not answers):
            return typed or None
        if typed in numbered:
            return numbered[typed]

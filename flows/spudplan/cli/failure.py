"""Telling the user why a command failed."""

from dataclasses import asdict

from spudplan.cli.terminal import print_json, say
from spudplan.display import describe_error
from spudplan_stages.errors import InputError, NoPlanError, SpudplanError


def report_failure(error: Exception, as_json: bool) -> int:
    """The exit status. What is neither the user's mistake nor the machine's is a bug, and rises."""
    if isinstance(error, OSError):
        error = SpudplanError(describe_error(error))
    if not isinstance(error, SpudplanError):
        raise error
    details: dict[str, object] = {}
    lines = str(error).splitlines()
    if isinstance(error, InputError):
        details = {"problems": [asdict(problem) for problem in error.problems]}
        if len(error.problems) > 1:
            lines = [f"{len(error.problems)} problems:", *(f"  {p}" for p in error.problems)]
    elif isinstance(error, NoPlanError):
        details = {"proved": error.proved, "problems": [asdict(p) for p in error.conflicts]}
    for number, line in enumerate(lines):
        say(line, style="" if number else "bold red", stderr=True)
    if as_json:
        print_json({"error": str(error), **details})
    return error.exit_status

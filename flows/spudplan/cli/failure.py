"""Telling the user why a command failed."""

import json
import sys
import tempfile
import traceback
from contextlib import suppress
from dataclasses import asdict

_UNFORESEEN = 3
_LONGEST_CAUSE = 300


def report_failure(error: Exception, as_json: bool) -> int:
    """The exit status, which for a bug or a broken installation is never that of "no plan"."""
    try:
        return _report_foreseen(error, as_json)
    except Exception:
        return _report_unforeseen(error, as_json)


def _report_foreseen(error: Exception, as_json: bool) -> int:
    """What is neither the user's mistake nor the machine's rises again."""
    from spudplan.cli.terminal import print_json, say
    from spudplan.display import describe_error
    from spudplan_stages.errors import InputError, NoPlanError, SpudplanError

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


def _report_unforeseen(error: Exception, as_json: bool) -> int:
    """With the standard library alone, since what is broken may be an import."""
    cause = f"{type(error).__name__}: {error}".partition("\n")[0][:_LONGEST_CAUSE]
    printable = "".join(letter if letter.isprintable() else "?" for letter in cause)
    message = f"spudplan failed unexpectedly ({printable})."
    with (
        suppress(OSError),
        tempfile.NamedTemporaryFile(prefix="spudplan-", suffix=".log", delete=False) as file,
    ):
        file.write("".join(traceback.format_exception(error)).encode(errors="backslashreplace"))
        message += f" Please report it, with the details in {file.name}"
    print(message, file=sys.stderr)
    if as_json:
        print(json.dumps({"error": message}))
    return _UNFORESEEN

"""The command line. Commands import what they need when they run, so that `--help` is instant."""

import gc
import os
import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError, Parameter

from spudplan.cli import (
    adopt,
    board,
    check,
    init,
    lock,
    plan,
    plugins,
    replan,
    runs,
    scenarios,
    serve,
    stage,
)
from spudplan.cli.failure import report_failure

app = App(
    name="spudplan",
    help="Decide which crew drills which well, in what order, and how the rigs move.",
    help_format="plaintext",
    default_parameter=Parameter(negative=(), show_default=False),
    result_action="return_value",
)
app.command(init.init, sort_key=1)
app.command(check.check, sort_key=2)
app.command(plan.plan, sort_key=3)
app.command(scenarios.scenarios, sort_key=4)
app.command(replan.replan, sort_key=5)
app.command(adopt.adopt, sort_key=6)
app.command(lock.lock, sort_key=7)
app.command(lock.unlock, sort_key=8)
app.command(board.board, sort_key=9)
app.command(serve.serve, sort_key=10)
app.command(runs.runs, sort_key=11)
app.command(stage.stage, sort_key=20)
app.command(plugins.app)

_INTERRUPTED = 130


def main() -> None:
    # The libraries make a million lasting objects, which Python would search for cycles again and
    # again as they load, and once more on the way out.
    gc.set_threshold(200_000)
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """The exit status: 0 done, 1 the rules can't be or aren't kept, 2 bad input, 3 a bug."""
    as_json = False
    try:
        command, bound, _ = app.parse_args(arguments, exit_on_error=False, print_error=True)
        as_json = bool(bound.arguments.get("json"))
        return int(command(*bound.args, **bound.kwargs) or 0)
    except CycloptsError:
        return 2
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough; Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        return report_failure(error, as_json)

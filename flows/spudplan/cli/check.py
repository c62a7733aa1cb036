"""`spudplan check`"""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from spudplan.cli.flags import Campaign, Config, Json, Set, settings_of
from spudplan.cli.replan import moment_of

if TYPE_CHECKING:
    from spudplan.checking import Check

Schedule = Annotated[
    Path | None,
    Parameter(help="A table of well, crew, rig, and start_day or a start date; or a run's folder."),
]
Plan = Annotated[int | None, Parameter(help="Which plan, if the file has several. Default: 1.")]
AsOf = Annotated[
    str | None,
    Parameter(help="Take the progress table into account, as a replan on this date would."),
]


def check(
    campaign: Campaign,
    schedule: Schedule = None,
    /,
    *,
    plan: Plan = None,
    as_of: AsOf = None,
    assignments: Set = None,
    config: Config = None,
    json: Json = False,
) -> int:
    """Show how a campaign is understood, or judge anyone's schedule for it."""
    from spudplan.checking import run_check
    from spudplan.cli.terminal import print_json, say, say_warnings
    from spudplan.request import Request
    from spudplan_stages.errors import InputError

    if plan is not None and schedule is None:
        raise InputError("--plan picks a plan of a schedule: spudplan check CAMPAIGN SCHEDULE")
    if schedule and (schedule / "run.json").is_file():
        schedule /= "schedule.parquet"
    request = Request(campaign=campaign, settings=settings_of(assignments), config=config)
    verdict = run_check(request, schedule, plan, moment_of(as_of))
    say_warnings(verdict.warnings)
    if json:
        print_json({"valid": verdict.valid, **asdict(verdict)})
    elif schedule:
        _show_judgement(verdict)
    else:
        for note in verdict.notes:
            say(note)
        say("The campaign is valid.", style="bold green")
    return 0 if verdict.valid else 1


def _show_judgement(verdict: "Check") -> None:
    from spudplan.cli.terminal import print_table, say
    from spudplan.display import figure

    if verdict.valid:
        say("The schedule keeps every rule.", style="bold green")
    else:
        count = len(verdict.violations)
        say(f"The schedule has {count} violation{'s' * (count > 1)}:", style="bold red")
        for violation in verdict.violations:
            say(f"  {violation}")
    say()
    rows = [
        (name, value if isinstance(value, int) else figure(value, 3))
        for name, value in verdict.indicators.items()
    ]
    print_table(["Indicator", "Value"], rows, align="<>")
    if (horizon := verdict.indicators.get("horizon_day")) is not None:
        say()
        say(f"Production is counted to day {horizon:,.1f}.")
        say("To compare it with a run's, give that run's day: --set horizon=DAY")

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
Activities = Annotated[
    Path | None,
    Parameter(help="The steps other than drilling. Default: those of the run or the workbook."),
]
Against = Annotated[
    Path | None,
    Parameter(help="The run that the schedule was edited from, to show before and after."),
]
Redate = Annotated[
    bool,
    Parameter(help="Keep only the edit's queues, and date them anew as `adopt --redate` would."),
]
AsOf = Annotated[
    str | None,
    Parameter(help="Take the progress table into account, as a replan on this date would."),
]

_MONEY = ("npv", "capex", "wells_left_out")


def check(
    campaign: Campaign,
    schedule: Schedule = None,
    /,
    *,
    plan: Plan = None,
    activities: Activities = None,
    against: Against = None,
    redate: Redate = False,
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
    request = Request(campaign=campaign, settings=settings_of(assignments), config=config)
    verdict = run_check(request, schedule, plan, moment_of(as_of), activities, against, redate)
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
    from spudplan_stages.report.language import Language

    if verdict.valid:
        say("The schedule keeps every rule.", style="bold green")
    else:
        count = len(verdict.violations)
        say(f"The schedule has {count} violation{'s' * (count > 1)}:", style="bold red")
        for violation in verdict.violations:
            say(f"  {violation}")
    say()
    if comparison := verdict.comparison:
        print_table(["", "Before", "After", "Change"], comparison.lines, align="<>>>")
        say()
        say(f"Before is plan {comparison.plan} of the run {comparison.run}.")
        return
    words = Language("en").words
    rows = [
        (words.get(f"name.{name}", ""), name, figure(value, 0 if name in _MONEY else 3))
        for name, value in verdict.indicators.items()
        if value is not None or name not in _MONEY
    ]
    print_table(["Indicator", "Column", "Value"], rows, align="<<>")
    say()
    say(f"Production is counted to day {verdict.indicators['horizon_day']:,.1f}.")
    say("To set it beside a run's plan, at that run's horizon: --against RUN")

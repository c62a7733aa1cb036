"""`spudplan check`"""

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from spudplan.cli.flags import Activities, Campaign, Config, Json, Set, settings_of
from spudplan.cli.replan import moment_of

if TYPE_CHECKING:
    from spudplan.checking import Check, Comparison, Figures
    from spudplan_stages.report.view import CampaignView

Schedule = Annotated[
    Path | None,
    Parameter(help="A table of well, crew, rig, and start_day or a start date; or a run's folder."),
]
Plan = Annotated[int | None, Parameter(help="Which plan, if the file has several. Default: 1.")]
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
        content = asdict(replace(verdict, campaign=None))
        del content["campaign"]
        print_json({"valid": verdict.valid, **content})
    elif schedule:
        _show_judgement(verdict)
    else:
        for note in verdict.notes:
            say(note)
        say("The campaign is valid.", style="bold green")
    return 0 if verdict.valid else 1


def _show_judgement(verdict: "Check") -> None:
    from spudplan.cli.terminal import say
    from spudplan_stages.report.language import Language
    from spudplan_stages.report.view import CampaignView

    if verdict.valid:
        say("The schedule keeps every rule.", style="bold green")
    else:
        count = len(verdict.violations)
        say(f"The schedule has {count} violation{'s' * (count > 1)}:", style="bold red")
        for violation in verdict.violations:
            say(f"  {violation}")
    say()
    assert verdict.campaign is not None
    view = CampaignView(verdict.campaign, Language("en").worded_for(in_terminal=True))
    if verdict.comparison:
        _show_comparison(verdict.comparison, view)
    else:
        _show_indicators(verdict.indicators, view)


def _show_indicators(indicators: "Figures", view: "CampaignView") -> None:
    from spudplan.cli.terminal import print_table, say
    from spudplan.display import figure

    words = view.language.words
    rows = [
        (words.get(f"name.{name}", ""), name, figure(value, 0 if name in _MONEY else 3))
        for name, value in indicators.items()
        if name != "horizon_day" and (value is not None or name not in _MONEY)
    ]
    print_table(["Indicator", "Column", "Value"], rows, align="<<>")
    say()
    say(f"Production is counted to {view.end_date(indicators['horizon_day'])}.")
    say("To set it beside a run's plan, at that run's horizon: --against RUN")


def _show_comparison(comparison: "Comparison", view: "CampaignView") -> None:
    from spudplan.cli.terminal import print_table, say
    from spudplan_stages.report.indicators import MAIN

    rows, language = [], view.language
    for one in MAIN:
        old, new = comparison.before.get(one.column), comparison.after.get(one.column)
        if old or new:
            in_days = one.kind in ("days", "date")
            step = 0 if old is None or new is None else round(new - old, in_days)
            change = "+" * (step > 0) + (language.days(step) if in_days else language.number(step))
            name = language.say(f"name.{one.column}")
            rows.append((name, one.text(old, view), one.text(new, view), change if step else ""))
    print_table(["", "Before", "After", "Change"], rows, align="<>>>")
    say()
    say(f"Before is plan {comparison.plan} of the run {comparison.run}.")
    say(f"Production is counted to {view.end_date(comparison.after['horizon_day'])} for both.")

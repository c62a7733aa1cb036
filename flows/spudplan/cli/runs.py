"""`spudplan runs`"""

from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from spudplan.cli.flags import Config, Json, Out, Set, settings_of

Source = Annotated[
    Path | None,
    Parameter(help="A campaign, or a folder of runs. Default: every campaign under runs/."),
]


def runs(
    campaign: Source = None,
    /,
    *,
    out: Out = None,
    prune: Annotated[
        bool, Parameter(help="First remove old runs and cache files, by the prune.* settings.")
    ] = False,
    assignments: Set = None,
    config: Config = None,
    json: Json = False,
) -> None:
    """List past runs, and which plan is adopted."""
    from spudplan.cli.progress import showing_progress
    from spudplan.cli.terminal import print_json, say, say_warnings
    from spudplan.run_history import find_folders, list_runs

    listed: list[dict[str, Any]] = []
    pruned = []
    folders = find_folders(campaign, out)
    for folder in folders:
        if prune:
            with showing_progress():
                pruned.append(folder.prune(settings_of(assignments), config))
            say(pruned[-1], stderr=json)
        rows, warnings = list_runs(folder.path)
        say_warnings(warnings)
        listed += rows
        if not json:
            _show(folder.path, rows)
    if json:
        removed = {"pruned": [name for result in pruned for name in result.runs]} if prune else {}
        print_json({"runs": listed, **removed})
    elif not folders:
        say(f"No runs yet in {out or 'runs'}.")


def _show(folder: Path, rows: list[dict[str, Any]]) -> None:
    from spudplan.cli.terminal import print_table, say, short_path
    from spudplan.display import figure

    say(f"Runs in {short_path(folder)}, with the figures of plan 1:")
    say()
    merit = "npv" if any(row["npv"] is not None for row in rows) else "cost"
    header = {"npv": "NPV", "cost": "Cost"}[merit]
    print_table(
        ["Run", "Made", "As of", header, "Changed\nwells", "Warnings", "Adopted"],
        (
            [
                row["run"].name,
                f"{row['created'].astimezone():%Y-%m-%d %H:%M}",
                row["as_of"].date() if row["as_of"] else "–",
                figure(row[merit], 0),
                figure(row["changed_wells"], 0),
                len(row["warnings"]),
                f"plan {row['adopted_plan']}" if row["adopted_plan"] else "",
            ]
            for row in rows
        ),
        align=">>>>>><",
    )
    say()

"""`spudplan plugins`"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from cyclopts import App, Parameter

from spudplan.cli.flags import NO_FLAGS, Campaign, Json, RunFlags, Stage

app = App(name="plugins", help="List, start and compare plugins.", sort_key=21)


@app.default
def installed(*, json: Json = False) -> None:
    """List the installed plugins, with their options."""
    from spudplan.cli.terminal import print_json, say
    from spudplan_stages.pipeline.catalogue import catalogue

    entries = catalogue()
    if json:
        print_json({"plugins": entries})
        return
    stage = None
    for entry in entries:
        if entry["stage"] != stage:
            stage = entry["stage"]
            say(f"{stage}.plugin  ({entry['group']})", style="bold")
        _show(entry)


@app.command
def new(kind: Stage, name: Annotated[str, Parameter(help="What to call it.")], /) -> None:
    """Write an installable package with a small working plugin and its test."""
    from spudplan.cli.terminal import say
    from spudplan_stages.devkit.scaffold import write_package
    from spudplan_stages.pipeline.kinds import kind_named

    found = kind_named(kind)
    folder = write_package(found, name, Path())
    say(f"Wrote {folder}. To try it:")
    say(f"  pip install -e {folder}")
    say(f"  spudplan plan CAMPAIGN --set {found.stage}.plugin={name}")


@app.command
def compare(
    kind: Stage, campaign: Campaign, /, *, flags: RunFlags = NO_FLAGS, json: Json = False
) -> None:
    """Run every installed plugin of a kind on the same input, and show quality and time."""
    from spudplan.cli.progress import showing_progress
    from spudplan.cli.terminal import print_json, print_table, say
    from spudplan.comparing import compare_plugins
    from spudplan.display import figure
    from spudplan_stages.pipeline.kinds import kind_named

    with showing_progress():
        trials = compare_plugins(kind_named(kind), flags.request(campaign))
    if json:
        print_json({"plugins": [asdict(trial) for trial in trials]})
        return
    names = list(dict.fromkeys(name for trial in trials for name in trial.quality))
    # Decimals tell plugins apart only where the figures are small.
    decimals = {n: 3 * all(abs(t.quality.get(n, 0)) < 10_000 for t in trials) for n in names}
    rows = [
        [t.plugin, *(figure(t.quality.get(n), decimals[n]) for n in names), figure(t.seconds, 2)]
        for t in trials
    ]
    say()
    print_table(["plugin", *names, "seconds"], rows, align="<" + ">" * (len(names) + 1))
    for trial in trials:
        if trial.error:
            say(trial.error, style="red")


def _show(entry: dict[str, Any]) -> None:
    from spudplan.cli.terminal import say

    name = entry["name"] + (" (default)" if entry["default"] else "")
    if entry["error"]:
        say(f"  {name:<25} {entry['error']}", style="red")
        return
    package = "" if entry["package"] == "spudplan" else f" [{entry['package']} {entry['version']}]"
    say(f"  {name:<25} {entry['summary']}{package}")
    for option in entry["options"]:
        setting = f"{entry['stage']}.{option['name']} = {option['default']}"
        say(f"      {setting:<20}  {option['description']}", style="dim")

"""`spudplan plugins`"""

from typing import Any

from cyclopts import App

from spudplan.cli.flags import Json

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
        say(f"      {setting:<21} {option['description']}", style="dim")

"""`spudplan lock` and `spudplan unlock`"""

from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from spudplan.cli.flags import Campaign, Json, Out

if TYPE_CHECKING:
    from spudplan_stages.runs.record import WellLock


def lock(
    campaign: Campaign,
    /,
    *wells: Annotated[str, Parameter(help="The wells to lock. With none, the locks are listed.")],
    date: Annotated[bool, Parameter(help="Keep their spud dates too.")] = False,
    out: Out = None,
    json: Json = False,
) -> None:
    """Have every replan keep these wells' crew and rig, as the adopted plan has them."""
    from spudplan.request import Request
    from spudplan_stages.replan.locks import lock_wells

    _show(lock_wells(Request(campaign=campaign, out=out).runs_folder, wells, date), json)


def unlock(
    campaign: Campaign,
    /,
    *wells: Annotated[str, Parameter(help="The wells to unlock.")],
    every: Annotated[bool, Parameter(name="--all", help="Unlock every well.")] = False,
    out: Out = None,
    json: Json = False,
) -> None:
    """Let replans change these wells again."""
    from spudplan.request import Request
    from spudplan_stages.errors import InputError
    from spudplan_stages.replan.locks import unlock_wells
    from spudplan_stages.runs.adopted import read_locks

    if not wells and not every:
        raise InputError("Name the wells to unlock, or give --all.")
    folder = Request(campaign=campaign, out=out).runs_folder
    _show(unlock_wells(folder, read_locks(folder) if every else wells), json)


def _show(locks: "dict[str, WellLock]", as_json: bool) -> None:
    from spudplan.cli.terminal import print_json, print_rows, say

    if as_json:
        print_json({"locks": {well: it.model_dump(mode="json") for well, it in locks.items()}})
    elif locks:
        has_crews = any(it.crew != it.rig for it in locks.values())
        rows = [
            {"Locked well": well, **({"Crew": it.crew} if has_crews else {}), "Rig": it.rig}
            | {"Spud": it.spud.date().isoformat() if it.spud else "free"}
            for well, it in locks.items()
        ]
        print_rows(rows, words=rows[0].keys())
    else:
        say("No well is locked.")

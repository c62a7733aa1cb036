"""The wells: their references to other rows, and their durations."""

from typing import Any

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.cells.grid import Mask
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.headers import Headers
from spudplan_stages.intake.lists import missing_column
from spudplan_stages.intake.spelling import listing
from spudplan_stages.intake.tables.roster import Roster
from spudplan_stages.model import tables

_SURELY_PERCENT = 10
"""No crew is this many times as productive as the average."""


def read_references(wells: Frame, roster: Roster) -> dict[str, list[Any]]:
    """The columns of WELLS that name other wells, crews and rigs."""
    lonely = (wells.given("after_days") > 0) & wells.is_empty("after")
    wells.warn(lonely, "after_days", "not used, since after names no well")
    found: dict[str, list[Any]] = {
        "after": roster.lists(wells, "after", "well", roster.past("well"))
    }
    for kind in ("crew", "rig"):
        lists = roster.lists(wells, kind, kind)
        found[kind] = [names[0] if len(names) == 1 else None for names in lists]
        found[f"listed_{kind}s"] = [names if len(names) > 1 else None for names in lists]
    return found


def days_from_dates(wells: Frame, has_durations: bool) -> None:
    """With no days, a start and an end give them, and pin nothing."""
    if "end" not in wells.columns:
        return
    if has_durations or "start" not in wells.columns:
        wells.forget("end")
        return
    days = wells.given("end") - wells.given("start")
    wells.refuse(days <= 0, "end", "expected an end after the start")
    cause = (
        f'there is no column days, so each well takes from "{wells.header("start")}" to '
        f'"{wells.header("end")}" (a date alone counts whole), and these dates pin nothing'
    )
    say = wells.messages.note if wells.columns["end"].mapped else wells.messages.warn
    say(Problem(cause, wells.source))
    wells.columns["days"] = wells.columns.pop("end")
    wells.values["days"] = days
    wells.refused["days"] = wells.refused["end"] | wells.refused["start"]
    del wells.columns["start"], wells.values["start"]


def check_pins(wells: Frame, is_replan: bool) -> None:
    """A column of spud dates is more often history, or an old schedule, than a rule."""
    if "start" not in wells.columns or wells.columns["start"].mapped:
        return
    pins, header = wells.given("start"), wells.header("start")
    count = int((~np.isnan(pins)).sum())
    most = 2 * count > len(wells) and (header != "start" or count > 2)
    free = 'to let spudplan choose the dates, set columns.wells.start = ""'
    if (most or header != "start") and (pins < 0).any() and not is_replan:
        cause = (
            f"this column pins each well's spud, and the date is before day 0; {free}. Wells "
            "that are drilled already belong in progress; or set start to an earlier date"
        )
        wells.messages.refuse(wells.problem(int((pins < 0).argmax()), "start", cause))
    elif most:
        cause = f"pins {count} of {len(wells)} wells to these dates"
        wells.warn_of_column("start", f'{cause}; {free}, or "{header}" to confirm')


def check_days(wells: Frame, crews: Frame, tendered: list[str], headers: Headers) -> None:
    """Each well that the durations table doesn't cover needs `days` that suit the formula."""
    by_formula = ~wells.is_among("well", tendered) & ~wells.is_empty("well")
    if "days" in wells.columns or tendered:
        cause = "empty; expected a number of days above 0, or rows for this well in durations"
        wells.refuse(by_formula & wells.is_empty("days"), "days", cause)
    elif len(wells) and not headers.mapped.get("days"):
        seen = [*(str(column.header) for column in wells.columns.values()), *wells.unread]
        cause = missing_column("wells", "days", seen, wells.hints) + ", or give a durations table"
        wells.messages.refuse(Problem(cause, wells.source, wells.top))
    if crews:
        _check_formula(wells, crews, by_formula)


def _check_formula(wells: Frame, crews: Frame, by_formula: Mask) -> None:
    productivity = crews.numbers("productivity")
    fastest = int(productivity.argmax())
    days = wells.given("days") * (1 + wells.numbers("complexity") * (1 - productivity[fastest]))
    too_short = by_formula & (days <= tables.TOLERANCE)
    if too_short.any() and productivity[fastest] >= _SURELY_PERCENT:
        crews.refuse(
            productivity >= _SURELY_PERCENT,
            "productivity",
            lambda index: (
                "1 is the average crew, and this one would drill a well in no time; for a "
                f"percentage, write {productivity[index]:g}% or put % in the header"
            ),
        )
        return
    wells.refuse(
        too_short,
        "complexity" if "complexity" in wells.columns else "days",
        lambda index: (
            f"crew {crews.name_list('crew')[fastest]}, whose productivity is "
            f"{productivity[fastest]:g} ({crews.source}, row {crews.rows[fastest]}), would take "
            f"{days[index]:.3g} days; days × (1 + complexity × (1 − productivity)) must be above 0"
        ),
    )


def check_tendered_crews(wells: Frame, durations: Frame, crews: list[str]) -> None:
    """A well with rows in `durations` may be drilled only by the crews that have days there."""
    in_play = durations.is_among("crew", crews) | durations.refused.get("crew", np.False_)
    offers = pa.table({name: durations.names(name) for name in ("well", "crew")})
    offers = offers.filter(~durations.is_empty("days") & in_play)
    cause = (
        f"no crew may drill this well: {durations.source} lists it, but with no crew's days; "
        "give some there, or remove it from that table"
    )
    has_offer = wells.is_among("well", offers["well"].unique().drop_null().to_pylist())
    wells.refuse(wells.is_among("well", durations.distinct("well")) & ~has_offer, "well", cause)
    forced = np.flatnonzero(has_offer & wells.is_among("crew", crews)).tolist()
    if not forced:
        return
    names, own = wells.name_list("well"), wells.name_list("crew")
    grouped = offers.group_by("well", use_threads=False).aggregate([("crew", "list")])
    lists = dict(zip(grouped["well"].to_pylist(), grouped["crew_list"], strict=True))
    allowed = {index: lists[names[index]].as_py() for index in forced}
    wells.refuse(
        [index for index in allowed if own[index] not in allowed[index]],
        "crew",
        lambda index: (
            f"no crew may drill well {names[index]}: it is forced to this crew, "
            f"but {durations.source} has days only for {listing(allowed[index])}"
        ),
    )


def extras_table(wells: Frame) -> pa.Table:
    extras = {
        name: cells.texts.take(pa.array(cells.codes, mask=cells.codes == 0))
        for name, cells in wells.extras.items()
    }
    return pa.table({"well": wells.names("well"), **extras})

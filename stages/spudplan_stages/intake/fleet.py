"""The crews and the rigs."""

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.columns import RIGS
from spudplan_stages.intake.frame import Frame, Numbers, nullable
from spudplan_stages.intake.roster import Roster, check_own_names
from spudplan_stages.intake.spelling import listing
from spudplan_stages.model import tables

_PRODUCTIVITY_DRIFT = 0.05


def own_rigs(crews: Frame) -> Frame:
    """With no rigs table, each crew is tied to a rig of its own, ready with it."""
    if "rig" in crews.columns and not crews.is_empty("rig").all():
        cause = "there is no rigs table, so these rigs have no site and are ready with their crews"
        crews.findings.warn(Problem(cause, crews.source, column=str(crews.columns["rig"].header)))
    pairs = zip(crews.name_list("rig"), crews.name_list("crew"), strict=True)
    names = crews.texts["rig"] = pa.array([rig or crew for rig, crew in pairs], pa.string())
    rigs = Frame(RIGS, crews.source, crews.rows, crews.findings)
    rigs.texts["rig"], rigs.values["ready"] = names, crews.given("ready")
    return rigs


def check_crews(crews: Frame, roster: Roster) -> None:
    check_own_names(crews)
    if not len(crews):
        crews.findings.refuse(Problem("no crews; expected at least one row", crews.source))
        return
    roster.check(crews, "rig", "rig")
    crews.refuse_repeats(["rig"], "this rig is tied to the crew in row {} already")
    _check_dates(crews)
    mean = crews.numbers("productivity").mean()
    if abs(mean - 1) > _PRODUCTIVITY_DRIFT + tables.TOLERANCE:
        cause = (
            f"the mean is {mean:.3g}, though 1 is the average crew; the values are used as given"
        )
        header = str(crews.columns["productivity"].header)
        crews.findings.warn(Problem(cause, crews.source, column=header))
    if not crews.numbers("wage").any():
        cause = "every wage is 0; wages are compared with their mean, so give one or leave them out"
        crews.refuse([0], "wage", cause)
    warn_of_gaps(crews, "wage")


def check_rigs(rigs: Frame, wells: Frame | None) -> None:
    check_own_names(rigs)
    _check_dates(rigs)
    if wells and "rig_class" in wells.columns and "rig_class" in rigs.columns:
        mine, theirs = rigs.columns["rig_class"], wells.columns["rig_class"]
        if mine.unit and theirs.unit and mine.unit != theirs.unit:
            cause = f'its unit differs from that of "{theirs.header}" in {wells.source}; use one'
            rigs.findings.refuse(Problem(cause, rigs.source, column=str(mine.header)))


def warn_of_classless(rigs: Frame, wells: Frame) -> None:
    classless = rigs.is_empty("rig_class")
    if classless.any() and (wells.given("rig_class") > 0).any():
        names = listing(rigs.names("rig").filter(classless).to_pylist())
        cause = f"wells need a rig_class, but these rigs have none, so may drill any well: {names}"
        rigs.findings.warn(Problem(cause, rigs.source))


def warn_of_gaps(frame: Frame, name: str) -> None:
    """A default of 1 is rarely meant among values in the user's own unit."""
    empty = frame.is_empty(name)
    if not empty.all():
        frame.warn(empty, name, "empty, so 1 is used, while other rows have values")


def crews_table(crews: Frame) -> pa.Table:
    wage = crews.numbers("wage")
    return tables.CREWS.table(
        {
            "crew": crews.names("crew"),
            "productivity": crews.numbers("productivity"),
            "wage": wage / wage.mean(),
            "ready": _ready(crews),
            "until": nullable(crews.given("until")),
            "rig": crews.names("rig"),
            "row": crews.rows,
        }
    )


def rigs_table(rigs: Frame, sites: list[str]) -> pa.Table:
    return tables.RIGS.table(
        {
            "rig": rigs.names("rig"),
            "site": sites,
            "ready": _ready(rigs),
            "until": nullable(rigs.given("until")),
            "rig_class": nullable(rigs.given("rig_class")),
            "row": rigs.rows if rigs.columns else pa.nulls(len(rigs), pa.int64()),
        }
    )


def _ready(frame: Frame) -> Numbers:
    return np.maximum(frame.numbers("ready"), 0)


def _check_dates(frame: Frame) -> None:
    cause = "before the plan's start, so it counts as ready on day 0, as do others like it"
    frame.warn_once(frame.given("ready") < 0, "ready", cause)
    cause = "the contract ends before it is ready, so it gets no work"
    frame.warn(frame.given("until") <= _ready(frame), "until", cause)

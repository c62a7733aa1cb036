"""The crews, the rigs and the units."""

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.columns import CREWS, RIGS
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import listing
from spudplan_stages.intake.tables.roster import check_own_names
from spudplan_stages.model import tables
from spudplan_stages.model.settings.stages import Moves

_PRODUCTIVITY_DRIFT = 0.05


def own_rigs(crews: Frame) -> Frame:
    """With no rigs table, each crew is tied to a rig of its own, ready with it."""
    if crews.has("rig"):
        cause = "there is no rigs table, so these rigs have no site and are ready with their crews"
        crews.warn_of_column("rig", cause)
    crews.texts["rig"] = crews.names("rig").fill_null(crews.names("crew"))
    rigs = Frame(RIGS, crews.messages, crews.source, crews.rows)
    rigs.texts["rig"], rigs.values["ready"] = crews.names("rig"), crews.given("ready")
    return rigs


def own_crews(rigs: Frame, money: bool) -> Frame:
    """With no crews table, each rig is tied to a crew of its own, ready with it."""
    if len(rigs) > CREWS.most_rows:
        cause = f"with no crews table each rig has a crew, and the limit is {CREWS.most_rows} crews"
        rigs.messages.refuse(Problem(cause, rigs.source))
    crews = Frame(CREWS, rigs.messages, rigs.source, rigs.rows)
    crews.texts["crew"] = crews.texts["rig"] = rigs.names("rig")
    crews.values["ready"] = rigs.given("ready")
    if not money and (rigs.given("day_rate") > 0).any():
        crews.values["wage"] = rigs.given("day_rate")
        warn_of_gaps(rigs, "day_rate")
    return crews


def check_crews(crews: Frame, rigs: Frame) -> None:
    if rigs.readable:
        crews.refuse_unknown("rig", rigs.distinct("rig"), "rig")
    crews.refuse_repeats(["rig"], "this rig is tied to the crew in row {} already")
    mean = crews.numbers("productivity").mean()
    if abs(mean - 1) > _PRODUCTIVITY_DRIFT + tables.TOLERANCE:
        cause = f"the mean is {mean:.3g}, though 1 is the average crew"
        crews.warn_of_column("productivity", f"{cause}; the values are used as given")
    if not crews.numbers("wage").any():
        cause = "every wage is 0; wages are compared with their mean, so give one or leave them out"
        crews.refuse([0], "wage", cause)
    warn_of_gaps(crews, "wage")


def check_resources(frame: Frame) -> None:
    """What holds for crews, rigs and units alike."""
    check_own_names(frame)
    cause = "before the plan's start, so it counts as ready on day 0, as do others like it"
    frame.warn_once(frame.given("ready") < 0, "ready", cause)
    frame.values["ready"] = np.maximum(frame.given("ready"), 0)
    cause = "the contract ends before it is ready, so it gets no work"
    frame.warn(frame.given("until") <= frame.numbers("ready"), "until", cause)


def warn_of_classless(rigs: Frame, wells: Frame) -> None:
    classless = rigs.is_empty("rig_class")
    if classless.any() and (wells.given("rig_class") > 0).any():
        names = listing(rigs.names("rig").filter(classless).to_pylist())
        cause = f"wells need a rig_class, but these rigs have none, so may drill any well: {names}"
        rigs.messages.warn(Problem(cause, rigs.source))


def warn_of_gaps(frame: Frame, name: str) -> None:
    """A default of 1 is rarely meant among values in the user's own unit."""
    if frame.has(name):
        frame.warn(frame.is_empty(name), name, "empty, so 1 is used, while other rows have values")


def crews_table(crews: Frame) -> pa.Table:
    wage = crews.numbers("wage")
    return crews.to_table(tables.CREWS, wage=wage / wage.mean())


def units_table(units: Frame, sites: list[str | None], moves: Moves) -> pa.Table:
    names = ("base_days", "km_per_day")
    speeds = {name: np.nan_to_num(units.given(name), nan=getattr(moves, name)) for name in names}
    return units.to_table(tables.UNITS, site=sites, **speeds)
